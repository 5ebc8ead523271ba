package org.cohortbook.model.annual;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.Cohorts;
import org.cohortbook.model.cohort.ReportedEvents;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/**
 * Net migration between two censuses: what is left when each cohort's births and deaths are
 * accounted for. A cohort's migration is spread evenly over the ages that it passed through.
 */
final class Residuals {
  private static final String INPUT = "an input of the residual migration rates";

  private final Scope scope;
  private final Calculation calculation;
  private final Settings settings;
  private final Commentary commentary;
  private final Censuses censuses;
  private final Mortality mortality;
  private final Fertility fertility;
  private final NewbornGroups newborns;
  private final Immigrants immigrants;
  private final int first;
  private final int span;
  private final Map<String, List<Row>> events = new HashMap<>();

  Residuals(
      Context context,
      Censuses censuses,
      Mortality mortality,
      Fertility fertility,
      NewbornGroups newborns,
      Immigrants immigrants) {
    this.immigrants = immigrants;
    this.newborns = newborns;
    scope = context.scope();
    calculation = context.calculation();
    settings = context.settings();
    commentary = context.commentary();
    this.censuses = censuses;
    this.mortality = mortality;
    this.fertility = fertility;
    NavigableSet<Integer> years = context.table(TableKind.POPULATION).years();
    span = scope.timeline().calibration().size();
    first = scope.baseYear() - span;
    if (span == 0 || span >= scope.ages().size() - 1 || !years.contains(first)) {
      throw context
          .problems()
          .fatal(
              settings.where(MigrationSource.SETTING.setting()),
              "migration = residual needs an earlier census; expected a population for a first_year"
                  + " before "
                  + scope.baseYear()
                  + ", fewer years back than the open age");
    }
    immigrants.checkKnownSince(first);
    Table table =
        context
            .table(TableKind.VITAL_EVENTS)
            .filled(Dimension.AREA, scope.areas(), context.problems());
    table
        .where(key -> overlap(requireNonNull(key.time())) == 0)
        .noteUnused(
            "they are not between the censuses of " + first + " and " + scope.baseYear(),
            context.problems());
    table
        .rows()
        .forEach(
            row ->
                events
                    .computeIfAbsent(row.key().text(Dimension.AREA), absent -> new ArrayList<>())
                    .add(row));
  }

  /** The years of a period that lie between the censuses. */
  private int overlap(Time time) {
    return Math.max(
        0, Math.min(time.to(), scope.baseYear()) - Math.max(time.asPeriod().from(), first));
  }

  int first() {
    return first;
  }

  /**
   * The net migrants and people at risk of each group and sex of an area. Their rates are net
   * migrants a person a year.
   */
  Map<Key, Exposure> of(String area) {
    Map<String, double[]> births = estimateBirths(area);
    Map<String, Double> birthScale =
        scales(area, Field.BIRTHS, group -> Arrays.stream(requireNonNull(births.get(group))).sum());
    births.forEach(
        (group, years) ->
            Arrays.setAll(years, i -> years[i] * requireNonNull(birthScale.get(group))));
    Map<String, Double> deathScale =
        scales(area, Field.DEATHS, group -> estimateDeaths(area, group, births));
    Map<Key, Exposure> exposures = new HashMap<>();
    for (String group : scope.groups()) {
      for (Sex sex : Sex.BOTH) {
        double[] expected =
            survive(area, group, sex, births, requireNonNull(deathScale.get(group)));
        exposures.put(
            Key.of(area, group, sex),
            compare(expected, censuses.fixedOrdinary(area, group, sex, scope.baseYear()).values()));
      }
    }
    return exposures;
  }

  /** The deaths between the censuses: the population if no one died, less the survivors. */
  private double estimateDeaths(String area, String group, Map<String, double[]> births) {
    double deaths = 0;
    for (Sex sex : Sex.BOTH) {
      deaths +=
          Arrays.stream(survive(area, group, sex, births, 0)).sum()
              - Arrays.stream(survive(area, group, sex, births, 1)).sum();
    }
    return deaths;
  }

  /** The births into each group in each year, from its rates and the women between the censuses. */
  private Map<String, double[]> estimateBirths(String area) {
    Map<String, double[]> births = new HashMap<>();
    List<Expr> byMother = new ArrayList<>();
    for (String mother : scope.groups()) {
      IntFunction<Column> rates = fertility.of(area, mother);
      Expr early = fertility.mothers(censuses.fixedOrdinary(area, mother, Sex.FEMALE, first));
      Expr late =
          fertility.mothers(censuses.fixedOrdinary(area, mother, Sex.FEMALE, scope.baseYear()));
      IntFunction<Expr> women = i -> early.toward(late, 2 * i + 1, 2 * span);
      byMother.add(Expr.byRow(span, i -> rates.apply(first + i + 1).times(women.apply(i)).sum()));
    }
    for (String child : scope.groups()) {
      Expr born = newborns.into(child, byMother);
      births.put(child, calculation.fixed(INPUT, Expr.byRow(span, born::row)));
    }
    return births;
  }

  /** For each group, reported over estimated events; 1 where none are reported. */
  private Map<String, Double> scales(String area, Field field, ToDoubleFunction<String> estimate) {
    Map<String, Expr> estimates = new LinkedHashMap<>();
    Map<String, Expr> counts = new LinkedHashMap<>();
    double total = reported(area, null, field);
    for (String group : scope.groups()) {
      double ofGroup = reported(area, group, field);
      if (!Double.isNaN(ofGroup)) {
        counts.put(group, Expr.of(ofGroup));
      }
      // An estimate takes a whole run between the censuses, so it is made only where it is needed.
      boolean needed = !Double.isNaN(ofGroup) || !Double.isNaN(total);
      estimates.put(group, needed ? Expr.of(estimate.applyAsDouble(group)) : Expr.ONE);
    }
    if (!Double.isNaN(total) && counts.size() < estimates.size()) {
      counts.putAll(ReportedEvents.share(Expr.of(total), counts, estimates));
    }
    counts.forEach(
        (group, count) -> {
          if (count.value() < 0) {
            commentary.check(
                Check.Kind.LIMIT,
                "The other groups' %s exceed the total of %s, so those of %s stop at 0"
                    .formatted(field.name(), area, group),
                null);
          }
        });
    Map<String, Double> scales = new HashMap<>();
    estimates.forEach(
        (group, estimated) ->
            scales.put(
                group,
                counts
                    .getOrDefault(group, estimated)
                    .atLeast(Expr.ZERO)
                    .over(estimated, Expr.ONE)
                    .value()));
    return scales;
  }

  /** The events between the censuses, scaled up if only some years are given; NaN if none are. */
  private double reported(String area, @Nullable String group, Field field) {
    double sum = 0;
    int years = 0;
    for (Row row : events.getOrDefault(area, List.of())) {
      Datum count = row.find(field);
      Time time = requireNonNull(row.key().time());
      if (count != null && Objects.equals(row.key().group(), group)) {
        sum += count.value() * overlap(time) / time.asPeriod().years();
        years += overlap(time);
      }
    }
    List<String> children = scope.geography().children(area);
    return (years > 0 || children.isEmpty())
        ? sum / years * span
        : children.stream().mapToDouble(child -> reported(child, group, field)).sum();
  }

  /**
   * The population at the base year if only the migrants who are given in persons had moved, with
   * death rates scaled as given.
   */
  private double[] survive(
      String area, String group, Sex sex, Map<String, double[]> births, double deathScale) {
    IntFunction<Column> rates = mortality.of(area, group, sex);
    int year = first;
    BySex<Expr> counted = BySex.of(each -> censuses.fixedOrdinary(area, group, each, first));
    Expr people = counted.get(sex);
    for (double born : requireNonNull(births.get(group))) {
      Expr survival = Cohorts.scaledSurvival(rates.apply(++year), Expr.of(deathScale));
      Expr entering =
          Expr.stack(
              Cohorts.born(sex, Expr.of(born), settings.get(Setting.MALE_BIRTH_SHARE)),
              Cohorts.aged(people));
      Expr migrants = immigrants.of(area, group, sex, year, counted, Expr.ONE);
      people =
          Expr.fitted(
              List.of(),
              calculation.fixed(INPUT, entering.times(survival).plus(migrants).atLeast(Expr.ZERO)));
    }
    return people.values();
  }

  /**
   * Turns the gap between each cohort's expected and counted population into yearly rates by age.
   * The people at risk are the logarithmic mean of the two, which recovers a constant rate exactly.
   */
  private Exposure compare(double[] expected, double[] observed) {
    Exposure exposures = new Exposure(scope.ages().size());
    for (int age = 0; age < scope.ages().size(); age++) {
      double gain = observed[age] - expected[age];
      boolean measurable =
          observed[age] > 0 && expected[age] > 0 && Math.abs(gain) > 1e-9 * expected[age];
      double people =
          measurable
              ? gain / Math.log(observed[age] / expected[age])
              : (observed[age] + expected[age]) / 2;
      int years = Math.min(span, age + 1);
      for (int passed = age == scope.ages().size() - 1 ? age : age - years + 1;
          passed <= age;
          passed++) {
        exposures.add(passed, gain / years, people);
      }
    }
    return exposures.map(Math::expm1);
  }
}
