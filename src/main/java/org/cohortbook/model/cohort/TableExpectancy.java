package org.cohortbook.model.cohort;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Context;
import org.cohortbook.model.Topics;
import org.cohortbook.table.Series;

/**
 * Life expectancy by age in the life tables of one group and sex, as in the memorandum's Table 3.
 */
public final class TableExpectancy {
  private static final Quantity EXPECTANCY =
      Quantity.of("years of life left", Unit.PER_THOUSAND, Topics.LIFE_EXPECTANCY);
  private static final Rule OF_TABLE =
      EXPECTANCY.rule(
          "Life expectancy of a life table",
          "The person-years lived from that age on / the survivors to it: T(x) / l(x).",
          "Memorandum, Table 3");
  private static final Rule BETWEEN =
      EXPECTANCY.rule(
          "Life expectancy between life tables",
          "Linear between the years of the life tables, and constant outside them.",
          "Memorandum, Table 3");

  private final NavigableMap<Integer, Column> years = new TreeMap<>();

  /** Defines it for every fifth year of the run, and for the tables on either side of any year. */
  public TableExpectancy(Context context, NavigableMap<Integer, LifeTable> tables) {
    NavigableSet<Integer> nearest = new TreeSet<>();
    for (int year : context.scope().timeline().years()) {
      Stream.of(tables.floorKey(year), tables.ceilingKey(year))
          .filter(Objects::nonNull)
          .forEach(nearest::add);
    }
    // A run for values alone reports only the expectancy at birth.
    List<Integer> ages =
        Age.GROUPS.stream()
            .map(Age::from)
            .filter(age -> age == 0 || context.calculation().isTraced())
            .filter(
                age ->
                    nearest.stream()
                        .allMatch(
                            year -> requireNonNull(tables.get(year)).expectancy(age).isPresent()))
            .toList();
    if (!ages.contains(0)) {
      return;
    }
    List<String> labels = ages.stream().map(String::valueOf).toList();
    for (int year : nearest) {
      LifeTable table = requireNonNull(tables.get(year));
      years.put(
          year,
          context
              .calculation()
              .define(
                  OF_TABLE,
                  table.subject(),
                  labels,
                  Expr.stack(
                      ages.stream().map(age -> table.expectancy(age).orElseThrow()).toList())));
    }
    Timeline timeline = context.scope().timeline();
    if (years.size() > 1 && context.calculation().isTraced()) {
      for (int year : timeline.years()) {
        if ((year - timeline.base()) % 5 == 0 && !nearest.contains(year)) {
          context
              .calculation()
              .define(
                  BETWEEN,
                  years.firstEntry().getValue().subject().in(year),
                  labels,
                  Series.interpolate(years, year));
        }
      }
    }
  }

  public Optional<Expr> atBirth(int year) {
    return years.isEmpty() ? Optional.empty() : Optional.of(Series.interpolate(years, year).row(0));
  }
}
