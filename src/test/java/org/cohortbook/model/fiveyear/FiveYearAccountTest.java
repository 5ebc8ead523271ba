package org.cohortbook.model.fiveyear;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cohortbook.table.Choice;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FiveYearAccountTest {
  /** The table's columns 2, 5 and 7 are the tests of ten years, and column 4 that of thirty. */
  @ParameterizedTest
  @EnumSource(MigrationMethod.class)
  void aReportQuotesTheErrorsThatWereMeasured(MigrationMethod method) throws IOException {
    List<String> page = Files.readAllLines(Path.of("docs/forecast-error.md"));
    String[] cells =
        page.stream()
            .filter(line -> line.matches("\\| \\**`" + Choice.word(method) + "`\\** \\| \\d.*"))
            .findFirst()
            .orElseThrow()
            .split("\\|", -1);
    DoubleSummaryStatistics tenYears =
        IntStream.of(2, 5, 7)
            .mapToDouble(column -> Double.parseDouble(cells[column]))
            .summaryStatistics();
    List<String> inside =
        Pattern.compile("\\d+")
            .matcher(
                page.stream()
                    .filter(line -> line.startsWith("| Inside, over the seven"))
                    .findFirst()
                    .orElseThrow())
            .results()
            .map(each -> each.group())
            .toList();
    int position =
        List.of(MigrationMethod.LONG_RUN, MigrationMethod.CARRIED, MigrationMethod.STABILIZED)
            .indexOf(method);
    assertThat(FiveYearAccount.Tested.of(method))
        .isEqualTo(
            new FiveYearAccount.Tested(
                tenYears.getMin(),
                tenYears.getMax(),
                Double.parseDouble(cells[4]),
                Integer.parseInt(inside.get(position))));
  }
}
