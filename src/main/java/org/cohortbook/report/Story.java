package org.cohortbook.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Timeline;
import org.cohortbook.portrait.Portrait;

/** The chapters on the whole place: the answer, and then its growth, ages, homes and workers. */
final class Story {
  private static final List<Map.Entry<String, String>> BANDS =
      List.of(
          Map.entry("age_0_4", "Under 5"),
          Map.entry("age_5_17", "5 to 17"),
          Map.entry("age_18_64", "18 to 64"),
          Map.entry("age_65_plus", "65 and over"),
          Map.entry("age_85_plus", "Of whom 85 and over"));
  private static final int MOST_COLUMNS = 6;
  private static final int FEW = 1000;

  private final Draft draft;
  private final Portrait place;
  private final int base;
  private final int last;
  private final List<Integer> ahead;
  private final Portrait.Components change;

  Story(Draft draft, Portrait place) {
    this.draft = draft;
    this.place = place;
    base = place.baseYear();
    last = place.lastYear();
    ahead = place.roundYearsAhead();
    change = place.components(List.of(base, last)).get(0);
  }

  /** The base year, the last year, and as many round years between them as fit across a page. */
  static List<Integer> columnYears(Portrait place) {
    List<Integer> ahead = place.roundYearsAhead();
    return Stream.of(5, 10, 20, 50, 100)
        .map(
            step ->
                ahead.stream()
                    .filter(
                        year ->
                            year % step == 0
                                || year == place.baseYear()
                                || year == place.lastYear())
                    .toList())
        .filter(years -> years.size() <= MOST_COLUMNS + 1)
        .findFirst()
        .orElseThrow();
  }

  private boolean has(String figure) {
    return place.figure(figure, base).isPresent() && place.figure(figure, last).isPresent();
  }

  private double get(String figure, int year) {
    return place.figure(figure, year).orElse(Double.NaN);
  }

  private String changeOf(String figure) {
    return Words.change(get(figure, base), base, get(figure, last), last);
  }

  /**
   * Writes the first page: the answer, its chart and the main points, to which {@code more} are
   * added.
   */
  void answer(List<String> more) {
    boolean hasInterval = place.figure(Portrait.LOWER, last).isPresent();
    draft.add(
        Block.Role.ANSWER,
        "The population "
            + Words.change(place.total(base), base, place.total(last), last)
            + "."
            + (hasInterval
                ? " Its 80%% interval for %s is %s to %s."
                    .formatted(
                        last,
                        Words.persons(get(Portrait.LOWER, last)),
                        Words.persons(get(Portrait.UPPER, last)))
                : ""));
    List<Integer> years = IntStream.rangeClosed(place.firstYear(), last).boxed().toList();
    List<Block.Series> lines = new ArrayList<>();
    if (place.firstYear() < base) {
      lines.add(
          Draft.series("History", years, year -> year <= base ? place.total(year) : Double.NaN));
    }
    lines.add(
        Draft.series("Forecast", years, year -> year >= base ? place.total(year) : Double.NaN));
    for (String end : hasInterval ? List.of(Portrait.UPPER, Portrait.LOWER) : List.<String>of()) {
      lines.add(
          Draft.faint(
              Draft.series(
                  "80% interval, " + (end.equals(Portrait.UPPER) ? "upper" : "lower"),
                  years,
                  year -> year == base ? place.total(year) : get(end, year))));
    }
    draft.chart(
        "Population, " + place.firstYear() + " to " + last, Block.Shape.LINES, years, lines);
    draft.bullets(
        List.of(
            cause(),
            has(Portrait.PERCENT_OLD)
                ? "The share of people aged 65 and over "
                    + Words.moves(
                        get(Portrait.PERCENT_OLD, base),
                        get(Portrait.PERCENT_OLD, last),
                        Words::percent)
                    + "."
                : "",
            has(Portrait.HOMES) ? homesNeeded() : "",
            has(Portrait.WORKERS)
                ? "The labor force "
                    + Words.moves(
                        get(Portrait.WORKERS, base), get(Portrait.WORKERS, last), Words::persons)
                    + "."
                : "",
            hasInterval
                ? "The interval comes from the errors of past forecasts of this kind. It is meant"
                    + " to hold the outcome four times in five."
                : "",
            place.total(base) < FEW
                ? "With so few people, a handful of families can undo any of these figures."
                : ""));
    draft.bullets(more);
  }

  private String cause() {
    double natural = change.births() - change.deaths();
    String vital =
        Math.abs(natural) < 0.5
            ? "Births and deaths balance"
            : (natural > 0 ? "Births outnumber deaths by " : "Deaths outnumber births by ")
                + Words.persons(Math.abs(natural));
    String moves =
        Math.abs(change.migration()) < 0.5
            ? "as many people move in as out"
            : Words.persons(Math.abs(change.migration()))
                + " more people move "
                + (change.migration() > 0 ? "in than out" : "out than in");
    return vital
        + " over these "
        + (last - base)
        + " years, "
        + (natural * change.migration() < 0 ? "while " : "and ")
        + moves
        + ".";
  }

  private String homesNeeded() {
    double more = get(Portrait.HOMES, last) - get(Portrait.HOMES, base);
    return Math.abs(more) < 1.5
        ? "The households of %s need about as many homes as those of %s.".formatted(last, base)
        : "The households of %s need %s %s homes than those of %s."
            .formatted(last, Words.persons(Math.abs(more)), more < 0 ? "fewer" : "more", base);
  }

  void growth() {
    draft.add(Block.Role.CHAPTER_ON_NEW_PAGE, "Growth and its components");
    int first = place.firstYear();
    int peak = ahead.stream().max(Comparator.comparingDouble(place::total)).orElseThrow();
    draft.say(
        "A population changes in three ways: people are born, they die, and they move.",
        "From %s to %s the forecast has %s births and %s deaths, and a net %s of %s through migration."
            .formatted(
                base,
                last,
                Words.persons(change.births()),
                Words.persons(change.deaths()),
                change.migration() < 0 ? "loss" : "gain",
                Words.persons(Math.abs(change.migration()))),
        first < base
            ? "In all, that is %s, against %s from %s to %s."
                .formatted(pace(base, last), pace(first, base), first, base)
            : "",
        peak != base && peak != last
            ? "The population peaks around %s, at %s."
                .formatted(peak, Words.persons(place.total(peak)))
            : "");
    List<Portrait.Components> periods = place.components(place.roundYears());
    List<Portrait.Components> even =
        periods.stream().filter(each -> each.span().years() == Timeline.ROUND).toList();
    if (!even.isEmpty()) {
      draft.chart(
          "Births, deaths and net migration in each five years",
          Block.Shape.COLUMNS,
          even.stream()
              .map(each -> "%s–%02d".formatted(each.span().from(), each.span().to() % 100))
              .toList(),
          List.of(
              Draft.series("Births", even, Portrait.Components::births),
              Draft.series("Deaths", even, Portrait.Components::deaths),
              Draft.series("Net migration", even, Portrait.Components::migration)));
    }
    draft.table(
        "The components of change" + (first < base ? "; the forecast starts in " + base : ""),
        List.of("Period", "Births", "Deaths", "Net migration", "Change", "End population"),
        periods,
        each ->
            Stream.of(
                each.span().toString(),
                Words.persons(each.births()),
                Words.persons(each.deaths()),
                Words.signed(each.migration()),
                Words.signed(place.total(each.span().to()) - place.total(each.span().from())),
                Words.persons(place.total(each.span().to()))));
  }

  private String pace(int from, int to) {
    double yearly = (place.total(to) - place.total(from)) / (to - from);
    return Math.abs(yearly) < 0.5
        ? "next to no change"
        : "a %s of %s a year"
            .formatted(yearly < 0 ? "loss" : "gain", Words.persons(Math.abs(yearly)));
  }

  void ages() {
    draft.chapter("Ages");
    draft.say(
        has("median_age")
            ? "Between %s and %s the median age %s."
                .formatted(
                    base,
                    last,
                    Words.moves(get("median_age", base), get("median_age", last), Words::tenths))
            : "",
        has("age_5_17")
            ? "The number of children of school age, 5 to 17, " + changeOf("age_5_17") + "."
            : "",
        has("age_65_plus") ? "The number aged 65 and over " + changeOf("age_65_plus") + "." : "",
        "The appendix has each five-year age group.");
    List<Age> ages = List.copyOf(place.ages(base).male().keySet());
    draft.chart(
        "People by age, in " + base + " and " + last,
        Block.Shape.COLUMNS,
        ages,
        Stream.of(base, last)
            .map(
                year -> {
                  BySex<NavigableMap<Age, Double>> people = place.ages(year);
                  Block.Series series =
                      Draft.series(
                          year.toString(),
                          ages,
                          age ->
                              people.both().stream()
                                  .mapToDouble(sex -> sex.getOrDefault(age, 0.0))
                                  .sum());
                  return year == base ? Draft.faint(series) : series;
                })
            .toList());
    byYear("People in the main age groups", "Age", BANDS);
  }

  /** A table of those figures that the place has. */
  private void byYear(String caption, String corner, List<Map.Entry<String, String>> figures) {
    List<Map.Entry<String, String>> known =
        figures.stream().filter(figure -> has(figure.getKey())).toList();
    if (!known.isEmpty()) {
      draft.tableByYear(
          caption,
          corner,
          columnYears(place),
          known,
          Map.Entry::getValue,
          (figure, year) -> Words.persons(place.figure(figure.getKey(), year)));
    }
  }

  void homes() {
    if (!has(Portrait.HOUSEHOLDS)
        || get(Portrait.HOUSEHOLDS, base) == 0
        || get(Portrait.HOUSEHOLDS, last) == 0) {
      return;
    }
    draft.chapter("Households and homes");
    boolean hasVacancy = get(Portrait.HOMES, last) != get(Portrait.HOUSEHOLDS, last);
    draft.say(
        "The number of households " + changeOf(Portrait.HOUSEHOLDS) + ".",
        "Their average size "
            + Words.moves(
                get(Portrait.MEMBERS, base) / get(Portrait.HOUSEHOLDS, base),
                get(Portrait.MEMBERS, last) / get(Portrait.HOUSEHOLDS, last),
                Unit.PERCENT::show)
            + " people.",
        homesNeeded(),
        hasVacancy
            ? "That allows for homes that stand empty, but not for any that must be replaced."
            : "That allows for no empty homes, and none that must be replaced.");
    draft.chart(
        "Households and the homes that they need",
        Block.Shape.COLUMNS,
        ahead,
        List.of(
            Draft.series("Households", ahead, year -> get(Portrait.HOUSEHOLDS, year)),
            Draft.series("Homes needed", ahead, year -> get(Portrait.HOMES, year))));
    byYear(
        "Households and homes",
        "Year",
        List.of(
            Map.entry(Portrait.MEMBERS, "People in households"),
            Map.entry(Portrait.HOUSEHOLDS, "Households"),
            Map.entry(Portrait.HOMES, "Homes needed")));
  }

  void workers() {
    if (!has(Portrait.WORKERS) || place.total(base) == 0 || place.total(last) == 0) {
      return;
    }
    draft.chapter("Workers");
    draft.say(
        "The labor force is the residents who work or look for work, wherever their jobs are.",
        "It " + changeOf(Portrait.WORKERS) + ".",
        "As a share of all residents, it "
            + Words.moves(
                100 * get(Portrait.WORKERS, base) / place.total(base),
                100 * get(Portrait.WORKERS, last) / place.total(last),
                Words::percent)
            + ".");
    byYear("The labor force", "Year", List.of(Map.entry(Portrait.WORKERS, "Labor force")));
  }
}
