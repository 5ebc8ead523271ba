package org.cohortbook.model.fertility;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.csv.Listing;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Polynomial;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Topics;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.FertilityPath;
import org.cohortbook.projection.Projection;
import org.cohortbook.table.Settings;
import org.jspecify.annotations.Nullable;

/** Projects each group's fertility by one method, or by all side by side. */
final class FertilityRun {
  static final Quantity TOTAL =
      Quantity.of("total fertility rate", Unit.SHORT_RATE, Topics.SUMMARY);
  static final Quantity RATE =
      Quantity.of("births per 1,000 women", Unit.PER_THOUSAND, Topic.step("Rates"));

  private static final Rule OBSERVED =
      TOTAL.rule("Observed total", "The total fertility rate of the history.", "");
  private static final Rule CONVERGING =
      TOTAL.rule(
          "Convergence",
          "Linear from the base year's rate to the target in convergence_year, and constant after"
              + " it.",
          History.SOURCE);
  private static final Rule TRENDING =
      TOTAL.rule(
          "Linear extrapolation",
          "The base year's rate + the slope x years since; at least 0.",
          History.SOURCE + ", equation 1");
  private static final Rule TARGET =
      Quantity.of("convergence target", Unit.SHORT_RATE, LeeCarterMethod.TOPIC)
          .across(Quantity.Across.OWN_TIME)
          .rule(
              "convergence_tfr, or else the mean of the reference group's history.",
              History.SOURCE);
  private static final Rule SLOPE =
      Quantity.of("yearly slope", Unit.RATE, LeeCarterMethod.TOPIC)
          .across(Quantity.Across.OWN_TIME)
          .rule(
              "Fitted: the least-squares slope of the total fertility rate over the history.",
              History.SOURCE);
  private static final Rule SCALED =
      RATE.rule(
          "Scaled rates",
          "The base year's rate x the total fertility rate of the year / that of the base year.",
          Rule.OWN);

  /**
   * One year of a projection.
   *
   * @param rates null if the history has no ages
   * @param bounds the lower and the upper end of the 80% interval, if the method gives one
   */
  record Projected(Column total, @Nullable Column rates, List<Column> bounds) {}

  private final Context context;
  private final Calculation calculation;
  private final Problems problems;
  private final Commentary commentary;
  private final Settings settings;
  private final List<History> histories;
  private final Optional<History> reference;

  FertilityRun(Context context) {
    this.context = context;
    calculation = context.calculation();
    problems = context.problems();
    commentary = context.commentary();

    settings = context.settings();
    histories = Histories.of(context);
    reference = ReferenceGroup.of(context, histories);
  }

  Projection project() {
    List<FertilityPath> paths = new ArrayList<>();
    List<FertilityMethod> methods = methods();
    FertilityCharts charts = new FertilityCharts();
    for (FertilityMethod method : methods) {
      Expr target =
          method == FertilityMethod.CONVERGENCE
              ? calculation.define(TARGET, Subject.ALL.scenario(method.toString()), target())
              : Expr.ZERO;
      for (History history : histories) {
        List<Projected> years = observed(method, history);
        IntFunction<Projected> projection = projection(method, history, target);
        List<Projected> future =
            IntStream.rangeClosed(history.base() + 1, context.scope().lastYear())
                .mapToObj(projection)
                .toList();
        years.addAll(future);
        FertilityPath path = path(method, history, years, methods.size() > 1);
        paths.add(path);
        if (method != FertilityMethod.CONVERGENCE) {
          warn(method, history, future);
        }
        charts.addPath(history, method, path.years().values());
        if (method == FertilityMethod.LEE_CARTER || methods.size() == 1) {
          charts.addInterval(history, future);
        }
      }
    }
    charts.addTo(commentary);
    String title = "fertility projection to " + context.scope().lastYear();
    return new Projection(title, List.of(), false, List.of(), List.of(), paths);
  }

  private List<Projected> observed(FertilityMethod method, History history) {
    List<Projected> years = new ArrayList<>();
    history
        .totals()
        .forEach(
            (year, total) -> {
              Column shown =
                  calculation.define(OBSERVED, history.subject(method.toString()).in(year), total);
              years.add(new Projected(shown, history.rates().get(year), List.of()));
            });
    return years;
  }

  /**
   * The methods to run. Under the setting "all", one that the history cannot support is left out
   * with a note.
   */
  private List<FertilityMethod> methods() {
    FertilityMethod chosen = settings.get(FertilityMethod.SETTING);
    List<FertilityMethod> methods = new ArrayList<>();
    for (FertilityMethod method :
        chosen == FertilityMethod.ALL
            ? List.of(
                FertilityMethod.CONVERGENCE,
                FertilityMethod.LINEAR,
                FertilityMethod.LEE_CARTER,
                FertilityMethod.LEE_CARTER_REFERENCE)
            : List.of(chosen)) {
      String missing = missingInput(method);
      if (missing.isEmpty()) {
        methods.add(method);
      } else if (chosen != FertilityMethod.ALL) {
        throw problems.fatal(
            settings.where(FertilityMethod.SETTING.setting()),
            method + " cannot run; expected " + missing);
      } else if (method != FertilityMethod.LEE_CARTER_REFERENCE
          || settings.find(FertilityModel.REFERENCE_GROUP).isPresent()) {
        problems.note(method + " was left out, since it needs " + missing);
      }
    }
    if (methods.isEmpty()) {
      throw problems.fatal(
          settings.where(FertilityMethod.SETTING.setting()),
          "no method can run; expected a longer history, or convergence_tfr");
    }
    return methods;
  }

  /** What the method needs but the input lacks, in words; empty if it can run. */
  private String missingInput(FertilityMethod method) {
    if (method == FertilityMethod.CONVERGENCE) {
      boolean lacksTarget =
          settings.find(FertilityModel.CONVERGENCE_TFR).isEmpty()
              && reference.isEmpty()
              && histories.size() > 1;
      return lacksTarget
          ? "convergence_tfr or a reference_group"
          : settings.whole(FertilityModel.CONVERGENCE_YEAR) <= histories.get(0).base()
              ? "a convergence_year after the base year"
              : "";
    }
    if (method == FertilityMethod.LINEAR) {
      return histories.stream().anyMatch(history -> history.totals().size() < 2)
          ? "two years of history for every group"
          : "";
    }
    if (histories.stream().anyMatch(history -> history.rates().size() < 3)) {
      return "three years of rates by age for every group";
    }
    boolean comparable =
        reference.filter(history -> histories.stream().allMatch(history::hasSameShape)).isPresent();
    return method == FertilityMethod.LEE_CARTER_REFERENCE && !comparable
        ? "a reference_group with the same ages and years as every other"
        : "";
  }

  private Expr target() {
    Optional<Datum> given = settings.find(FertilityModel.CONVERGENCE_TFR);
    if (given.isPresent()) {
      return given.get();
    }
    History model = reference.orElse(histories.get(0));
    problems.note(
        "convergence_tfr is not set, so the target is the mean of "
            + model.group()
            + " over its history");
    return settings
        .blank(FertilityModel.CONVERGENCE_TFR)
        .orElse(Expr.sumOf(List.copyOf(model.totals().values())).over(model.totals().size()));
  }

  private IntFunction<Projected> projection(FertilityMethod method, History history, Expr target) {
    Subject subject = history.subject(method.toString());
    int base = history.base();
    if (method == FertilityMethod.CONVERGENCE) {
      Expr span = settings.get(FertilityModel.CONVERGENCE_YEAR).minus(Expr.of(base));
      calculation.decides(
          "whether convergence_year is after the base year", span.minus(Expr.ONE).isNegative());
      Column last = history.lastTotal();
      return year ->
          scaled(
              history,
              calculation.define(
                  CONVERGING,
                  subject.in(year),
                  last.plus(
                      target.minus(last).times(Expr.of(year - base).over(span).atMost(Expr.ONE)))));
    }
    if (method == FertilityMethod.LINEAR) {
      List<Column> totals = List.copyOf(history.totals().values());
      double fitted =
          Polynomial.slope(
              history.totals().keySet().stream().mapToDouble(year -> year).toArray(),
              totals.stream().mapToDouble(Column::value).toArray());
      Column slope = calculation.define(SLOPE, subject, Expr.fitted(totals, fitted));
      return year -> {
        Expr line = history.lastTotal().plus(slope.times(year - base));
        Column total = calculation.define(TRENDING, subject.in(year), line.atLeast(Expr.ZERO));
        commentary.checkLeft(total, line, "the line falls below 0");
        return scaled(history, total);
      };
    }
    return new LeeCarterMethod(
            context,
            method.toString(),
            history,
            method == FertilityMethod.LEE_CARTER_REFERENCE ? reference.orElseThrow() : null)
        ::in;
  }

  private Projected scaled(History history, Column total) {
    Column rates =
        history.ages().isEmpty()
            ? null
            : calculation.define(
                SCALED,
                total.subject(),
                Age.labels(history.ages()),
                history.lastRates().times(total).over(history.lastTotal(), Expr.ZERO));
    return new Projected(total, rates, List.of());
  }

  /** The total rates by year. The rates by age go into an output table. */
  private FertilityPath path(
      FertilityMethod method, History history, List<Projected> years, boolean several) {
    NavigableMap<Integer, Column> totals = new TreeMap<>();
    for (Projected each : years) {
      int year = each.total().subject().year();
      totals.put(year, each.total());
      if (each.rates() != null) {
        commentary
            .listing(
                several ? "fertility-" + method : "fertility", "group,age,year,births_per_1000")
            .add(history.group(), Listing.LABEL, year, each.rates());
      }
    }
    return new FertilityPath(method.toString(), history.group(), totals);
  }

  /**
   * Warns if total fertility leaves the range of its history by more than a margin: the width of
   * that range, or a tenth of its top if that is more.
   */
  private void warn(FertilityMethod method, History history, List<Projected> future) {
    DoubleSummaryStatistics past =
        history.totals().values().stream().mapToDouble(Column::value).summaryStatistics();
    double margin = Math.max(past.getMax() - past.getMin(), 0.1 * past.getMax());
    Column last = future.get(future.size() - 1).total();
    for (Projected year : future) {
      Column total = year.total();
      if (total.value() > past.getMax() + margin || total.value() < past.getMin() - margin) {
        String range = Unit.PERCENT.show(past.getMin()) + " to " + Unit.PERCENT.show(past.getMax());
        String end = Unit.PERCENT.show(last.value()) + " in " + last.subject().year();
        commentary.check(
            Check.Kind.WARNING,
            ("under %s, the total fertility rate of %s is far outside the range of its history"
                    + " (%s) from %s, and is %s; it may be unreasonable")
                .formatted(method, history.group(), range, total.subject().year(), end),
            total.cell(0));
        return;
      }
    }
  }
}
