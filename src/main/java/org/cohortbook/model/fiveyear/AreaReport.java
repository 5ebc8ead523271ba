package org.cohortbook.model.fiveyear;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.stream.Collectors;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.csv.Listing;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.model.cohort.TableExpectancy;
import org.cohortbook.projection.AdjustmentFactors;
import org.cohortbook.projection.AgeProfile;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.projection.Vitals;
import org.cohortbook.table.Tables;

/** The projection of one finished area, with the memorandum's Tables 7 to 9. */
final class AreaReport {

  private static final Rule TABLE_7_BIRTHS =
      AdjustmentFactors.shownAs("factor for births", Topics.FACTORS);
  private static final Rule TABLE_7_DEATHS =
      AdjustmentFactors.shownAs("factor for deaths", Topics.FACTORS);
  private static final String RATE =
      "Final net migration / the population of the same row at the start of the period; 0 if that"
          + " is 0.";
  private static final Rule TABLE_8 =
      Quantity.of(
              "net migration rate, all ages",
              Unit.SHORT_RATE,
              new Topic("Migration summary", "Net migration as a rate, for all ages together."))
          .rule(RATE, "Memorandum, Table 8");
  private static final Rule TABLE_9 =
      Quantity.of(
              "net migration rate",
              Unit.SHORT_RATE,
              new Topic("Migration rates", "Net migration as a rate, age by age."))
          .rule(RATE, "Memorandum, Table 9");

  private final Scope scope;
  private final Calculation calculation;
  private final Commentary commentary;
  private final FiveYearArea area;
  private final Periods periods;
  private final List<Group> groups;

  AreaReport(FiveYearArea area) {
    Context context = area.context();
    this.area = area;
    scope = context.scope();
    calculation = context.calculation();
    commentary = context.commentary();
    periods = area.inputs().periods();

    groups = periods.groups();
  }

  /** {@code known} are the area's known totals in years between the model's own. */
  Projection projection(NavigableMap<Integer, Expr> known) {
    List<AgeProfile> laborForce = area.inputs().induced().laborForce();
    Timeline timeline = scope.fromLastCount().timeline();
    List<AdjustmentFactors> factors = groups.stream().map(this::factors).toList();
    timeline.forecast().forEach(this::migrationRates);
    groups.forEach(this::listSurvival);
    String title =
        Subject.join(
            ", ",
            groups.size() > 1 || scope.groups().contains(Tables.ALL) ? "" : groups.get(0).name(),
            scope.forecastTitle());
    Trajectory trajectory =
        scope.trajectory(scope.scenario(), scope.area(), area.states(), vitals()).knowing(known);
    Doubt.flag(trajectory, commentary);
    return new Projection(
        scope.title(title), List.of(trajectory), false, laborForce, factors, List.of());
  }

  private Vitals vitals() {
    // The result refers only to these lists, so that the rest of an untraced run can be garbage-
    // collected.
    List<Map<Time, Vitals.Rates>> rates =
        groups.stream()
            .map(
                group ->
                    scope.timeline().periods().stream()
                        .collect(
                            Collectors.toMap(period -> period, period -> rates(group, period))))
            .toList();
    List<BySex<Optional<TableExpectancy>>> tables =
        groups.stream().map(group -> BySex.of(group::tableExpectancy)).toList();
    return new GivenVitals(rates, tables);
  }

  private Vitals.Rates rates(Group group, Time period) {
    NaturalChange change = periods.change(group, period);
    return new Vitals.Rates(
        change.totalFertility(),
        group.survival(period),
        change.deathsTaken().over(change.estimatedDeaths(), Expr.ONE));
  }

  /** Each list has an entry for each group. */
  private record GivenVitals(
      List<Map<Time, Vitals.Rates>> rates, List<BySex<Optional<TableExpectancy>>> tables)
      implements Vitals {
    @Override
    public Optional<Vitals.Rates> in(int group, Time period) {
      return Optional.ofNullable(rates.get(group).get(period));
    }

    @Override
    public Optional<Expr> tableExpectancy(int group, Sex sex, int year) {
      return tables.get(group).get(sex).flatMap(lifeTable -> lifeTable.atBirth(year));
    }
  }

  private AdjustmentFactors factors(Group group) {
    Subject subject = Subject.ALL.group(group.name());
    Column births = area.history().birthsFactor(group);
    Column deaths = area.history().deathsFactor(group);
    for (Column factor : List.of(births, deaths)) {
      if (factor.value() < 1 / 3.0 || factor.value() > 3) {
        commentary.check(
            Check.Kind.WARNING,
            ("the %s of %s is %s; check that the reported events are for five years,"
                    + " and the rates in the right unit")
                .formatted(factor.quantity().name(), group.name(), Unit.RATE.show(factor.value())),
            factor.cell(0));
      }
    }

    calculation.define(TABLE_7_BIRTHS, subject, births);
    calculation.define(TABLE_7_DEATHS, subject, deaths);
    return new AdjustmentFactors(
        scope.scenario().name(), scope.area(), group.name(), births, deaths);
  }

  private void migrationRates(Time period) {
    for (Sex sex : Sex.BOTH) {
      for (Group group : groups) {
        Tally net = periods.migration(group, period);
        Tally start = periods.population(group, period.from());
        Subject subject = group.subject(sex, period);
        Column byAge =
            calculation.define(
                TABLE_9, subject, scope.labels(), net.get(sex).over(start.get(sex), Expr.ZERO));
        calculation.define(
            TABLE_9,
            subject,
            Column.TOTAL,
            calculation.define(
                TABLE_8, subject, net.bySex().get(sex).over(start.bySex().get(sex), Expr.ZERO)));
        list("migration-rates", group, sex, period, byAge);
      }
    }
    for (Group group : groups) {
      calculation.define(
          TABLE_8,
          group.subject(period),
          periods
              .migration(group, period)
              .total()
              .over(periods.population(group, period.from()).total(), Expr.ZERO));
    }
  }

  private void listSurvival(Group group) {
    for (Sex sex : Sex.BOTH) {
      for (Time period : scope.timeline().periods()) {
        list("survival", group, sex, period, group.survival(period).get(sex));
      }
    }
  }

  private void list(String table, Group group, Sex sex, Time period, Column rates) {
    Listing rows = commentary.listing(table, "scenario,area,group,sex,age,period,rate");
    String scenario = scope.scenario().name();
    rows.add(scenario, scope.area(), group.name(), sex, Listing.LABEL, period, rates);
  }
}
