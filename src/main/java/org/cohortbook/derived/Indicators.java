package org.cohortbook.derived;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Topics;
import org.cohortbook.projection.AgeInterval;
import org.cohortbook.projection.ByAge;
import org.cohortbook.projection.GroupState;
import org.cohortbook.projection.Indicator;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Series;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;

/**
 * The figures that describe some areas together under one scenario: their growth, ages, groups and
 * vital rates.
 */
final class Indicators {
  private static final String AGE = "Age";
  private static final Rule BY_AGE =
      Quantity.of("people by age", Unit.PERSONS, Topics.AGES)
          .rule("The sum over both sexes and all groups.", "");
  private static final Rule ALONG_COHORTS =
      BY_AGE
          .quantity()
          .rule(
              "People by age in a round year",
              "Linear between the model's own years, + the people carried from the age above, -"
                  + " those carried to the age below; scaled to any known total.",
              Rule.OWN);
  private static final Rule ORDINARY =
      Quantity.of(
              "people by age, without special populations", Unit.PERSONS, Topics.INDICATOR_WORKINGS)
          .rule(
              "People by age - special populations; at least 0. A band that ends within 15-19 takes"
                  + " those of special populations to be 18 or 19.",
              Rule.OWN);
  static final String MEDIAN_AGE = "median_age";
  private static final String DEPENDENCY = "dependency_ratio";
  private static final Rule GROWTH =
      Quantity.of("growth rate", Unit.PERCENT, Topics.INDICATORS)
          .under("Growth")
          .shownAs("Percent a year")
          .rule(
              "Growth rate",
              "((The population at the period's end / that at its start) ^ (1 / its years) - 1) x"
                  + " 100.",
              Rule.OWN);
  private static final Rule MEDIAN =
      Quantity.of("median age", Unit.TENTHS, Topics.INDICATORS)
          .under(AGE)
          .rule(
              "The age that half of the people have not reached, with the people of each age spread"
                  + " evenly over it.",
              Rule.OWN);
  private static final Rule BELOW_MEDIAN =
      Quantity.of("years of the age below the median", Unit.PER_THOUSAND, Topics.INDICATOR_WORKINGS)
          .rule(
              "The width of the age x (half of all people - those younger) / its people, within"
                  + " none and all of it.",
              Rule.OWN);
  private static final Rule RATIO =
      Quantity.of("dependency ratio", Unit.TENTHS, Topics.INDICATORS)
          .under(AGE)
          .shownAs("Under 18 and 65+, per 100 aged 18-64")
          .rule(
              "Dependency ratio",
              "(Those under 18 + those of 65 and over) / those of 18-64 x 100.",
              Rule.OWN);
  private static final Rule BANDS =
      Quantity.of("people by age band", Unit.PERSONS, Topics.INDICATORS)
          .rule(
              "The sum over its ages. A part of a five-year group comes from a monotone cubic"
                  + " through the cumulated groups.",
              "Fritsch and Butland, 1984");
  private static final Rule BAND_SHARES =
      Quantity.of("percent in each age band", Unit.TENTHS, Topics.INDICATORS)
          .rule("The band / all people x 100.", Rule.OWN);
  private static final Rule GROUP_SHARE =
      Quantity.of("percent in each group", Unit.TENTHS, Topics.INDICATORS)
          .rule("The group / all people x 100.", Rule.OWN);

  private final Calculation calculation;
  private final Subject subject;
  private final List<Trajectory> areas;
  private final List<Age> ages;
  private final List<String> labels;
  private final AgeBands bands;
  private final NavigableMap<Integer, Column> totals = new TreeMap<>();
  private final Map<Integer, Column> byAge = new HashMap<>();
  private final Timeline timeline;

  /**
   * Whether special populations aged 15-19 count as 18 or 19, and so not as of school age. That
   * takes the setting age_anchor, so that workbooks without it keep their numbers.
   */
  private final boolean knowsStudents;

  /** By their names in the output table, and then by year. */
  private final Map<String, NavigableMap<Integer, Cell>> figures = new LinkedHashMap<>();

  /**
   * Defines the indicators of the model's own years. {@code expectancies} caches life expectancies
   * by their survival rates.
   */
  Indicators(
      Calculation calculation,
      Subject subject,
      List<Trajectory> areas,
      List<Age> ages,
      AgeBands bands,
      Map<Expr, Expr> expectancies,
      Settings settings) {
    knowsStudents = settings.find(Setting.AGE_ANCHOR).isPresent();
    this.calculation = calculation;
    this.subject = subject;
    this.areas = areas;
    this.ages = ages;
    labels = Age.labels(ages);
    this.bands = bands;
    timeline = areas.get(0).timeline();
    timeline.years().forEach(this::describe);
    timeline.periods().forEach(this::growth);
    VitalIndicators vitals =
        new VitalIndicators(
            calculation,
            subject,
            areas,
            expectancies,
            !settings.is(Setting.GROUP_VITALS, false),
            this::record);
    timeline.periods().forEach(vitals::define);
    timeline.years().forEach(vitals::defineOfTables);
  }

  /** Defines the indicators of the round years too, for the sheets. */
  void add(RoundYears round) {
    for (int year : round.added()) {
      Subject when = subject.in(year);
      Expr bend = RoundYears.bend(areas, year);
      describe(
          when,
          ALONG_COHORTS,
          round.ages(when, known -> requireNonNull(byAge.get(known))).times(bend),
          group -> Series.interpolate(timeline, year, known -> ofGroup(group, known)).times(bend));
    }
    round.addedPeriods().forEach(this::growth);
  }

  /** Gives a sum of areas the means of their fertility and life expectancy. */
  void averageVitals(List<Indicators> parts) {
    for (Time period : timeline.periods()) {
      VitalIndicators.defineMeans(
          calculation,
          subject.during(period),
          this::record,
          code -> {
            Function<Indicators, Expr> people =
                part -> requireNonNull(part.totals.get(period.to()));
            return Expr.sumOf(parts, part -> part.get(code, period.to()).times(people.apply(part)))
                .over(Expr.sumOf(parts, people), Expr.ZERO);
          });
    }
  }

  private void record(String code, Column figure) {
    record(code, figure.cell(0));
  }

  private void record(String code, Cell figure) {
    figures
        .computeIfAbsent(code, absent -> new TreeMap<>())
        .put(figure.column().subject().year(), figure);
  }

  void record(AgeInterval interval) {
    String code = new AgeBands.Named(interval.ages(), "").code();
    record(code + "_lower_80", interval.lower());
    record(code + "_upper_80", interval.upper());
  }

  /** The people of one of the usual bands, in a year of the timeline. */
  Expr people(Age band, int year) {
    return get(new AgeBands.Named(band, "").code(), year);
  }

  boolean has(String code) {
    return figures.containsKey(code);
  }

  /** The figure of a year of the timeline. */
  Expr get(String code, int year) {
    Cell cell = requireNonNull(requireNonNull(figures.get(code)).get(year));
    return cell.column().row(cell.row());
  }

  /** The figure of any calendar year, linear between those that are described. */
  Expr inAnyYear(String code, int year) {
    return Series.interpolate(
        requireNonNull(figures.get(code)).navigableKeySet(), year, known -> get(code, known));
  }

  /** The same for a count of people, which follows any known total. */
  Expr peopleInAnyYear(String code, int year) {
    boolean isBent = !totals.containsKey(year) && areas.get(0).isBent(year);
    return inAnyYear(code, year)
        .times(
            isBent
                ? areas.get(0).totalInAnyYear(year).over(Series.interpolate(totals, year), Expr.ONE)
                : Expr.ONE);
  }

  /** All figures, by year. */
  Stream<Indicator> rows(String scenario, String area) {
    return figures.entrySet().stream()
        .flatMap(
            figure ->
                figure.getValue().entrySet().stream()
                    .map(
                        year ->
                            new Indicator(
                                scenario,
                                area,
                                year.getKey(),
                                timeline.isOnGrid(year.getKey()),
                                figure.getKey(),
                                year.getValue().value())))
        .sorted(Comparator.comparingInt(Indicator::year));
  }

  private void describe(int year) {
    List<GroupState> states = areas.stream().flatMap(area -> area.in(year).stream()).toList();
    describe(
        subject.in(year),
        BY_AGE,
        Expr.sumOf(
            states.stream().flatMap(state -> state.population().both().stream()).toList(),
            ByAge::ages),
        group -> ofGroup(group, year));
  }

  private Expr ofGroup(int group, int year) {
    return Expr.sumOf(areas, area -> area.in(year).get(group).total());
  }

  private void describe(Subject when, Rule rule, Expr everyone, IntFunction<Expr> ofGroup) {
    Column people = calculation.define(rule, when, labels, everyone);
    Column total = calculation.total(people);
    byAge.put(when.year(), people);
    totals.put(when.year(), total);
    record(MEDIAN_AGE, calculation.define(MEDIAN, when, belowMedian(people, total).sum()));
    bands(when, people, total);
    List<GroupState> groups = areas.get(0).in(timeline.first());
    for (int group = 0; groups.size() > 1 && group < groups.size(); group++) {
      String name = groups.get(group).group();
      record(
          "percent_in_group: " + name,
          calculation.define(GROUP_SHARE, when.group(name), percent(ofGroup.apply(group), total)));
    }
  }

  private static Expr percent(Expr part, Expr whole) {
    return part.times(100).over(whole, Expr.ZERO);
  }

  /** The open age has no width, so a median that lies in it is given as its start. */
  private Column belowMedian(Column people, Column total) {
    int closed = ages.size() - 1;
    Expr left =
        Expr.byRow(
            closed, age -> total.over(2).minus(age == 0 ? Expr.ZERO : people.rows(0, age).sum()));
    // An empty age counts in full while the median is still ahead.
    Expr part =
        left.over(people.rows(0, closed).atLeast(Expr.of(1e-9)))
            .atLeast(Expr.ZERO)
            .atMost(Expr.ONE);
    return calculation.define(
        BELOW_MEDIAN,
        people.subject(),
        people.labels().subList(0, closed),
        part.times(ages.get(0).width()));
  }

  private Expr ordinary(Subject when, Column people) {
    IntFunction<Expr> special =
        year ->
            Expr.sumOf(
                areas.stream()
                    .flatMap(area -> area.in(year).stream())
                    .flatMap(state -> state.special().both().stream())
                    .filter(some -> some != Expr.ZERO)
                    .toList());
    return !knowsStudents || special.apply(timeline.base()) == Expr.ZERO
        ? people
        : calculation.define(
            ORDINARY,
            when,
            labels,
            people.minus(Series.interpolate(timeline, when.year(), special)).atLeast(Expr.ZERO));
  }

  private void bands(Subject when, Column people, Column total) {
    List<AgeBands.Named> all = bands.all();
    if (all.isEmpty()) {
      return;
    }
    Expr ordinary = ordinary(when, people);
    List<String> names = all.stream().map(AgeBands.Named::label).toList();
    Column counts =
        calculation.define(
            BANDS,
            when,
            names,
            Expr.stack(
                all.stream().map(band -> bands.sum(band.ages(), people, ordinary)).toList()));
    Column shares = calculation.define(BAND_SHARES, when, names, percent(counts, total));
    for (int i = 0; i < all.size(); i++) {
      record(all.get(i).code(), counts.cell(i));
      record("percent_" + all.get(i).code(), shares.cell(i));
    }
    int adults = names.indexOf(AgeBands.ADULTS.toString());
    if (adults >= 0) {
      record(
          DEPENDENCY,
          calculation.define(
              RATIO, when, percent(total.minus(counts.row(adults)), counts.row(adults))));
    }
  }

  private void growth(Time period) {
    Expr ratio =
        requireNonNull(totals.get(period.to()))
            .over(requireNonNull(totals.get(period.from())), Expr.ONE);
    Expr yearly = period.years() == 1 ? ratio : ratio.power(Expr.ONE.over(period.years()));
    record(
        "growth_rate",
        calculation.define(GROWTH, subject.during(period), yearly.minus(Expr.ONE).times(100)));
  }
}
