package org.cohortbook;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.cohortbook.agency.Imported;
import org.cohortbook.explain.Explainer;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.Problems;
import org.cohortbook.run.BacktestRun;
import org.cohortbook.run.Request;
import org.cohortbook.run.Run;
import org.cohortbook.run.Source;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.TableReader;
import org.cohortbook.workbook.InputOptions;
import org.cohortbook.workbook.NewWorkbook;
import org.cohortbook.workbook.layout.AboutPage;

/**
 * A model to run, from a workbook, a folder of tables, or tables in memory. Instances are
 * immutable, and may be shared among threads.
 *
 * <pre>{@code
 * Forecast forecast = Cohortbook.of(Path.of("long-island.xlsx")).with("method", "standard").run();
 * double total = forecast.total(2020);
 * }</pre>
 */
public final class Cohortbook {
  private final Request request;

  Cohortbook(Request request) {
    this.request = request;
  }

  /**
   * The model in a workbook or a folder of tables. Nothing is read yet, and each {@link #run} reads
   * it anew.
   */
  public static Cohortbook of(Path input) {
    return new Cohortbook(Request.of(Source.at(input)));
  }

  /**
   * The model in these tables, with no file. Give its settings as a table or by {@link
   * #with(String, String)}.
   */
  public static Cohortbook ofTables(InputTable... tables) {
    Cohortbook model = new Cohortbook(Request.of(Source.MEMORY));
    for (InputTable table : tables) {
      model = model.with(table);
    }
    return model;
  }

  /**
   * The model that {@code import} makes of files as the agencies publish them. They are read now.
   *
   * @param files the files, or folders of them
   * @param areas as {@code import --area} takes them; none for every place
   * @throws CohortbookException if the files cannot be used
   */
  public static Cohortbook ofAgencyFiles(List<Path> files, List<String> areas) {
    return ofAgencyFiles(files, areas, false);
  }

  /**
   * The same, and with {@code roundYears} as {@code import --round-years} makes it.
   *
   * @throws CohortbookException if the files cannot be used
   */
  public static Cohortbook ofAgencyFiles(List<Path> files, List<String> areas, boolean roundYears) {
    return CohortbookException.translating(
        () -> imported(Imported.of(files, areas, null, roundYears)));
  }

  static Cohortbook imported(Imported imported) {
    return new Cohortbook(Request.of(Source.inMemory(imported.name(), imported.sources())));
  }

  /** The version of this program, such as {@code 1.0.0}. */
  public static String version() {
    return AboutPage.programVersion();
  }

  /** With a setting in the place of the input's own, as {@code --set} gives it. */
  public Cohortbook with(String setting, String value) {
    return new Cohortbook(
        request.with(request.options().with(requireNonNull(setting), requireNonNull(value))));
  }

  /**
   * With a table in the place of all that the input has for it: a file, a sheet, or numbers typed
   * on a group's sheet. The input is not changed, and a result workbook holds the new table.
   *
   * <p>A run refuses a table that the model does not have, and a sheet that the user's own
   * formulas, names or charts read.
   */
  public Cohortbook with(InputTable table) {
    Grid cells = table.grid("table " + table.name());
    return new Cohortbook(request.with(request.options().with(table.name(), cells)));
  }

  /**
   * With labor-induced migration for the five-year model. For each area, group and period that has
   * a row here, these rows replace all of the input's own. A second call replaces the first.
   *
   * @throws CohortbookException if a row cannot be read
   */
  public Cohortbook withLaborMigration(List<LaborMigration> rows) {
    Function<LaborMigration, List<?>> cells =
        row ->
            Arrays.asList(
                row.area(), row.group(), row.sex(), row.age(), row.period(), row.persons());
    Grid grid =
        InputTable.of("labor-migration", "area", "group", "sex", "age", "period", "persons")
            .rows(rows.stream().map(cells).toList())
            .grid("labor migration from Java");
    Problems problems = new Problems();
    Table table = TableReader.read(grid, TableKind.LABOR_MIGRATION, problems);
    return CohortbookException.translating(
        () -> {
          problems.throwIfAny();
          return new Cohortbook(request.with(request.options().supplying(table)));
        });
  }

  /** With the rules restored in cells that were typed over, as {@code --reset-overrides} does. */
  public Cohortbook withoutOverrides() {
    return new Cohortbook(new Request(request.source(), request.options(), true));
  }

  /**
   * Reads the input now. The model returned, and all that are made from it, run without reading it
   * again, and do not see later changes to its files. Writing results into a copy of a workbook
   * still needs that workbook as it was.
   *
   * @throws CohortbookException if there is no such workbook or folder. What is wrong in its tables
   *     is reported by {@link #run}
   */
  public Cohortbook load() {
    return CohortbookException.translating(
        () -> new Cohortbook(request.with(request.source().loaded())));
  }

  /**
   * Reads the input and computes. Nothing is written.
   *
   * @throws CohortbookException with every problem found, if the input cannot be used
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public Forecast run() {
    return run(progress -> {});
  }

  /** As {@link #run()}, telling a listener, from any thread, how far it has got. */
  public Forecast run(Consumer<Progress> listener) {
    return CohortbookException.translating(
        () -> new Forecast(Run.of(request, Progress.to(listener))));
  }

  /**
   * Forecasts from an earlier census, using no later data, and scores that against the censuses
   * since.
   *
   * @throws CohortbookException if the input cannot be used, or has no such census with one after
   *     it
   */
  public Backtest backtest(int launch) {
    return CohortbookException.translating(
        () -> {
          BacktestRun test = new BacktestRun(request, launch);
          return new Backtest(new Forecast(test.run()), Errors.of(test.errors()));
        });
  }

  /** A text that changes whenever the input's files are saved, for a program that watches them. */
  public String inputStamp() {
    return CohortbookException.translating(request.source()::stamp);
  }

  /**
   * Writes the tables as a workbook with inputs only, as {@code new} does. With no tables, that is
   * a blank workbook for the settings given.
   *
   * @param replace whether to replace a file that is there
   * @return warnings about the inputs
   * @throws CohortbookException if the input is a workbook already or would not run, or the file
   *     cannot be written
   */
  public List<String> writeInputs(Path out, boolean replace) {
    InputOptions options = request.options();
    boolean blank = request.source() == Source.MEMORY && options.tables().isEmpty();
    return CohortbookException.translating(
        () ->
            (blank
                    ? NewWorkbook.blank(options)
                    : NewWorkbook.of(request.source().folder(options), options.catalog()))
                .write(out, replace));
  }

  /**
   * Why a cell has its value.
   *
   * @param cell such as {@code White!CF56}: in the input workbook or, for tables, in the one that a
   *     run would write
   * @throws CohortbookException if the input cannot be used, or has no such cell
   */
  public Explanation explain(String cell) {
    return CohortbookException.translating(
        () -> {
          Explainer explainer = new Explainer(request);
          return new Explanation(explainer.of(cell), explainer.notes());
        });
  }

  /**
   * The sheets of the model with their figures, each of which can be explained without reading the
   * input again.
   *
   * @throws CohortbookException if the input cannot be used
   */
  public Sheets sheets() {
    return CohortbookException.translating(() -> new Sheets(new Explainer(request)));
  }

  /**
   * As {@link #sheets()}, with this scenario picked if the workbook has a drop-down of them.
   *
   * @throws CohortbookException if the input cannot be used
   */
  public Sheets sheets(String scenario) {
    return new Cohortbook(request.showing(scenario)).sheets();
  }

  /**
   * Why one cell of the population has its value, even in a run that is too large for formulas.
   *
   * @param cell as {@link Forecast#population} gives it. Its persons are not looked at, and a
   *     scenario, area or group may be empty where there is only one
   * @throws CohortbookException if the input cannot be used, or has no such cell
   */
  public Explanation explain(Population cell) {
    Explainer.Cohort cohort =
        new Explainer.Cohort(
            cell.scenario(), cell.area(), cell.group(), cell.sex(), cell.age(), cell.year());
    return CohortbookException.translating(
        () -> {
          Explainer explainer = Explainer.about(request, cohort);
          return new Explanation(explainer.of(cohort), explainer.notes());
        });
  }
}
