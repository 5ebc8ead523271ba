package org.cohortbook.model.annual;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.ControlFactors;
import org.cohortbook.model.cohort.SpecialPopulations;
import org.cohortbook.model.housing.AreaHouseholds;
import org.cohortbook.model.housing.Housing;
import org.cohortbook.projection.ByAge;
import org.cohortbook.projection.Change;
import org.cohortbook.projection.GroupState;
import org.cohortbook.projection.People;
import org.cohortbook.table.Key;

/** One area under one scenario, as it moves through the years. */
final class AreaRun {
  private static final String SOURCE = YearStep.SOURCE;
  private static final String CONTROL =
      "The population before the control x the parent's / the sum of all its children's. Where they"
          + " sum to 0, the parent's is shared as their base populations are.";
  private static final Rule WITHOUT_SPECIAL =
      YearStep.ORDINARY.rule(
          "Base without special populations",
          "The base population - the special populations; at least 0.",
          SOURCE);
  private static final Rule WITH_SPECIAL =
      Censuses.POPULATION.rule(
          "With special populations",
          "The projected cohorts + the special populations, which do not age.",
          SOURCE);
  private static final Rule ADJUSTMENT =
      Change.part(
          "control adjustment",
          "The population after the control - that before it. It counts as net migration.");

  /**
   * What a parent's control does to one group and sex.
   *
   * @param unclaimed the parent's people in cells where no child has any
   */
  record Share(Expr ratio, Expr unclaimed) {}

  private final Context context;
  private final Scope scope;
  private final String area;
  private final SpecialPopulations given;
  private final List<Subject> subjects;
  private final boolean controlled;
  private final boolean imposed;
  private final Optional<AreaHouseholds> led;

  /**
   * The groups in the year under way, as far as they have been scaled, and the parts of their
   * migration.
   */
  private final List<BySex<ByAge>> current = new ArrayList<>();

  private final List<Map<Rule, Expr>> parts = new ArrayList<>();
  private final List<List<BySex<Column>>> special = new ArrayList<>();
  private final List<List<YearStep.Assumptions>> rates;
  private final List<List<BySex<Expr>>> ordinary = new ArrayList<>();
  private final List<List<GroupState>> states = new ArrayList<>();
  private final List<YearStep.Shortfall> shortfalls = new ArrayList<>();
  private List<YearStep.Outcome> pending = List.of();

  /**
   * {@code rates} has those of each group for each year after the base year. The area is {@code
   * imposed} if a control total changes it in any year, and {@code led} by its households if homes
   * are planned for it.
   */
  AreaRun(
      Context context,
      String area,
      Subject scenario,
      Censuses censuses,
      List<List<YearStep.Assumptions>> rates,
      boolean imposed,
      Optional<AreaHouseholds> led) {
    this.led = led;
    this.imposed = imposed;
    this.context = context;
    scope = context.scope();
    this.area = area;
    given = censuses.special();
    this.rates = rates;
    subjects =
        scope.groups().stream()
            .map(group -> scope.subject(area, group).scenario(scenario.scenario()))
            .toList();
    controlled = scope.geography().parent(area) != null;
    if (censuses.setsSpecialAside(area)) {
      for (int year : scope.timeline().years()) {
        special.add(
            scope.groups().stream()
                .map(group -> BySex.of(sex -> censuses.special(area, group, sex, year)))
                .toList());
      }
    }
    List<BySex<Expr>> start = new ArrayList<>();
    List<GroupState> base = new ArrayList<>();
    for (Subject subject : subjects) {
      BySex<Column> counted = BySex.of(sex -> censuses.base(subject.sex(sex), area, sex));
      start.add(
          BySex.of(
              sex ->
                  special.isEmpty()
                      ? counted.get(sex)
                      : withoutSpecial(counted.get(sex), censuses, sex)));
      base.add(
          GroupState.of(
              context.calculation(),
              requireNonNull(subject.group()),
              counted.map(ByAge::of),
              special(subject, scope.baseYear()),
              Change.NONE));
    }
    ordinary.add(start);
    states.add(base);
  }

  private Column withoutSpecial(Column counted, Censuses censuses, Sex sex) {
    String group = requireNonNull(counted.subject().group());
    Column column =
        context
            .calculation()
            .define(
                WITHOUT_SPECIAL,
                counted.subject(),
                scope.labels(),
                censuses.ordinary(counted, area, group, sex, scope.baseYear()));
    double[] own = censuses.special(area, group, sex, scope.baseYear()).values();
    context
        .commentary()
        .checkWhere(
            column,
            age -> own[age] > counted.values()[age] + 0.5,
            "the special population is larger than the census, so the excess appears in the next"
                + " year");
    return column;
  }

  /**
   * Lists the limits that took effect. The years are projected on all cores, so this comes after
   * them.
   */
  void listLimits() {
    shortfalls.forEach(
        each ->
            context
                .commentary()
                .checkLeft(
                    each.people(), each.left(), "more leave than were there, so it stops at 0"));
  }

  private BySex<Expr> special(Subject group, int year) {
    return BySex.of(sex -> given.of(Key.of(area, group.group(), sex), year));
  }

  String area() {
    return area;
  }

  List<List<GroupState>> states() {
    return states;
  }

  /** The people who age, in a year counted from the base year. */
  Expr ordinary(int year, int group, Sex sex) {
    return ordinary.get(year).get(group).get(sex);
  }

  /** The population of the year under way, as far as it has been scaled. */
  Expr projected(int group, Sex sex) {
    return current.get(group).get(sex).ages();
  }

  /** Its cohorts in the year under way, by group and then by sex. */
  List<ControlFactors.Cohort> cohorts() {
    return IntStream.range(0, subjects.size())
        .boxed()
        .flatMap(
            group ->
                Sex.BOTH.stream()
                    .map(
                        sex ->
                            new ControlFactors.Cohort(
                                Key.of(area, scope.groups().get(group), sex),
                                projected(group, sex),
                                special.isEmpty()
                                    ? Expr.ZERO
                                    : special.get(states.size()).get(group).get(sex))))
        .toList();
  }

  boolean isImposed() {
    return imposed;
  }

  /** What the people who age are called once nothing more will scale them. */
  private Quantity settled() {
    return special.isEmpty() ? Censuses.POPULATION : YearStep.ORDINARY;
  }

  /** What they are called before any control. */
  private Quantity housed() {
    return controlled ? YearStep.BEFORE_CONTROL : imposed ? YearStep.BEFORE_TOTALS : settled();
  }

  boolean isLed() {
    return led.isPresent();
  }

  void project(Calculation calculation, YearStep step, Scenario scenario) {
    int done = states.size() - 1;
    Quantity quantity = isLed() ? YearStep.BEFORE_HOMES : housed();
    int year = scope.baseYear() + done + 1;
    pending =
        step.take(
            calculation,
            area,
            subjects,
            year,
            ordinary.get(done),
            rates.get(done),
            quantity,
            scenario);
    current.clear();
    parts.clear();
    for (YearStep.Outcome outcome : pending) {
      current.add(outcome.people());
      parts.add(
          isLed() || controlled || imposed || !special.isEmpty()
              ? new LinkedHashMap<>(2)
              : Map.of());
      shortfalls.addAll(outcome.shortfalls());
    }
  }

  /** Adds the migrants for planned homes to the year under way. */
  void house() {
    int index = states.size();
    People people =
        (name, sex, year) -> {
          int group = scope.groups().indexOf(name);
          if (year < scope.baseYear() + index) {
            return states.get(year - scope.baseYear()).get(group).population().get(sex).ages();
          }
          return projected(group, sex)
              .plus(special.isEmpty() ? Expr.ZERO : special.get(index).get(group).get(sex));
        };
    BiFunction<String, Sex, Expr> migrants =
        led.orElseThrow().migration(scope.baseYear() + index, people);
    // All are worked out before any group changes, since the groups share them out.
    List<BySex<Expr>> after =
        scope.groups().stream()
            .map(
                name ->
                    BySex.of(
                        sex ->
                            projected(scope.groups().indexOf(name), sex)
                                .plus(migrants.apply(name, sex))))
            .toList();
    scale(
        context.calculation(),
        housed()
            .rule(
                "Population after migration for homes",
                "The population before it + the people in households x the rate of migration for"
                    + " homes.",
                Rule.OWN),
        Housing.MIGRATION,
        (group, sex) -> after.get(group).get(sex));
  }

  /**
   * Scales the year under way to the parent's.
   *
   * @param shares by group
   * @param weights by group, this area's share of what no child claims
   */
  void share(Calculation calculation, List<BySex<Share>> shares, List<Expr> weights) {
    scale(
        calculation,
        (imposed ? YearStep.BEFORE_TOTALS : settled())
            .rule("Controlled population", CONTROL, SOURCE),
        ADJUSTMENT,
        (group, sex) -> {
          Share share = shares.get(group).get(sex);
          Expr people = projected(group, sex).times(share.ratio());
          return share.unclaimed() == Expr.ZERO
              ? people
              : people.plus(share.unclaimed().times(weights.get(group)));
        });
  }

  /** Scales the year under way by a factor for each of its {@link #cohorts}. */
  void impose(List<Expr> factors) {
    scale(
        context.calculation(),
        settled()
            .rule(
                "Population after control totals",
                "The population before control totals x the factor for its control, or x what"
                    + " controls leave of its parent.",
                Rule.OWN),
        ControlFactors.ADJUSTMENT,
        (group, sex) ->
            projected(group, sex).times(factors.get(2 * group + Sex.BOTH.indexOf(sex))));
  }

  private void scale(
      Calculation calculation, Rule rule, Rule part, BiFunction<Integer, Sex, Expr> scaled) {
    for (int i = 0; i < subjects.size(); i++) {
      int group = i;
      BySex<ByAge> people =
          define(
              calculation,
              rule,
              subjects.get(group).in(scope.baseYear() + states.size()),
              sex -> scaled.apply(group, sex));
      parts
          .get(group)
          .put(
              part,
              calculation.kept(
                  sum(people.map(ByAge::ages)).minus(sum(current.get(group).map(ByAge::ages)))));
      current.set(group, people);
    }
  }

  /** Ends the year. */
  void settle(Calculation calculation) {
    int index = states.size();
    List<BySex<Expr>> nextOrdinary = new ArrayList<>();
    List<GroupState> nextStates = new ArrayList<>();
    for (int group = 0; group < subjects.size(); group++) {
      YearStep.Outcome outcome = pending.get(group);
      Subject subject = subjects.get(group).in(scope.baseYear() + index);
      BySex<ByAge> people = current.get(group);
      BySex<Expr> aging = people.map(ByAge::ages);
      if (!special.isEmpty()) {
        BySex<Column> own = special.get(index).get(group);
        people =
            define(calculation, WITH_SPECIAL, subject, sex -> aging.get(sex).plus(own.get(sex)));
        parts
            .get(group)
            .put(SpecialPopulations.CHANGE, sum(own).minus(sum(special.get(index - 1).get(group))));
      }
      nextOrdinary.add(aging);
      nextStates.add(
          GroupState.of(
              calculation,
              requireNonNull(subject.group()),
              people,
              special(subject, subject.year()),
              Change.of(outcome.births(), outcome.deaths(), parts.get(group))));
    }
    ordinary.add(nextOrdinary);
    states.add(nextStates);
  }

  private BySex<ByAge> define(
      Calculation calculation, Rule rule, Subject subject, Function<Sex, Expr> people) {
    return BySex.of(
        sex ->
            ByAge.of(
                calculation.define(rule, subject.sex(sex), scope.labels(), people.apply(sex))));
  }

  private static Expr sum(BySex<? extends Expr> people) {
    return people.male().sum().plus(people.female().sum());
  }
}
