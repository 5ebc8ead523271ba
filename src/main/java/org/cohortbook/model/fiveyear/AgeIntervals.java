package org.cohortbook.model.fiveyear;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.model.Context;
import org.cohortbook.model.Topics;
import org.cohortbook.projection.AgeInterval;
import org.cohortbook.table.Setting;

/**
 * 80% intervals for pupils, adults and the elderly. They have the form of the total's {@link
 * Intervals}, and were measured under long-run migration with the age anchor, so only such a
 * forecast has them.
 */
public final class AgeIntervals {
  public static final Map<Age, Intervals> BANDS =
      Collections.unmodifiableMap(
          new TreeMap<>(
              Map.of(
                  new Age(5, 17),
                  new Intervals(0.02340, 4.51668, 0.08691, -1.4840, 1.6967),
                  new Age(18, 64),
                  new Intervals(0.02117, 3.03049, 0.07441, -1.2111, 1.8454),
                  Age.andOver(65),
                  new Intervals(0.01816, 3.03455, 0.10146, -1.3441, 1.7341))));

  private static final Rule SCALE =
      Quantity.of("scale of the ten-year error of some ages", Unit.SHORT_RATE, Intervals.TOPIC)
          .across(Quantity.Across.OWN_TIME)
          .rule(
              "As for the total, with a, b and c of those ages. They were fitted on 1,241 US"
                  + " counties over 1990-2020.",
              Rule.OWN);

  private AgeIntervals() {}

  private static Quantity end(Age ages, String which) {
    return Quantity.of(
            "80% interval of ages " + ages + ", " + which, Unit.PERSONS, Topics.INDICATORS)
        .under("80% intervals")
        .shownAs("Aged " + ages + ", " + which);
  }

  /**
   * Defines the intervals from the base year on. {@code people} gives the people of a band in a
   * year of the model.
   */
  static List<AgeInterval> define(
      Context context,
      NavigableMap<Integer, Column> totals,
      BiFunction<Age, Integer, Expr> people) {
    if (context.settings().get(MigrationMethod.SETTING) != MigrationMethod.LONG_RUN
        || context.settings().find(Setting.AGE_ANCHOR).isEmpty()) {
      return List.of();
    }
    int base = context.scope().baseYear();
    List<AgeInterval> intervals = new ArrayList<>();
    BANDS.forEach(
        (ages, fit) -> {
          Column scale =
              context
                  .calculation()
                  .define(
                      SCALE, Subject.ALL.part(ages.toString()), fit.longRunScale(context, totals));
          for (int year : totals.tailMap(base).keySet()) {
            Expr count = people.apply(ages, year);
            BiFunction<String, Double, Column> end =
                (which, quantile) ->
                    context
                        .calculation()
                        .define(
                            end(ages, which)
                                .rule(
                                    "80% interval of some ages",
                                    "Those people x exp(a quantile of the tests' errors x their"
                                        + " scale x decades ^ 0.8).",
                                    Rule.OWN),
                            Subject.ALL.in(year),
                            year == base
                                ? count
                                : count.times(
                                    Intervals.longRunSpread(scale, (year - base) / 10.0)
                                        .times(quantile)
                                        .exp()));
            intervals.add(
                new AgeInterval(
                    ages,
                    year,
                    count,
                    end.apply("lower", fit.low()),
                    end.apply("upper", fit.high())));
          }
        });
    return intervals;
  }

  /** Defines the intervals of a sum from those of its areas. */
  static List<AgeInterval> ofSum(
      Context sum, BiFunction<Age, Integer, Expr> people, List<List<AgeInterval>> areas) {
    Map<List<Object>, List<AgeInterval>> alike =
        areas.stream()
            .flatMap(List::stream)
            .filter(each -> each.year() >= sum.scope().baseYear())
            .collect(
                Collectors.groupingBy(
                    each -> List.of(each.ages(), each.year()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<AgeInterval> intervals = new ArrayList<>();
    for (List<AgeInterval> parts : alike.values()) {
      Age ages = parts.get(0).ages();
      int year = parts.get(0).year();
      Expr count = people.apply(ages, year);
      Function<Function<AgeInterval, Column>, Expr> margin =
          end ->
              Intervals.marginOfSum(
                  parts.stream().map(part -> end.apply(part).minus(part.people())).toList(),
                  Intervals.CORRELATION);
      BiFunction<String, Expr, Column> end =
          (which, bound) ->
              sum.calculation()
                  .define(
                      end(ages, which)
                          .rule(
                              "80% interval of some ages, of a sum",
                              "From the margins of its areas, as for the total.", Rule.OWN),
                      Subject.ALL.in(year),
                      bound);
      intervals.add(
          new AgeInterval(
              ages,
              year,
              count,
              end.apply("lower", count.minus(margin.apply(AgeInterval::lower))),
              end.apply("upper", count.plus(margin.apply(AgeInterval::upper)))));
    }
    return intervals;
  }
}
