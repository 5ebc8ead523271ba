package org.cohortbook.model.annual;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Sex;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Geography;
import org.cohortbook.model.Scope;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Settings;
import org.jspecify.annotations.Nullable;

/** Replaces the unreasonable rates of small areas, and lists each replacement with its reason. */
final class SmallAreas {
  private static final double HIGHEST_FERTILITY = 0.25;
  private static final double MIGRATION_LIMIT = 0.10;
  private static final double SEX_RATIO_LIMIT = 2;

  /** A tolerance, so that rounding cannot move a rate across a limit that it is exactly on. */
  private static final double NOISE = 1e-12;

  private static final String UNMEASURED = "no one at this age to measure it on";

  private record Source(String name, IntToDoubleFunction rate) {}

  /**
   * What the counties whose rates are pooled have in common. {@code region} is null for a pool of
   * the whole state.
   */
  private record PeerGroup(String state, String type, @Nullable String region, Key cohort) {}

  private final Scope scope;
  private final Settings settings;
  private final Commentary commentary;
  private final Geography geography;
  private final String component;
  private final Function<Key, Exposure> exposures;
  private final Map<PeerGroup, Exposure> pools = new HashMap<>();
  private final Map<String, Exposure> wholeAreas = new HashMap<>();
  private final Map<PeerGroup, double[]> ceilings = new HashMap<>();

  /**
   * {@code exposures} gives the events and the people at risk of any area and group; for migration,
   * of one sex.
   */
  SmallAreas(Context context, String component, Function<Key, Exposure> exposures) {
    scope = context.scope();
    settings = context.settings();
    commentary = context.commentary();
    this.component = component;
    this.exposures = exposures;
    geography = scope.geography();
  }

  /**
   * How an area's unreasonable rates are replaced. Only a county, meaning a leaf with a parent, has
   * any replaced.
   */
  SmallAreaMethod method(String area, boolean derived) {
    SmallAreaMethod chosen = settings.get(SmallAreaMethod.SETTING);
    if (area.isEmpty() || !geography.isLeaf(area) || geography.parent(area) == null) {
      return SmallAreaMethod.OFF;
    }
    if (chosen != SmallAreaMethod.AUTO) {
      return chosen;
    }
    if (!geography.type(area).isEmpty()) {
      return SmallAreaMethod.COUNTY_TYPES;
    }
    return derived ? SmallAreaMethod.BROADER_AGES : SmallAreaMethod.OFF;
  }

  /** The rates of the county's type throughout its state. */
  Exposure ofType(Key key) {
    return pool(key, false);
  }

  private List<Key> peers(Key key, boolean inRegion) {
    return geography.leaves().stream()
        .map(area -> key.with(Dimension.AREA, area))
        .filter(peer -> peerGroup(peer, inRegion).equals(peerGroup(key, inRegion)))
        .toList();
  }

  private PeerGroup peerGroup(Key key, boolean inRegion) {
    String area = key.text(Dimension.AREA);
    return new PeerGroup(
        geography.root(area),
        geography.type(area),
        inRegion ? geography.region(area) : null,
        key.with(Dimension.AREA, null));
  }

  private Exposure pool(Key key, boolean inRegion) {
    return pools.computeIfAbsent(
        peerGroup(key, inRegion),
        absent ->
            peers(key, inRegion).stream()
                .map(exposures)
                .reduce(new Exposure(scope.ages().size()), Exposure::add));
  }

  private Exposure state(Key key) {
    return exposures.apply(key.with(Dimension.AREA, geography.root(key.text(Dimension.AREA))));
  }

  private List<Source> byType(Key key, boolean inRegion) {
    String area = key.text(Dimension.AREA);
    List<Source> sources = new ArrayList<>();
    if (inRegion && !geography.type(area).isEmpty() && !geography.region(area).isEmpty()) {
      sources.add(new Source("its type in its region", pool(key, true)::rate));
    }
    if (!geography.type(area).isEmpty()) {
      sources.add(new Source("its type statewide", pool(key, false)::rate));
    }
    sources.add(new Source("the state", state(key)::rate));
    return sources;
  }

  /**
   * The replacements among a county's fertility rates, by age. They never come from the county's
   * region, whose rates the 2014 report found too unstable.
   *
   * @param counted whether the rates come from counted births
   */
  Map<Integer, Double> fertility(Key key, Exposure exposure, int from, int to, boolean counted) {
    Datum fewest = settings.get(AnnualModel.FEWEST_BIRTHS);
    if (counted && exposure.events(0, exposure.size()) < fewest.value()) {
      return replace(
          key,
          exposure,
          IntStream.range(from, to),
          (age, rate) -> "fewer than " + fewest.text() + " births a year in the group",
          List.of(new Source("the state", state(key)::rate)));
    }
    double[] ceiling = ceilings.computeIfAbsent(peerGroup(key, false), absent -> ceiling(key));
    BiFunction<Integer, Double, String> fault =
        (age, rate) ->
            rate.isNaN()
                ? UNMEASURED
                : rate > HIGHEST_FERTILITY + NOISE
                    ? "over 0.25"
                    : rate > ceiling[age] + NOISE
                        ? "more than two standard deviations above its type's mean"
                        : "";
    return replace(key, exposure, IntStream.range(from, to), fault, byType(key, false));
  }

  private double[] ceiling(Key key) {
    List<Exposure> peers =
        geography.type(key.text(Dimension.AREA)).isEmpty()
            ? List.of()
            : peers(key, false).stream().map(exposures).toList();
    double[] ceiling = new double[scope.ages().size()];
    Arrays.setAll(
        ceiling,
        age -> {
          SummaryStatistics rates = new SummaryStatistics();
          peers.stream()
              .mapToDouble(peer -> peer.rate(age))
              .filter(Double::isFinite)
              .forEach(rates::addValue);
          return rates.getN() < 2
              ? Double.POSITIVE_INFINITY
              : rates.getMean() + 2 * rates.getStandardDeviation();
        });
    return ceiling;
  }

  /** The replacements among a county's migration rates, by age. */
  Map<Integer, Double> migration(Key key, SmallAreaMethod method) {
    boolean byType = method == SmallAreaMethod.COUNTY_TYPES;
    Exposure other =
        exposures.apply(key.with(Dimension.SEX, key.sex() == Sex.MALE ? Sex.FEMALE : Sex.MALE));
    BiFunction<Integer, Double, String> fault =
        (age, rate) ->
            rate.isNaN()
                ? UNMEASURED
                : Math.abs(rate) >= MIGRATION_LIMIT - NOISE
                    ? "0.10 or more either way"
                    : byType && Math.abs(rate) > SEX_RATIO_LIMIT * Math.abs(other.rate(age)) + NOISE
                        ? "more than twice the other sex's"
                        : "";
    List<Source> sources = byType ? byType(key, true) : byAge(key);
    int skipped =
        switch (method) {
          case ONE_RATE -> 2;
          case STATE_PATTERN -> 3;
          default -> 0;
        };
    return replace(
        key,
        exposures.apply(key),
        IntStream.range(0, scope.ages().size()),
        fault,
        sources.subList(skipped, sources.size()));
  }

  /** The fallbacks of the 2018 report, from the finest to the coarsest. */
  private List<Source> byAge(Key key) {
    Exposure exposure = exposures.apply(key);
    Exposure state = state(key);
    double level =
        overallRate(key.text(Dimension.AREA))
            - overallRate(geography.root(key.text(Dimension.AREA)));
    double limit = 0.99 * MIGRATION_LIMIT;
    return List.of(
        new Source(
            "its five-year age group", age -> exposure.rate(age - age % 5, age - age % 5 + 5)),
        new Source(
            "its twenty-year age group", age -> exposure.rate(age - age % 20, age - age % 20 + 20)),
        new Source("one rate for all ages", age -> exposure.rate(0, exposure.size())),
        new Source(
            "the state's age pattern at the county's level",
            age -> Math.max(-limit, Math.min(limit, state.rate(age) + level))));
  }

  /** An area's rate over all groups, sexes and ages. */
  private double overallRate(String area) {
    return wholeAreas
        .computeIfAbsent(
            area,
            absent ->
                scope.groups().stream()
                    .flatMap(
                        group ->
                            Sex.BOTH.stream().map(sex -> exposures.apply(Key.of(area, group, sex))))
                    .reduce(new Exposure(scope.ages().size()), Exposure::add))
        .rate(0, scope.ages().size());
  }

  /**
   * Replaces each faulty rate from the first source whose own rate has no fault, or else from the
   * last source.
   */
  private Map<Integer, Double> replace(
      Key key,
      Exposure exposure,
      IntStream ages,
      BiFunction<Integer, Double, String> fault,
      List<Source> sources) {
    Map<Integer, Double> replaced = new HashMap<>();
    ages.forEach(
        age -> {
          double rate = exposure.rate(age);
          String reason = fault.apply(age, rate);
          if (reason.isEmpty()) {
            return;
          }
          Source source =
              sources.stream()
                  .filter(each -> fault.apply(age, each.rate().applyAsDouble(age)).isEmpty())
                  .findFirst()
                  .orElse(sources.get(sources.size() - 1));
          double value = source.rate().applyAsDouble(age);
          replaced.put(age, Double.isNaN(value) ? 0 : value);
          commentary
              .shownListing(
                  "replaced-rates",
                  "component,area,group,sex,age,year,rate,replacement,taken_from,reason")
              .add(
                  component,
                  key.text(Dimension.AREA),
                  key.text(Dimension.GROUP),
                  key.text(Dimension.SEX),
                  scope.labels().get(age),
                  key.text(Dimension.TIME),
                  Double.isNaN(rate) ? "" : rate,
                  replaced.get(age),
                  source.name(),
                  reason);
        });
    return replaced;
  }

  /** The rates from position {@code from} on, with the replacements put in as values. */
  static Expr patch(Expr rates, Map<Integer, Double> replaced, int from) {
    if (replaced.isEmpty()) {
      return rates;
    }
    return Expr.byRow(
        rates.size(),
        i ->
            replaced.containsKey(from + i)
                ? Expr.fitted(List.of(), requireNonNull(replaced.get(from + i)))
                : rates.row(i));
  }
}
