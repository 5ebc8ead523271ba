package org.cohortbook;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.Problems;
import org.cohortbook.run.Request;
import org.cohortbook.run.Run;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.TableReader;
import org.cohortbook.workbook.layout.AboutPage;

/**
 * A model to run, from a workbook or a folder of tables. Instances are immutable.
 *
 * <pre>{@code
 * Forecast forecast = Cohortbook.of(Path.of("long-island.xlsx")).with("method", "standard").run();
 * double total = forecast.total(2020);
 * }</pre>
 */
public final class Cohortbook {
  private final Request request;

  private Cohortbook(Request request) {
    this.request = request;
  }

  /** The model in a workbook or a folder of tables. Nothing is read until {@link #run}. */
  public static Cohortbook of(Path input) {
    return new Cohortbook(Request.of(input, Map.of()));
  }

  /** The version of this program, such as {@code 1.0.0}. */
  public static String version() {
    return AboutPage.programVersion();
  }

  /** With a setting in the place of the input's own, as {@code --set} gives it. */
  public Cohortbook with(String setting, String value) {

    return new Cohortbook(
        new Request(
            request.input(), request.options().with(setting, value), request.resetOverrides()));
  }

  /**
   * With labor-induced migration for the five-year model. For each area, group and period that has
   * a row here, these rows replace all of the input's own. A second call replaces the first.
   *
   * @throws CohortbookException if a row cannot be read
   */
  public Cohortbook withLaborMigration(List<LaborMigration> rows) {
    Grid grid = Grid.ofText("labor migration from Java", ',');
    grid.setRow(
        0,
        Stream.of("area", "group", "sex", "age", "period", "persons")
            .map(Content::of)
            .toArray(Content[]::new));
    for (LaborMigration row : rows) {
      Stream<Content> keys =
          Stream.of(row.area(), row.group(), row.sex(), row.age(), row.period()).map(Content::of);
      grid.setRow(
          grid.height(),
          Stream.concat(keys, Stream.of(Content.of(row.persons()))).toArray(Content[]::new));
    }
    Problems problems = new Problems();
    Table table = TableReader.read(grid, TableKind.LABOR_MIGRATION, problems);
    return CohortbookException.translating(
        () -> {
          problems.throwIfAny();
          return new Cohortbook(
              new Request(
                  request.input(), request.options().supplying(table), request.resetOverrides()));
        });
  }

  /** With the rules restored in cells that were typed over, as {@code --reset-overrides} does. */
  public Cohortbook withoutOverrides() {
    return new Cohortbook(new Request(request.input(), request.options(), true));
  }

  /**
   * Reads the input and computes. Nothing is written.
   *
   * @throws CohortbookException with every problem found, if the input cannot be used
   */
  public Forecast run() {
    return CohortbookException.translating(() -> new Forecast(Run.of(request, true)));
  }
}
