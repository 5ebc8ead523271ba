package org.cohortbook;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each workbook was written by a release, and has one override and one note of a planner's. */
class ReleasedFormatsTest {
  @TempDir Path temp;

  @ParameterizedTest
  @CsvSource({
    "1/five-year.xlsx, White!AM14, 70000",
    "1/annual.xlsx, Projection!C10, 70000",
    "1/estimates.xlsx, Estimates!C10, 3500",
    "1/fertility.xlsx, Summary!H51, 1.8"
  })
  void runsWholeWithTheSameResults(String name, String overridden, double value) {
    Path stored = Path.of("src/test/resources/formats", name);
    Path rerun = Cli.results(stored, temp, "rerun");
    assertThat(Comparison.of(stored, rerun).pairs().get(0).differences()).isEmpty();
    assertThat(Audit.of(rerun).findings())
        .map(finding -> finding.cell() + " " + finding.kind())
        .containsExactly(overridden + " Override");
    assertThat(Workbooks.number(rerun, overridden)).isEqualTo(value);
    assertThat(Workbooks.content(rerun, "Mine!A1").text()).isEqualTo("An invented note");
  }
}
