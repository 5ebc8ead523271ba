package org.cohortbook.derived;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.csv.Listing;
import org.cohortbook.demography.Polynomial;
import org.cohortbook.model.Chart;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.CountyCurve;
import org.cohortbook.model.Scope;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Totals;
import org.cohortbook.table.Choice;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Series;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/** Shares an area's forecast among its counties, by carrying each one's history forward. */
public final class Counties implements Derivation {
  public static final Topic TOPIC =
      new Topic("Counties", "The forecast shared among the smaller areas within it.");
  private static final Topic FITS =
      new Topic("County fits", "The curve that carries each county's history forward.");
  private static final String SOURCE = "Memorandum 1.4";

  /** The years of history that a share's trend is drawn from. */
  private static final int TREND_YEARS = 20;

  static final Rule POPULATION =
      Quantity.of("county population", Unit.PERSONS, TOPIC)
          .rule(
              "As fixed in county-overrides; or else what those leave of the area's total, shared"
                  + " in proportion to the curves.",
              SOURCE);
  private static final Rule OBSERVED =
      Quantity.of("observed", Unit.PERSONS, FITS)
          .rule("County history", "The county's population as given.", SOURCE);
  private static final Rule SHARE_CURVE =
      Quantity.of("curve", Unit.PERSONS, FITS)
          .rule(
              "Damped share",
              "The area's total x (the last share + its yearly trend x d x (1 - d ^ years since) /"
                  + " (1 - d)), where d is county_damping; at least 0.",
              Rule.OWN);
  private static final Rule POLYNOMIAL =
      SHARE_CURVE
          .quantity()
          .rule(
              "Fitted curve",
              "The polynomial in the years since the last observation; at least 0.",
              SOURCE);
  private static final Rule FORECAST =
      Quantity.of("scaled to the area", Unit.PERSONS, FITS)
          .rule("County forecast", "The county's population, repeated for its chart.", SOURCE);
  private static final Rule LAST_SHARE =
      parameter(
          "last share", "The county's part of all counties in the last year of their history.");
  private static final Rule TREND =
      parameter(
          "yearly trend of the share",
          "Fitted: the least-squares slope of the share over the last 20 years of history.");
  private static final Rule FIT =
      parameter(
          "adjusted R-squared",
          "Fitted: how well the polynomial follows the history. Best-fit takes the degree where"
              + " this is highest.");
  private static final List<Rule> COEFFICIENTS =
      Stream.of("constant", "linear term", "quadratic term", "cubic term")
          .map(
              name ->
                  parameter(
                      name,
                      "Fitted: a coefficient of the polynomial, by least squares on the county's"
                          + " history."))
          .toList();

  private final Scope scope;
  private final Calculation calculation;
  private final Settings settings;
  private final Problems problems;
  private final Commentary commentary;

  private final Map<String, NavigableMap<Integer, Column>> history = new LinkedHashMap<>();
  private final Map<Key, Datum> fixed = new HashMap<>();
  private final NavigableSet<Integer> commonYears = new TreeSet<>();
  private final Table table;

  public Counties(Context context) {
    scope = context.scope();
    calculation = context.calculation();
    settings = context.settings();
    problems = context.problems();
    commentary = context.commentary();

    table =
        context
            .table(TableKind.COUNTY_HISTORY)
            .leavingOut(
                key -> key.time() != null && key.time().isYear() && key.year() > scope.lastYear(),
                "the forecast ends in " + scope.lastYear(),
                problems);

    table.requireYears(problems);
    commonYears.addAll(table.years());
    for (String county : table.names(Dimension.COUNTY)) {
      history.put(county, new TreeMap<>());
      commonYears.retainAll(table.where(key -> county.equals(key.get(Dimension.COUNTY))).years());
    }
    if (!history.isEmpty() && commonYears.isEmpty()) {
      problems.error(
          table.origin(),
          "no year has all the counties of "
              + scope.area()
              + "; expected at least one"
              + twoSpellings());
    }
    for (Row row : context.table(TableKind.COUNTY_OVERRIDES).rows()) {
      String county = row.key().text(Dimension.COUNTY);
      if (!history.containsKey(county)) {
        problems.error(
            row.origin(),
            "%s has no county \"%s\" in county-history; %s"
                .formatted(scope.area(), county, Spelling.hint(county, history.keySet())));
      }
      fixed.put(row.key().with(Dimension.AREA, null), row.datum());
    }
  }

  /**
   * A hint for the error: two counties with no year in common are most likely one county, spelt in
   * two ways. It names the pair that is spelt most alike.
   */
  private String twoSpellings() {
    Map<String, Set<Integer>> years = new LinkedHashMap<>();
    history
        .keySet()
        .forEach(
            county ->
                years.put(
                    county, table.where(key -> county.equals(key.get(Dimension.COUNTY))).years()));
    return years.keySet().stream()
        .flatMap(
            one ->
                years.keySet().stream()
                    .filter(
                        other ->
                            one.compareTo(other) < 0
                                && Collections.disjoint(years.get(one), years.get(other)))
                    .map(other -> List.of(one, other)))
        .min(Comparator.comparingInt(pair -> Spelling.distance(pair.get(0), pair.get(1))))
        .map(
            pair ->
                ". \"%s\" and \"%s\" have no year in common; if they are one county, spell them alike"
                    .formatted(pair.get(0), pair.get(1)))
        .orElse("");
  }

  private static Rule parameter(String name, String statement) {
    return Quantity.of(name, Unit.PLAIN, FITS)
        .under("Fit")
        .across(Quantity.Across.OWN_TIME)
        .rule(statement, SOURCE);
  }

  @Override
  public Projection derive(Projection projection, List<Totals> totals) {
    for (Row row : table.rows()) {
      String county = row.key().text(Dimension.COUNTY);
      int year = row.key().year();
      requireNonNull(history.get(county))
          .put(year, calculation.define(OBSERVED, Subject.ALL.area(county).in(year), row.datum()));
    }
    if (!history.isEmpty()) {
      share(totals.get(0).population().tailMap(scope.baseYear(), true));
    }
    return projection;
  }

  private void share(NavigableMap<Integer, Column> totals) {
    boolean damped = settings.get(CountyCurve.SETTING) == CountyCurve.DAMPED_SHARE;
    Map<String, Map<Integer, Column>> curves = new LinkedHashMap<>();
    history.forEach(
        (county, years) ->
            curves.put(
                county, damped ? dampedShare(county, totals) : polynomial(county, years, totals)));
    Map<String, List<Column>> forecasts = new HashMap<>();
    Listing rows = commentary.listing("counties", "scenario,area,county,year,population");
    for (Column total : totals.values()) {
      int year = total.subject().year();
      for (Map.Entry<String, Expr> share : shares(total, year, curves).entrySet()) {
        String county = share.getKey();
        Column column =
            calculation.define(POPULATION, Subject.ALL.area(county).in(year), share.getValue());
        Column charted = calculation.define(FORECAST, column.subject(), column);
        forecasts.computeIfAbsent(county, absent -> new ArrayList<>()).add(charted);
        rows.add(scope.scenario().name(), scope.area(), county, year, column);
      }
    }
    for (String county : curves.keySet()) {
      List<Chart.Line> lines =
          List.of(
              Chart.Line.of(
                  "Observed", Chart.Mark.POINTS, requireNonNull(history.get(county)).values()),
              Chart.Line.of(
                  "Curve", Chart.Mark.DASHED, requireNonNull(curves.get(county)).values()),
              Chart.Line.of("Forecast", Chart.Mark.LINE, requireNonNull(forecasts.get(county))));
      commentary.add(new Chart(TOPIC, county, Chart.Kind.SCATTER, Unit.PERSONS, lines));
    }
  }

  /**
   * Each county's part of a year's total. A county in county-overrides gets its fixed figure, and
   * the others share the rest in proportion to their curves.
   */
  private Map<String, Expr> shares(
      Column total, int year, Map<String, Map<Integer, Column>> curves) {
    Map<String, Expr> shares = new LinkedHashMap<>();
    List<Expr> weights = new ArrayList<>();
    List<Datum> set = new ArrayList<>();
    for (String county : curves.keySet()) {
      Datum fixedShare = fixed.get(key(county, year));
      Column weight =
          commonYears.contains(year)
              ? observed(county, year)
              : requireNonNull(requireNonNull(curves.get(county)).get(year));
      shares.put(county, fixedShare == null ? weight : fixedShare);
      if (fixedShare == null) {
        weights.add(weight);
      } else {
        set.add(fixedShare);
      }
    }
    Expr left = total.minus(Expr.sumOf(set));
    Expr room = weights.isEmpty() ? Expr.of(0.5).minus(left.abs()) : left.plus(Expr.of(0.5));
    if (!set.isEmpty()
        && calculation.decides("whether the fixed counties fit their area", room.isNegative())) {
      String sum = Unit.PERSONS.show(Expr.sumOf(set).value());
      String expected = (weights.isEmpty() ? "" : "at most ") + "the total of " + scope.area();
      problems.error(
          set.get(0).origin(),
          "the fixed counties add up to %s in %s; expected %s, %s"
              .formatted(sum, year, expected, Unit.PERSONS.show(total.value())));
    }
    Expr all = Expr.sumOf(weights);
    shares.replaceAll(
        (county, share) ->
            share instanceof Datum ? share : left.times(share.shareOf(all, weights.size())));
    return shares;
  }

  private static Key key(String county, int year) {
    return Key.ANY.with(Dimension.COUNTY, county).in(year);
  }

  private Column observed(String county, int year) {
    return requireNonNull(requireNonNull(history.get(county)).get(year));
  }

  private Expr shareOf(String county, int year) {
    return observed(county, year)
        .over(Expr.sumOf(history.keySet(), each -> observed(each, year)), Expr.ZERO);
  }

  private Map<Integer, Column> dampedShare(String county, NavigableMap<Integer, Column> totals) {
    int last = commonYears.last();
    Subject subject = Subject.ALL.area(county);
    List<Integer> recent = List.copyOf(commonYears.tailSet(last - TREND_YEARS));
    double slope =
        Polynomial.slope(
            recent.stream().mapToDouble(year -> year).toArray(),
            recent.stream().mapToDouble(year -> shareOf(county, year).value()).toArray());
    Column share = calculation.define(LAST_SHARE, subject, shareOf(county, last));
    Column trend =
        calculation.define(
            TREND,
            subject,
            Expr.fitted(recent.stream().map(year -> observed(county, year)).toList(), slope));
    Datum damping = settings.get(Setting.COUNTY_DAMPING);
    NavigableMap<Integer, Expr> past = new TreeMap<>();
    commonYears.forEach(year -> past.put(year, shareOf(county, year)));
    Map<Integer, Column> curve = new TreeMap<>();
    totals.forEach(
        (year, total) -> {
          Expr steps =
              damping
                  .times(Expr.ONE.minus(damping.power(Expr.of(year - last))))
                  .over(Expr.ONE.minus(damping));
          Expr part =
              year <= last ? Series.interpolate(past, year) : share.plus(trend.times(steps));
          Column point =
              calculation.define(
                  SHARE_CURVE,
                  subject.in(year),
                  total.times(year <= last ? part : part.atLeast(Expr.ZERO)));
          commentary.checkLeft(point, part, "the share falls below 0");
          curve.put(year, point);
        });
    return curve;
  }

  private Map<Integer, Column> polynomial(
      String county, NavigableMap<Integer, Column> years, NavigableMap<Integer, Column> totals) {
    int last = years.lastKey();
    double[] x = years.keySet().stream().mapToDouble(year -> year - last).toArray();
    double[] y = years.values().stream().mapToDouble(Column::value).toArray();
    CountyCurve choice = settings.get(CountyCurve.SETTING);
    int least = choice.degree();
    if (x.length <= least) {
      throw problems.fatal(
          table.origin(),
          "%s has %s years of history; expected at least %s for a %s curve"
              .formatted(county, x.length, least + 1, Choice.word(choice)));
    }
    Polynomial best = Polynomial.fit(x, y, least);
    for (int degree = 2;
        choice == CountyCurve.BEST_FIT && degree <= Math.min(3, x.length - 2);
        degree++) {
      Polynomial next = Polynomial.fit(x, y, degree);
      best = next.adjustedRSquared() > best.adjustedRSquared() + 1e-12 ? next : best;
    }
    Subject subject = Subject.ALL.area(county);
    List<Column> inputs = List.copyOf(years.values());
    List<Column> terms = new ArrayList<>();
    for (double coefficient : best.coefficients()) {
      terms.add(
          calculation.define(
              COEFFICIENTS.get(terms.size()), subject, Expr.fitted(inputs, coefficient)));
    }
    calculation.define(FIT, subject, Expr.fitted(inputs, best.adjustedRSquared()));
    Map<Integer, Column> curve = new TreeMap<>();
    for (int year :
        new TreeSet<>(Stream.concat(years.keySet().stream(), totals.keySet().stream()).toList())) {
      Expr value = Expr.ZERO;
      for (int power = 0; power < terms.size(); power++) {
        value = value.plus(terms.get(power).times(Math.pow(year - last, power)));
      }
      Column point = calculation.define(POLYNOMIAL, subject.in(year), value.atLeast(Expr.ZERO));
      commentary.checkLeft(point, value, "the curve falls below 0");
      curve.put(year, point);
    }
    return curve;
  }
}
