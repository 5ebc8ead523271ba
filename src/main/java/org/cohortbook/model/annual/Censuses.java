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
import org.cohortbook.model.Scenario;
import org.cohortbook.model.ScenarioChoice;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.SpecialPopulations;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Counts;
import org.cohortbook.table.Dimension;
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
  private final Subject ofScenario;
  private final SpecialPopulations given;
  private final Set<String> settingAside = new HashSet<>();
  private final Map<Key, Expr> counted = new HashMap<>();
  private final Map<Key, Column> specials = new HashMap<>();

  /** The censuses with the special populations that all scenarios have. */
  Censuses(Context context) {
    this(context, Scenario.BASELINE, Subject.ALL);
  }

  /** The same under a scenario, which may have special populations of its own. */
  Censuses under(Scenario scenario) {
    return context
            .table(TableKind.SPECIAL_POPULATIONS)
            .names(Dimension.SCENARIO)
            .contains(scenario.name())
        ? new Censuses(context, scenario, scope.subject(scenario.name()))
        : this;
  }

  private Censuses(Context context, Scenario scenario, Subject ofScenario) {
    this.ofScenario = ofScenario;
    this.context = context;
    scope = context.scope();
    calculation = context.calculation();
    problems = context.problems();
    counts = new Counts(context.table(TableKind.POPULATION));
    given = new SpecialPopulations(context, ScenarioChoice.of(scenario), this::atBase);
    for (String area : scope.areas()) {
      for (String group : scope.groups()) {
        Sex.BOTH.forEach(sex -> counted(area, group, sex, scope.baseYear()));
      }
      if (!given.years(area).isEmpty()) {
        decideOnSpecial(area);
      }
    }
  }

  SpecialPopulations special() {
    return given;
  }

  /** Everyone of an area, group and sex in the base year. An unknown area has no one. */
  Expr atBase(Key cohort) {
    Expr people = counted.get(cohort.in(scope.baseYear()));
    return people != null ? people : Expr.byRow(scope.ages().size(), age -> Expr.ZERO);
  }

  /**
   * Sets an area's special populations aside if they are large, as the Texas reports do, or if they
   * change, which the ordinary cohorts could not reproduce.
   */
  private void decideOnSpecial(String area) {
    int base = scope.baseYear();
    List<Integer> years =
        given.years(area).stream().map(scope.timeline()::nearest).distinct().toList();
    Expr largest =
        years.stream().map(year -> given.total(area, year)).reduce(Expr::atLeast).orElseThrow();
    Expr all =
        Expr.sumOf(
            scope.groups(),
            group -> Expr.sumOf(Sex.BOTH, sex -> counted(area, group, sex, base).sum()));
    Expr threshold = context.settings().get(AnnualModel.SPECIAL_THRESHOLD).times(all);
    boolean large =
        !calculation.decides(
            "whether special populations reach special_threshold",
            largest.minus(threshold).isNegative());
    boolean changing =
        !large
            && calculation.decides(
                "whether special populations change",
                Expr.sumOf(years, year -> given.turnover(area, base, year))
                    .ifZero(Expr.ZERO, Expr.ONE));
    context
        .commentary()
        .check(
            Check.Kind.ASSUMPTION,
            "Special populations reach %s%% of %s%s, so they are %s"
                .formatted(
                    Unit.PERCENT.show(largest.times(100).over(all, Expr.ZERO).value()),
                    area,
                    changing ? " and change in the forecast" : "",
                    large || changing
                        ? "taken out of its base"
                        : "left in its base, and age with it"),
            null);
    for (String each = area;
        (large || changing) && each != null;
        each = scope.geography().parent(each)) {
      settingAside.add(each);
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

  /** Whether the area has special populations that do not age with the others. */
  boolean setsSpecialAside(String area) {
    return settingAside.contains(area);
  }

  /**
   * As {@link #special(String, String, Sex, int)}, also for an area that leaves them in its base.
   */
  Expr specialOrLeftIn(String area, String group, Sex sex, int year) {
    return setsSpecialAside(area)
        ? special(area, group, sex, year)
        : given.of(Key.of(area, group, sex), year);
  }

  /**
   * The special population of an area that sets one aside. Years with the same values share a
   * column.
   */
  Column special(String area, String group, Sex sex, int year) {
    int last = scope.geography().isLeaf(area) ? given.years(area).last() : year;
    int shown = Math.min(year, last);
    Key key = Key.of(area, group, sex);
    if (!specials.containsKey(key.in(shown))) {
      Expr people =
          scope.geography().isLeaf(area)
              ? given.of(key, shown)
              : Expr.sumOf(
                  scope.geography().children(area).stream().filter(this::setsSpecialAside).toList(),
                  child -> special(child, group, sex, year));
      specials.put(
          key.in(shown),
          calculation.define(
              SPECIAL,
              scope.subject(area, group, sex).scenario(ofScenario.scenario()).in(shown),
              scope.labels(),
              people));
    }
    Column column = requireNonNull(specials.get(key.in(shown)));
    given.show(key, year, people -> column);
    return column;
  }

  /** The population of a census year without the special populations that are set aside. */
  Expr ordinary(Expr population, String area, String group, Sex sex, int year) {
    if (!setsSpecialAside(area)) {
      return population;
    }
    // A parent adds up its children's figures, so that where one child stops at 0, its excess is
    // not taken from its siblings.
    return scope.geography().isLeaf(area)
        ? population.minus(special(area, group, sex, year)).atLeast(Expr.ZERO)
        : Expr.sumOf(
            scope.geography().children(area),
            child -> ordinary(counted(child, group, sex, year), child, group, sex, year));
  }

  /**
   * A census without its special populations, as values that no formula follows. Rates are derived
   * from it and screened on it.
   */
  Expr fixedOrdinary(String area, String group, Sex sex, int year) {
    Expr people = ordinary(counted(area, group, sex, year), area, group, sex, year);
    return Expr.fitted(
        List.of(), calculation.fixed("a population behind derived or screened rates", people));
  }
}
