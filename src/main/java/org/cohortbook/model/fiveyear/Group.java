package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Origin;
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
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/** The inputs of one group, as columns. Building one reports all that is missing from them. */
final class Group {
  private final Calculation calculation;
  private final String area;
  private final String name;
  private final GroupRates rates;
  private final NavigableMap<Integer, BySex<Column>> censuses = new TreeMap<>();

  /** The groups of a run's one area. */
  static List<Group> of(Context context) {
    Counts population = new Counts(context.table(TableKind.POPULATION));
    List<String> names = context.scope().groups();
    List<GroupRates> rates = GroupRates.of(context);
    return IntStream.range(0, names.size())
        .mapToObj(i -> new Group(context, names.get(i), population, rates.get(i)))
        .toList();
  }

  private Group(Context context, String name, Counts population, GroupRates rates) {
    calculation = context.calculation();
    area = context.scope().area();
    this.name = name;
    this.rates = rates;
    Timeline timeline = context.scope().timeline();
    Map<Key, Origin> emptyCells = context.table(TableKind.POPULATION).vacancies();
    for (int year = timeline.first(); year <= timeline.base(); year += FiveYear.STEP) {
      Time time = Time.of(year);
      boolean counted = Sex.BOTH.stream().anyMatch(sex -> population.has(key(sex).at(time)));
      boolean awaited =
          emptyCells.containsKey(Key.of(null, name, Sex.MALE).at(time).aged(FiveYear.AGES.get(0)));
      if (counted || awaited || year == timeline.first() || year == timeline.base()) {
        Function<Sex, Expr> people =
            sex -> population.column(key(sex).at(time), FiveYear.AGES, context.problems());
        censuses.put(year, defineBySex(Rules.CENSUS, time, people.andThen(Expr::given)));
      }
    }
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

  /** Life expectancy in the life tables, if any survival rate comes from them. */
  Optional<TableExpectancy> tableExpectancy(Sex sex) {
    return rates.tableExpectancy(sex);
  }

  Column birthRate(Time period) {
    return rates.births(period);
  }
}
