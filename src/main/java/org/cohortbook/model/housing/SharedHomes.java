package org.cohortbook.model.housing;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.model.ByScenario;
import org.cohortbook.model.Check;
import org.cohortbook.model.Context;
import org.cohortbook.model.Topics;
import org.cohortbook.projection.HouseholdCount;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/**
 * Homes that are planned for several areas together. People move to each in proportion to those who
 * live there.
 */
public final class SharedHomes {
  private static final Rule NEEDED =
      Quantity.of(
              "homes needed before migration for shared homes",
              Unit.PERSONS,
              Topics.HOUSEHOLD_WORKINGS)
          .rule(
              "The homes that the area needs, after any plan for it or for a smaller sum.",
              Rule.OWN);

  private static final Rule RESPONSE =
      Quantity.of(
              "homes for people weighted by their mobility",
              Unit.PERSONS,
              Topics.HOUSEHOLD_WORKINGS)
          .rule(
              "The homes that would be needed if each age gained its mobility; 0 in an area that"
                  + " follows another plan.",
              Rule.OWN);

  private final Context context;
  private final Homes homes;
  private final HousingLed method;
  private final List<String> areas;

  /**
   * The plan for the context's area, which is the sum of {@code areas}. Empty if no homes are
   * planned for it.
   */
  public static Optional<SharedHomes> find(Context context, List<String> areas) {
    String sum = context.scope().area();
    Table table = context.table(TableKind.HOUSING);
    table.requireYears(context.problems());
    ByScenario<HousingPlans> plans =
        context
            .scope()
            .choice()
            .read(
                table,
                rows ->
                    new HousingPlans(
                        context,
                        rows,
                        new HashMap<>(Map.of(sum, Housing.plans(rows).rows())),
                        Map.of()));
    return Optional.of(new Homes(context, Subject.ALL, sum, List.of(), plans, Optional.empty()))
        .filter(Homes::isPlanned)
        .map(homes -> new SharedHomes(context, homes, areas));
  }

  private SharedHomes(Context context, Homes homes, List<String> areas) {
    this.context = context;
    this.homes = homes;
    this.areas = areas;
    method = new HousingLed(context, Subject.ALL);
  }

  /**
   * Adds to each area's arrivals its part of the migration that fills the planned homes. Does
   * nothing if an area is missing from {@code arrivals}, which means that its migration cannot
   * follow homes.
   */
  public void fill(int year, Map<String, AreaHouseholds.Arrivals> arrivals) {
    if (!arrivals.keySet().containsAll(areas)) {
      return;
    }
    List<AreaHouseholds.Arrivals> members =
        areas.stream().map(area -> requireNonNull(arrivals.get(area))).toList();
    BiFunction<Rule, Function<AreaHouseholds.Arrivals, Expr>, Expr> sum =
        (rule, figure) ->
            Expr.sumOf(
                areas,
                area ->
                    context
                        .calculation()
                        .define(
                            rule,
                            Subject.ALL.part(area).in(year),
                            figure.apply(requireNonNull(arrivals.get(area)))));
    Expr gap =
        homes
            .planned(year, () -> Expr.sumOf(members, AreaHouseholds.Arrivals::neededAtBase))
            .minus(sum.apply(NEEDED, AreaHouseholds.Arrivals::needed));
    Expr response = sum.apply(RESPONSE, AreaHouseholds.Arrivals::response);
    if (response.value() == 0 && homes.inForce().value() == 1) {
      context
          .commentary()
          .check(
              Check.Kind.WARNING,
              "its planned homes move no one, since each of its areas has a plan of its own",
              null);
    }
    Column scale = method.scale(year, gap.times(homes.inForce()), response);
    members.forEach(member -> member.take(scale, homes.inForce()));
  }

  /**
   * Defines the homes planned less those needed in each year, from the finished households of the
   * areas.
   */
  public void report(Function<String, List<HouseholdCount>> households) {
    List<HouseholdCount> all =
        areas.stream().flatMap(area -> households.apply(area).stream()).toList();
    IntFunction<Expr> needed =
        year ->
            Expr.sumOf(
                all.stream().filter(count -> count.year() == year).toList(), HouseholdCount::homes);
    int base = context.scope().baseYear();
    context.scope().timeline().years().stream()
        .filter(year -> year >= base)
        .forEach(
            year ->
                homes.defineUnmet(
                    homes.planned(year, () -> needed.apply(base)), needed.apply(year)));
  }
}
