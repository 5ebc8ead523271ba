package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.cohortbook.calc.Column;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.model.ByScenario;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.BasePopulation;
import org.cohortbook.model.cohort.Migrants;
import org.cohortbook.model.cohort.SpecialPopulations;
import org.cohortbook.model.housing.Housing;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.TableKind;

/**
 * The tables of one area, read and checked. Nothing is computed from them yet, so that all their
 * errors can be reported in one list.
 */
record AreaInputs(
    Periods periods,
    SetAside special,
    Housing housing,
    Adjustments adjustments,
    BirthsAndDeaths equations,
    InitialMigration initial,
    InducedMigration induced) {
  /**
   * @param context has the area's history up to its launch
   * @param groups with their counts
   * @param sharesJobs whether the area is a part of a sum that has a labor market
   */
  static AreaInputs of(
      Context context,
      List<Group> groups,
      boolean sharesJobs,
      Function<SpecialPopulations, Housing> housing) {
    Context counted = fromLastCount(context);
    Scope scope = counted.scope();
    Periods periods = new Periods(groups);
    BasePopulation base = base(groups, scope.baseYear());
    SpecialPopulations special = new SpecialPopulations(context, scope.choice(), base);
    Adjustments adjustments = new Adjustments(counted);
    ByScenario<Migrants> given =
        scope
            .choice()
            .read(
                context.countsToShare(TableKind.GIVEN_MIGRATION),
                rows ->
                    new Migrants(
                        rows,
                        FiveYear.AGES,
                        Age.andOver(0),
                        scope.groups(),
                        base,
                        context.problems()));
    context.table(TableKind.PAST_TOTALS).requireYears(context.problems());
    AreaInputs inputs =
        new AreaInputs(
            periods,
            new SetAside(context, special),
            housing.apply(special),
            adjustments,
            new BirthsAndDeaths(counted, periods, adjustments),
            new InitialMigration(periods, given, scope),
            new InducedMigration(context, periods, base, sharesJobs));
    new IgnoredInputs(counted).report(inputs);
    return inputs;
  }

  /**
   * The context of an area's history and of its trend, which both start from its own last count.
   */
  static Context fromLastCount(Context context) {
    return context.within(context.scope().fromLastCount());
  }

  /** Defines each group's people in each year of history, as they were counted. */
  NavigableMap<Integer, Map<Group, Tally>> counts(Context context) {
    Context counted = fromLastCount(context);
    return new Midpoints(counted, special).all(periods, counted.scope().timeline());
  }

  private static BasePopulation base(List<Group> groups, int year) {
    Map<String, BySex<Column>> censuses =
        groups.stream().collect(Collectors.toMap(Group::name, group -> group.census(year)));
    return cohort ->
        requireNonNull(censuses.get(cohort.text(Dimension.GROUP)))
            .get(requireNonNull(cohort.sex()));
  }
}
