package org.cohortbook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.poi.xssf.usermodel.XSSFChart;
import org.apache.poi.xssf.usermodel.XSSFSheet;
import org.apache.xmlbeans.XmlOptions;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Examples;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Programs;
import org.cohortbook.support.References;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Validity;
import org.cohortbook.support.Workbooks;
import org.cohortbook.table.read.TableSources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExamplesTest {
  @TempDir Path temp;

  static List<Path> files() {
    return Examples.files();
  }

  static Stream<Path> golden() {
    return files().stream().filter(file -> file.startsWith("golden"));
  }

  @Slow
  @ParameterizedTest
  @MethodSource("files")
  void isValid(Path file) {
    assertThat(Validity.faults(file)).isEmpty();
  }

  @Slow
  @ParameterizedTest
  @MethodSource("files")
  void isUpToDate(Path file) throws IOException {
    Path fresh = Examples.build(file, temp);
    assertThat(Examples.differences(file, fresh))
        .as("review the change, then run mvn test-compile exec:exec@regenerate")
        .isEmpty();
    if (file.startsWith("golden")) {
      assertThat(Cli.ok("compare", file, fresh).out()).contains("no differences");
    }
  }

  @Test
  void theReferencesFollowTheCode() throws IOException {
    assertThat(References.pages())
        .hasSize(2)
        .allSatisfy((page, text) -> assertThat(page).usingCharset(UTF_8).hasContent(text));
  }

  @Test
  void noFileIsLeftOutOfTheRegeneration() {
    assertThat(
            Stream.of("templates", "workbooks", "golden")
                .flatMap(folder -> TableSources.list(Path.of(folder)).stream())
                .filter(file -> !file.equals(Examples.NEW_YORK)))
        .containsExactlyInAnyOrderElementsOf(files());
  }

  @Slow
  @ParameterizedTest
  @MethodSource("golden")
  void libreOfficeComputesTheStoredValues(Path golden) {
    Workbooks.assertSameResults(golden, Programs.recalculated(golden, temp));
  }

  @Slow
  @ParameterizedTest
  @MethodSource("golden")
  void passesItsAudit(Path golden) {
    assertThat(Cli.ok("audit", golden).out()).contains("no findings");
  }

  @Slow
  @ParameterizedTest
  @ValueSource(
      strings = {
        "long-island",
        "sample-groups",
        "sample-region",
        "sample-estimates",
        "fertility-by-nativity"
      })
  void tablesWorkbookAndRerunAgree(String name) {
    Path golden = Path.of("golden", name + ".xlsx");
    Map<String, String> expected = outputs(Examples.tables(name, temp));
    assertThat(outputs(Path.of("workbooks", name + ".xlsx"))).isEqualTo(expected);
    assertThat(outputs(golden)).isEqualTo(expected);
    assertThat(Examples.differences(golden, Cli.results(golden, temp, "again"))).isEmpty();
  }

  private Map<String, String> outputs(Path input) {
    Folder out = Cli.tables(input, temp);
    return TableSources.list(out.path()).stream()
        .map(file -> file.getFileName().toString())
        .collect(Collectors.toMap(name -> name, out::text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"long-island", "sample-groups", "sample-region", "fertility-by-nativity"})
  void chartsFollowTheSchemaAndReadCells(String name) {
    List<XSSFChart> charts = new ArrayList<>();
    Workbooks.skim(Path.of("golden", name + ".xlsx"))
        .forEach(
            sheet ->
                Optional.ofNullable(((XSSFSheet) sheet).getDrawingPatriarch())
                    .ifPresent(drawing -> charts.addAll(drawing.getCharts())));
    assertThat(charts)
        .hasSizeGreaterThanOrEqualTo(2)
        .allSatisfy(
            chart -> {
              List<org.apache.xmlbeans.XmlError> errors = new ArrayList<>();
              chart.getCTChartSpace().validate(new XmlOptions().setErrorListener(errors));
              assertThat(errors).isEmpty();
              assertThat(chart.getCTChartSpace().xmlText()).contains("!$");
            });
  }
}
