package org.cohortbook.agency;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cohortbook.support.Folder;
import org.cohortbook.support.InventedFiles;
import org.cohortbook.support.InventedTable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Births that WONDER hid are not taken for births that did not happen. */
class WonderTest {
  @TempDir Path temp;

  /**
   * Ash County's births by age and ten kinds of schooling. At 40-44, only one kind has enough to be
   * shown.
   */
  static List<List<String>> export(boolean listsSuppressed, int births, String... parameters) {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of(
                    "Notes",
                    "County Code",
                    "Age of Mother 9",
                    "Age of Mother 9 Code",
                    "Mother's Education",
                    "Mother's Education Code",
                    "Births")));
    for (int age = 15; age < 45; age += 5) {
      for (int kind = 0; kind < 10; kind++) {
        boolean isShown = age < 40 || kind == 0;
        if (isShown || listsSuppressed) {
          rows.add(
              List.of(
                  "",
                  "50001",
                  age + "-" + (age + 4) + " years",
                  "" + age,
                  "Kind " + kind,
                  "" + kind,
                  isShown ? "" + births : "Suppressed"));
        }
      }
      rows.add(
          List.of(
              "Total",
              "50001",
              age + "-" + (age + 4) + " years",
              "" + age,
              "",
              "",
              "" + 10 * births));
    }
    Stream.concat(
            Stream.of(
                "---",
                "Query Parameters:",
                "Year: 2019",
                "Show Suppressed: " + (listsSuppressed ? "True" : "False")),
            Stream.of(parameters))
        .forEach(note -> rows.add(List.of(note)));
    return rows;
  }

  private Path files(List<List<String>> export) {
    return new Imports(temp)
        .files(
            Map.of(
                "cc-est2024-alldata-50.csv",
                InventedFiles.ages(6, code -> 1400),
                "births.txt",
                InventedTable.csv(export)));
  }

  private static double rate(Folder tables, String area, String age) {
    return tables.sum("fertility", "births_per_1000", "area=" + area, "age=" + age, "year=2019");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anAgeWithWithheldRowsTakesTheNationsRateAndSaysSo(boolean listsSuppressed) {
    Folder tables = new Imports(temp).of(files(export(listsSuppressed, 30)));
    // 300 births to 2,000 women; and at 40-44 the 30 that are shown may lack 81 more.
    assertThat(rate(tables, "Ash County, Vermont", "25-29")).isEqualTo(150);
    assertThat(rate(tables, "Ash County, Vermont", "40-44")).isEqualTo(rate(tables, "", "40-44"));
    assertThat(Imports.warnings(tables))
        .contains("the nation's birth rates at 10-14, 40-44, 45-49", "Show Suppressed Values");
  }

  @Test
  void aFewWithheldBirthsAmongManyDoNotMatter() {
    Folder tables = new Imports(temp).of(files(export(false, 2000)));
    assertThat(rate(tables, "Ash County, Vermont", "40-44")).isEqualTo(1000);
    assertThat(Imports.warnings(tables)).doesNotContain("WONDER");
    assertThat(tables.text("NOTES.txt")).contains("the nation's birth rates at 10-14, 45-49");
  }

  @Test
  void refusesAQueryForSomeMothersOnly() {
    assertThat(new Imports(temp).refused(files(export(true, 30, "Marital Status: Married"))))
        .contains(
            "only some of the births (Marital Status: Married)", "group the results by county");
  }
}
