package org.cohortbook.model.fiveyear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.cohortbook.grid.Address;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.BookReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForecastErrorTest {
  @TempDir Path temp;

  @Slow
  @Test
  void stabilizedMigrationIsTheWomensDampedRateAndAddsNoOneThroughItsPattern() {
    Path workbook =
        Cli.results(
            Folder.copyOf(Folder.LONG_ISLAND, temp).remove("labor-migration").path(),
            temp,
            "stabilized",
            "--set",
            "migration_method=stabilized");
    Book book = BookReader.read(workbook);
    ToDoubleFunction<String> sum =
        cells ->
            Arrays.stream(cells.split(" ", -1))
                .mapToDouble(
                    cell -> book.get(Address.parse("White!" + cell).orElseThrow()).number())
                .sum();
    double level =
        0.5 * sum.applyAsDouble("H54 O54 V54 AC54") / (sum.applyAsDouble("G54 N54 U54 AB54") + 50)
            - 0.02 * 30_000 / (30_000 + 2_195_975);
    assertThat(sum.applyAsDouble("AJ29") / sum.applyAsDouble("AI29"))
        .isCloseTo(level, within(1e-12));
    assertThat(sum.applyAsDouble("AS54") / sum.applyAsDouble("AR54"))
        .isCloseTo(0.8 * level, within(1e-12));
    Workbooks.assertSameResults(workbook, Programs.recalculated(workbook, temp));
  }

  @Test
  void intervalsFollowTheirFormula() {
    Map<String, String> row =
        Cli.tables(Folder.LONG_ISLAND, temp).rows("intervals", "year=2010").get(0);
    Intervals fit = Intervals.CARRIED;
    double scale =
        fit.constant()
            + fit.smallness() / 1000
            + fit.growth() * Math.log(2_368_508 / 2_195_975.0) / 2;
    assertThat(Double.parseDouble(row.get("lower_80")))
        .isCloseTo(
            Double.parseDouble(row.get("population")) * Math.exp(fit.low() * scale * 2),
            within(1e-6));
  }

  @Test
  void aBacktestUsesNothingLaterAndScoresTheBaselines() {
    Folder out = Cli.tables(Folder.LONG_ISLAND, temp, "--backtest", 1980);
    Map<String, String> row = out.rows("backtest").get(0);
    assertThat(row)
        .containsEntry("observed", "2195975")
        .containsEntry("no_change", "2317820")
        .containsEntry("linear_trend", "" + (2 * 2_317_820 - 2_368_508));
    Folder later =
        Folder.copyOf(Folder.LONG_ISLAND, temp)
            .edit("vital-events", text -> text.replace("128646", "500000"))
            .edit("fertility", text -> text.replaceAll("(198[05]-19\\d\\d),.*", "$1,99"))
            .edit("population", text -> text.replace("1990,72601", "1990,1"));
    assertThat(Cli.tables(later.path(), temp, "--backtest", 1980).rows("backtest").get(0))
        .containsEntry("forecast", row.get("forecast"));
    assertThat(Cli.ok("run", Workbooks.LONG_ISLAND, "--backtest", 1980).out())
        .containsSubsequence(
            "Percent error in 1990", "forecast", "no change", "5.55", "linear trend");
    assertThat(Cli.refused("run", Folder.LONG_ISLAND, "--backtest", 1990))
        .contains("1970, 1980, 1990");
  }
}
