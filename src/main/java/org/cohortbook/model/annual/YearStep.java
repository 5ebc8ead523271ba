package org.cohortbook.model.annual;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.cohort.Cohorts;
import org.cohortbook.model.cohort.Migrants;
import org.cohortbook.problem.Spelling;
import org.cohortbook.projection.ByAge;
import org.cohortbook.table.Key;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/** One year in the life of one area: ageing, survival, migration and births. */
final class YearStep {
  static final String SOURCE = AnnualModel.SOURCE + ", Computation of Future Populations";
  static final Quantity BEFORE_CONTROL =
      Quantity.of("population before the control", Unit.PERSONS, "Before control");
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

  /** One group at the end of the step. */
  record Outcome(BySex<ByAge> people, Column births, Column deaths) {}

  private final Context context;
  private final Fertility fertility;
  private final Migrants immigrants;
  private final Datum maleShare;
  private final NewbornGroups newborns;
  private final List<String> firstAge;
  private final List<String> laterAges;
  private final Map<Quantity, List<Rule>> rules = new HashMap<>();

  YearStep(Context context, Fertility fertility, NewbornGroups newborns) {
    this.newborns = newborns;
    this.context = context;
    this.fertility = fertility;
    Table persons = context.counts(TableKind.INTERNATIONAL_MIGRATION);
    immigrants = Migrants.yearly(persons, context.ages(), context.problems());
    noteYears(persons);
    maleShare = context.settings().get(Setting.MALE_BIRTH_SHARE);

    firstAge = List.copyOf(context.labels().subList(0, 1));
    laterAges = List.copyOf(context.labels().subList(1, context.ages().size()));
    for (Quantity quantity : List.of(Censuses.POPULATION, BEFORE_CONTROL, ORDINARY)) {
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

  /** Rates by year are interpolated, so a user may expect the same of persons. */
  private void noteYears(Table persons) {
    Set<Integer> years = persons.years();
    if (!years.isEmpty()
        && context.timeline().forecast().stream().anyMatch(step -> !years.contains(step.to()))) {
      context.note(
          persons.origin(),
          "rows for "
              + Spelling.some(years)
              + " move people in those years alone. To cover more years, give a period with its"
              + " total, or leave the year blank");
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
    for (int group = 0; group < subjects.size(); group++) {
      Subject subject = subjects.get(group);
      Assumptions rate = rates.get(group);
      BySex<Expr> people = start.get(group);
      BySex<Expr> aged = people.map(Cohorts::aged);
      BySex<Expr> migrants =
          BySex.of(sex -> migrants(area, subject.group(), sex, year, people, scenario));
      BySex<Column> later =
          BySex.of(
              sex ->
                  calculation.define(
                      own.get(1),
                      subject.sex(sex.toString()).in(year),
                      laterAges,
                      advance(aged.get(sex), 1, rate, sex, migrants.get(sex))));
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
      BySex<Expr> deaths =
          BySex.of(
              sex ->
                  Expr.stack(born.get(sex), aged.get(sex))
                      .times(Expr.ONE.minus(rate.survival().get(sex)))
                      .sum());
      Function<Sex, ByAge> people =
          sex -> {
            Expr infants = advance(born.get(sex), 0, rate, sex, migrants.get(sex));
            Column first =
                calculation.define(own.get(0), later.get(sex).subject(), firstAge, infants);
            return ByAge.of(first, later.get(sex));
          };
      Expr died = deaths.male().plus(deaths.female());
      outcomes.add(
          new Outcome(
              BySex.of(people), births, calculation.define(DEATHS, births.subject(), died)));
    }
    return outcomes;
  }

  /** The cohorts that reach the ages from {@code from} on, after deaths and migration. */
  private static Expr advance(Expr entering, int from, Assumptions rates, Sex sex, Expr migrants) {
    int to = from + entering.size();
    Expr multiplier = rates.multiplier().get(sex);
    Expr people =
        entering
            .times(rates.survival().get(sex).rows(from, to))
            .times(multiplier == Expr.ONE ? multiplier : multiplier.rows(from, to));
    return migrants == Expr.ZERO ? people : people.plus(migrants.rows(from, to)).atLeast(Expr.ZERO);
  }

  /** Migrants in persons, by the age reached. A parent without rows has those of its children. */
  private Expr migrants(
      String area, String group, Sex sex, int year, BySex<Expr> people, Scenario scenario) {
    if (immigrants.isEmpty()) {
      return Expr.ZERO;
    }
    if (!immigrants.has(area, group)) {
      return context.geography().children(area).stream()
          .map(child -> migrants(child, group, sex, year, people, scenario))
          .reduce(Expr.ZERO, Expr::plus);
    }
    Expr persons = immigrants.column(Key.of(area, group, sex), Time.yearTo(year), people);
    return Expr.stack(persons.rows(0, 2).sum(), persons.rows(2, persons.size()))
        .times(scenario.migration());
  }
}
