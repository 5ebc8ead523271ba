package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.cohortbook.calc.Column;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.BasePopulation;
import org.cohortbook.model.cohort.Migrants;
import org.cohortbook.model.cohort.SpecialPopulations;
import org.cohortbook.model.housing.Housing;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.TableKind;

/**
 * The tables of one area, read and checked. Nothing is computed from them yet, so that all that is
 * wrong with them makes one list.
 */
record AreaInputs(
    Periods periods,
    BasePopulation base,
    SetAside special,
    Housing housing,
    Adjustments adjustments,
    BirthsAndDeaths equations,
    InitialMigration initial,
    InducedMigration induced) {
  static AreaInputs of(Context context) {
    Scope scope = context.scope();
    Periods periods = new Periods(Group.of(context));
    BasePopulation base = base(periods.groups(), scope.baseYear());
    SpecialPopulations special = new SpecialPopulations(context, base);
    Adjustments adjustments =
        new Adjustments(
            context
                .table(TableKind.ADJUSTMENTS)
                .leavingOutSeriesAfter(
                    scope.lastYear(), TableKind.ADJUSTMENTS.fields(), context.problems()),
            scope.timeline(),
            context.problems());
    Migrants given =
        new Migrants(
            context.countsToShare(TableKind.GIVEN_MIGRATION),
            FiveYear.AGES,
            Age.andOver(0),
            scope.groups(),
            base,
            context.problems());
    context
        .table(TableKind.PAST_TOTALS)
        .requireTime(Time::isYear, "a single year", context.problems());
    return new AreaInputs(
        periods,
        base,
        new SetAside(context, special),
        new Housing(context, special),
        adjustments,
        new BirthsAndDeaths(context, periods, adjustments),
        new InitialMigration(periods, given, scope.scenario()),
        new InducedMigration(context, periods, base));
  }

  private static BasePopulation base(List<Group> groups, int year) {
    Map<String, BySex<Column>> censuses =
        groups.stream().collect(Collectors.toMap(Group::name, group -> group.census(year)));
    return cohort ->
        requireNonNull(censuses.get(cohort.text(Dimension.GROUP)))
            .get(requireNonNull(cohort.sex()));
  }
}
