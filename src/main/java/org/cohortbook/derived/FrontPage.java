package org.cohortbook.derived;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Sentence;
import org.cohortbook.model.Topics;
import org.cohortbook.projection.Totals;

/**
 * The first sheet: the answer in a sentence, a few headline figures, and a short table by year.
 * Each is a copy of a figure on another sheet.
 */
final class FrontPage {
  static final String COPY =
      "Taken from the sheet that works it out; linear between the model's own years.";
  private static final String GLANCE = "At a glance";
  private static final String BY_YEAR = "Population by year";
  private static final int MOST_ROUND_YEARS = 6;

  /** One scenario's figures. */
  record ScenarioFigures(
      Subject subject,
      Totals totals,
      Indicators indicators,
      CalendarYears.Figure population,
      List<CalendarYears.Figure> details) {}

  private final Calculation calculation;
  private final Commentary commentary;
  private final Timeline timeline;
  private final int horizon;
  private final RoundYears round;
  private final List<ScenarioFigures> scenarios;

  FrontPage(Context context, List<ScenarioFigures> scenarios) {
    calculation = context.calculation();
    commentary = context.commentary();
    this.scenarios = scenarios;
    timeline = context.scope().timeline();
    horizon = context.scope().horizon();
    round = new RoundYears(context);
  }

  /** The first, base and last year, and a few round years between them. */
  private NavigableSet<Integer> years() {
    NavigableSet<Integer> years =
        new TreeSet<>(
            List.of(Math.min(round.shown().get(0), timeline.base()), timeline.base(), horizon));
    int step =
        IntStream.of(1, 5, 10, 20, 50)
            .filter(
                each ->
                    each >= timeline.step()
                        && horizon / each - timeline.first() / each <= MOST_ROUND_YEARS)
            .findFirst()
            .orElse(100);
    // The forecast's decades are what a plan is written for, however long the history is.
    IntStream.range(timeline.first(), horizon)
        .filter(year -> year > timeline.base() || round.shown().contains(year))
        .filter(
            year ->
                year % step == 0
                    || (year % 10 == 0
                        && year > timeline.base()
                        && horizon - timeline.base() <= 50))
        .forEach(years::add);
    return years;
  }

  private Column show(
      String section,
      Quantity.Across across,
      String heading,
      Unit unit,
      Subject subject,
      Expr figure) {
    Quantity quantity =
        Quantity.of(section.toLowerCase(Locale.ROOT) + ": " + heading, unit, Topics.SUMMARY)
            .under(section)
            .across(across)
            .shownAs(heading);
    return calculation.define(quantity.rule("Figure for the summary", COPY, ""), subject, figure);
  }

  void define() {
    glance(scenarios.get(0), Subject.ALL.in(timeline.base()));
    List<Column> totals =
        scenarios.stream().map(each -> glance(each, each.subject().in(horizon))).toList();
    if (totals.size() == 1) {
      commentary.forecastTotal(totals.get(0));
    }
    scenarios.forEach(this::byYear);
    scenarios.forEach(this::components);
    commentary.answer(answer());
  }

  private Expr total(ScenarioFigures figures, int year) {
    return figures.population().in().apply(year);
  }

  /** Defines the figures under "At a glance" for one year, and returns the population. */
  private Column glance(ScenarioFigures figures, Subject when) {
    Quantity.Across across = Quantity.Across.SCENARIO;
    Column population =
        show(GLANCE, across, "Population", Unit.PERSONS, when, total(figures, when.year()));
    Map<String, String> headings = new LinkedHashMap<>();
    headings.put(Indicators.MEDIAN_AGE, "Median age");
    headings.put("percent_age_5_17", "Percent of school age (5-17)");
    headings.put("percent_age_65_plus", "Percent aged 65 and over");
    headings.forEach(
        (code, heading) -> {
          if (figures.indicators().has(code)) {
            show(
                GLANCE,
                across,
                heading,
                Unit.TENTHS,
                when,
                figures.indicators().inAnyYear(code, when.year()));
          }
        });
    return population;
  }

  private void byYear(ScenarioFigures figures) {
    row(figures.population());

    if (!figures.totals().intervals().isEmpty()) {
      for (int year : years().tailSet(timeline.base(), false)) {
        BiConsumer<String, Function<Totals.Bounds, Column>> end =
            (heading, bound) ->
                show(
                    BY_YEAR,
                    Quantity.Across.OWN_TIME,
                    heading,
                    Unit.PERSONS,
                    figures.subject().in(year),
                    figures.totals().bound(year, bound));
        end.accept("80% interval, lower", Totals.Bounds::lower);
        end.accept("80% interval, upper", Totals.Bounds::upper);
      }
    }
    // The details of every scenario would not fit on one page.
    if (scenarios.size() == 1) {
      figures.details().forEach(this::row);
    }
  }

  private void row(CalendarYears.Figure series) {
    years()
        .forEach(
            year ->
                show(
                    BY_YEAR,
                    Quantity.Across.OWN_TIME,
                    series.heading(),
                    Unit.PERSONS,
                    series.subject().in(year),
                    series.in().apply(year)));
  }

  private void components(ScenarioFigures figures) {
    for (Time span :
        List.of(new Time(timeline.first(), timeline.base()), new Time(timeline.base(), horizon))) {
      if (span.years() > 0) {
        Subject during = figures.subject().during(span);

        round
            .components(span, figures.totals().changes())
            .forEach(
                (heading, persons) ->
                    show(
                        "Where the change comes from",
                        Quantity.Across.OWN_TIME,
                        heading,
                        Unit.PERSONS,
                        during,
                        persons));
      }
    }
  }

  private Sentence answer() {
    ScenarioFigures first = scenarios.get(0);
    Expr base = total(first, timeline.base());
    String start = "from {} in " + timeline.base();
    if (scenarios.size() > 1) {
      List<Expr> ends = scenarios.stream().<Expr>map(each -> total(each, horizon)).toList();
      return Sentence.of(
          "The population goes "
              + start
              + " to between {} and {} in "
              + horizon
              + ", depending on the scenario.",
          persons(base),
          persons(ends.stream().reduce(Expr::atMost).orElseThrow()),
          persons(ends.stream().reduce(Expr::atLeast).orElseThrow()));
    }
    Expr last = total(first, horizon);
    Expr gain = last.minus(base);
    String text = "The population {} by {}%, " + start + " to {} in " + horizon + ".";
    List<Sentence.Part> parts =
        new ArrayList<>(
            List.of(
                new Sentence.Either(gain, "falls", "grows"),
                new Sentence.Figure(gain.abs().times(100).over(base, Expr.ZERO), 1),
                persons(base),
                persons(last)));
    if (!first.totals().intervals().isEmpty()) {
      text += " Its 80% interval is {} to {}.";
      parts.addAll(
          List.of(
              persons(first.totals().bound(horizon, Totals.Bounds::lower)),
              persons(first.totals().bound(horizon, Totals.Bounds::upper))));
    }
    return Sentence.of(text, parts.toArray(Sentence.Part[]::new));
  }

  private static Sentence.Part persons(Expr count) {
    return new Sentence.Figure(count, 0);
  }
}
