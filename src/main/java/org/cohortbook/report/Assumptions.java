package org.cohortbook.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Scenario;
import org.cohortbook.portrait.Portrait;
import org.cohortbook.run.Run;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Series;
import org.cohortbook.table.Setting;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/**
 * What the planner has imposed on a run, in plain words. Rows for years, areas or scenarios that
 * the run does not cover are left out.
 */
final class Assumptions {
  private static final int MOST_YEARS = 6;

  private final Run run;
  private final Tables tables;
  private final int base;
  private final int last;

  Assumptions(Run run, Portrait place) {
    this.run = run;
    tables = run.tables();
    base = place.baseYear();
    last = place.modelYears().get(place.modelYears().size() - 1);
  }

  /** The rest of a sentence that starts with the scenario's name. */
  String ofScenario(String name) {
    Scenario scenario = run.scenario(name);
    double shift = scenario.shifted(Expr.of(1000), 1).value();
    List<String> changes = new ArrayList<>();
    if (shift != 0) {
      changes.add(
          "%s %s net migrants a year for each 1,000 residents"
              .formatted(Unit.PLAIN.show(Math.abs(shift)), shift > 0 ? "more" : "fewer"));
    }
    double migration = scenario.migration().value();
    if (migration != 1) {
      changes.add(
          migration == 0
              ? "no trend of net migration"
              : Unit.PLAIN.show(migration) + " times the trend of net migration");
    }
    BiConsumer<String, Expr> factor =
        (what, value) -> {
          if (value.value() != 1) {
            changes.add(what + " " + Words.factor(value.value()));
          }
        };
    factor.accept("birth rates", scenario.fertility());
    factor.accept("death rates", scenario.mortality());
    factor.accept("jobs", tables.has(TableKind.LABOR_MARKET) ? scenario.jobs() : Expr.ONE);
    if (tables.all().stream()
        .anyMatch(
            table ->
                table.kind() != TableKind.SCENARIOS
                    && table.names(Dimension.SCENARIO).contains(name))) {
      changes.add("assumptions of its own, which are listed under Method");
    }
    return (changes.isEmpty() ? "changes no rate" : "has " + Words.list(changes))
        + (scenario.basis() == null
            ? ""
            : ". It takes the migrants that totals and planned homes bring under “"
                + scenario.planned().name()
                + "”, and is not held to those itself");
  }

  /** A sentence for each series of rows. */
  List<String> all() {
    List<String> all = new ArrayList<>();
    List<String> scenarios = run.portraits().scenarios();
    if (scenarios.size() == 1 && !ofScenario(scenarios.get(0)).equals("changes no rate")) {
      all.add(
          "The forecast is the scenario “"
              + scenarios.get(0)
              + "”, which "
              + ofScenario(scenarios.get(0))
              + ".");
    }
    double response =
        run.summary().settings().find(Setting.HOUSING_RESPONSE).map(Datum::value).orElse(0.0);
    Predicate<Key> ahead =
        key ->
            key.time() == null
                || (key.year() > base
                    && key.time().from() <= last
                    && (key.time().isYear() || key.time().from() < last));
    series(
        TableKind.CONTROLS,
        TableKind.CONTROLS.field(),
        ahead,
        Words::persons,
        "The population is given a total to meet: %s",
        all);
    series(
        TableKind.HOUSING,
        Field.HOUSING_UNITS,
        key -> key.year() > base,
        Words::persons,
        response == 0
            ? "Homes are planned, but do not move the population: %s"
            : response == 1
                ? "The population follows the planned homes: %s"
                : "In each step, migration closes "
                    + Words.persons(100 * response)
                    + "%% of the gap to the planned homes: %s",
        all);
    series(
        TableKind.HOUSING,
        Field.VACANCY_RATE,
        key -> true,
        rate -> Words.percent(100 * rate),
        "The share of homes that stand empty is %s",
        all);
    boolean jobsLead =
        run.summary().settings().all().entrySet().stream()
            .noneMatch(
                setting ->
                    setting.getKey().equals("labor_response") && setting.getValue().value() == 0);
    series(
        TableKind.LABOR_MARKET,
        Field.JOBS,
        key -> true,
        Words::persons,
        jobsLead
            ? "People move for jobs, which number %s"
            : "Jobs are given, but do not move the population: %s",
        all);
    series(
        TableKind.LABOR_MIGRATION,
        TableKind.LABOR_MIGRATION.field(),
        ahead,
        Words::signed,
        "Migrants for work come on top of the trend: %s",
        all);
    series(
        TableKind.GIVEN_MIGRATION,
        TableKind.GIVEN_MIGRATION.field(),
        ahead,
        Words::signed,
        "Net migration is given in the place of the trend: %s",
        all);
    series(
        TableKind.INTERNATIONAL_MIGRATION,
        TableKind.INTERNATIONAL_MIGRATION.field(),
        key -> true,
        Words::signed,
        "Net migration from abroad is given: %s",
        all);
    series(
        TableKind.ADJUSTMENTS,
        TableKind.ADJUSTMENTS.field(),
        ahead,
        Unit.PLAIN::show,
        "A rate is multiplied by %s",
        all);
    series(
        TableKind.FERTILITY_TARGETS,
        TableKind.FERTILITY_TARGETS.field(),
        key -> true,
        Unit.PLAIN::show,
        "Births per woman move towards %s",
        all);
    series(
        TableKind.COUNTY_OVERRIDES,
        TableKind.COUNTY_OVERRIDES.field(),
        ahead,
        Words::persons,
        "A county's population is set to %s",
        all);
    return all;
  }

  private List<Row> applying(TableKind kind) {
    List<String> scenarios = run.portraits().scenarios();
    return tables
        .get(kind)
        .where(
            key ->
                (key.text(Dimension.SCENARIO).isEmpty()
                        || scenarios.contains(key.text(Dimension.SCENARIO)))
                    && (key.area() == null || run.portraits().areas().contains(key.area())))
        .rows();
  }

  /**
   * Adds to {@code all} a sentence for each series in a table's field, with its values in place of
   * the %s in {@code words}. Migrants are summed over ages and sexes.
   */
  private void series(
      TableKind kind,
      Field field,
      Predicate<Key> isListed,
      DoubleFunction<String> shown,
      String words,
      List<String> all) {
    boolean isSummed = field.type() == TableKind.LABOR_MIGRATION.field().type();
    Map<Key, Map<Optional<Time>, Double>> series = new LinkedHashMap<>();
    for (Row row : applying(kind)) {
      Datum datum = row.find(field);
      if (datum != null
          && isListed.test(row.key())
          && !(kind == TableKind.LABOR_MIGRATION && datum.value() == 0)) {
        Key who = isSummed ? row.key().with(Dimension.SEX, null).aged(null) : row.key();
        series
            .computeIfAbsent(
                who.at(null),
                absent -> new TreeMap<>(Comparator.comparing(time -> time.map(Time::to).orElse(0))))
            .merge(Optional.ofNullable(row.key().time()), datum.value(), Double::sum);
      }
    }
    series.forEach(
        (who, values) -> {
          List<String> each =
              values.entrySet().stream()
                  .map(
                      value ->
                          shown.apply(value.getValue())
                              + value.getKey().map(time -> " in " + time).orElse(""))
                  .toList();
          all.add(
              words.formatted(
                      each.size() > MOST_YEARS
                          ? "from " + each.get(0) + " to " + each.get(each.size() - 1)
                          : Words.list(each))
                  + whom(who)
                  + ".");
        });
  }

  private String whom(Key key) {
    String scenario = key.text(Dimension.SCENARIO);
    String whom =
        Subject.join(
            "; ",
            key.text(Dimension.COMPONENT),
            key.text(Dimension.COUNTY),
            run.portraits().areas().size() > 1 ? key.area() : "",
            Tables.ALL.equals(key.group()) ? "" : key.group(),
            key.text(Dimension.SEX),
            key.age() == null ? "" : "aged " + key.age(),
            scenario.isEmpty() ? "" : "in the scenario “" + scenario + "”");
    return whom.isEmpty() ? "" : " (" + whom + ")";
  }

  /**
   * Each kind of special population, with its people in these years. The groups, sexes and ages of
   * a kind may be given for different years, so each is interpolated before they are summed.
   */
  List<List<String>> specialPopulations(List<Integer> years) {
    Map<Key, Map<Key, NavigableMap<Integer, Datum>>> kinds = new LinkedHashMap<>();
    for (Row row : applying(TableKind.SPECIAL_POPULATIONS)) {
      Key series = row.key().at(null);
      kinds
          .computeIfAbsent(
              series.with(Dimension.GROUP, null).with(Dimension.SEX, null).aged(null),
              absent -> new LinkedHashMap<>())
          .computeIfAbsent(series, absent -> new TreeMap<>())
          .put(row.key().year(), row.datum());
    }
    return kinds.entrySet().stream()
        .map(
            kind ->
                Stream.concat(
                        Stream.of(
                            Subject.capitalize(
                                    Objects.toString(
                                        kind.getKey().get(Dimension.KIND), "special population"))
                                + whom(kind.getKey())),
                        years.stream()
                            .map(
                                year ->
                                    Words.persons(
                                        kind.getValue().values().stream()
                                            .mapToDouble(
                                                each -> Series.interpolate(each, year).value())
                                            .sum())))
                    .toList())
        .toList();
  }
}
