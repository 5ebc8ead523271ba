package org.cohortbook.model.housing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.function.IntToDoubleFunction;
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

class HouseholdKindsTest {
  @TempDir Path temp;

  private Folder town(String... headship) {
    return Invented.town(temp)
        .write("headship", "kind,age,rate", Stream.of(headship))
        .write("households", "year,households", "2020,7000");
  }

  private static double aged(Folder out, int year, int from) {
    return Age.GROUPS.stream()
        .filter(age -> age.from() >= from)
        .mapToDouble(age -> out.population("year=" + year, "age=" + age))
        .sum();
  }

  @Slow
  @Test
  void theKindsAddUpToTheHouseholdsAndShareTheirFactor() {
    Folder tables = town("Alone,20-64,0.1", "Alone,65+,0.4", "Family,20+,0.3");
    Folder out = Cli.tables(tables.path(), temp);
    IntToDoubleFunction alone = year -> 0.1 * aged(out, year, 20) + 0.3 * aged(out, year, 65);
    double factor = 7000 / (alone.applyAsDouble(2020) + 0.3 * aged(out, 2020, 20));
    assertThat(out.sum("household-kinds", "households", "year=2030", "kind=alone"))
        .isCloseTo(factor * alone.applyAsDouble(2030), within(1e-6));
    assertThat(out.sum("household-kinds", "households", "year=2030"))
        .isCloseTo(out.sum("households", "households", "year=2030"), within(1e-6));
    Path workbook = Cli.results(tables.path(), temp, "kinds");
    assertThat(Workbooks.lines(workbook, "Households and homes").toString())
        .contains("Households by kind", "alone", "family");
    Workbooks.assertSameResults(workbook, Programs.recalculated(workbook, temp));
    Cli.ok("compare", workbook, Cli.results(workbook, temp, "again"));
  }

  @Test
  void besideRowsForAllAKindIsAPart() {
    Folder out = Cli.tables(town("All households,20+,0.5", "alone,20+,0.1").path(), temp);
    assertThat(out.sums("household-kinds", "households", "year", "kind"))
        .hasEntrySatisfying("2020,alone", count -> assertThat(count).isCloseTo(1400, within(1e-6)))
        .hasEntrySatisfying(
            "2020,all other", count -> assertThat(count).isCloseTo(5600, within(1e-6)));
  }

  @Test
  void kindsThatCannotBeRightGetAWarning() {
    assertThat(Cli.ok("run", town("alone,20+,0.1").path(), "--csv", temp.resolve("one")).err())
        .contains("is taken for all households");
    assertThat(
            Cli.ok("run", town(",20+,0.4", "alone,20+,0.5").path(), "--csv", temp.resolve("more"))
                .err())
        .contains("more than all households");
  }
}
