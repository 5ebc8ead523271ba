package org.cohortbook.model.cohort;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.model.ByScenario;
import org.cohortbook.model.Context;
import org.cohortbook.model.ScenarioChoice;
import org.cohortbook.table.Key;
import org.cohortbook.table.TableKind;

/**
 * Prisons, campuses and bases: people who keep their ages, and follow a series of their own. The
 * step, the households and the labor force all take them from here. Up to the base year, they come
 * from the rows for all scenarios.
 */
public final class SpecialPopulations {
  public static final Quantity QUANTITY =
      Quantity.of(
          "special population",
          Unit.PERSONS,
          new Topic(
              "Special",
              "People in prisons, on campuses and on bases, who do not age with the rest."));

  private final int baseYear;
  private final boolean isEmpty;
  private final ByScenario<SpecialSeries> series;

  /** By cohort and year, so that every caller gets the same cells. */
  private final Map<Key, Expr> resolved = new HashMap<>();

  /** Reads the table. Nothing else in a run does. */
  public SpecialPopulations(Context context, ScenarioChoice choice, BasePopulation base) {
    baseYear = context.scope().baseYear();
    isEmpty = !context.tables().has(TableKind.SPECIAL_POPULATIONS);
    series =
        choice.read(
            context.countsToShare(TableKind.SPECIAL_POPULATIONS),
            rows -> new SpecialSeries(context, rows, base));
  }

  /** The years for which the area has any row; none if it has no special population. */
  public NavigableSet<Integer> years(String area) {
    return series.all().stream()
        .flatMap(each -> each.years(area).stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** The names of the area's kinds. Rows without a kind have the empty name. */
  public List<String> kinds(String area) {
    return series.all().stream()
        .flatMap(each -> each.kinds(area).stream())
        .distinct()
        .sorted()
        .toList();
  }

  /** Whether any scenario has rows of its own. */
  public boolean variesByScenario() {
    return !series.all().equals(List.of(series.common()));
  }

  /**
   * The people of some kinds, from the rows for all scenarios. These are the ones that a count of
   * group quarters includes.
   */
  public Expr counted(Key cohort, int year, Predicate<String> kinds) {
    return series.common().ofKinds(cohort, year, kinds);
  }

  /** All of an area's special populations in a year. */
  public Expr total(String area, int year) {
    return series.pick(year > baseYear, each -> each.total(area, year));
  }

  /**
   * The sum of the absolute changes between two years, so that a gain in one kind or sex does not
   * cancel a loss in another.
   */
  public Expr turnover(String area, int from, int to) {
    return series.pick(each -> each.turnover(area, from, to));
  }

  /**
   * Those of an area, group and sex, by age; {@link Expr#ZERO} if there are none. They are linear
   * between their years, and constant outside them. Where a model {@linkplain #show shows} them,
   * this is its column.
   */
  public Expr of(Key cohort, int year) {
    return isEmpty
        ? Expr.ZERO
        : resolved.computeIfAbsent(cohort.in(year), absent -> ofKinds(cohort, year, kind -> true));
  }

  /** As {@link #of}, but first has {@code define} make a column for them if they have none yet. */
  public Expr show(Key cohort, int year, Function<Expr, Column> define) {
    Expr people = of(cohort, year);
    if (people != Expr.ZERO && !(people instanceof Column)) {
      resolved.put(cohort.in(year), define.apply(people));
    }
    return of(cohort, year);
  }

  /** As {@link #of}, for some of the {@link #kinds}. */
  private Expr ofKinds(Key cohort, int year, Predicate<String> kinds) {
    return series.pick(year > baseYear, each -> each.ofKinds(cohort, year, kinds));
  }

  /**
   * Adds up special populations. Those that are {@link Expr#ZERO} stay out of the formula, and the
   * sum is {@code ZERO} itself if all are.
   */
  public static Expr sum(Stream<Expr> parts) {
    return Expr.sumOf(parts.filter(part -> part != Expr.ZERO).toList());
  }
}
