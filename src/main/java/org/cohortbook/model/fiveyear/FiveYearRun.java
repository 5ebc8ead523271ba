package org.cohortbook.model.fiveyear;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Chart;
import org.cohortbook.model.Context;
import org.cohortbook.model.Listing;
import org.cohortbook.model.Results;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.Totals;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Tables;

/** Runs one area under one scenario, and sums it up as the memorandum's Tables 7 to 9 do. */
public final class FiveYearRun {
  public static final Rule LABOR =
      Totals.component("of which labor-induced", "The labor-induced migration of the period.");
  public static final Rule BIRTHS_FACTOR = factor("births adjustment factor", Results.SUMMARY);
  public static final Rule DEATHS_FACTOR = factor("deaths adjustment factor", Results.SUMMARY);
  public static final Quantity COUNTY = Counties.POPULATION.quantity();
  private static final Rule TABLE_7_BIRTHS = factor("factor for births", "Factors");
  private static final Rule TABLE_7_DEATHS = factor("factor for deaths", "Factors");
  private static final String RATE =
      "Final net migration / the population of the same row at the start of the period; 0 if that"
          + " is 0.";
  private static final Rule TABLE_8 =
      Quantity.of("net migration rate, all ages", Unit.SHORT_RATE, "Migration summary")
          .rule(RATE, "Memorandum, Table 8");
  private static final Rule TABLE_9 =
      Quantity.of("net migration rate", Unit.SHORT_RATE, "Migration rates")
          .rule(RATE, "Memorandum, Table 9");

  private final Context context;
  private final Projection projection;
  private final Calculation calculation;
  private final List<Group> groups;

  private FiveYearRun(Context context, Projection projection) {
    this.context = context;
    this.projection = projection;
    calculation = context.calculation();
    groups = projection.groups();
  }

  /** The tables are those of one area. The first scenario runs unless the settings name another. */
  static void run(Context context) {
    context.settings().text(Setting.AREA, context.area());
    Projection projection = new Projection(context);
    Counties counties = new Counties(context);
    context.problems().throwIfAny();
    projection.computeAll();
    new FiveYearRun(context, projection).summarize(counties);
    context.problems().throwIfAny();
  }

  private static Rule factor(String name, String topic) {
    return Quantity.of(name, Unit.RATE, topic)
        .under("Adjustment factors")
        .across(Quantity.Across.GROUP)
        .rule("The factor from the group's sheet.", "Memorandum, Table 7");
  }

  private void summarize(Counties counties) {
    Results results = context.results();
    Timeline timeline = context.timeline();
    String scenario = context.scenario().equals(Scenario.BASELINE) ? "" : context.scenario().name();
    List<String> names = results.tables().groups();
    results.entitle(
        Subject.join(
            ", ",
            context.area().equals(Tables.ALL) ? "" : context.area(),
            names.size() > 1 || names.contains(Tables.ALL) ? "" : names.get(0),
            scenario,
            "population forecast to " + timeline.last()));
    NavigableMap<Integer, Column> totals = new TreeMap<>();
    for (int year : timeline.years()) {
      totals.put(
          year,
          calculation.define(
              Totals.POPULATION,
              Subject.ALL.in(year),
              Expr.sumOf(groups, group -> projection.population(group, year).total())));
    }
    results.conclude(totals.lastEntry().getValue());
    List<Chart.Line> lines =
        new ArrayList<>(List.of(Chart.Line.of("Total", Chart.Mark.LINE, totals.values())));
    lines.addAll(Intervals.define(context, totals));
    for (Group group : groups.size() > 1 ? groups : List.<Group>of()) {
      List<Column> own =
          timeline.years().stream()
              .map(
                  year ->
                      calculation.define(
                          Totals.POPULATION,
                          group.subject(Time.of(year)),
                          projection.population(group, year).total()))
              .toList();
      lines.add(Chart.Line.of(group.name(), Chart.Mark.LINE, own));
    }
    results.add(new Chart(Results.SUMMARY, "Population", Chart.Kind.TIME, Unit.PERSONS, lines));
    timeline.periods().forEach(this::components);
    groups.forEach(this::factors);
    timeline.forecast().forEach(this::migrationRates);
    groups.forEach(this::list);
    Totals.pyramid(
        results,
        Subject.ALL,
        FiveYear.AGES,
        timeline.base(),
        timeline.last(),
        (year, sex) -> Expr.sumOf(groups, group -> projection.population(group, year).get(sex)));
    counties.share(totals.tailMap(timeline.base(), true));
  }

  private void components(Time period) {
    Subject all = FiveYear.during(Subject.ALL, period);
    calculation.define(
        Totals.BIRTHS, all, Expr.sumOf(groups, group -> projection.change(group, period).births()));
    calculation.define(
        Totals.DEATHS,
        all,
        Expr.sumOf(groups, group -> projection.change(group, period).deathsTaken()));
    calculation.define(
        Totals.MIGRATION,
        all,
        Expr.sumOf(groups, group -> projection.migration(group, period).net().total()));
    if (context.timeline().isForecast(period)) {
      calculation.define(
          LABOR, all, Expr.sumOf(groups, group -> projection.migration(group, period).labor()));
    }
  }

  private void factors(Group group) {
    Subject subject = Subject.ALL.group(group.name());
    Column births = projection.calibration().birthsFactor(group);
    Column deaths = projection.calibration().deathsFactor(group);
    for (Column factor : List.of(births, deaths)) {
      if (factor.value() < 1 / 3.0 || factor.value() > 3) {
        context
            .results()
            .check(
                Results.WARNING,
                "the "
                    + factor.quantity().name()
                    + " of "
                    + group.name()
                    + " is "
                    + Unit.RATE.show(factor.value())
                    + "; check that the reported events are for five years, and the rates in the"
                    + " right unit",
                factor.cell(0));
      }
    }
    calculation.define(BIRTHS_FACTOR, subject, births);
    calculation.define(DEATHS_FACTOR, subject, deaths);
    calculation.define(TABLE_7_BIRTHS, subject, births);
    calculation.define(TABLE_7_DEATHS, subject, deaths);
    context
        .results()
        .listing("factors", "scenario,area,group,births_factor,deaths_factor")
        .add(context.scenario().name(), context.area(), group.name(), births, deaths);
  }

  private void migrationRates(Time period) {
    for (Sex sex : Sex.BOTH) {
      for (Group group : groups) {
        Tally net = projection.migration(group, period).net();
        Tally start = projection.population(group, period.from());
        Subject subject = group.subject(sex, period);
        Column byAge =
            calculation.define(
                TABLE_9,
                subject,
                FiveYear.AGE_LABELS,
                net.get(sex).over(start.get(sex), Expr.ZERO));
        calculation.define(
            TABLE_9,
            subject,
            Column.TOTAL,
            calculation.define(
                TABLE_8, subject, net.bySex().get(sex).over(start.bySex().get(sex), Expr.ZERO)));
        context
            .results()
            .listing("migration-rates", "scenario,area,group,sex,age,period,rate")
            .add(
                context.scenario().name(),
                context.area(),
                group.name(),
                sex,
                Listing.LABEL,
                period,
                byAge);
      }
    }
    for (Group group : groups) {
      calculation.define(
          TABLE_8,
          group.subject(period),
          projection
              .migration(group, period)
              .net()
              .total()
              .over(projection.population(group, period.from()).total(), Expr.ZERO));
    }
  }

  private void list(Group group) {
    Results results = context.results();
    String scenario = context.scenario().name();
    for (Sex sex : Sex.BOTH) {
      for (int year : context.timeline().years()) {
        results
            .population("population")
            .add(
                scenario,
                context.area(),
                group.name(),
                sex,
                Listing.LABEL,
                year,
                projection.population(group, year).get(sex));
      }
      for (Time period : context.timeline().periods()) {
        results
            .listing("survival", "scenario,area,group,sex,age,period,rate")
            .add(
                scenario,
                context.area(),
                group.name(),
                sex,
                Listing.LABEL,
                period,
                group.survival(period).get(sex));
      }
    }
    for (Time period : context.timeline().periods()) {
      NaturalChange change = projection.change(group, period);
      Projection.Migration migration = projection.migration(group, period);
      results
          .components()
          .add(
              scenario,
              context.area(),
              group.name(),
              period,
              change.births(),
              change.deathsTaken().value(),
              migration.net().total(),
              migration.labor().value());
    }
  }
}
