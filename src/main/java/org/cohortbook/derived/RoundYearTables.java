package org.cohortbook.derived;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Check;
import org.cohortbook.model.Context;
import org.cohortbook.model.Results;
import org.cohortbook.model.Topics;

/**
 * Adds the {@link RoundYears} to each table of results, by interpolating its figures. The columns
 * of the model's own years then move to the sheets of workings.
 */
public final class RoundYearTables {
  private static final Set<Topic> TOPICS =
      Set.of(
          Topics.TOTALS,
          Topics.INDICATORS,
          Topics.AGES,
          Topics.HOUSEHOLDS,
          Topics.WORKERS,
          Counties.TOPIC);

  /** The sheets whose cells move or change with the years that are shown. */
  public static final Set<Topic> AFFECTED =
      Stream.concat(
              TOPICS.stream(),
              Stream.of(
                  Topics.SUMMARY,
                  Topics.EVERY_YEAR,
                  Topics.CHART_DATA,
                  Topics.SIDE_BY_SIDE,
                  Topics.INDICATOR_WORKINGS))
          .collect(Collectors.toUnmodifiableSet());

  /** One quantity of one subject, through time. */
  private record Line(Quantity quantity, Subject who, List<String> labels) {}

  private final Calculation calculation;
  private final RoundYears years;
  private final Timeline timeline;

  private RoundYearTables(Context context) {
    calculation = context.calculation();
    years = new RoundYears(context);
    timeline = context.scope().timeline();
  }

  static Rule ofYear(Quantity quantity) {
    return quantity.rule(
        "Figure of a round year",
        "Linear between the model's own years, and any known totals.",
        Rule.OWN);
  }

  static Rule ofPeriod(Quantity quantity) {
    return quantity.rule(
        "Figure of a round period",
        "From the two periods of the model that it overlaps, by their years in it. Net migration is"
            + " what births and deaths leave of the change.",
        Rule.OWN);
  }

  /** A test for the columns that give way to round years on their topic's sheet. */
  public static Predicate<Column> replaced(Results results) {
    boolean any =
        results.projection().trajectories().stream()
            .limit(1)
            .anyMatch(area -> RoundYears.areAdded(results.tables(), area.timeline()));
    return column -> any && isTabulated(column) && column.subject().year() % Timeline.ROUND != 0;
  }

  private static boolean isTabulated(Column column) {
    return TOPICS.contains(column.quantity().topic())
        && column.quantity().across() == Quantity.Across.TIME
        && column.subject().time() != null;
  }

  /**
   * Call it once the calculation has all other results. A round year that is defined already stays.
   */
  public static void define(Context context) {
    RoundYearTables tables = new RoundYearTables(context);
    if (tables.years.added().isEmpty()) {
      if (tables.timeline.missesRoundYears()) {
        context
            .commentary()
            .check(
                Check.Kind.ASSUMPTION,
                "The sheets of results keep the model's own years, since they have the layout of"
                    + " version 1.0.0, or formulas, charts or notes of yours depend on their cells."
                    + " The output table round-years has the round years",
                null);
      }
      return;
    }
    Map<Line, Map<Time, Column>> lines = new LinkedHashMap<>();
    context.calculation().columns().stream()
        .filter(RoundYearTables::isTabulated)
        .forEach(
            column ->
                lines
                    .computeIfAbsent(
                        new Line(column.quantity(), column.subject().during(null), column.labels()),
                        absent -> new HashMap<>())
                    .put(column.subject().time(), column));
    lines.forEach(
        (line, columns) -> {
          tables.years.added().forEach(year -> tables.addYear(line, columns, year));
          tables.years.addedPeriods().forEach(period -> tables.addPeriod(line, columns, period));
        });
  }

  private void addYear(Line line, Map<Time, Column> columns, int year) {
    int before = timeline.startOf(year);
    Column start = columns.get(Time.of(before));
    Column end = columns.get(Time.of(before + timeline.step()));
    if (start != null && end != null && !columns.containsKey(Time.of(year))) {
      calculation.define(
          ofYear(line.quantity()),
          line.who().in(year),
          line.labels(),
          start.toward(end, year - before, timeline.step()));
    }
  }

  /**
   * A round period overlaps two of the model's. A count needs a figure in one of them, and takes
   * the other as 0. A rate needs both.
   */
  private void addPeriod(Line line, Map<Time, Column> columns, Time period) {
    long known = timeline.overlapping(period).stream().filter(columns::containsKey).count();
    if (known >= (line.quantity().unit() == Unit.PERSONS ? 1 : 2) && !columns.containsKey(period)) {
      calculation.define(
          ofPeriod(line.quantity()),
          line.who().during(period),
          line.labels(),
          years.events(
              period, each -> Objects.<Expr>requireNonNullElse(columns.get(each), Expr.ZERO)));
    }
  }
}
