package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.TableExpectancy;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Counts;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Rates;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/** The inputs of one group, as columns. Building one reports all that is missing from them. */
final class Group {
  private static final List<String> COMPONENTS = List.of("fertility", "mortality", "migration");

  /** The area's tables, indexed once for all its groups. */
  record Sources(
      Counts population, Map<String, Rates> adjustments, Map<String, Rates> pastAdjustments) {
    static Sources of(Context context) {
      Table adjustments = context.table(TableKind.ADJUSTMENTS);
      for (Row row :
          adjustments.where(key -> !COMPONENTS.contains(key.text(Dimension.COMPONENT))).rows()) {
        String name = row.key().text(Dimension.COMPONENT);
        context
            .problems()
            .error(
                row.origin(),
                "the component \"" + name + "\" is unknown; " + Spelling.hint(name, COMPONENTS));
      }
      Table ofFertility =
          adjustments.where(key -> "fertility".equals(key.get(Dimension.COMPONENT)));
      for (Row row : ofFertility.where(key -> key.sex() == Sex.MALE).rows()) {
        context
            .problems()
            .error(
                row.origin(),
                "a fertility adjustment goes by the mother; expected the sex to be female or"
                    + " blank");
      }
      Timeline timeline = context.scope().timeline();
      int fitted =
          timeline.calibration().stream().mapToInt(Time::to).reduce(timeline.base(), Math::max);
      Table past =
          adjustments.where(
              key -> key.time() != null && !key.time().isYear() && key.time().to() <= fitted);
      Table fertility = context.table(TableKind.FERTILITY);
      Age mothers = new Age(10, 49);
      List<Age> outside = fertility.ages().stream().filter(age -> !mothers.contains(age)).toList();
      if (!outside.isEmpty()) {
        context
            .problems()
            .note(
                fertility.origin(),
                "the five-year model has births at ages 10-49 only, so it leaves out all or part of"
                    + " "
                    + Spelling.some(outside));
      }
      return new Sources(
          new Counts(context.table(TableKind.POPULATION)),
          byComponent(adjustments),
          byComponent(past));
    }

    private static Map<String, Rates> byComponent(Table rows) {
      Map<String, Rates> rates = new HashMap<>();
      COMPONENTS.forEach(
          name ->
              rates.put(
                  name, Rates.of(rows.where(key -> name.equals(key.get(Dimension.COMPONENT))))));
      return rates;
    }
  }

  private final Context context;
  private final Scope scope;
  private final String name;
  private final Sources sources;
  private final GroupRates rates;
  private final NavigableMap<Integer, BySex<Column>> censuses = new TreeMap<>();

  Group(Context context, String name, Sources sources, GroupRates rates) {
    this.context = context;
    scope = context.scope();
    this.name = name;
    this.sources = sources;
    readCensuses();
    this.rates = rates;
  }

  private void readCensuses() {
    Timeline timeline = scope.timeline();
    for (int year = timeline.first(); year <= timeline.base(); year += FiveYear.STEP) {
      Time time = Time.of(year);
      boolean counted =
          Sex.BOTH.stream().anyMatch(sex -> sources.population().has(key(sex).at(time)));
      boolean awaited =
          context
              .table(TableKind.POPULATION)
              .vacancies()
              .containsKey(Key.of(null, name, Sex.MALE).at(time).aged(FiveYear.AGES.get(0)));
      if (counted || awaited || year == timeline.first() || year == timeline.base()) {
        Function<Sex, Expr> people =
            sex ->
                sources.population().column(key(sex).at(time), FiveYear.AGES, context.problems());
        censuses.put(year, defineBySex(Rules.CENSUS, time, people.andThen(Expr::given)));
      }
    }
  }

  String name() {
    return name;
  }

  Key key(@Nullable Sex sex) {
    return Key.of(scope.area(), name, sex);
  }

  Subject subject(Time time) {
    return Subject.ALL.group(name).during(time);
  }

  Subject subject(Sex sex, Time time) {
    return subject(time).sex(sex);
  }

  /** The censuses, by year. */
  NavigableMap<Integer, BySex<Column>> censuses() {
    return censuses;
  }

  /** Defines a column of ages for each sex. */
  BySex<Column> defineBySex(Rule rule, Time time, Function<Sex, Expr> byAge) {
    return BySex.of(
        sex ->
            context
                .calculation()
                .define(rule, subject(sex, time), scope.labels(), byAge.apply(sex)));
  }

  /** As {@link #defineBySex}, with the totals. */
  Tally define(Rule rule, Time time, Function<Sex, Expr> byAge) {
    return Tally.of(context.calculation(), defineBySex(rule, time, byAge));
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

  /** The adjustment of a component at each of the ages; 1 where there is none. */
  Expr adjustment(String component, Sex sex, List<Age> ages, Time period) {
    return adjustment(component, sex, ages, period, false);
  }

  /**
   * The same, for a period that may be {@code fitted} to reported events. There and in history,
   * only a row for a period of that past applies. A standing row would be cancelled by the
   * calibration, or by the migration that history leaves as a residual.
   */
  Expr adjustment(String component, Sex sex, List<Age> ages, Time period, boolean fitted) {
    boolean past = fitted || !scope.timeline().isForecast(period);
    Rates factors =
        requireNonNull((past ? sources.pastAdjustments() : sources.adjustments()).get(component));
    if (factors.isEmpty()) {
      return Expr.ONE;
    }
    int year = period.from() + (component.equals("fertility") ? 3 : 2);
    return factors
        .schedule(key(sex).with(Dimension.COMPONENT, component), ages, context.problems())
        .orElse(period, year, Expr.ONE);
  }

  /**
   * Migration with the adjustments of this period and of earlier ones, which stay in force as they
   * do when it is carried.
   */
  Expr adjustedSoFar(Expr migration, Sex sex, Time period) {
    return scope.timeline().periods(scope.baseYear(), period.to()).stream()
        .map(past -> adjustment("migration", sex, FiveYear.AGES, past))
        .reduce(migration, Expr::times);
  }
}
