package org.cohortbook.model.fertility;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.csv.Listing;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.LeeCarter;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Topics;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.jspecify.annotations.Nullable;

/** Projects one group's rates by Lee-Carter, on their own or as differences from a reference's. */
final class LeeCarterMethod {
  /** The standard normal quantile that leaves a tenth in each tail. */
  private static final double Z_80 = 1.281552;

  static final Topic TOPIC = Topic.step("Fit");
  private static final String FITTED =
      "Fitted: from the singular value decomposition of the centred log rates, with b summing to 1."
          + " A rate of 0 counts as half the smallest other rate of its age.";
  private static final Rule A = parameter("a, the mean log rate").rule(FITTED, History.SOURCE);
  private static final Rule B =
      parameter("b, the response of the age").rule(FITTED, History.SOURCE);
  private static final Quantity INDEX = Quantity.of("k, the index of the year", Unit.RATE, TOPIC);
  private static final Rule K = INDEX.rule("Fitted index", FITTED, History.SOURCE);
  private static final Rule WALK =
      INDEX.rule(
          "Random walk with drift",
          "The last k + years since x (last k - first k) / the years between them.",
          History.SOURCE);
  private static final Rule RETURN =
      INDEX.rule(
          "Return to the usual difference", "The last k x its memory ^ years since.", Rule.OWN);
  private static final Rule DEVIATION =
      parameter("standard deviation of a year's step in k")
          .rule("Fitted: from the steps of k in the history.", "");
  private static final Rule MEMORY =
      parameter("memory of k")
          .rule(
              "Fitted: the least-squares slope of k on the year before, from 0 to 0.98.", Rule.OWN);
  private static final Rule MARGIN =
      Quantity.of("80% margin of k", Unit.RATE, TOPIC)
          .rule(
              "1.28 x the standard error of k, which for a random walk allows for the uncertain"
                  + " drift.",
              "");
  private static final Rule RATES =
      FertilityRun.RATE.rule(
          "Lee-Carter rates",
          "The last observed rate x exp(b x (k - the last k)).",
          History.SOURCE);
  private static final Rule TOTAL =
      FertilityRun.TOTAL.rule(
          "Total of the rates", "The sum of each rate x the years of its age / 1,000.", "");
  private static final Rule LOWER =
      Quantity.of("80% interval, lower", Unit.SHORT_RATE, Topics.SUMMARY)
          .rule("The least total fertility rate at k and at k plus or minus its margin.", "");
  private static final Rule UPPER =
      Quantity.of("80% interval, upper", Unit.SHORT_RATE, Topics.SUMMARY)
          .rule("The greatest total fertility rate at k and at k plus or minus its margin.", "");

  private final Calculation calculation;
  private final Settings settings;
  private final Problems problems;
  private final Commentary commentary;
  private final History history;
  private final Subject subject;
  private final LeeCarter fit;
  private final Column b;
  private final NavigableMap<Integer, Column> k = new TreeMap<>();
  private final Column deviation;
  private final @Nullable Column memory;

  LeeCarterMethod(Context context, String method, History history, @Nullable History reference) {
    calculation = context.calculation();
    settings = context.settings();
    problems = context.problems();
    commentary = context.commentary();
    this.history = history;

    subject = history.subject(method);
    double[][] logs = logs(history);
    if (reference != null) {
      double[][] others = logs(reference);
      for (int year = 0; year < logs.length; year++) {
        for (int age = 0; age < logs[year].length; age++) {
          logs[year][age] -= others[year][age];
        }
      }
    }
    int[] years = history.rates().keySet().stream().mapToInt(year -> year).toArray();
    fit = new LeeCarter(years, logs);
    List<Column> inputs =
        Stream.of(history, reference)
            .filter(Objects::nonNull)
            .distinct()
            .flatMap(each -> each.rates().values().stream())
            .toList();
    List<String> labels = Age.labels(history.ages());
    Listing listing = commentary.listing("lee-carter", "method,group,parameter,age,year,value");
    listing.add(
        method,
        history.group(),
        "a",
        Listing.LABEL,
        "",
        calculation.define(A, subject, labels, Expr.fitted(inputs, fit.a())));
    b = calculation.define(B, subject, labels, Expr.fitted(inputs, fit.b()));
    listing.add(method, history.group(), "b", Listing.LABEL, "", b);
    for (int i = 0; i < years.length; i++) {
      k.put(years[i], calculation.define(K, subject.in(years[i]), Expr.fitted(inputs, fit.k()[i])));
      listing.add(method, history.group(), "k", "", years[i], k.lastEntry().getValue());
    }
    List<Column> steps = List.copyOf(k.values());
    deviation =
        calculation.define(
            DEVIATION,
            subject,
            Expr.fitted(steps, reference == null ? fit.walkDeviation() : fit.returnDeviation()));
    memory =
        reference == null
            ? null
            : calculation.define(MEMORY, subject, Expr.fitted(steps, fit.memory()));
    if (memory != null) {
      commentary.checkWhere(
          memory,
          row -> fit.memory() == 0 || fit.memory() == LeeCarter.LARGEST_MEMORY,
          "it stops at 0 and at 0.98");
    }
    history
        .rates()
        .values()
        .forEach(
            rates ->
                commentary.checkWhere(
                    rates,
                    age -> rates.values()[age] == 0,
                    "in the "
                        + method
                        + " fit, 0 counts as half the smallest other rate of its age"));
  }

  private static Quantity parameter(String name) {
    return Quantity.of(name, Unit.RATE, TOPIC).across(Quantity.Across.OWN_TIME);
  }

  private static double[][] logs(History history) {
    return LeeCarter.logs(
        history.rates().values().stream().map(Column::values).toArray(double[][]::new));
  }

  FertilityRun.Projected in(int year) {
    Subject inYear = subject.in(year);
    Expr years = Expr.of(year - history.base());
    Column last = k.lastEntry().getValue();
    Column index;
    Expr variance;
    if (memory == null) {
      index =
          calculation.define(
              WALK,
              inYear,
              last.plus(years.times(last.minus(k.firstEntry().getValue())).over(fit.span())));
      variance = years.plus(years.power(Expr.of(2)).over(fit.span()));
    } else {
      index = calculation.define(RETURN, inYear, last.times(memory.power(years)));
      variance =
          Expr.ONE
              .minus(memory.power(years.times(2)))
              .over(Expr.ONE.minus(memory.power(Expr.of(2))));
    }
    Column margin =
        calculation.define(MARGIN, inYear, deviation.times(Z_80).times(variance.sqrt()));
    Column rates =
        calculation.define(
            RATES, inYear, b.labels(), history.lastRates().times(b.times(index.minus(last)).exp()));
    if (!(rates.sum().value() < 1e6 && b.abs().times(margin).sum().value() < 100)) {
      throw problems.fatal(
          settings.where(Setting.LAST_YEAR),
          ("%s sends the rates of %s beyond all bounds by %s; expected an earlier"
                  + " last_year, or another method")
              .formatted(subject.scenario(), history.group(), year));
    }
    Column total = calculation.define(TOTAL, inYear, History.total(rates, history.ages()));
    Expr above = History.total(rates.times(b.times(margin).exp()), history.ages());
    Expr below = History.total(rates.over(b.times(margin).exp()), history.ages());
    List<Column> bounds =
        List.of(
            calculation.define(LOWER, inYear, total.atMost(above).atMost(below)),
            calculation.define(UPPER, inYear, total.atLeast(above).atLeast(below)));
    commentary
        .listing("total-fertility-intervals", "method,group,year,lower_80,tfr,upper_80")
        .add(
            requireNonNull(subject.scenario()),
            history.group(),
            year,
            bounds.get(0),
            total,
            bounds.get(1));
    return new FertilityRun.Projected(total, rates, bounds);
  }
}
