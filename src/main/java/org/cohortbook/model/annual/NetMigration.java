package org.cohortbook.model.annual;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.Scope;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Rates;
import org.cohortbook.table.Schedule;
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/** Net migration rates: given, or derived from two censuses. */
final class NetMigration {
  private static final String SOURCE = AnnualModel.SOURCE + ", Migration Rates";
  private static final Quantity RATE =
      Quantity.of(
          "net migration rate",
          Unit.RATE,
          new Topic("Migration rates", "Net migration as a rate, age by age."));
  private static final Rule GIVEN =
      RATE.rule(
          "Migration as given",
          "The rate of the age reached, for the year reached. An unreasonable rate of a small area"
              + " is replaced by a value; see Replaced rates.",
          SOURCE);
  private static final Rule RESIDUAL =
      RATE.rule(
          "Migration as a residual",
          "Fitted: the yearly rate that turns the survivors of the earlier census into the later"
              + " one, pooled over the cohorts that passed through the age, with unreasonable rates"
              + " replaced.",
          SOURCE);
  private static final Rule GROWTH =
      Quantity.of("migration multiplier", Unit.RATE, Topic.NONE)
          .rule(
              "1 + the net migration rate x any scenario factor + any migration_shift / 1000; at"
                  + " least 0.",
              SOURCE);

  private final Scope scope;
  private final Calculation calculation;
  private final Problems problems;
  private final Commentary commentary;
  private final Censuses censuses;
  private final Rates given;
  private final @Nullable Residuals residuals;
  private final SmallAreas smallAreas;
  private final Map<Key, Exposure> exposures = new HashMap<>();
  private final Map<Key, IntFunction<Column>> rates = new HashMap<>();
  private final Map<Subject, Map<Column, Column>> multipliers = new HashMap<>();

  /** {@code residuals} is null where the rates are given. */
  NetMigration(Context context, Censuses censuses, @Nullable Residuals residuals) {
    scope = context.scope();
    calculation = context.calculation();
    problems = context.problems();
    commentary = context.commentary();
    this.censuses = censuses;
    given = Rates.of(context.table(TableKind.MIGRATION)).inheriting(scope.geography()::parent);
    this.residuals = residuals;
    smallAreas = new SmallAreas(context, "migration", this::exposures);
    if (residuals != null) {
      given.table().noteUnused("migration is set to residual", problems);
    } else {
      context
          .table(TableKind.VITAL_EVENTS)
          .noteUnused("the annual model needs them only with migration = residual", problems);
    }
    if (residuals == null
        && given.isEmpty()
        && !context.tables().has(TableKind.INTERNATIONAL_MIGRATION)) {
      problems.note("There is no migration table, so no one moves");
    }
  }

  /** The factor that migration applies to the survivors, by year reached. */
  IntFunction<Expr> multiplier(String area, String group, Sex sex, Scenario under) {
    Subject scenario = scope.subject(under.name());
    Expr factor = under.migration();
    Expr shift = under.shifted(Expr.ONE, 1);
    if (residuals == null && given.isEmpty()) {
      return year ->
          shift.value() == 0
              ? Expr.ONE
              : Expr.byRow(scope.ages().size(), age -> Expr.ONE.plus(shift));
    }
    String owner = residuals != null ? area : given.owner(area);
    IntFunction<Column> ratesByYear =
        rates.computeIfAbsent(
            Key.of(owner, group, sex), key -> build(key, owner, scope.subject(owner, group, sex)));
    Map<Column, Column> known = multipliers.computeIfAbsent(scenario, absent -> new HashMap<>());
    return year ->
        known.computeIfAbsent(
            ratesByYear.apply(year),
            rate -> {
              Expr growth = Expr.ONE.plus(rate.times(factor)).plus(shift);
              // A rate is at least -1, so only a scenario can take the multiplier below 0.
              Column column =
                  calculation.define(
                      GROWTH,
                      rate.subject().scenario(scenario.scenario()),
                      scope.labels(),
                      under.equals(Scenario.BASELINE) ? growth : growth.atLeast(Expr.ZERO));
              commentary.checkLeft(column, growth, "everyone leaves, so it stops at 0");
              return column;
            });
  }

  private IntFunction<Column> build(Key key, String owner, Subject subject) {
    SmallAreaMethod method = smallAreas.method(owner, residuals != null);
    if (residuals != null) {
      Exposure exposure = exposures(key);
      double[] values = exposure.rates(0, scope.ages().size(), replacements(key, method));
      List<Expr> inputs =
          Stream.of(residuals.first(), scope.baseYear())
              .map(
                  year ->
                      censuses.counted(
                          owner, requireNonNull(subject.group()), requireNonNull(key.sex()), year))
              .toList();
      Column column =
          calculation.define(RESIDUAL, subject, scope.labels(), Expr.fitted(inputs, values));
      return year -> column;
    }
    Schedule schedule = given.schedule(key, scope.ages(), problems);
    return new YearlyRates(
        schedule.isConstant(),
        (year, shown) -> {
          Map<Integer, Double> replaced = replacements(key.at(shown), method);
          return calculation.define(
              GIVEN,
              subject.during(shown),
              scope.labels(),
              SmallAreas.patch(
                  schedule.yearly(year, scope.baseYear(), true, problems), replaced, 0));
        });
  }

  private Map<Integer, Double> replacements(Key key, SmallAreaMethod method) {
    return method == SmallAreaMethod.OFF ? Map.of() : smallAreas.migration(key, method);
  }

  private Exposure exposures(Key key) {
    String area = key.text(Dimension.AREA);
    if (!exposures.containsKey(key) && residuals != null) {
      exposures.putAll(residuals.of(area));
    } else if (!exposures.containsKey(key)) {
      int year = key.time() == null ? scope.baseYear() + 1 : key.time().to();
      Expr rate =
          given
              .schedule(key.at(null), scope.ages(), problems)
              .require(Time.yearTo(year), year, problems);
      exposures.put(
          key,
          Exposure.of(
              calculation.fixed(
                  "a screened migration rate", Expr.byRow(scope.ages().size(), rate::row)),
              censuses
                  .fixedOrdinary(
                      area, key.text(Dimension.GROUP), requireNonNull(key.sex()), scope.baseYear())
                  .values()));
    }
    return requireNonNull(exposures.get(key));
  }
}
