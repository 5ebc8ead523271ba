package org.cohortbook.model.fiveyear;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Time;
import org.cohortbook.model.ByScenario;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.table.Field;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/**
 * The migration that brings labor supply to demand, in one area or in a sum of several. This way of
 * closing the gap is Cohortbook's own, not the memorandum's.
 */
final class LaborForce {
  private static final Topic TOPIC =
      new Topic(
          "Labor force", "Jobs, the workers that they need, and the migration that brings them.");
  private static final Rule JOBS =
      market("jobs", "As given, linear between years, x any scenario factor after the base year.");
  private static final Rule COMMUTERS =
      market(
          "net in-commuters",
          "As given; or else jobs / jobs per worker - labor force x (1 - unemployment rate) in the"
              + " base year, so that it balances.");
  private static final Rule DEMAND =
      market(
          "labor demand", "(Jobs / jobs per worker - net in-commuters) / (1 - unemployment rate).");
  private static final Rule SUPPLY =
      market(
          "labor supply before migration",
          "Participation x population before labor migration, over all groups, sexes and ages.");
  private static final Rule MOBILE =
      market("labor supply at mobile ages", "The same sum over the ages that move for jobs.");
  private static final Rule UNMET =
      Quantity.of("labor demand left unmet", Unit.PERSONS, Topics.WORKERS)
          .under("Jobs")
          .rule(
              "Labor demand - the labor force, after migration for jobs, homes and controls. Below"
                  + " 0, there are more workers than the jobs need.",
              Rule.OWN);

  private static final Rule AREA_SUPPLY =
      market(
          "labor supply of an area",
          "Participation x population before labor migration, in one area of the market.");
  private static final Rule AREA_MOBILE =
      market(
          "labor supply of an area at mobile ages",
          "The same sum over the ages that move for jobs.");

  private final Context context;
  private final Scope scope;
  private final Calculation calculation;
  private final ByScenario<LaborMarket> market;
  private final Map<Integer, Column> demands = new TreeMap<>();
  private @Nullable Column baseCommuters;

  private LaborForce(Context context) {
    this.context = context;
    scope = context.scope();
    calculation = context.calculation();
    market =
        scope
            .choice()
            .read(context.table(TableKind.LABOR_MARKET), rows -> new LaborMarket(context, rows));
    context
        .commentary()
        .remark(
            TOPIC,
            "Migration closes the gap between labor demand and supply. This is Cohortbook's own"
                + " closure, not the memorandum's labor model.");
  }

  /** The labor market of a context's area, if it has one under any scenario of the run. */
  static Optional<LaborForce> find(Context context) {
    Table table = context.table(TableKind.LABOR_MARKET);
    return table.isEmpty()
        ? Optional.empty()
        : Optional.of(new LaborForce(context))
            .filter(force -> force.market.all().stream().anyMatch(LaborMarket::isInForce));
  }

  /** The ages that move for jobs. */
  static Age ages(Context context) {
    int from = context.settings().whole(FiveYearModel.LABOR_AGE_FROM);
    int to = context.settings().whole(FiveYearModel.LABOR_AGE_TO);
    if (from % FiveYear.STEP != 0 || (to + 1) % FiveYear.STEP != 0 || from > to || to > 84) {
      throw context
          .problems()
          .fatal(
              context.settings().where(FiveYearModel.LABOR_AGE_FROM),
              ("labor_age_from and labor_age_to are %s and %s; expected whole age groups"
                      + " below 85, such as 20 and 64")
                  .formatted(from, to));
    }
    return new Age(from, to);
  }

  static Rule market(String name, String statement) {
    return Quantity.of(name, Unit.PERSONS, TOPIC).under("Labor market").rule(statement, Rule.OWN);
  }

  static Rule byAge(String name, Unit unit, String statement) {
    return Quantity.of(name, unit, TOPIC).rule(statement, Rule.OWN);
  }

  /** Draws the migrants of a period to the market's areas, which are given by name. */
  void draw(Time period, Map<String, Workforce> areas) {
    Subject all = Subject.ALL.in(period.to());
    Column demand = demand(period, areas.values());
    demands.put(period.to(), demand);
    boolean isSum = !areas.containsKey(scope.area());
    Map<String, Workforce.Supply> supplies = new LinkedHashMap<>();
    areas.forEach(
        (name, workforce) ->
            supplies.put(name, workforce.supply(period, isSum ? "jobs of " + scope.area() : null)));
    BiFunction<Rule, Function<Workforce.Supply, Expr>, Expr> sum =
        (ofArea, workers) ->
            Expr.sumOf(
                supplies.entrySet(),
                area ->
                    isSum
                        ? calculation.define(
                            ofArea, all.part(area.getKey()), workers.apply(area.getValue()))
                        : workers.apply(area.getValue()));
    Column supply =
        calculation.define(SUPPLY, all, sum.apply(AREA_SUPPLY, Workforce.Supply::workers));
    Column mobile =
        calculation.define(MOBILE, all, sum.apply(AREA_MOBILE, Workforce.Supply::mobileWorkers));
    context
        .commentary()
        .checkWhere(
            mobile,
            row -> mobile.value() == 0,
            "no one of these ages works, so no one moves for jobs");
    Expr gap =
        context
            .settings()
            .get(FiveYearModel.LABOR_RESPONSE)
            .times(demand.minus(supply))
            .times(market.isAny(LaborMarket::isInForce));
    supplies.values().forEach(each -> each.draw(gap, mobile));
  }

  private Column demand(Time period, Collection<Workforce> areas) {
    Subject all = Subject.ALL.in(period.to());
    Column jobs =
        calculation.define(
            JOBS, all, given(Field.JOBS, period, null).times(scope.scenario().jobs()));
    Column commuters =
        calculation.define(
            COMMUTERS,
            all,
            market.pick(rows -> rows.commuters(period, () -> baseCommuters(areas))));
    return calculation.define(
        DEMAND, all, workers(jobs, period).minus(commuters).over(employed(period)));
  }

  private Column baseCommuters(Collection<Workforce> areas) {
    if (baseCommuters == null) {
      Time base = Time.of(scope.baseYear());
      Subject all = Subject.ALL.in(base.to());
      Column jobs = calculation.define(JOBS, all, given(Field.JOBS, base, null));
      baseCommuters =
          calculation.define(
              COMMUTERS,
              all,
              workers(jobs, base).minus(total(base.to(), areas).times(employed(base))));
    }
    return baseCommuters;
  }

  private static Expr total(int year, Collection<Workforce> areas) {
    return Expr.sumOf(areas, area -> area.total(year));
  }

  private Expr workers(Expr jobs, Time time) {
    return jobs.over(given(Field.JOBS_PER_WORKER, time, Expr.ONE));
  }

  private Expr employed(Time time) {
    return Expr.ONE.minus(given(Field.UNEMPLOYMENT_RATE, time, Expr.ZERO));
  }

  private Expr given(Field field, Time time, @Nullable Expr assumed) {
    return market.pick(rows -> rows.given(field, time, assumed));
  }

  /** Defines the demand that is left unmet, once the population is known. */
  void report(Collection<Workforce> areas) {
    demands.forEach(
        (year, demand) ->
            calculation.define(
                UNMET,
                demand.subject(),
                demand
                    .minus(total(year, areas))
                    .times(market.isAny(LaborMarket::isInForce))
                    .denoised()));
  }
}
