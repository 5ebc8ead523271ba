package org.cohortbook.report;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Subject;
import org.cohortbook.model.Check;
import org.cohortbook.run.Run;
import org.cohortbook.table.AgencyRecord;
import org.cohortbook.table.Setting;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/**
 * Rewords a run's checks and warnings for the reader of a report, who does not use the workbook:
 * advice on what to type is dropped, and a message about several areas is given once.
 */
final class ReaderNotes {
  /** Matches a sentence that tells the workbook's user what to do. */
  private static final Pattern ADVICE =
      Pattern.compile(
          "(?s).*(\\b[a-z]+_[a-z]+\\b|run again|\\bPut your\\b|, give |^Give the |; the table"
              + " |\\bthe setting\\b).*");

  /**
   * The tables that each note of an import is about, by the note's first words. A note is dropped
   * once the planner has changed one of its tables.
   */
  private static final Map<String, List<TableKind>> ABOUT =
      Map.of(
          "Mortality is", List.of(TableKind.LIFE_TABLES, TableKind.SURVIVAL),
          "Birth rates are", List.of(TableKind.FERTILITY),
          "Ages are drawn", List.of(TableKind.REFERENCE_POPULATION),
          "The labor force is", List.of(TableKind.PARTICIPATION),
          "Households, homes", List.of(TableKind.HOUSEHOLDS, TableKind.HEADSHIP),
          "Where many people live", List.of(TableKind.SPECIAL_POPULATIONS));

  private final Run run;
  private final Tables tables;
  private final AgencyRecord record;

  ReaderNotes(Run run, AgencyRecord record) {
    this.run = run;
    this.record = record;
    tables = run.tables();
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

  List<String> sources() {
    return gathered(
        checks(Check.Kind.SOURCE).stream(),
        text -> text.startsWith("The forecast is for") ? "" : text);
  }

  /** What was assumed about the inputs, as far as it still holds. */
  List<String> onInputs() {
    return gathered(
        checks(Check.Kind.ASSUMPTION).stream(), note -> holds(note) ? withoutAdvice(note, 0) : "");
  }

  /**
   * Merges messages that differ only in the areas that they start with, as in "Hill, Vale: ...".
   * The areas are named after the message instead.
   *
   * @param wording rewords a message; an empty result drops it
   */
  private List<String> gathered(Stream<String> messages, UnaryOperator<String> wording) {
    List<String> names = run.portraits().areas();
    Map<String, Set<String>> areasByMessage = new LinkedHashMap<>();
    messages.forEach(
        message -> {
          int colon = message.indexOf(": ");
          String lead = colon < 0 ? "" : ", " + message.substring(0, colon) + ", ";
          List<String> areas =
              names.size() > 1
                  ? names.stream().filter(name -> lead.contains(", " + name + ", ")).toList()
                  : List.of();
          boolean startsWithAreas =
              !areas.isEmpty()
                  && areas.stream().mapToInt(name -> name.length() + 2).sum() == lead.length() - 2;
          areasByMessage
              .computeIfAbsent(
                  wording.apply(startsWithAreas ? message.substring(colon + 2) : message),
                  absent -> new LinkedHashSet<>())
              .addAll(startsWithAreas ? areas : List.of());
        });
    areasByMessage.remove("");
    return areasByMessage.entrySet().stream()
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

  /** Whether a note is still true, and of use to a reader. */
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

  /** Drops the sentences that match {@link #ADVICE}, except among the first {@code kept}. */
  private static String withoutAdvice(String note, int kept) {
    List<String> sentences = List.of(note.split("(?<=\\.) (?=[A-Z])", -1));
    return Stream.concat(
            sentences.stream().limit(kept),
            sentences.stream().skip(kept).filter(sentence -> !ADVICE.matcher(sentence).matches()))
        .collect(Collectors.joining(" "));
  }
}
