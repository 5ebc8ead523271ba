package org.cohortbook.model.housing;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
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
import org.cohortbook.table.Table;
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
  private static final Rule OF_KINDS =
      RATE.rule("Headship of all kinds", "The sum over the kinds of household.", Rule.OWN);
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

  /** Matches the names of a kind that mean all households. */
  private static final Pattern ALL =
      Pattern.compile("|(all|any|total)( (households|kinds))?|households");

  /** From this age on, a missing rate is probably a mistake, and gets a note. */
  private static final int ADULT = 25;

  private final Scope scope;
  private final Calculation calculation;
  private final Problems problems;
  private final Commentary commentary;
  private final Rates given;

  /** The kind of household that these rates are for; null for all. */
  private final @Nullable String kind;

  private final Map<String, Headship> kinds = new LinkedHashMap<>();
  private final Map<Key, Schedule> schedules = new HashMap<>();
  private final Map<Subject, Column> columns = new HashMap<>();
  private @Nullable Column national;

  Headship(Context context) {
    this(context, null);
    context.table(TableKind.HEADSHIP).names(Dimension.KIND).stream()
        .filter(name -> !ALL.matcher(name).matches())
        .forEach(name -> kinds.put(name, new Headship(context, name)));
    if (kinds.size() == 1 && given.isEmpty()) {
      problems.note(
          given.table().origin(),
          "the only kind, %s, is taken for all households. Add the other kinds, or rows with a blank kind for all"
              .formatted(Spelling.some(kinds.keySet())));
    }
  }

  private Headship(Context context, @Nullable String kind) {
    scope = context.scope();
    calculation = context.calculation();
    problems = context.problems();
    commentary = context.commentary();
    this.kind = kind;
    Table rows =
        context
            .table(TableKind.HEADSHIP)
            .where(
                key ->
                    kind == null
                        ? ALL.matcher(key.text(Dimension.KIND)).matches()
                        : kind.equals(key.get(Dimension.KIND)));
    given =
        Rates.of(
                rows.names(Dimension.KIND).isEmpty()
                    ? rows
                    : rows.withRows(
                        rows.rows().stream()
                            .map(row -> row.withKey(row.key().with(Dimension.KIND, null)))
                            .toList()))
            .inheriting(scope::enclosing);
  }

  private boolean covers(String area) {
    return given.names(given.owner(area));
  }

  /** The kinds of household that an area has rates for, with those rates. */
  Map<String, Headship> kinds(String area) {
    Map<String, Headship> covering = new LinkedHashMap<>(kinds);
    covering.values().removeIf(rates -> !rates.covers(area));
    return covering;
  }

  /** Whether rows for all households apply in an area. Its kinds are then only some of them. */
  boolean hasOtherKinds(String area) {
    return covers(area);
  }

  /** The rates by age. Strata and years with the same rates share a column. */
  Column of(Key stratum, int year) {
    String area = stratum.text(Dimension.AREA);
    if (!covers(area)) {
      Collection<Headship> parts = kinds(area).values();
      return parts.isEmpty()
          ? national()
          : columns.computeIfAbsent(
              scope.subject(stratum).part("all kinds").in(year),
              subject ->
                  calculation.define(
                      OF_KINDS,
                      subject,
                      scope.labels(),
                      Expr.sumOf(parts, part -> part.of(stratum, year))));
    }
    String owner = given.owner(area);
    Key key = Key.of(owner, stratum.group(), stratum.sex());
    Schedule schedule = schedules.computeIfAbsent(key, this::read);
    Time period =
        year > scope.timeline().first()
            ? scope.timeline().before(year)
            : scope.timeline().after(year);
    return columns.computeIfAbsent(
        scope.subject(key).part(kind).during(schedule.isConstant() ? null : Time.of(year)),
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
    if (!lacking.isEmpty() && !schedule.isEmpty() && kind == null) {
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
