package org.cohortbook.model.cohort;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.Change;
import org.cohortbook.table.Counts;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Series;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/** Prisons, campuses and bases: people who keep their ages, and follow a series of their own. */
public final class SpecialPopulations {
  /** The part of net migration that they account for. */
  public static final Rule CHANGE =
      Change.part(
          "change in special populations",
          "The special populations at the period's end - those at its start. It counts as net"
              + " migration.");

  public static final Quantity QUANTITY =
      Quantity.of(
          "special population",
          Unit.PERSONS,
          new Topic(
              "Special",
              "People in prisons, on campuses and on bases, who do not age with the rest."));

  private final Scope scope;
  private final Problems problems;
  private final Counts counts;

  /** By area, the years of each kind, group and sex. */
  private final Map<String, Map<Key, NavigableSet<Integer>>> series = new HashMap<>();

  public static SpecialPopulations of(Context context) {
    return context.shared(SpecialPopulations.class, SpecialPopulations::new);
  }

  private SpecialPopulations(Context context) {
    scope = context.scope();
    problems = context.problems();
    Table given = context.counts(TableKind.SPECIAL_POPULATIONS);
    given.requireTime(Time::isYear, "a single year", problems);
    Table table = given.where(key -> requireNonNull(key.time()).isYear());
    counts = new Counts(table);
    for (Row row : table.rows()) {
      series
          .computeIfAbsent(row.key().text(Dimension.AREA), absent -> new LinkedHashMap<>())
          .computeIfAbsent(row.key().aged(null).at(null), absent -> new TreeSet<>())
          .add(row.key().year());
    }
    series.values().forEach(own -> own.forEach(this::checkStart));
  }

  private void checkStart(Key key, NavigableSet<Integer> years) {
    if (years.first() > scope.baseYear()) {
      problems.error(
          counts.rows(key.in(years.first())).get(0).origin(),
          ("the special population %s starts in %s; expected a row for base_year %s too, with 0"
                  + " if it was not yet there")
              .formatted(key, years.first(), scope.baseYear()));
    }
  }

  /** The years for which the area has any row; none if it has no special population. */
  public NavigableSet<Integer> years(String area) {
    return series.getOrDefault(area, Map.of()).values().stream()
        .flatMap(Set::stream)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /**
   * The sum over the kinds, each linear between its years and constant outside them.
   *
   * @param weights by age, in proportion to which a band is split
   */
  public Expr of(Key cohort, int year, Expr weights) {
    List<Expr> kinds = new ArrayList<>();
    series
        .getOrDefault(cohort.text(Dimension.AREA), Map.of())
        .forEach(
            (kind, years) -> {
              if (kind.with(Dimension.KIND, null).equals(cohort)) {
                kinds.add(
                    Series.interpolate(
                        years,
                        year,
                        known -> counts.spread(kind.in(known), scope.ages(), weights, problems)));
              }
            });
    return Expr.sumOf(kinds);
  }
}
