package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Context;
import org.cohortbook.model.cohort.TableExpectancy;
import org.cohortbook.table.Counts;
import org.cohortbook.table.Key;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/** The inputs of one group, as columns. Creating one reports any input that is missing. */
final class Group {
  private final Calculation calculation;
  private final String area;
  private final String name;
  private final GroupRates rates;
  private final boolean isHeld;
  private final NavigableMap<Integer, BySex<Column>> censuses = new TreeMap<>();

  /** The groups of an area, with the counts of its population table. */
  static List<Group> of(Context context) {
    Table table = context.table(TableKind.POPULATION);
    Counts population = new Counts(table);
    Timeline timeline = context.scope().timeline();
    List<Group> groups = uncounted(context);
    for (Group group : groups) {
      for (int year : timeline.yearsToBase()) {
        Time time = Time.of(year);
        boolean counted =
            Sex.BOTH.stream().anyMatch(sex -> population.has(group.key(sex).at(time)));
        boolean awaited =
            !group.isHeld
                && table
                    .vacancies()
                    .containsKey(
                        Key.of(null, group.name, Sex.MALE).at(time).aged(FiveYear.AGES.get(0)));
        if (counted || awaited || year == timeline.first() || year == timeline.base()) {
          group.count(
              group.asCounted(Rules.CENSUS),
              year,
              sex ->
                  population
                      .column(group.key(sex).at(time), FiveYear.AGES, context.problems())
                      .given());
        }
      }
    }
    return groups;
  }

  /** The groups of an area, with no {@linkplain #count counts} yet. */
  static List<Group> uncounted(Context context) {
    List<String> names = context.scope().groups();
    List<GroupRates> rates = GroupRates.of(context);
    return IntStream.range(0, names.size())
        .mapToObj(i -> new Group(context, names.get(i), rates.get(i)))
        .toList();
  }

  private Group(Context context, String name, GroupRates rates) {
    calculation = context.calculation();
    area = context.scope().area();
    this.name = name;
    this.rates = rates;
    isHeld = context.scope().holder(area) != null;
  }

  /** Defines the people of a year as a census. */
  void count(Rule rule, int year, Function<Sex, Expr> people) {
    censuses.put(year, defineBySex(rule, Time.of(year), people));
  }

  /**
   * The rule for a population of history as counted. In an area that is held to a parent, that
   * column goes on the sheet Counts, since the group's sheet shows it after scaling.
   */
  Rule asCounted(Rule rule) {
    return isHeld
        ? WithinParent.AS_COUNTED.rule(rule.title(), rule.statement(), rule.source())
        : rule;
  }

  String name() {
    return name;
  }

  Key key(@Nullable Sex sex) {
    return Key.of(area, name, sex);
  }

  Subject subject(Time time) {
    return Subject.ALL.group(name).during(time);
  }

  Subject subject(Sex sex, Time time) {
    return subject(time).sex(sex);
  }

  NavigableSet<Integer> censusYears() {
    return censuses.navigableKeySet();
  }

  BySex<Column> census(int year) {
    return requireNonNull(censuses.get(year));
  }

  /** Defines a column of ages for each sex. */
  BySex<Column> defineBySex(Rule rule, Time time, Function<Sex, Expr> byAge) {
    return BySex.of(
        sex -> calculation.define(rule, subject(sex, time), FiveYear.AGE_LABELS, byAge.apply(sex)));
  }

  /** As {@link #defineBySex}, with the totals. */
  Tally define(Rule rule, Time time, Function<Sex, Expr> byAge) {
    return Tally.of(calculation, defineBySex(rule, time, byAge));
  }

  BySex<Column> survival(Time period) {
    return rates.survival(period);
  }

  /** Those of the people who survive a period at its rates, by their age at the start. */
  Expr survivors(Tally people, Sex sex, Time period) {
    return people.get(sex).times(survival(period).get(sex).rows(1, FiveYear.LEAVING.size()));
  }

  /** Life expectancy in the life tables, if any survival rate comes from them. */
  Optional<TableExpectancy> tableExpectancy(Sex sex) {
    return rates.tableExpectancy(sex);
  }

  Column birthRate(Time period) {
    return rates.births(period);
  }
}
