package org.cohortbook.model;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Subject;
import org.cohortbook.table.Shown;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/**
 * A second run of the same input, with no scenario and without formulas. Calibrating on a count
 * from after the base year needs a forecast to compare the count with. That forecast comes from
 * here, so that every scenario has the same history. The trial runs when a figure is first asked
 * for.
 */
public final class TrialRun {
  private static final String PREMISE = "a figure behind the calibration after base_year";

  private final Context context;
  private final Set<Quantity> quantities;
  private final Consumer<Context> run;
  private final Map<Meaning, Column> columns;

  /** The calculation of the area that looks columns up, which adds that area to their subjects. */
  private final Calculation asking;

  /** {@code run} computes the {@code quantities} in the context that it is given. */
  public TrialRun(Context context, Set<Quantity> quantities, Consumer<Context> run) {
    this(context, quantities, run, new HashMap<>(), context.calculation());
  }

  private TrialRun(
      Context context,
      Set<Quantity> quantities,
      Consumer<Context> run,
      Map<Meaning, Column> columns,
      Calculation asking) {
    this.context = context;
    this.quantities = quantities;
    this.run = run;
    this.columns = columns;
    this.asking = asking;
  }

  /** The same trial, for looking up the columns of one area of a region. */
  public TrialRun of(Context area) {
    return new TrialRun(context, quantities, run, columns, area.calculation());
  }

  /** The values that a column has in the trial. No formula follows them. */
  public Expr of(Quantity quantity, Subject subject, List<String> rows) {
    Meaning first = new Meaning(asking.named(subject.scenario(null)), quantity.name(), rows.get(0));
    synchronized (columns) {
      if (columns.isEmpty()) {
        compute();
      }
      return Expr.fitted(List.of(), requireNonNull(columns.get(first)).values());
    }
  }

  private void compute() {
    Context trial = under(Scenario.BASELINE, context, quantities::contains);
    run.accept(trial);
    trial.calculation().columns().forEach(column -> columns.put(column.cell(0).meaning(), column));
    restOnInputs(context, kind -> kind != TableKind.SCENARIOS, PREMISE);
  }

  /**
   * The context for a trial of one scenario. It keeps only the columns of the {@code kept}
   * quantities, and its checks and notes are discarded.
   */
  public static Context under(Scenario scenario, Context context, Predicate<Quantity> kept) {
    Shown.Evaluated inputs =
        context
            .tables()
            .shown()
            .inputsUnder()
            .getOrDefault(
                scenario.name(),
                new Shown.Evaluated(context.tables(), context.calculation().overrides()));
    Tables tables = inputs.tables();
    Scenario asEvaluated =
        scenario.equals(Scenario.BASELINE) || tables.equals(context.tables())
            ? scenario
            : Scenario.of(tables, tables.problems()).stream()
                .filter(each -> each.name().equals(scenario.name()))
                .findFirst()
                .orElse(scenario);
    return new Context(
        tables,
        context.settings(),
        context.scope().under(ScenarioChoice.of(asEvaluated)),
        Calculation.untraced(inputs.overrides(), kept),
        tables.problems(),
        new Commentary());
  }

  /**
   * Has the status watch every number in the settings and in these tables, since a trial has read
   * them.
   */
  public static void restOnInputs(Context context, Predicate<TableKind> read, String premise) {
    if (context.calculation().isTraced()) {
      Stream<Datum> rows =
          context.tables().all().stream()
              .filter(table -> read.test(table.kind()))
              .flatMap(table -> table.rows().stream())
              .flatMap(row -> row.data().stream());
      context
          .calculation()
          .restsOn(
              premise,
              Expr.stack(
                  Stream.concat(rows, context.settings().all().values().stream())
                      .filter(datum -> !datum.isText())
                      .toList()));
    }
  }

  /**
   * Has the status watch these figures too, if the trial has run. Pass the figures that an override
   * would change, since it would also change the trial. With a drop-down of scenarios this does
   * nothing: the figures then change with the scenario, and the status already watches for
   * overrides.
   */
  public void restOn(List<? extends Expr> figures) {
    if (!columns.isEmpty() && !context.scope().choice().hasSeveral()) {
      context.calculation().restsOn(PREMISE, Expr.stack(figures));
    }
  }
}
