package org.cohortbook.model.estimates;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Unit;
import org.cohortbook.csv.Listing;
import org.cohortbook.demography.PercentErrors;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.Cohorts;
import org.cohortbook.projection.GroupState;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Settings;

/**
 * The paper's tests of a set of estimates: orthodoxy, reasonableness, and the weight of the rake.
 */
final class Review {
  private final Context context;
  private final Scope scope;

  Review(Context context) {
    this.context = context;
    scope = context.scope();
  }

  /**
   * Lists, by age, how much raking changed the cohorts and how much the components did, as the
   * paper's Appendix D does.
   */
  void compareRake(int year, List<Expr> start, List<Expr> unraked, List<Expr> raked) {
    int size = scope.ages().size();
    double[] before =
        Expr.stack(
                start.stream().map(cohort -> Expr.stack(Expr.ZERO, Cohorts.aged(cohort))).toList())
            .values();
    double[] between = Expr.stack(unraked).values();
    double[] after = Expr.stack(raked).values();
    Listing listing =
        context
            .commentary()
            .shownListing(
                "rake-effect", "period,age,components_percent,rake_percent,rake_larger_percent");
    for (int row = 0; row < size; row++) {
      // Age 0 has no cohort to have changed from, so the first row is the mean of all ages.
      int age = row;
      int[] cells =
          IntStream.range(0, before.length)
              .filter(i -> (age == 0 || i % size == age) && before[i] > 0 && between[i] > 0)
              .toArray();
      IntToDoubleFunction components = i -> Math.abs(PercentErrors.of(between[i], before[i]));
      IntToDoubleFunction rake = i -> Math.abs(PercentErrors.of(after[i], between[i]));
      if (cells.length > 0) {
        listing.add(
            Time.yearTo(year),
            age == 0 ? "all" : scope.labels().get(age),
            mean(cells, components),
            mean(cells, rake),
            mean(cells, i -> rake.applyAsDouble(i) > components.applyAsDouble(i) ? 100 : 0));
      }
    }
  }

  private static double mean(int[] cells, IntToDoubleFunction value) {
    return Arrays.stream(cells).mapToDouble(value).average().orElseThrow();
  }

  void check(List<Trajectory> areas) {
    Commentary commentary = context.commentary();
    double[] cells =
        areas.stream()
            .flatMap(area -> area.states().stream())
            .flatMap(List::stream)
            .flatMap(state -> state.population().both().stream())
            .flatMapToDouble(people -> Arrays.stream(people.ages().values()))
            .toArray();
    long negative = Arrays.stream(cells).filter(cell -> cell < 0).count();
    long fractional = Arrays.stream(cells).filter(cell -> cell != Math.rint(cell)).count();
    commentary.check(
        negative + fractional == 0 ? Check.Kind.PASSED : Check.Kind.ORTHODOXY,
        "Orthodoxy: of %s estimates, %s are negative and %s are not whole persons"
            .formatted(cells.length, negative, fractional),
        null);
    int before = commentary.checks().size();
    areas.forEach(this::checkChange);
    if (commentary.checks().size() == before) {
      commentary.check(
          Check.Kind.PASSED,
          "Reasonableness: no area's total changes by more than change_limit in a year, or"
              + " census_change_limit a year since the base",
          null);
    }
  }

  private void checkChange(Trajectory area) {
    double[] totals =
        area.states().stream()
            .mapToDouble(states -> Expr.sumOf(states, GroupState::total).value())
            .toArray();
    Settings settings = context.settings();
    for (int i = 1; i < totals.length; i++) {
      flag(
          area.area(),
          totals,
          i - 1,
          i,
          settings.get(EstimatesModel.CHANGE_LIMIT).value(),
          Check.Kind.YEAR_TO_YEAR);
      flag(
          area.area(),
          totals,
          0,
          i,
          i * settings.get(EstimatesModel.CENSUS_CHANGE_LIMIT).value(),
          Check.Kind.SINCE_THE_CENSUS);
    }
  }

  private void flag(String area, double[] totals, int from, int to, double limit, Check.Kind kind) {
    if (Math.abs(totals[to] - totals[from]) > limit * totals[from]) {
      IntFunction<String> total =
          i -> Unit.PERSONS.show(totals[i]) + " in " + (scope.baseYear() + i);
      context
          .commentary()
          .check(
              kind,
              "Reasonableness: %s goes from %s to %s, a change of more than %s%%"
                  .formatted(
                      area, total.apply(from), total.apply(to), Unit.PLAIN.show(100 * limit)),
              null);
    }
  }
}
