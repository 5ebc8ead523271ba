package org.cohortbook.model.annual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import org.cohortbook.Cohortbook;
import org.cohortbook.demography.Age;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Immigrants and students are counted once, rates are replaced as the 2014 report says, and limits
 * are listed.
 */
class CountedOnceTest {
  @TempDir Path temp;

  private Folder flat(String... areas) {
    return Invented.annual(temp, areas)
        .write(
            "population",
            "area,sex,age,year,population",
            Arrays.stream(areas)
                .flatMap(
                    area ->
                        Invented.cohorts(
                            Age.bands(1, 30),
                            (sex, age) -> area + "," + sex + "," + age + ",2010,100")))
        .write("survival", "age,rate", "0+,1")
        .remove("migration");
  }

  @Test
  void immigrantsAreNotAlsoInTheResidual() {
    Folder tables =
        flat("X")
            .write("fertility", "age,births_per_woman", "20,0")
            .write("international-migration", "age,persons", "20-24,200");
    Folder past = Cli.tables(tables.path(), temp, "--set", "last_year=2015");
    tables.write(
        "population",
        "sex,age,year,population",
        past.rows("population").stream()
            .filter(row -> Set.of("2010", "2015").contains(row.get("year")))
            .map(
                row ->
                    String.join(
                        ",",
                        row.get("sex"),
                        row.get("age"),
                        row.get("year"),
                        row.get("population"))));
    Object[] residual = {"--set", "migration=residual", "--set", "last_year=2016"};
    assertThat(Cli.tables(tables.path(), temp, residual).sum("components", "net_migration"))
        .isCloseTo(200, within(1e-6));
    tables.write("international-migration", "age,year,persons", "20-24,2016,200");
    assertThat(
            Cohortbook.of(tables.path())
                .with("migration", "residual")
                .with("last_year", "2016")
                .run()
                .warnings())
        .anyMatch(warning -> warning.contains("counted twice"));
  }

  @Test
  void studentsAreNotInTheDenominatorOfBirthRates() {
    Folder tables =
        flat("X")
            .remove("fertility")
            .edit("population", text -> text.replaceAll("(,2[0-4],2010),100", "$1,400"))
            .write(
                "special-populations",
                "sex,age,year,population",
                "male,20-24,2010,1500",
                "female,20-24,2010,1500")
            .write("births", "age,2009,2010,2011", "18-27,110,110,110");
    assertThat(Cli.tables(tables.path(), temp).sum("components", "births", "period=2010-2011"))
        .isCloseTo(110, within(1e-9));
  }

  @Test
  void fertilityComesFromTheTypeStatewide() {
    Folder tables =
        flat("A", "B", "C", "D")
            .write(
                "areas",
                "area,parent,region,type",
                "A,S,east,rural",
                "B,S,east,rural",
                "C,S,west,rural",
                "D,S,west,rural")
            .write(
                "fertility",
                "area,age,births_per_woman",
                "A,25,0.3",
                "B,25,0.1",
                "C,25,0.04",
                "D,25,0.04",
                "S,25,0.15");
    assertThat(Cli.tables(tables.path(), temp).sum("replaced-rates", "replacement"))
        .isCloseTo((0.3 + 0.1 + 0.04 + 0.04) / 4, within(1e-12));
  }

  @Test
  void aGroupWithTooFewBirthsTakesTheStatesRates() {
    Folder tables =
        flat("A", "B")
            .remove("fertility")
            .write("areas", "area,parent", "A,S", "B,S")
            .write("births", "area,age,2009,2010,2011", "A,20-24,4,5,6", "B,20-24,55,55,55");
    assertThat(
            Cli.tables(tables.path(), temp)
                .sums("components", "births", "area", "period")
                .get("A,2010-2011"))
        .isCloseTo(30, within(1e-9));
    assertThat(
            Cli.tables(tables.path(), temp, "--set", "fewest_births=0")
                .sums("components", "births", "area", "period")
                .get("A,2010-2011"))
        .isCloseTo(5, within(1e-9));
  }

  @Test
  void limitsAreListed() {
    assertThat(
            Cli.tables(
                    flat("X")
                        .write(
                            "international-migration", "sex,age,year,persons", "male,20,2011,-500")
                        .path(),
                    temp)
                .text("checks"))
        .contains("All male, 20, 2011, population: more leave than were there");
    assertThat(
            Cli.tables(
                    Invented.annual(temp, "X")
                        .write(
                            "scenarios", "scenario,migration_factor,mortality_factor", "wild,60,4")
                        .path(),
                    temp)
                .text("checks"))
        .contains("everyone leaves", "everyone dies");
  }
}
