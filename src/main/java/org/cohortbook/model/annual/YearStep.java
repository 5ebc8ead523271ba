package org.cohortbook.model.annual;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.cohort.Cohorts;
import org.cohortbook.projection.ByAge;
import org.cohortbook.table.Setting;

/** One year in the life of one area: ageing, survival, migration and births. */
final class YearStep {
  static final String SOURCE = AnnualModel.SOURCE + ", Computation of Future Populations";
  static final Quantity BEFORE_CONTROL =
      Quantity.of("population before the control", Unit.PERSONS, Topic.step("Before control"));
  static final Quantity BEFORE_TOTALS =
      Quantity.of("population before control totals", Unit.PERSONS, Topic.step("Before totals"));
  static final Quantity BEFORE_HOMES =
      Quantity.of(
          "population before migration for homes", Unit.PERSONS, Topic.step("Before homes"));
  static final Quantity ORDINARY =
      Quantity.of(
          "population without special populations", Unit.PERSONS, Topic.step("Without special"));

  private static final Rule BY_MOTHER =
      events("births to mothers of the group")
          .rule(
              "The sum of each fertility rate x the mean of the women of that age at the year's"
                  + " start and end, x the fertility scale and any scenario factor.",
              SOURCE);
  private static final Rule BIRTHS =
      events("births into the group")
          .rule(
              "The births to each group of mothers x the share of its children that join this"
                  + " group.",
              "Texas projections, 2018, The Redistribution of Race/Ethnicity for Newborns");
  private static final Rule DEATHS =
      events("deaths").rule("The sum of each entering cohort x (1 - its survival rate).", SOURCE);

  /** The rates of one group for the year reached. */
  record Assumptions(
      BySex<Column> survival, BySex<Expr> multiplier, Column fertility, Expr scale) {}

  /**
   * A column that stops at 0 because more leave than are there. {@code left} is its value without
   * that floor.
   */
  record Shortfall(Column people, Expr left) {}

  /** One group at the end of the step. */
  record Outcome(BySex<ByAge> people, Column births, Column deaths, List<Shortfall> shortfalls) {}

  private final Fertility fertility;
  private final Immigrants immigrants;
  private final Datum maleShare;
  private final NewbornGroups newborns;
  private final List<String> firstAge;
  private final List<String> laterAges;
  private final Map<Quantity, List<Rule>> rules = new HashMap<>();

  YearStep(Context context, Fertility fertility, NewbornGroups newborns, Immigrants immigrants) {
    this.newborns = newborns;
    this.fertility = fertility;
    this.immigrants = immigrants;
    maleShare = context.settings().get(Setting.MALE_BIRTH_SHARE);
    firstAge = List.copyOf(context.scope().labels().subList(0, 1));
    laterAges = List.copyOf(context.scope().labels().subList(1, context.scope().ages().size()));
    for (Quantity quantity :
        List.of(Censuses.POPULATION, BEFORE_HOMES, BEFORE_CONTROL, BEFORE_TOTALS, ORDINARY)) {
      rules.put(
          quantity,
          List.of(
              quantity.rule(
                  "Newborns",
                  "Births x the share of the sex x the survival rate and (1 + the net migration"
                      + " rate) of age 0, + any migrants in persons.",
                  SOURCE),
              quantity.rule(
                  "Cohort step",
                  "The cohort a year younger, with the open age keeping its own, x the survival"
                      + " rate x (1 + the net migration rate), + any migrants in persons.",
                  SOURCE)));
    }
  }

  private static Quantity events(String name) {
    return Quantity.of(
        name, Unit.PERSONS, new Topic("Events", "The births and deaths of each year."));
  }

  /**
   * Each group's people in {@code year}, defined as {@code quantity}.
   *
   * @param subjects each group's, without a sex or a year
   */
  List<Outcome> take(
      Calculation calculation,
      String area,
      List<Subject> subjects,
      int year,
      List<BySex<Expr>> start,
      List<Assumptions> rates,
      Quantity quantity,
      Scenario scenario) {
    List<Rule> stepRules = requireNonNull(rules.get(quantity));
    List<GroupYear> groups = new ArrayList<>(subjects.size());
    List<Column> byMother = new ArrayList<>(subjects.size());
    for (int i = 0; i < subjects.size(); i++) {
      GroupYear group =
          new GroupYear(
              calculation,
              stepRules,
              area,
              subjects.get(i).during(Time.yearTo(year)),
              start.get(i),
              rates.get(i),
              scenario);
      groups.add(group);
      byMother.add(group.byMother);
    }
    List<Outcome> outcomes = new ArrayList<>(subjects.size());
    for (GroupYear group : groups) {
      outcomes.add(
          group.finish(
              newborns.isEmpty()
                  ? group.byMother
                  : calculation.define(
                      BIRTHS,
                      group.period,
                      newborns.into(requireNonNull(group.period.group()), byMother))));
    }
    return outcomes;
  }

  /**
   * One group's year. Those alive at its start advance first, since the births of every group
   * depend on the women of all groups.
   */
  private final class GroupYear {
    /**
     * One sex: the cohorts that enter each age after the first, the migrants in persons, and who is
     * there at the end.
     */
    private record Older(Expr entering, Expr migrants, Column people) {}

    private final Calculation calculation;
    private final List<Rule> rules;
    private final Subject period;
    private final Assumptions rates;
    private final List<Shortfall> shortfalls = new ArrayList<>();
    private final Older males;
    private final Older females;
    private final Column byMother;

    GroupYear(
        Calculation calculation,
        List<Rule> rules,
        String area,
        Subject period,
        BySex<Expr> start,
        Assumptions rates,
        Scenario scenario) {
      this.calculation = calculation;
      this.rules = rules;
      this.period = period;
      this.rates = rates;
      males = age(Sex.MALE, area, start, scenario);
      females = age(Sex.FEMALE, area, start, scenario);
      Expr women =
          fertility
              .mothers(start.female())
              .plus(fertility.mothers(Expr.stack(Expr.ZERO, females.people())));
      Expr births = women.times(rates.fertility()).sum().over(2).times(rates.scale());
      byMother = calculation.define(BY_MOTHER, period, births.times(scenario.fertility()));
    }

    private Older age(Sex sex, String area, BySex<Expr> start, Scenario scenario) {
      Expr entering = Cohorts.aged(start.get(sex));
      Expr migrants =
          immigrants.of(
              area,
              requireNonNull(period.group()),
              sex,
              period.year(),
              start,
              scenario.migration());
      return new Older(
          entering,
          migrants,
          advance(period.sex(sex).in(period.year()), sex, entering, 1, migrants));
    }

    Outcome finish(Column births) {
      Expr boys = Cohorts.born(Sex.MALE, births, maleShare);
      Expr girls = Cohorts.born(Sex.FEMALE, births, maleShare);
      BySex<ByAge> people =
          new BySex<>(
              withNewborns(Sex.MALE, boys, males), withNewborns(Sex.FEMALE, girls, females));
      Expr died = deaths(Sex.MALE, boys, males).plus(deaths(Sex.FEMALE, girls, females));
      return new Outcome(people, births, calculation.define(DEATHS, period, died), shortfalls);
    }

    private ByAge withNewborns(Sex sex, Expr born, Older older) {
      return ByAge.of(
          advance(older.people().subject(), sex, born, 0, older.migrants()), older.people());
    }

    private Expr deaths(Sex sex, Expr born, Older older) {
      return Expr.stack(born, older.entering())
          .times(Expr.ONE.minus(rates.survival().get(sex)))
          .sum();
    }

    /**
     * Defines age 0 if {@code from} is 0, and the later ages if it is 1. Records a shortfall if too
     * many leave.
     */
    private Column advance(Subject subject, Sex sex, Expr entering, int from, Expr migrants) {
      int to = from + entering.size();
      Expr multiplier = rates.multiplier().get(sex);
      Expr survivors =
          entering
              .times(rates.survival().get(sex).rows(from, to))
              .times(multiplier == Expr.ONE ? multiplier : multiplier.rows(from, to));
      List<String> ages = from == 0 ? firstAge : laterAges;
      if (migrants == Expr.ZERO) {
        return calculation.define(rules.get(from), subject, ages, survivors);
      }
      Expr people = survivors.plus(migrants.rows(from, to));
      Column column = calculation.define(rules.get(from), subject, ages, people.atLeast(Expr.ZERO));
      if (Arrays.stream(column.values()).anyMatch(persons -> persons == 0)
          && Arrays.stream(people.values()).anyMatch(persons -> persons < 0)) {
        shortfalls.add(new Shortfall(column, people));
      }
      return column;
    }
  }
}
