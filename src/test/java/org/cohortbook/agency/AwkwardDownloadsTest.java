package org.cohortbook.agency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cohortbook.agency.figure.Notes;
import org.cohortbook.agency.figure.SourceFile;
import org.cohortbook.agency.read.AgencyFiles;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Public files that are awkward to import. The figures are those in the files. */
class AwkwardDownloadsTest {
  @TempDir Path temp;

  private static Path files(String name) {
    return Folder.publicData("awkward-downloads/" + name);
  }

  private Folder imported(String name, String... areas) {
    return new Imports(temp).of(files(name), areas);
  }

  @ParameterizedTest
  @CsvSource({
    "zip-download, 2020, 29145505",
    "api-json, 2020, 29145505",
    "excel-export, 2024, 340110990",
    "puerto-rico, 2019, 54057",
    "ct-town, 2010, 10360",
    "ct-town, 2020, 11397"
  })
  void runs(String name, int year, double people) {
    assertThat(Cli.tables(imported(name).path(), temp).population("year=" + year))
        .isEqualTo(people);
  }

  @Test
  void theApisCodesGiveWhatTheDownloadsLabelsDo() {
    for (String table : List.of("population", "households", "group-quarters")) {
      assertThat(imported("api-json").text(table)).isEqualTo(imported("zip-download").text(table));
    }
  }

  @Test
  void findsThePlaceThatWasMeant() {
    assertThat(new Imports(temp).refused(files("independent-city"), "Richmond, Virginia"))
        .contains("Richmond County", "Richmond city");
    assertThat(imported("independent-city", "Alexandria, Virginia").population())
        .isEqualTo(159_428);
    assertThat(imported("puerto-rico", "Aguada, PR").population()).isEqualTo(36_694);
    assertThat(Imports.warnings(imported("code-reused", "Castle Pines city")))
        .contains("name and size changed", "Castle Pines North city");
    assertThat(imported("code-reused", "Castle Pines=0812390+0812387@2020").population("year=2010"))
        .isEqualTo(10_360);
  }

  @Test
  void hiddenRowsAreNoLowFertility() {
    Folder tables = imported("wonder-hidden-rows", "Carroll");
    assertThat(tables.sum("fertility", "births_per_1000", "age=40-44", "year=2019")).isEqualTo(12);
    assertThat(Imports.warnings(tables))
        .contains("at every age", "group the results by county and mother's age alone");
  }

  @Test
  void aCampusTractStaysAboutAsItIs() {
    Folder out = Cli.tables(imported("campus-tract").path(), temp);
    assertThat(out.sum("households", "households", "year=2050"))
        .isCloseTo(488, withinPercentage(10));
    assertThat(out.population("year=2050", "age=20-24")).isCloseTo(1695, withinPercentage(5));
  }

  @Test
  void meetsAStatesProjectionAsItIsPublished() throws IOException {
    Folder state =
        Folder.in(temp)
            .write(
                "controls", Files.readAllBytes(files("state-controls/controls-as-published.csv")));
    Folder out = Cli.tables(imported("ct-town").copy(state.file("controls")).path(), temp);
    assertThat(out.population("year=2040"))
        .isCloseTo(state.sum("controls", "Projection", "Year=2040"), within(1e-6));
    assertThat(out.population("year=2030", "sex=male", "age=5-9")).isCloseTo(469, within(1e-6));
  }

  /**
   * The supplement has 7,777,648 people in Washington a year before, of whom 204,352 left for other
   * states.
   */
  @Test
  void theFlowsOf2024GiveTheBureausShareOfLeavers() {
    Map<String, Double> flows =
        new AgencyFiles(List.of(new SourceFile(files("flows-2024"), "")), new Notes())
            .flows()
            .get(2024)
            .probabilities()
            .get("Washington");
    assertThat(flows).hasSize(51);
    assertThat(flows.values().stream().mapToDouble(each -> each).sum() - flows.get("Puerto Rico"))
        .isCloseTo(204_352 / 7_777_648.0, withinPercentage(0.1));
  }

  @Slow
  @Test
  void pennsylvaniaRunsByRaceForAllItsCounties() {
    Folder out =
        Cli.tables(
            new Imports(temp)
                .of(Folder.publicData("agency-files/cc-est2024-alldata-42.csv"))
                .path(),
            temp);
    assertThat(out.population("year=2024")).isEqualTo(13_078_751);
    assertThat(out.sums("population", "population", "area", "group")).hasSize(67 * 5);
    assertThat(out.rows("population"))
        .allMatch(row -> Double.parseDouble(row.get("population")) >= 0);
  }
}
