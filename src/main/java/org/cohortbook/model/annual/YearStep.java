package org.cohortbook.model.annual;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.cohort.Cohorts;
import org.cohortbook.projection.ByAge;
import org.cohortbook.table.Setting;

/** One year in the life of one area: ageing, survival, migration and births. */
final class YearStep {
  static final String SOURCE = AnnualModel.SOURCE + ", Computation of Future Populations";
  static final Quantity BEFORE_CONTROL =
      Quantity.of("population before the control", Unit.PERSONS, "Before control");
  static final Quantity BEFORE_TOTALS =
      Quantity.of("population before control totals", Unit.PERSONS, "Before totals");
  static final Quantity BEFORE_HOMES =
      Quantity.of("population before migration for homes", Unit.PERSONS, "Before homes");
  static final Quantity ORDINARY =
      Quantity.of("population without special populations", Unit.PERSONS, "Without special");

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

  /** A column in which more were to leave than were there, with what would have been left. */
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

    firstAge = List.copyOf(context.labels().subList(0, 1));
    laterAges = List.copyOf(context.labels().subList(1, context.ages().size()));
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
    return Quantity.of(name, Unit.PERSONS, "Events");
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
    List<Rule> own = requireNonNull(rules.get(quantity));
    List<BySex<Expr>> entering = new ArrayList<>();
    List<BySex<Expr>> arriving = new ArrayList<>();
    List<BySex<Column>> older = new ArrayList<>();
    List<Column> byMother = new ArrayList<>();
    List<List<Shortfall>> shortfalls = new ArrayList<>();
    for (int group = 0; group < subjects.size(); group++) {
      Subject subject = subjects.get(group);
      Assumptions rate = rates.get(group);
      BySex<Expr> people = start.get(group);
      BySex<Expr> aged = people.map(Cohorts::aged);
      List<Shortfall> lacking = new ArrayList<>(0);
      shortfalls.add(lacking);
      BySex<Expr> migrants =
          BySex.of(
              sex -> immigrants.of(area, subject.group(), sex, year, people, scenario.migration()));
      BySex<Column> later =
          BySex.of(
              sex ->
                  advance(
                      ages ->
                          calculation.define(
                              own.get(1), subject.sex(sex.toString()).in(year), laterAges, ages),
                      survivors(aged.get(sex), 1, rate, sex),
                      migrants.get(sex),
                      1,
                      lacking));
      Expr women =
          fertility
              .mothers(people.female())
              .plus(fertility.mothers(Expr.stack(Expr.ZERO, later.female())));
      Expr births = women.times(rate.fertility()).sum().over(2).times(rate.scale());
      byMother.add(
          calculation.define(
              BY_MOTHER, subject.during(year - 1, year), births.times(scenario.fertility())));
      entering.add(aged);
      arriving.add(migrants);
      older.add(later);
    }
    List<Outcome> outcomes = new ArrayList<>();
    for (int group = 0; group < subjects.size(); group++) {
      Subject subject = subjects.get(group);
      Assumptions rate = rates.get(group);
      Column births =
          !newborns.isEmpty()
              ? calculation.define(
                  BIRTHS, subject.during(year - 1, year), newborns.into(subject.group(), byMother))
              : byMother.get(group);
      BySex<Expr> born = BySex.of(sex -> Cohorts.born(sex, births, maleShare));
      BySex<Expr> aged = entering.get(group);
      BySex<Expr> migrants = arriving.get(group);
      BySex<Column> later = older.get(group);
      List<Shortfall> lacking = shortfalls.get(group);
      BySex<Expr> deaths =
          BySex.of(
              sex ->
                  Expr.stack(born.get(sex), aged.get(sex))
                      .times(Expr.ONE.minus(rate.survival().get(sex)))
                      .sum());
      Function<Sex, ByAge> people =
          sex -> {
            Column first =
                advance(
                    infants ->
                        calculation.define(own.get(0), later.get(sex).subject(), firstAge, infants),
                    survivors(born.get(sex), 0, rate, sex),
                    migrants.get(sex),
                    0,
                    lacking);
            return ByAge.of(first, later.get(sex));
          };
      Expr died = deaths.male().plus(deaths.female());
      outcomes.add(
          new Outcome(
              BySex.of(people),
              births,
              calculation.define(DEATHS, births.subject(), died),
              lacking));
    }
    return outcomes;
  }

  /** The cohorts that reach the ages from {@code from} on, after deaths and migration by rates. */
  private static Expr survivors(Expr entering, int from, Assumptions rates, Sex sex) {
    int to = from + entering.size();
    Expr multiplier = rates.multiplier().get(sex);
    return entering
        .times(rates.survival().get(sex).rows(from, to))
        .times(multiplier == Expr.ONE ? multiplier : multiplier.rows(from, to));
  }

  /**
   * Defines the survivors with the migrants in persons, and adds to the shortfalls if too many
   * leave.
   */
  private static Column advance(
      Function<Expr, Column> define,
      Expr survivors,
      Expr migrants,
      int from,
      List<Shortfall> shortfalls) {
    if (migrants == Expr.ZERO) {
      return define.apply(survivors);
    }
    Expr people = survivors.plus(migrants.rows(from, from + survivors.size()));
    Column column = define.apply(people.atLeast(Expr.ZERO));
    if (Arrays.stream(column.values()).anyMatch(persons -> persons == 0)
        && Arrays.stream(people.values()).anyMatch(persons -> persons < 0)) {
      shortfalls.add(new Shortfall(column, people));
    }
    return column;
  }
}
