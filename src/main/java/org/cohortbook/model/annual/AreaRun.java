package org.cohortbook.model.annual;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
import org.cohortbook.projection.ByAge;
import org.cohortbook.projection.Change;
import org.cohortbook.projection.GroupState;

/** One area under one scenario, as it moves through the years. */
final class AreaRun {
  private static final String SOURCE = YearStep.SOURCE;
  private static final String CONTROL =
      "The population before the control x the parent's / the sum of all its children's. Where they"
          + " sum to 0, the parent's is shared as their base populations are.";
  private static final Rule CONTROLLED =
      Censuses.POPULATION.rule("Controlled population", CONTROL, SOURCE);
  private static final Rule CONTROLLED_ORDINARY =
      YearStep.ORDINARY.rule("Controlled population", CONTROL, SOURCE);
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
  private static final Rule SPECIAL_CHANGE =
      Change.part(
          "change in special populations",
          "The special populations of the year - those of the year before. It counts as net"
              + " migration.");

  /**
   * What a parent's control does to one group and sex.
   *
   * @param unclaimed the parent's people in cells where no child has any
   */
  record Control(Expr ratio, Expr unclaimed) {}

  private final Context context;
  private final String area;
  private final List<Subject> subjects;
  private final boolean controlled;
  private final List<List<BySex<Column>>> special = new ArrayList<>();
  private final List<List<YearStep.Assumptions>> rates;
  private final List<List<BySex<Expr>>> ordinary = new ArrayList<>();
  private final List<List<GroupState>> states = new ArrayList<>();
  private final List<YearStep.Shortfall> shortfalls = new ArrayList<>();
  private List<YearStep.Outcome> pending = List.of();

  /** {@code rates} has those of each group for each year after the base year. */
  AreaRun(
      Context context,
      String area,
      Subject scenario,
      Censuses censuses,
      List<List<YearStep.Assumptions>> rates) {
    this.context = context;
    this.area = area;
    this.rates = rates;
    subjects =
        context.groups().stream()
            .map(group -> context.subject(area, group).scenario(scenario.scenario()))
            .toList();
    controlled = context.geography().parent(area) != null;
    for (int year :
        IntStream.rangeClosed(
                context.baseYear(), censuses.hasSpecial(area) ? context.lastYear() : 0)
            .toArray()) {
      special.add(
          context.groups().stream()
              .map(group -> BySex.of(sex -> censuses.special(area, group, sex, year)))
              .toList());
    }
    List<BySex<Expr>> start = new ArrayList<>();
    List<GroupState> base = new ArrayList<>();
    for (Subject subject : subjects) {
      BySex<Column> counted =
          BySex.of(sex -> censuses.base(subject.sex(sex.toString()), area, sex));
      start.add(
          BySex.of(
              sex ->
                  special.isEmpty()
                      ? counted.get(sex)
                      : withoutSpecial(counted.get(sex), censuses, sex)));
      base.add(
          GroupState.of(
              context.calculation(), subject.group(), counted.map(ByAge::of), Change.NONE));
    }
    ordinary.add(start);
    states.add(base);
  }

  private Column withoutSpecial(Column counted, Censuses censuses, Sex sex) {
    String group = counted.subject().group();
    Column column =
        context.defineByAge(
            WITHOUT_SPECIAL,
            counted.subject(),
            censuses.ordinary(counted, area, group, sex, context.baseYear()));
    double[] own = censuses.special(area, group, sex, context.baseYear()).values();
    context.checkWhere(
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
            context.checkLeft(
                each.people(), each.left(), "more leave than were there, so it stops at 0"));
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

  /** The population of the year under way, before it is scaled to the parent's. */
  Expr projected(int group, Sex sex) {
    return pending.get(group).people().get(sex).ages();
  }

  void project(Calculation calculation, YearStep step, Scenario scenario) {
    int done = states.size() - 1;
    Quantity quantity =
        controlled
            ? YearStep.BEFORE_CONTROL
            : special.isEmpty() ? Censuses.POPULATION : YearStep.ORDINARY;
    int year = context.baseYear() + done + 1;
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
  }

  /**
   * Ends the year.
   *
   * @param controls by group; none for an area without a parent
   * @param weights by group, this area's share of what no child claims
   */
  void settle(Calculation calculation, List<BySex<Control>> controls, List<Expr> weights) {
    int index = states.size();
    List<BySex<Expr>> nextOrdinary = new ArrayList<>();
    List<GroupState> nextStates = new ArrayList<>();
    for (int group = 0; group < subjects.size(); group++) {
      YearStep.Outcome outcome = pending.get(group);
      shortfalls.addAll(outcome.shortfalls());
      Subject subject = subjects.get(group).in(context.baseYear() + index);
      Map<Rule, Expr> parts = controlled || !special.isEmpty() ? new LinkedHashMap<>(2) : Map.of();
      BySex<ByAge> people = outcome.people();
      if (controlled) {
        people =
            control(
                calculation, subject, outcome.people(), controls.get(group), weights.get(group));
        parts.put(
            ADJUSTMENT,
            calculation.kept(
                sum(people.map(ByAge::ages)).minus(sum(outcome.people().map(ByAge::ages)))));
      }
      BySex<Expr> aging = people.map(ByAge::ages);
      if (!special.isEmpty()) {
        BySex<Column> own = special.get(index).get(group);
        people =
            define(calculation, WITH_SPECIAL, subject, sex -> aging.get(sex).plus(own.get(sex)));
        parts.put(SPECIAL_CHANGE, sum(own).minus(sum(special.get(index - 1).get(group))));
      }
      nextOrdinary.add(aging);
      nextStates.add(
          GroupState.of(
              calculation,
              subject.group(),
              people,
              Change.of(outcome.births(), outcome.deaths(), parts)));
    }
    ordinary.add(nextOrdinary);
    states.add(nextStates);
  }

  private BySex<ByAge> control(
      Calculation calculation,
      Subject subject,
      BySex<ByAge> before,
      BySex<Control> controls,
      Expr weight) {
    Function<Sex, Expr> scaled =
        sex -> {
          Expr unclaimed = controls.get(sex).unclaimed();
          Expr people = before.get(sex).ages().times(controls.get(sex).ratio());
          return unclaimed == Expr.ZERO ? people : people.plus(unclaimed.times(weight));
        };
    return define(
        calculation, special.isEmpty() ? CONTROLLED : CONTROLLED_ORDINARY, subject, scaled);
  }

  private BySex<ByAge> define(
      Calculation calculation, Rule rule, Subject subject, Function<Sex, Expr> people) {
    return BySex.of(
        sex ->
            ByAge.of(
                calculation.define(
                    rule, subject.sex(sex.toString()), context.labels(), people.apply(sex))));
  }

  private static Expr sum(BySex<? extends Expr> people) {
    return people.male().sum().plus(people.female().sum());
  }
}
