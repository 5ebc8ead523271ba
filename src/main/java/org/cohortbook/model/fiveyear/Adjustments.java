package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.ByScenario;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Choice;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Rates;
import org.cohortbook.table.Row;
import org.cohortbook.table.Schedule;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/** The planner's factors on an area's fertility, mortality and migration. */
final class Adjustments {
  /** What a row multiplies. */
  enum Component {
    FERTILITY,
    MORTALITY,
    MIGRATION;

    /** How many years into a period a factor by year is read, as a rate would be. */
    int yearsIn() {
      return this == FERTILITY ? FiveYear.YEARS_IN_FOR_BIRTHS : FiveYear.YEARS_IN;
    }

    boolean isOf(Key row) {
      return Choice.word(this).equals(row.get(Dimension.COMPONENT));
    }
  }

  private final Timeline timeline;
  private final Problems problems;
  private final Scope scope;
  private final ByScenario<Map<Component, Rates>> all;
  private final Map<Component, Rates> past;

  Adjustments(Context context) {
    scope = context.scope();
    timeline = scope.timeline();
    problems = context.problems();
    Table table =
        context
            .table(TableKind.ADJUSTMENTS)
            .leavingOutSeriesAfter(scope.lastYear(), TableKind.ADJUSTMENTS.fields(), problems);
    List<String> names = Arrays.stream(Component.values()).map(Choice::word).toList();
    for (Row row : table.rows()) {
      String name = row.key().text(Dimension.COMPONENT);
      if (!names.contains(name)) {
        problems.error(
            row.origin(),
            "the component \"" + name + "\" is unknown; " + Spelling.hint(name, names));
      } else if (Component.FERTILITY.isOf(row.key()) && row.key().sex() == Sex.MALE) {
        problems.error(
            row.origin(),
            "a fertility adjustment goes by the mother; expected the sex to be female or blank");
      }
    }
    int calibrated =
        timeline.calibration().stream().mapToInt(Time::to).reduce(timeline.base(), Math::max);
    Table ofPast =
        table
            .under("")
            .where(
                key -> key.time() != null && !key.time().isYear() && key.time().to() <= calibrated);
    all = scope.choice().read(table, this::byComponent);
    past = byComponent(ofPast);
  }

  private Map<Component, Rates> byComponent(Table table) {
    Map<Component, Rates> factors = new EnumMap<>(Component.class);
    Arrays.stream(Component.values())
        .forEach(
            component ->
                factors.put(
                    component,
                    Rates.of(table.where(component::isOf)).inheriting(scope::enclosing)));
    return factors;
  }

  /**
   * The factors on births by the mother's age. In history, and in a period whose births are {@code
   * calibrated} on, only a row for such a past period applies. A row for all periods does not,
   * since the calibration would cancel it.
   */
  Expr fertility(Key women, Time period, boolean calibrated) {
    return in(Component.FERTILITY, women, FiveYear.MOTHERS, period, calibrated);
  }

  /** The factors on the deaths of each age. In history, only a row for a period applies. */
  Expr mortality(Key cohort, Time period) {
    return in(Component.MORTALITY, cohort, FiveYear.AGES, period, false);
  }

  /**
   * The factors on the migration of each age in this period alone, for a method that carries
   * migration forward and their effect with it.
   */
  Expr migration(Key cohort, Time period) {
    return in(Component.MIGRATION, cohort, FiveYear.AGES, period, false);
  }

  /**
   * The factors on migration for a method that starts afresh in each period. A row stays in force
   * after its period, until another takes its place.
   */
  Expr migrationSoFar(Key cohort, Time period) {
    return all.pick(
        scope.isPlanned(period),
        rows -> {
          Rates factors = requireNonNull(rows.get(Component.MIGRATION));
          return factors.isEmpty()
              ? Expr.ONE
              : schedule(factors, Component.MIGRATION, cohort, FiveYear.AGES)
                  .latest(
                      timeline.periods(timeline.base(), period.to()),
                      Component.MIGRATION.yearsIn());
        });
  }

  private Expr in(
      Component component, Key cohort, List<Age> ages, Time period, boolean calibrated) {
    Function<Map<Component, Rates>, Expr> find =
        rows -> {
          Rates factors = requireNonNull(rows.get(component));
          return factors.isEmpty()
              ? Expr.ONE
              : schedule(factors, component, cohort, ages)
                  .orElse(period, period.from() + component.yearsIn(), Expr.ONE);
        };
    return calibrated || !timeline.isForecast(period)
        ? find.apply(past)
        : all.pick(scope.isPlanned(period), find);
  }

  private Schedule schedule(Rates factors, Component component, Key cohort, List<Age> ages) {
    return factors.schedule(
        cohort.with(Dimension.COMPONENT, Choice.word(component)), ages, problems);
  }
}
