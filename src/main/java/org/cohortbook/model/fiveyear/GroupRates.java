package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.stream.Stream;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.LifeTable;
import org.cohortbook.model.cohort.TableExpectancy;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Key;
import org.cohortbook.table.Precedence;
import org.cohortbook.table.Rates;
import org.cohortbook.table.Schedule;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/**
 * The survival and birth rates of one group in each period. Creating them reports any rate that is
 * missing.
 */
final class GroupRates {
  /** The area's tables, indexed once for all its groups. */
  private record Sources(Rates survival, Precedence lifeTables, Rates fertility) {
    Sources(Context context) {
      this(
          Rates.of(context.table(TableKind.SURVIVAL)).inheriting(context.scope()::enclosing),
          LifeTable.index(context.table(TableKind.LIFE_TABLES), context.scope()::enclosing),
          Rates.fertility(context.table(TableKind.FERTILITY), 1000)
              .inheriting(context.scope()::enclosing));
    }
  }

  private final Map<Time, BySex<Column>> survival = new HashMap<>();
  private final Map<Sex, TableExpectancy> expectancies = new EnumMap<>(Sex.class);
  private final Map<Time, Column> births = new HashMap<>();

  /**
   * The rates of each group of an area. Most areas of a large run have the same national rates. In
   * a run without formulas, those areas share one reading of the rates, and each gets a copy of its
   * checks and notes.
   */
  static List<GroupRates> of(Context context) {
    List<Table> tables =
        Stream.of(TableKind.SURVIVAL, TableKind.LIFE_TABLES, TableKind.FERTILITY)
            .map(context::table)
            .filter(table -> !table.isEmpty())
            .toList();
    if (!context.calculation().isPlain()
        || tables.stream().anyMatch(table -> !table.areas().isEmpty())) {
      return read(context);
    }
    record Shared(List<GroupRates> rates, Context branch) {}
    Scope scope = context.scope();
    Shared shared =
        (Shared)
            context
                .tables()
                .amongAreas(
                    List.of(
                        tables,
                        scope.timeline(),
                        scope.groups(),
                        context.settings().get(Method.SETTING)),
                    () -> {
                      Context apart = context.branch().about(null);
                      return new Shared(read(apart), apart);
                    });
    if (shared.branch().problems().hasErrors()) {
      // Errors name their area, so read the rates again for this one.
      return read(context);
    }
    context.join(shared.branch());
    return shared.rates();
  }

  private static List<GroupRates> read(Context context) {
    Sources sources = new Sources(context);
    Table fertility = context.table(TableKind.FERTILITY);
    List<Age> outside =
        fertility.ages().stream().filter(age -> !new Age(10, 49).contains(age)).toList();
    if (!outside.isEmpty()) {
      context
          .problems()
          .note(
              fertility.origin(),
              "the five-year model has births at ages 10-49 only, so it leaves out all or part of "
                  + Spelling.some(outside));
    }
    return context.scope().groups().stream()
        .map(name -> new GroupRates(context, sources, name))
        .toList();
  }

  private GroupRates(Context context, Sources sources, String name) {
    LifeTableSurvival fromLifeTables = new LifeTableSurvival(context);
    BySex<Map<Time, Column>> rates =
        BySex.of(sex -> readSurvival(context, sources, name, sex, fromLifeTables));
    Schedule fertility =
        sources
            .fertility()
            .averaged(
                Key.of(context.scope().area(), name, null), FiveYear.MOTHERS, context.problems());
    for (Time period : context.scope().timeline().periods()) {
      survival.put(period, rates.map(byPeriod -> requireNonNull(byPeriod.get(period))));
      Expr rate =
          fertility.requireMentioned(
              period, period.from() + FiveYear.YEARS_IN_FOR_BIRTHS, context.problems());
      births.put(
          period,
          context
              .calculation()
              .define(
                  Rules.BIRTH_RATE,
                  Subject.ALL.group(name).during(period),
                  FiveYear.MOTHER_LABELS,
                  rate));
    }
  }

  private Map<Time, Column> readSurvival(
      Context context, Sources sources, String name, Sex sex, LifeTableSurvival fromLifeTables) {

    Key key = Key.of(context.scope().area(), name, sex);
    Subject subject = Subject.ALL.group(name).sex(sex);
    Schedule given = sources.survival().schedule(key, FiveYear.LEAVING, context.problems());
    NavigableMap<Integer, LifeTable> lifeTables =
        LifeTable.byYear(sources.lifeTables(), key, subject, context);
    Map<Time, Column> columns = new HashMap<>();
    boolean tablesUsed = false;
    for (Time period : context.scope().timeline().periods()) {
      int year = period.from() + FiveYear.YEARS_IN;
      Expr rates;
      if (lifeTables.isEmpty()) {
        rates = given.require(period, year, context.problems());
      } else {
        List<Expr> rows = new ArrayList<>();
        for (int i = 0; i < FiveYear.LEAVING.size(); i++) {
          Age age = FiveYear.LEAVING.get(i);
          Expr givenRate = given.find(i, period, year);
          tablesUsed |= givenRate == null;
          rows.add(
              givenRate != null
                  ? givenRate
                  : LifeTable.interpolate(
                      lifeTables, year, table -> fromLifeTables.rate(table, age)));
        }
        rates = Expr.stack(rows);
      }
      columns.put(
          period,
          context
              .calculation()
              .define(Rules.SURVIVAL, subject.during(period), FiveYear.LEAVING_LABELS, rates));
    }
    if (tablesUsed) {
      expectancies.put(sex, new TableExpectancy(context, lifeTables));
    }
    return columns;
  }

  BySex<Column> survival(Time period) {
    return requireNonNull(survival.get(period));
  }

  Optional<TableExpectancy> tableExpectancy(Sex sex) {
    return Optional.ofNullable(expectancies.get(sex));
  }

  Column births(Time period) {
    return requireNonNull(births.get(period));
  }
}
