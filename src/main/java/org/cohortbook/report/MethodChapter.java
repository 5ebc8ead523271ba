package org.cohortbook.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Check;
import org.cohortbook.model.Model;
import org.cohortbook.portrait.Portrait;
import org.cohortbook.run.Run;
import org.cohortbook.table.AgencyRecord;
import org.cohortbook.table.Setting;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/**
 * What this run did, and with which data. It says only what the run itself can vouch for, or quotes
 * the workbook.
 */
final class MethodChapter {
  private static final int MOST_NOTES = 20;
  private static final int MOST_ASSUMPTIONS = 60;

  /** A sentence of a note that tells the workbook's user what to do, and is nothing to a reader. */
  private static final Pattern ADVICE =
      Pattern.compile(
          "(?s).*(\\b[a-z]+_[a-z]+\\b|run again|\\bPut your\\b|, give |^Give the |; the table"
              + " |\\bthe setting\\b).*");

  /**
   * The notes of an import, by how they start, with the tables that they are about. Each lapses
   * once the planner has changed one of those.
   */
  private static final Map<String, List<TableKind>> ABOUT =
      Map.of(
          "Mortality is", List.of(TableKind.LIFE_TABLES, TableKind.SURVIVAL),
          "Birth rates are", List.of(TableKind.FERTILITY),
          "Ages are drawn", List.of(TableKind.REFERENCE_POPULATION),
          "The labor force is", List.of(TableKind.PARTICIPATION),
          "Households, homes", List.of(TableKind.HOUSEHOLDS, TableKind.HEADSHIP),
          "Where many people live", List.of(TableKind.SPECIAL_POPULATIONS));

  private final Draft draft;
  private final Run run;
  private final Tables tables;
  private final AgencyRecord record;
  private final Portrait place;
  private final Model.Account account;
  private final Assumptions assumptions;

  MethodChapter(
      Draft draft, Run run, Portrait place, Model.Account account, Assumptions assumptions) {
    this.draft = draft;
    this.run = run;
    this.place = place;
    this.account = account;
    this.assumptions = assumptions;
    tables = run.tables();
    record = AgencyRecord.of(tables.get(TableKind.AGENCY_RECORD));
  }

  private List<String> checks(Check.Kind kind) {
    return run.checks().stream()
        .filter(check -> check.kind() == kind)
        .map(
            check ->
                kind == Check.Kind.FLAG && run.portraits().areas().size() > 1
                    ? Subject.join(": ", check.area(), check.message())
                    : check.message())
        .distinct()
        .toList();
  }

  /** The flags, and then the warnings. Overrides have a section of their own. */
  List<String> doubts() {
    return gathered(
        Stream.concat(
            checks(Check.Kind.FLAG).stream(),
            run.warnings().stream().filter(text -> !text.startsWith(Run.OVERRIDES))),
        text -> withoutAdvice(text, 1));
  }

  private List<String> sources() {
    return gathered(
        checks(Check.Kind.SOURCE).stream(),
        text -> text.startsWith("The forecast is for") ? "" : text);
  }

  /**
   * A message may start with the areas that it is about. What is said of several is said once, with
   * them after it.
   *
   * @param wording gives a message as it is to be read; empty leaves it out
   */
  private List<String> gathered(Stream<String> messages, UnaryOperator<String> wording) {
    List<String> names = run.portraits().areas();
    Map<String, Set<String>> said = new LinkedHashMap<>();
    messages.forEach(
        message -> {
          int colon = message.indexOf(": ");
          String lead = colon < 0 ? "" : ", " + message.substring(0, colon) + ", ";
          List<String> areas =
              names.size() > 1
                  ? names.stream().filter(name -> lead.contains(", " + name + ", ")).toList()
                  : List.of();
          boolean isLed =
              !areas.isEmpty()
                  && areas.stream().mapToInt(name -> name.length() + 2).sum() == lead.length() - 2;
          said.computeIfAbsent(
                  wording.apply(isLed ? message.substring(colon + 2) : message),
                  absent -> new LinkedHashSet<>())
              .addAll(isLed ? areas : List.of());
        });
    said.remove("");
    return said.entrySet().stream()
        .map(
            each ->
                Subject.join(
                    " ",
                    Words.sentence(each.getKey()),
                    each.getValue().isEmpty()
                        ? ""
                        : "This concerns "
                            + (each.getValue().size() > 2
                                ? each.getValue().size()
                                    + " areas, among them "
                                    + each.getValue().iterator().next()
                                : Words.list(each.getValue()))
                            + "."))
        .toList();
  }

  void write() {
    draft.chapter("Method");
    draft.section("How the forecast is made");
    draft.say(account.method().toArray(String[]::new));
    levels();
    draft.section("Data");
    draft.say(data());
    draft.bullets(sources(), MOST_NOTES, "on its sheet Checks");
    List<String> notes =
        gathered(
            checks(Check.Kind.ASSUMPTION).stream(),
            note -> holds(note) ? withoutAdvice(note, 0) : "");
    if (!notes.isEmpty()) {
      draft.say("The workbook has these notes on its inputs.");
      draft.bullets(notes, MOST_NOTES, "on its sheet Checks");
    }
    draft.section("Assumptions");
    List<String> imposed = assumptions.all();
    List<String> overrides = assumptions.overrides();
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
    if (!doubts().isEmpty()) {
      draft.section("Points to weigh");
      draft.say("The program checks each forecast, and raised these.");
      draft.bullets(doubts(), MOST_NOTES, "on its sheet Checks");
    }
    draft.section("How wrong such forecasts have been");
    draft.say(account.errors().toArray(String[]::new));
  }

  /** The rates at which the run came out, in its first and its last step. */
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

  private String[] data() {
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
      sources().isEmpty()
          ? "It does not record where its figures come from."
          : "It records these sources."
    };
  }

  /** Whether a note is still so, and of use to a reader. */
  private boolean holds(String note) {
    if (note.startsWith("By this method") || note.endsWith("and counts once")) {
      return false;
    }
    if (note.startsWith("Ages are drawn")
        && run.summary()
            .settings()
            .find(Setting.AGE_ANCHOR)
            .filter(anchor -> anchor.value() > 0)
            .isEmpty()) {
      return false;
    }
    List<TableKind> about =
        ABOUT.entrySet().stream()
            .filter(each -> note.startsWith(each.getKey()))
            .flatMap(each -> each.getValue().stream())
            .toList();
    return record.isEmpty()
        || about.stream()
            .flatMap(kind -> tables.get(kind).rows().stream())
            .allMatch(row -> record.ownerOf(row) == AgencyRecord.Owner.AGENCY);
  }

  /** The first {@code kept} sentences stay in any case. */
  private static String withoutAdvice(String note, int kept) {
    List<String> sentences = List.of(note.split("(?<=\\.) (?=[A-Z])", -1));
    return Stream.concat(
            sentences.stream().limit(kept),
            sentences.stream().skip(kept).filter(sentence -> !ADVICE.matcher(sentence).matches()))
        .collect(Collectors.joining(" "));
  }
}
