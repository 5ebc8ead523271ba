package org.cohortbook.derived;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Chart;
import org.cohortbook.model.Context;
import org.cohortbook.model.Results;
import org.cohortbook.model.Topics;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Row;
import org.cohortbook.table.TableKind;

/**
 * The sheet that scores the forecasts of the table earlier-forecasts against the totals that are
 * known now.
 */
public final class TrackRecord {
  private static final String SCORES = "How each did in the latest known year";
  private static final Rule PERSONS =
      score("earlier forecast or known total", Unit.PERSONS)
          .rule(
              "Earlier forecast and known total",
              "From the table earlier-forecasts, and the history of this forecast.",
              Rule.OWN);
  private static final Rule ERROR =
      score("error of an earlier forecast", Unit.TENTHS)
          .rule(
              "Error of an earlier forecast",
              "100 x (the forecast / the known total - 1).",
              Rule.OWN);
  private static final Rule INSIDE =
      score("inside the interval", Unit.PERSONS)
          .rule(
              "Inside the interval",
              "1 if the known total lies within the earlier forecast's 80% interval, and else 0.",
              Rule.OWN);
  private static final Rule LINE =
      Quantity.of("population in the track record", Unit.PERSONS, Topics.TRACK_RECORD)
          .across(Quantity.Across.OWN_TIME)
          .shownAs("Population")
          .rule(
              "Population in the track record",
              "The known totals, this forecast, and each earlier one.",
              Rule.OWN);

  private final Context context;
  private final UpdatedAreas areas;
  private final Map<String, List<Row>> rows;
  private final int launch;

  private TrackRecord(Context context, UpdatedAreas areas) {
    this.context = context;
    this.areas = areas;
    rows = areas.rows(context.table(TableKind.EARLIER_FORECASTS));
    launch = areas.top().stream().mapToInt(Trajectory::launch).max().orElseThrow();
  }

  private static Quantity score(String name, Unit unit) {
    return Quantity.of(name, unit, Topics.TRACK_RECORD)
        .across(Quantity.Across.GROUP)
        .shownAs(SCORES);
  }

  /** Does nothing where the table is empty. */
  public static void define(Context context, Results results) {
    if (!context.table(TableKind.EARLIER_FORECASTS).isEmpty()
        && !results.projection().trajectories().isEmpty()) {
      TrackRecord record = new TrackRecord(context, UpdatedAreas.of(context, results));
      record.score();
      record.chart();
    }
  }

  /** By the name of each forecast, and then by year. */
  private Map<String, NavigableMap<Integer, Row>> forecasts(Trajectory area) {
    Map<String, NavigableMap<Integer, Row>> forecasts = new LinkedHashMap<>();
    rows.getOrDefault(area.area(), List.of())
        .forEach(
            row ->
                forecasts
                    .computeIfAbsent(row.key().text(Dimension.NAME), absent -> new TreeMap<>())
                    .put(row.key().year(), row));
    return forecasts;
  }

  /**
   * Scores each forecast in its latest year that is known. Its first year does not count, since
   * that was known when it was made.
   */
  private void score() {
    List<String> verdicts = new ArrayList<>();
    for (Trajectory area : areas.all()) {
      forecasts(area)
          .forEach(
              (name, years) -> {
                Map.Entry<Integer, Row> latest =
                    years
                        .tailMap(Math.max(years.firstKey() + 1, area.timeline().first()), true)
                        .floorEntry(launch);
                if (latest != null) {
                  String verdict = score(area, name, latest.getValue());
                  if (areas.top().equals(List.of(area))) {
                    verdicts.add(verdict);
                  }
                }
              });
    }
    context
        .commentary()
        .remark(
            Topics.TRACK_RECORD,
            verdicts.isEmpty()
                ? "Earlier forecasts against the totals that are known now."
                : verdicts.get(verdicts.size() - 1));
  }

  /** Defines the scores of one forecast, and returns them as a sentence. */
  private String score(Trajectory area, String name, Row row) {
    int year = row.key().year();
    Subject who = areas.subject(area).part(name + ", for " + year);
    Calculation calculation = context.calculation();
    Column forecast = calculation.define(PERSONS, who.group("Forecast"), row.datum());
    Column known = calculation.define(PERSONS, who.group("Known total"), area.totalInAnyYear(year));
    Column error =
        calculation.define(
            ERROR,
            who.group("Error, %"),
            forecast.over(known, Expr.ONE).minus(Expr.ONE).times(100));
    String verdict =
        "The forecast %s had %s for %s, and the known total is %s: %s%% too %s"
            .formatted(
                name.replaceFirst("^From", "from"),
                Unit.PERSONS.show(forecast.value()),
                year,
                Unit.PERSONS.show(known.value()),
                Unit.TENTHS.show(Math.abs(error.value())),
                error.value() < 0 ? "low" : "high");
    Datum lower = row.find(Field.LOWER);
    Datum upper = row.find(Field.UPPER);
    if (lower == null || upper == null) {
      return verdict + ". It had no interval.";
    }
    Expr under =
        known
            .minus(calculation.define(PERSONS, who.group("80% interval, lower"), lower))
            .isNegative();
    Expr over =
        calculation
            .define(PERSONS, who.group("80% interval, upper"), upper)
            .minus(known)
            .isNegative();
    boolean isInside =
        calculation
                .define(INSIDE, who.group("Inside it (1 = yes)"), under.plus(over).isZero())
                .value()
            == 1;
    return verdict + (isInside ? ", and inside its interval." : ", and outside its interval.");
  }

  private void chart() {
    List<Trajectory> top = areas.top();
    List<Map<String, NavigableMap<Integer, Row>>> ofTop =
        top.stream().map(this::forecasts).toList();
    Timeline timeline = areas.timeline();
    int first =
        Math.max(
            top.stream().mapToInt(area -> area.timeline().first()).max().orElseThrow(),
            Math.min(launch, context.table(TableKind.EARLIER_FORECASTS).years().first())
                - Timeline.ROUND);
    IntFunction<Expr> total = year -> Expr.sumOf(top, area -> area.totalInAnyYear(year));
    IntPredicate isCounted =
        year ->
            top.stream()
                .allMatch(area -> area.timeline().isOnGrid(year) || area.known().containsKey(year));
    IntPredicate isShown = year -> year <= launch || year % Timeline.ROUND == 0;
    List<Chart.Line> lines = new ArrayList<>();
    lines.add(
        line(
            "Known",
            Chart.Mark.POINTS,
            IntStream.rangeClosed(first, launch).filter(isCounted),
            total));
    lines.add(
        line(
            "This forecast",
            Chart.Mark.LINE,
            IntStream.rangeClosed(launch, timeline.last()).filter(isShown),
            total));
    ofTop
        .get(0)
        .forEach(
            (name, years) ->
                lines.add(
                    line(
                        name,
                        Chart.Mark.DASHED,
                        years.keySet().stream()
                            .mapToInt(year -> year)
                            .filter(isShown)
                            .filter(
                                year ->
                                    ofTop.stream()
                                        .allMatch(
                                            area ->
                                                area.getOrDefault(name, new TreeMap<>())
                                                    .containsKey(year))),
                        year ->
                            Expr.sumOf(
                                ofTop,
                                area ->
                                    requireNonNull(requireNonNull(area.get(name)).get(year))
                                        .datum()))));
    context
        .commentary()
        .add(
            new Chart(
                Topics.TRACK_RECORD,
                "Earlier forecasts, and what happened",
                Chart.Kind.SCATTER,
                Unit.PERSONS,
                lines.stream().filter(line -> !line.cells().isEmpty()).toList()));
  }

  private Chart.Line line(String name, Chart.Mark mark, IntStream years, IntFunction<Expr> people) {
    return Chart.Line.of(
        name,
        mark,
        years
            .mapToObj(
                year ->
                    context
                        .calculation()
                        .define(LINE, Subject.ALL.part(name).in(year), people.apply(year)))
            .toList());
  }
}
