package org.cohortbook.table.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.cohortbook.Cohortbook;
import org.cohortbook.Forecast;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables mean what the people who typed them meant. */
class MeaningTest {
  @TempDir Path temp;

  private static double total(Folder tables) {
    Forecast forecast = Cohortbook.of(tables.path()).run();
    return forecast.total(forecast.years().get(forecast.years().size() - 1));
  }

  private static List<String> warnings(Folder tables) {
    return Cohortbook.of(tables.path()).run().warnings();
  }

  @Test
  void agesMayBeLowerBounds() {
    Folder bounds =
        Invented.town(temp)
            .write(
                "fertility",
                "age,births_per_1000",
                "15,20",
                "20,70",
                "25,100",
                "30,90",
                "35,45",
                "40,10")
            .edit("population", text -> text.replaceAll("(-\\d+|\\+),", ","));
    assertThat(total(bounds)).isEqualTo(total(Invented.town(temp)));
    assertThat(warnings(bounds))
        .contains(
            "fertility.csv: the ages are given by their bounds, so 15 is read as 15-19, and 40 as"
                + " 40-44",
            "population.csv: the ages are given by their bounds, so 0 is read as 0-4, and 85 as"
                + " 85+");
  }

  @Test
  void agesMayEndWhereTheNextBegins() {
    Folder tables =
        Invented.annual(temp, "X")
            .write("survival", "age,rate", "0-1,0.98", "2-Jan,0.995", "2-12,0.995", "12+,0.7");
    assertThat(total(tables)).isEqualTo(total(Invented.annual(temp, "X")));
  }

  @Test
  void exceptionsToADefaultStaySingleAgesAndAHoleInFertilityIsNamed() {
    Folder tables =
        Invented.annual(temp, "X")
            .write("migration", "age,rate", ",0", "0,0.1", "5,0.1", "10,0.1")
            .write("fertility", "age,births_per_woman", "5,0.2", "10,0.2");
    assertThat(warnings(tables))
        .containsExactly(
            "fertility.csv: no row is for age 6-9, so the rate there is 0. Write a band as 20-24");
  }

  @ParameterizedTest
  @CsvSource({
    "fertility, 'Mean,55.8'",
    "fertility, 'TFR,1.675'",
    "survival, 'Average,0.8'",
    "population, 'male,Median age,2020,38'"
  })
  void aMeanIsNoData(String table, String line) {
    Folder tables = Invented.town(temp).edit(table, text -> text + line + "\n");
    assertThat(total(tables)).isEqualTo(total(Invented.town(temp)));
    assertThat(warnings(tables))
        .anyMatch(warning -> warning.contains("worked out from the other rows"));
  }

  @Test
  void aSumOfRatesNeedNotBeARate() {
    Folder tables =
        Invented.town(temp)
            .edit("survival", text -> text + "Total,3.235\n")
            .write("adjustments", "component,factor", "migration,1", "Total,1");
    assertThat(total(tables)).isEqualTo(total(Invented.town(temp)));
    assertThat(Cli.refused("run", tables.write("survival", "age,rate", "All ages,3.235").path()))
        .contains("rate is 3.235");
  }

  @Test
  void theMeanOfTheScenariosIsNone() {
    assertThat(
            Cohortbook.of(
                    Invented.town(temp)
                        .write(
                            "scenarios",
                            "scenario,fertility_factor",
                            "Low,0.8",
                            "High,1.3",
                            "Average,1.05")
                        .path())
                .run()
                .scenarios())
        .containsExactly("Low", "High");
  }

  @Test
  void theMostSpecificRowWinsOverOneByPeriod() {
    Folder specific =
        Invented.annual(temp, "X")
            .write(
                "migration",
                "sex,age,period,rate",
                ",0-3,2010-2020,0",
                ",4+,2010-2020,0",
                "female,,,0.02");
    assertThat(total(specific))
        .isEqualTo(
            total(
                Invented.annual(temp, "X")
                    .write("migration", "sex,rate", "male,0", "female,0.02")));
  }

  @Test
  void aStrayByteGarblesNothingElse() {
    Folder tables = Invented.annual(temp, "Do\u00f1a Ana");
    byte[] bytes = (tables.text("population") + "Source: ?\n").getBytes(UTF_8);
    bytes[bytes.length - 2] = (byte) 0xa9;
    Forecast forecast = Cohortbook.of(tables.write("population", bytes).path()).run();
    assertThat(forecast.population(2013).get(0).area()).isEqualTo("Do\u00f1a Ana");
  }

  @Test
  void aNameInAnotherCodePageIsShownAsItWasRead() {
    Folder tables = Invented.annual(temp, "Do\u00f1a Ana");
    tables.write("population", tables.text("population").getBytes(Charset.forName("IBM850")));
    assertThat(warnings(tables))
        .anyMatch(warning -> warning.contains("line 2 was read as \"Do\u00a4a Ana\""));
  }

  @Test
  void bothSpellingsOfACountyOrAnAreaAreNamed() {
    assertThat(
            Cli.refused(
                "run",
                Invented.county(temp)
                    .write(
                        "county-history",
                        "county,year,population",
                        "St. Mary,2010,5",
                        "Saint Mary,2020,6",
                        "West,2010,7",
                        "West,2020,8")
                    .path()))
        .contains("\"Saint Mary\" and \"St. Mary\" have no year in common");
    assertThat(
            Cli.run(
                    "run",
                    Invented.county(temp)
                        .edit("population", text -> text.replaceAll("North(.*,2010,)", "Norht$1"))
                        .path(),
                    "--csv",
                    temp.resolve("out"))
                .err())
        .contains("\"Norht\"", "did you mean \"North\"");
  }

  @Test
  void aHalfFilledTemplateGivesAFewLines() {
    Path half =
        Workbooks.edit(
            Path.of("templates/five-year.xlsx"),
            temp,
            workbook ->
                IntStream.rangeClosed(10, 27)
                    .forEach(row -> Workbooks.type(workbook, "All!B" + row, 100)));
    String message = Cli.refused("run", half, "--csv", temp.resolve("out"));
    assertThat(message.lines()).hasSizeLessThan(12);
    assertThat(message).contains("All!B35:B52", "All!P10:P27");
    assertThat(
            Cli.refused("run", half, "--verbose")
                .lines()
                .filter(line -> line.startsWith("  ") && line.contains("the cell is empty")))

        // One of the four columns of 18 ages is filled.
        .hasSize(3 * 18);
  }
}
