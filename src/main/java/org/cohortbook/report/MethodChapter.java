package org.cohortbook.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Model;
import org.cohortbook.portrait.Portrait;
import org.cohortbook.run.Run;
import org.cohortbook.table.AgencyRecord;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/**
 * Writes the chapter on the method, data and assumptions. It states only what the run itself shows,
 * or quotes the workbook.
 */
final class MethodChapter {
  private static final int MOST_NOTES = 20;
  private static final int MOST_ASSUMPTIONS = 60;

  private final Draft draft;
  private final Run run;
  private final Tables tables;
  private final AgencyRecord record;
  private final Portrait place;
  private final Model.Account account;
  private final Assumptions assumptions;
  private final ReaderNotes notes;
  private final List<String> doubts;

  MethodChapter(
      Draft draft, Run run, Portrait place, Model.Account account, Assumptions assumptions) {
    this.draft = draft;
    this.run = run;
    this.place = place;
    this.account = account;
    this.assumptions = assumptions;
    tables = run.tables();
    record = AgencyRecord.of(tables.get(TableKind.AGENCY_RECORD));
    notes = new ReaderNotes(run, record);
    doubts = notes.doubts();
  }

  int doubtCount() {
    return doubts.size();
  }

  void write() {
    draft.chapter("Method");
    draft.section("How the forecast is made");
    draft.say(account.method().toArray(String[]::new));
    levels();
    draft.section("Data");
    List<String> sources = notes.sources();
    draft.say(data(!sources.isEmpty()));
    draft.bullets(sources, MOST_NOTES, "on its sheet Checks");
    List<String> onInputs = notes.onInputs();
    if (!onInputs.isEmpty()) {
      draft.say("The workbook has these notes on its inputs.");
      draft.bullets(onInputs, MOST_NOTES, "on its sheet Checks");
    }
    draft.section("Assumptions");
    List<String> imposed = assumptions.all();
    List<String> overrides = Overrides.of(run, record);
    if (imposed.isEmpty()) {
      draft.say("No totals, homes, jobs or migrants have been imposed.");
    }
    draft.bullets(imposed, MOST_ASSUMPTIONS, "in its tables");
    draft.say(
        overrides.isEmpty()
            ? "No computed figure has been typed over."
            : overrides.size() == 1
                ? "One figure has been set by hand."
                : Words.persons(overrides.size()) + " figures have been set by hand.");
    draft.bullets(overrides, MOST_ASSUMPTIONS, "which its audit lists");
    List<Integer> ends = List.of(place.baseYear(), place.lastYear());
    List<List<String>> special = assumptions.specialPopulations(ends);
    if (!special.isEmpty()) {
      draft.say(
          "People on campuses, in prisons and on bases are replaced as they leave, so their numbers"
              + " are given and not forecast.");
      draft.table(
          "Special populations",
          List.of("Kind", ends.get(0).toString(), ends.get(1).toString()),
          special,
          List::stream);
    }
    if (!doubts.isEmpty()) {
      draft.section("Points to weigh");
      draft.say("The program checks each forecast, and raised these.");
      draft.bullets(doubts, MOST_NOTES, "on its sheet Checks");
    }
    draft.section("How wrong such forecasts have been");
    draft.say(account.errors().toArray(String[]::new));
  }

  /** Says how fertility and life expectancy move from the forecast's first period to its last. */
  private void levels() {
    List<Integer> years =
        place.modelYears().stream()
            .filter(year -> year > place.baseYear() && year <= place.lastYear())
            .toList();
    if (years.size() < 2) {
      return;
    }
    List<String> levels = new ArrayList<>();
    for (List<String> figure :
        List.of(
            List.of("total_fertility", "The number of births per woman"),
            List.of("life_expectancy_female", "Women's life expectancy"),
            List.of("life_expectancy_male", "Men's"))) {
      OptionalDouble from = place.figure(figure.get(0), years.get(0));
      OptionalDouble to = place.figure(figure.get(0), years.get(years.size() - 1));
      boolean isYears = figure.get(0).startsWith("life");
      if (from.isPresent() && to.isPresent()) {
        levels.add(
            figure.get(1)
                + " "
                + Words.moves(
                    from.orElseThrow(),
                    to.orElseThrow(),
                    isYears ? Words::tenths : Unit.PERCENT::show)
                + (isYears ? " years" : " over the forecast")
                + ".");
      }
    }
    if (!levels.isEmpty()) {
      draft.say(levels.toArray(String[]::new));
    }
  }

  private String[] data(boolean hasSources) {
    BiFunction<TableKind, String, String> span =
        (kind, what) -> {
          List<Time> times =
              tables.get(kind).rows().stream()
                  .filter(row -> !row.data().isEmpty())
                  .map(row -> row.key().time())
                  .filter(Objects::nonNull)
                  .toList();
          int from = times.stream().mapToInt(Time::from).min().orElse(0);
          int to = times.stream().mapToInt(Time::to).max().orElse(0);
          return times.isEmpty()
              ? ""
              : what + (from == to ? " for " + to : " from " + from + " to " + to);
        };
    List<String> others =
        Stream.of(
                span.apply(TableKind.PAST_TOTALS, "totals"),
                span.apply(TableKind.VITAL_EVENTS, "births and deaths"),
                span.apply(TableKind.HOUSEHOLDS, "households"))
            .filter(text -> !text.isEmpty())
            .toList();
    return new String[] {
      "The forecast starts from " + place.baseYear() + ".",
      "The workbook has the population by age and sex for "
          + Words.list(tables.get(TableKind.POPULATION).years())
          + ".",
      others.isEmpty()
          ? ""
          : "It also has " + String.join(", ", others).replaceFirst("(.*), ", "$1, and ") + ".",
      hasSources ? "It records these sources." : "It does not record where its figures come from."
    };
  }
}
