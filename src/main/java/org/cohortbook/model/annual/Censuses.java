package org.cohortbook.model.annual;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Sex;
import org.cohortbook.model.Check;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.SpecialPopulations;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Counts;
import org.cohortbook.table.Key;
import org.cohortbook.table.TableKind;

/** The counted population of each area, and the special populations that are taken out of it. */
final class Censuses {
  static final Quantity POPULATION =
      Quantity.of(
          "population",
          Unit.PERSONS,
          new Topic("Projection", "The population by group, sex and single age, in every year."));
  private static final Rule CENSUS =
      POPULATION.rule(
          "Base population",
          "As given; for a parent, the sum of its children.",
          AnnualModel.SOURCE + ", Selection of Baseline Cohorts");
  private static final Rule COUNTED =
      Quantity.of("census", Unit.PERSONS, Topic.NONE)
          .rule("As given; for a parent, the sum of its children.", "");
  private static final Rule SPECIAL =
      SpecialPopulations.QUANTITY.rule(
          "As given, with a band split as the base population is; linear between its years and"
              + " constant after the last. A parent has the sum of its children's.",
          AnnualModel.SOURCE + ", Selection of Baseline Cohorts");

  private final Context context;
  private final Scope scope;
  private final Calculation calculation;
  private final Problems problems;
  private final Counts counts;
  private final SpecialPopulations given;
  private final Set<String> withSpecial = new HashSet<>();
  private final Map<Key, Expr> counted = new HashMap<>();
  private final Map<Key, Column> specials = new HashMap<>();

  Censuses(Context context) {
    this.context = context;
    scope = context.scope();
    calculation = context.calculation();
    problems = context.problems();
    counts = new Counts(context.table(TableKind.POPULATION));
    given = SpecialPopulations.of(context);
    for (String area : scope.areas()) {
      for (String group : scope.groups()) {
        Sex.BOTH.forEach(sex -> counted(area, group, sex, scope.baseYear()));
      }
      if (!given.years(area).isEmpty()) {
        decideOnSpecial(area);
      }
    }
  }

  private List<Key> cohorts(String area) {
    return scope.groups().stream()
        .flatMap(group -> Sex.BOTH.stream().map(sex -> Key.of(area, group, sex)))
        .toList();
  }

  private void decideOnSpecial(String area) {
    if (!scope.geography().isLeaf(area)) {
      problems.note(
          context.table(TableKind.SPECIAL_POPULATIONS).origin(),
          "rows for "
              + area
              + " were not used, since a parent has the special populations of its children");
      return;
    }
    // A prison that opens later reaches the threshold then.
    Expr special =
        given.years(area).stream()
            .map(year -> Math.min(scope.lastYear(), Math.max(year, scope.baseYear())))
            .distinct()
            .map(year -> Expr.sumOf(cohorts(area), key -> ownSpecial(key, year).sum()))
            .reduce(Expr::atLeast)
            .orElseThrow();
    Expr all =
        Expr.sumOf(
            cohorts(area), key -> requireNonNull(counted.get(key.in(scope.baseYear()))).sum());
    boolean taken =
        !calculation.decides(
            "whether special populations reach special_threshold",
            special
                .minus(context.settings().get(AnnualModel.SPECIAL_THRESHOLD).times(all))
                .isNegative());
    String share = Unit.PERCENT.show(special.times(100).over(all, Expr.ZERO).value());
    String fate = taken ? "taken out of its base" : "left in its base, and age with it";
    context
        .commentary()
        .check(
            Check.Kind.ASSUMPTION,
            "Special populations reach %s%% of %s, so they are %s".formatted(share, area, fate),
            null);
    for (String each = area; taken && each != null; each = scope.geography().parent(each)) {
      withSpecial.add(each);
    }
  }

  /** The population of a census year. */
  Expr counted(String area, String group, Sex sex, int year) {
    Key key = Key.of(area, group, sex).in(year);
    if (!counted.containsKey(key)) {
      Expr people =
          scope.geography().isLeaf(area)
              ? counts.column(key, scope.ages(), problems)
              : Expr.sumOf(
                  scope.geography().children(area), child -> counted(child, group, sex, year));
      if (!scope.geography().isLeaf(area)
          && counts.has(key)
          && calculation.decides(
              "whether a parent is the sum of its children",
              Expr.of(0.5 * scope.ages().size())
                  .minus(counts.column(key, scope.ages(), problems).minus(people).abs().sum())
                  .isNegative())) {
        problems.error(
            counts.rows(key).get(0).origin(),
            "the population of "
                + key
                + " is not the sum of its children; expected that sum, or no rows for a"
                + " parent");
      }
      counted.put(
          key,
          calculation.define(
              COUNTED, scope.subject(area, group, sex).in(year), scope.labels(), people));
    }
    return requireNonNull(counted.get(key));
  }

  /** The base population, as the first column of a scenario. */
  Column base(Subject subject, String area, Sex sex) {
    return calculation.define(
        CENSUS,
        subject.in(scope.baseYear()),
        scope.labels(),
        counted(area, requireNonNull(subject.group()), sex, scope.baseYear()));
  }

  boolean hasSpecial(String area) {
    return withSpecial.contains(area);
  }

  /** The special population of an area that has one. Years with the same values share a column. */
  Column special(String area, String group, Sex sex, int year) {
    int last = scope.geography().isLeaf(area) ? given.years(area).last() : year;
    int shown = Math.min(year, last);
    Key key = Key.of(area, group, sex);
    if (!specials.containsKey(key.in(shown))) {
      Expr people =
          scope.geography().isLeaf(area)
              ? ownSpecial(key, shown)
              : Expr.sumOf(
                  scope.geography().children(area).stream().filter(this::hasSpecial).toList(),
                  child -> special(child, group, sex, year));
      specials.put(
          key.in(shown),
          calculation.define(
              SPECIAL, scope.subject(area, group, sex).in(shown), scope.labels(), people));
    }
    return requireNonNull(specials.get(key.in(shown)));
  }

  /** A band is split as the base population is. */
  private Expr ownSpecial(Key key, int year) {
    return given.of(key, year, requireNonNull(counted.get(key.in(scope.baseYear()))));
  }

  /** Those who age: the population of a census year without its special populations. */
  Expr ordinary(Expr population, String area, String group, Sex sex, int year) {
    if (!hasSpecial(area)) {
      return population;
    }
    // A child's floor at 0 must not be made up for by its neighbors, so a parent adds theirs up.
    return scope.geography().isLeaf(area)
        ? population.minus(special(area, group, sex, year)).atLeast(Expr.ZERO)
        : Expr.sumOf(
            scope.geography().children(area),
            child -> ordinary(counted(child, group, sex, year), child, group, sex, year));
  }

  /** The same as values, for deriving or screening rates. */
  double[] ordinary(String area, String group, Sex sex, int year) {
    return calculation.fixed(
        "a population behind derived or screened rates",
        ordinary(counted(area, group, sex, year), area, group, sex, year));
  }
}
