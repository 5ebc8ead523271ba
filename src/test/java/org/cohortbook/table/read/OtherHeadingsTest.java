package org.cohortbook.table.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.cohortbook.demography.Age;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A state's projection, as states publish it. All figures are invented. */
class OtherHeadingsTest {
  @TempDir Path temp;

  private Folder oak(String... controls) {
    return Folder.in(temp)
        .copy(Invented.town(temp).file("survival"))
        .copy(Invented.town(temp).file("fertility"))
        .write("settings", "name,value", "base_year,2020", "last_year,2040")
        .write(
            "population",
            "area,sex,age,year,population",
            Stream.of(2010, 2020)
                .flatMap(
                    year ->
                        Invented.cohorts(
                            Age.GROUPS,
                            (sex, age) ->
                                "\"Oak town, Ash County, Vermont\","
                                    + sex
                                    + ","
                                    + age
                                    + ","
                                    + year
                                    + ",100")))
        .write("controls", controls);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Year,Total|2030,4000",
        "Projections of 2026||Yr,Town,Projected"
            + " population|2030,Oak,4000|2030,Elm,9|2030,Vermont,4009",
        "Year,County,Town,Population|2030,Ash,Oak town,4000|2030,Ash,Oak,9",
        "Geography,Pop2030,Pop2040|\"Oak, VT\",4000,4100|\"Oak, NH\",9,9",
        "Name,\"July 1, 2030\"|OAK,4000",
        "Yr,Geography,Male,Female,Total|2030,Oak,1900,2100,4000"
      })
  void readsHeadingsThatPlainlyMeanOurs(String lines) {
    assertThat(Cli.tables(oak(lines.split("\\|", -1)).path(), temp).population("year=2030"))
        .isCloseTo(4000, within(1e-6));
  }

  @Test
  void readsAgesAsProgramsWriteThem() {
    Folder tables =
        oak("Year")
            .write(
                "controls",
                "Year,Geography,Sex,Age_Group,Projection",
                Invented.cohorts(
                    Age.GROUPS,
                    (sex, age) ->
                        "2030,Oak,"
                            + sex
                            + ","
                            + age.toString().replace('-', '_')
                            + ","
                            + (110 + age.from())));
    assertThat(Cli.tables(tables.path(), temp).population("year=2030", "age=10-14"))
        .isCloseTo(240, within(1e-6));
    assertThat(Stream.of("5_9", "Age_5_9", "age5to9", "05-09", "ages5_9").map(Labels::age))
        .containsOnly(Optional.of(new Age(5, 9)));
    assertThat(
            Stream.of("85_plus", "85_", "age85p", "85_and_over", "85over", "85up").map(Labels::age))
        .containsOnly(Optional.of(Age.andOver(85)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "Yr,Geography,Low,High|2030,Oak,1,2; no column \"population\"",
        "Year,Total,Projection|2030,1,2; no column \"population\"",
        "Year,Geography,Projection|2030,\"Oak, Ohio\",4000; has no population"
      })
  void refusesWhatIsMeantButUnclear(String lines, String message) {
    assertThat(Cli.refused("run", oak(lines.split("\\|", -1)).path(), "--csv", temp.resolve("out")))
        .contains(message);
  }

  private Path withControls(Path workbook) {
    return Workbooks.edit(
        workbook,
        temp,
        book -> {
          Workbooks.emptySheet(book, "controls");
          Map.of("A1", "Year", "B1", "Total", "A2", 2030, "B2", 4000)
              .forEach((cell, value) -> Workbooks.type(book, "controls!" + cell, value));
        });
  }

  @Slow
  @Test
  void aSheetWithSuchHeadingsIsLive() {
    Path results =
        Cli.results(
            withControls(
                Cli.results(
                    oak("").remove("controls").path(), temp, "first", "--set", "last_year=2030")),
            temp,
            "second");
    Path edited =
        Programs.recalculated(
            Workbooks.edit(results, temp, book -> Workbooks.type(book, "controls!B2", 4321)), temp);
    assertThat(Workbooks.number(edited, Workbooks.named(edited, "ForecastTotal").toString()))
        .isCloseTo(4321, within(1e-6));
    assertThat(Workbooks.content(edited, "Summary!A3").text()).isEqualTo("Up to date");
  }

  @Test
  void aSheetOfReleaseOneStaysTheUsersOwn() {
    Path stored = Folder.RESOURCES.resolve("formats/1/five-year.xlsx");
    String expected = Cli.tables(stored, temp).text("population");
    Path again = Cli.results(withControls(stored), temp, "again");
    assertThat(Cli.tables(again, temp).text("population")).isEqualTo(expected);
  }
}
