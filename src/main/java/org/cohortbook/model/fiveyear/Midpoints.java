package org.cohortbook.model.fiveyear;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.table.Series;

/** The population of the years of history, of which some lie between two censuses. */
final class Midpoints {
  private static final Topic TOPIC =
      new Topic("Midpoints", "How the population halfway between two censuses is worked out.");

  /** The position of 80-84, the first age group that merges into the open age five years later. */
  private static final int MERGING = FiveYear.AGES.size() - 2;

  private static final Rule CHANGE =
      Quantity.of("cohort's change between censuses", Unit.SHORT_RATE, TOPIC)
          .rule(
              "ln(the cohort in the later census / in the earlier one), by its age in the middle.",
              Rule.OWN);
  private static final Rule BULGE =
      Quantity.of("lasting bulge", Unit.SHORT_RATE, TOPIC)
          .rule(
              "ln(the age / the geometric mean of its neighbors): the smaller of the two censuses'"
                  + " if they agree in sign, and else 0. At most what cohorts' changes could have"
                  + " made, so that a large cohort is not taken for a campus.",
              Rule.OWN);

  private final Calculation calculation;
  private final Commentary commentary;
  private final SetAside special;
  private final boolean followsCohorts;

  Midpoints(Context context, SetAside special) {
    calculation = context.calculation();
    commentary = context.commentary();
    this.special = special;
    followsCohorts = context.settings().get(MigrationMethod.SETTING).followsCohorts();
  }

  /** Each group's people in each year of history. */
  NavigableMap<Integer, Map<Group, Tally>> all(Periods periods, Timeline timeline) {
    NavigableMap<Integer, Map<Group, Tally>> years = new TreeMap<>();
    timeline
        .yearsToBase()
        .forEach(year -> years.put(year, periods.each(group -> population(group, year))));
    return years;
  }

  /** A group's people in a year of history: its census, or else what lies between two. */
  private Tally population(Group group, int year) {
    NavigableSet<Integer> censuses = group.censusYears();
    if (censuses.contains(year)) {
      return Tally.of(calculation, group.census(year));
    }
    int earlier = year - FiveYear.STEP;
    int later = year + FiveYear.STEP;
    boolean byCohort = followsCohorts && censuses.contains(earlier) && censuses.contains(later);
    if (followsCohorts && !byCohort && censuses.contains(earlier)) {
      commentary.check(
          Check.Kind.ASSUMPTION,
          "The censuses of %s and %s are more than ten years apart, so the ages of %s between them are on a straight line, and do not follow cohorts"
              .formatted(earlier, censuses.ceiling(year), group.name()),
          null);
    }
    return group.define(
        group.asCounted(byCohort ? Rules.ALONG_COHORTS : Rules.BETWEEN_CENSUSES),
        Time.of(year),
        sex -> {
          IntFunction<Expr> counted = census -> withoutSpecial(group, census).get(sex);
          Expr between =
              byCohort
                  ? alongCohorts(
                      group.subject(sex, Time.of(year)),
                      counted.apply(earlier),
                      counted.apply(later))
                  : Series.interpolate(censuses, year, counted);
          return between.plus(special.of(group, sex, year));
        });
  }

  private BySex<Expr> withoutSpecial(Group group, int census) {
    return BySex.of(
        sex -> {
          Column people = group.census(census).get(sex);
          Expr aside = special.of(group, sex, census);
          return aside == Expr.ZERO ? people : people.minus(aside).atLeast(Expr.ZERO);
        });
  }

  /**
   * The population halfway between censuses ten years apart. One person is added to each cell and
   * taken off again, so that an empty cell causes no division by 0.
   */
  private Expr alongCohorts(Subject subject, Expr earlier, Expr later) {
    Expr start = earlier.plus(Expr.ONE);
    Expr end = later.plus(Expr.ONE);
    Expr younger = start.rows(0, MERGING - 1);
    Expr older = end.rows(2, MERGING + 1);
    List<String> ages = FiveYear.AGE_LABELS.subList(1, MERGING);
    Column change = calculation.define(CHANGE, subject, ages, older.over(younger).ln());
    Expr below = Expr.stack(change.row(0), change.rows(0, ages.size() - 1));
    Expr above = Expr.stack(change.rows(1, ages.size()), change.row(ages.size() - 1));
    Expr most = below.minus(above).abs().atLeast(change.abs()).over(2);
    Expr shared =
        bulge(start).atMost(bulge(end)).atLeast(bulge(start).atLeast(bulge(end)).atMost(Expr.ZERO));
    Column lasting =
        calculation.define(BULGE, subject, ages, shared.atMost(most).atLeast(most.negated()));
    Expr children = end.row(1).times(start.row(0).over(end.row(2)).sqrt());
    return Expr.stack(
        Expr.stack(children, younger.times(older).sqrt().times(lasting.exp()))
            .minus(Expr.ONE)
            .atLeast(Expr.ZERO),
        earlier.toward(later, 1, 2).rows(MERGING, MERGING + 2));
  }

  /** The logarithm of each age from 5-9 to 75-79 over the geometric mean of its neighbors. */
  private static Expr bulge(Expr people) {
    return people
        .rows(1, MERGING)
        .over(people.rows(0, MERGING - 1).times(people.rows(2, MERGING + 1)).sqrt())
        .ln();
  }
}
