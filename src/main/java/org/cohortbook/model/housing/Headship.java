package org.cohortbook.model.housing;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Rates;
import org.cohortbook.table.Schedule;
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/** Householders for each person in households: as given, or else the nation's. */
final class Headship {
  private static final Quantity RATE =
      Quantity.of("headship rate", Unit.SHORT_RATE, Topics.HOUSEHOLD_WORKINGS);
  private static final Rule GIVEN =
      RATE.rule(
          "Headship as given",
          "Linear between the years given. Ages without a rate head no household.",
          Rule.OWN);
  private static final Rule NATIONAL =
      RATE.rule(
          "National headship",
          "Householders / residents of that age in the United States.",
          "US Census Bureau, 2018 American Community Survey");

  private static final AgeSteps US_2018 =
      new AgeSteps(
          Map.of(
              0, 0.0, 15, 0.102, 25, 0.405, 35, 0.501, 45, 0.534, 55, 0.557, 60, 0.572, 65, 0.598,
              75, 0.621, 85, 0.619));

  /** From this age on, a missing rate is taken for a slip. */
  private static final int ADULT = 25;

  private final Scope scope;
  private final Calculation calculation;
  private final Problems problems;
  private final Commentary commentary;
  private final Rates given;
  private final Map<Key, Schedule> schedules = new HashMap<>();
  private final Map<Subject, Column> columns = new HashMap<>();
  private @Nullable Column national;

  Headship(Context context) {
    scope = context.scope();
    calculation = context.calculation();
    problems = context.problems();
    commentary = context.commentary();
    given = Rates.of(context.table(TableKind.HEADSHIP)).inheriting(scope::enclosing);
  }

  /** The rates by age. Strata and years with the same rates share a column. */
  Column of(Key stratum, int year) {
    String owner = given.owner(stratum.text(Dimension.AREA));
    if (!given.names(owner)) {
      return national();
    }
    Key key = Key.of(owner, stratum.group(), stratum.sex());
    Schedule schedule = schedules.computeIfAbsent(key, this::read);
    Time period =
        year > scope.timeline().first()
            ? scope.timeline().before(year)
            : scope.timeline().after(year);
    return columns.computeIfAbsent(
        scope.subject(key).during(schedule.isConstant() ? null : Time.of(year)),
        subject ->
            calculation.define(
                GIVEN, subject, scope.labels(), schedule.requireMentioned(period, year, problems)));
  }

  private Schedule read(Key key) {
    Schedule schedule =
        given.averaged(
            key.group() == null && scope.groups().size() == 1
                ? key.with(Dimension.GROUP, scope.groups().get(0))
                : key,
            scope.ages(),
            problems);
    List<Age> lacking =
        IntStream.range(0, scope.ages().size())
            .filter(age -> scope.ages().get(age).from() >= ADULT && !schedule.mentions(age))
            .mapToObj(scope.ages()::get)
            .toList();
    if (!lacking.isEmpty() && !schedule.isEmpty()) {
      problems.note(
          given.table().origin(),
          "no rate is given for age "
              + Spelling.some(lacking)
              + ", so no one of that age heads a household");
    }
    return schedule;
  }

  private Column national() {
    if (national == null) {
      national =
          calculation.define(
              NATIONAL,
              Subject.ALL.area("United States"),
              scope.labels(),
              US_2018.column(scope.ages()));
      commentary.check(
          Check.Kind.ASSUMPTION,
          "No headship is given, so households follow the national rates of 2018 by age (American"
              + " Community Survey)",
          national.cell(0));
    }
    return national;
  }
}
