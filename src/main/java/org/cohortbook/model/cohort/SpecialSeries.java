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
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Origin;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Counts;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Series;
import org.cohortbook.table.Table;

/**
 * The rows of special populations that apply under one scenario. A band of ages, or a row with no
 * group, is split in proportion to the base population.
 */
final class SpecialSeries {

  /**
   * The rows of one kind, group and sex.
   *
   * @param key has no group if all groups share the rows
   */
  private record Rows(Key key, NavigableSet<Integer> years) {
    String kind() {
      return key.text(Dimension.KIND);
    }

    boolean covers(Key cohort) {
      return key.sex() == cohort.sex()
          && (key.group() == null || key.group().equals(cohort.group()));
    }
  }

  private final Scope scope;
  private final Problems problems;
  private final BasePopulation base;
  private final Counts counts;
  private final Map<String, List<Rows>> byArea = new HashMap<>();

  SpecialSeries(Context context, Table given, BasePopulation base) {
    scope = context.scope();
    problems = context.problems();
    this.base = base;

    given.requireYears(problems);
    Table table =
        given
            .where(key -> requireNonNull(key.time()).isYear())
            .leavingOut(
                key -> key.area() != null && !scope.geography().isLeaf(key.area()),
                "a parent has the special populations of its children",
                problems);
    counts = new Counts(table);
    Map<Key, NavigableSet<Integer>> series = new LinkedHashMap<>();
    for (Row row : table.rows()) {
      series
          .computeIfAbsent(row.key().aged(null).at(null), absent -> new TreeSet<>())
          .add(row.key().year());
    }
    series.forEach(
        (key, years) -> {
          check(key, years, series.keySet());
          byArea
              .computeIfAbsent(key.text(Dimension.AREA), absent -> new ArrayList<>())
              .add(new Rows(key, years));
        });
  }

  private void check(Key key, NavigableSet<Integer> years, Set<Key> all) {
    Origin place = counts.rows(key.in(years.first())).get(0).origin();
    if (years.first() > scope.baseYear()) {
      problems.error(
          place,
          "the special population %s starts in %s; expected a row for base_year %s too, with 0 if it was not yet there"
              .formatted(key, years.first(), scope.baseYear()));
    }
    if (key.group() != null && all.contains(key.with(Dimension.GROUP, null))) {
      problems.error(
          place,
          "the special population %s is also given with no group; expected a group in all its rows, or in none"
              .formatted(key));
    }
  }

  private List<Rows> rowsOf(String area) {
    return byArea.getOrDefault(area, List.of());
  }

  /** See {@link SpecialPopulations#years}. */
  NavigableSet<Integer> years(String area) {
    return rowsOf(area).stream()
        .flatMap(rows -> rows.years().stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** See {@link SpecialPopulations#kinds}. */
  List<String> kinds(String area) {
    return rowsOf(area).stream().map(Rows::kind).distinct().sorted().toList();
  }

  /** All of an area's special populations in a year. */
  Expr total(String area, int year) {
    return Expr.sumOf(rowsOf(area), rows -> total(rows, year));
  }

  private Expr total(Rows rows, int year) {
    return Series.interpolate(
        rows.years(), year, known -> Expr.sumOf(counts.rows(rows.key().in(known)), Row::datum));
  }

  /** See {@link SpecialPopulations#turnover}. */
  Expr turnover(String area, int from, int to) {
    return Expr.sumOf(rowsOf(area), rows -> total(rows, to).minus(total(rows, from)).abs());
  }

  /** Those of an area, group and sex by age, for some of the {@link #kinds}. */
  Expr ofKinds(Key cohort, int year, Predicate<String> kinds) {
    String area = cohort.text(Dimension.AREA);
    List<Rows> covering =
        rowsOf(area).stream()
            .filter(rows -> rows.covers(cohort) && kinds.test(rows.kind()))
            .toList();
    return Expr.sumOf(
        covering,
        rows -> {
          List<Expr> sharing =
              rows.key().group() != null
                  ? List.of(base.of(cohort))
                  : scope.groups().stream()
                      .map(group -> base.of(cohort.with(Dimension.GROUP, group)))
                      .toList();
          return Series.interpolate(
              rows.years(),
              year,
              known ->
                  counts.spread(
                      rows.key().in(known), scope.ages(), base.of(cohort), sharing, problems));
        });
  }
}
