package org.cohortbook.workbook.formula;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Unit;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;

/**
 * Collects the formulas that could not be evaluated, or that differ from their stored values, and
 * words the notes on them.
 */
final class Doubts {
  private static final int MOST_DIFFERENCES = 200;
  private static final String REMEDY = "in Excel, save it there, and run that file";

  private final Map<String, List<Address>> usingStored = new LinkedHashMap<>();
  private final Map<String, String> firstValues = new HashMap<>();
  private final Map<String, List<Address>> outdated = new LinkedHashMap<>();
  private final Map<String, String> firstChanges = new HashMap<>();
  private final Map<String, List<Address>> valueless = new LinkedHashMap<>();
  private final Map<Address, String> differences = new LinkedHashMap<>();

  /** The formula cannot be evaluated, and nothing that it reads has changed. */
  void keepsStoredValue(Address cell, String reason, Content stored) {
    firstValues.putIfAbsent(reason, show(stored));
    usingStored.computeIfAbsent(reason, absent -> new ArrayList<>()).add(cell);
  }

  /** The formula cannot be evaluated, and its stored value was computed from other numbers. */
  void isOutdated(Address cell, String reason, String change) {
    outdated.computeIfAbsent(reason, absent -> new ArrayList<>()).add(cell);
    firstChanges.putIfAbsent(reason, change);
  }

  void hasNoValue(Address cell, String reason) {
    String cause = reason.endsWith("which has no value") ? "it reads such a cell" : reason;
    valueless.computeIfAbsent(cause, absent -> new ArrayList<>()).add(cell);
  }

  /**
   * The formula gives another value than the stored one, although nothing that it reads has
   * changed.
   */
  void differs(Address cell, Content stored, Content fresh) {
    differences.put(
        cell,
        "%s is stored as %s, but its formula gives %s here"
            .formatted(cell, show(stored), show(fresh)));
  }

  private static String show(Content value) {
    return switch (value.kind()) {
      case NUMBER, DATE -> Unit.PLAIN.show(value.number());
      case TEXT, BLANK -> '"' + value.exactText() + '"';
      default -> value.text();
    };
  }

  Set<Address> outdated() {
    return outdated.values().stream().flatMap(List::stream).collect(Collectors.toSet());
  }

  /**
   * A difference from a stored value is reported only for the {@code wanted} cells. The others hold
   * our own formulas.
   */
  void report(Origin file, Set<Address> wanted, Problems problems) {
    outdated.forEach(
        (reason, cells) ->
            problems.note(
                file,
                ("%s. Since the workbook was saved, %s. The old value stands in for this"
                        + " run, so all that depends on it may be wrong. Open the result %s")
                    .formatted(cannotTell(cells, reason), firstChanges.get(reason), REMEDY)));
    valueless.forEach(
        (reason, cells) ->
            problems.note(
                file,
                cannotTell(cells, reason)
                    + ", and there is no stored value. Open the workbook "
                    + REMEDY));
    List<Address> differing = differences.keySet().stream().filter(wanted::contains).toList();
    differing.stream()
        .limit(MOST_DIFFERENCES)
        .forEach(
            cell ->
                problems.note(
                    file, differences.get(cell) + ", and that is used. " + Recalculation.STALE));
    if (differing.size() > MOST_DIFFERENCES) {
      problems.note(
          file,
          list(differing.subList(MOST_DIFFERENCES, differing.size()))
              + " also differ from their stored values");
    }
    usingStored.forEach(
        (reason, cells) ->
            problems.note(
                file,
                "cannot evaluate "
                    + list(cells)
                    + " ("
                    + reason
                    + "), so the stored "
                    + (cells.size() == 1
                        ? "value " + firstValues.get(reason) + " is"
                        : "values are")
                    + " used. After a recalculation Excel may show other numbers; if so, save there"
                    + " and run again"));
  }

  private static String cannotTell(List<Address> cells, String reason) {
    return "cannot tell the value of %s. This program cannot evaluate such a formula (%s)"
        .formatted(list(cells), reason);
  }

  /** The cells by name. In a long list, those that follow on down a column become a range. */
  private static String list(List<Address> cells) {
    List<FormulaText.Range> runs = new ArrayList<>();
    cells.stream()
        .sorted(Address.BY_COLUMN)
        .forEach(
            cell -> {
              Address above = new Address(cell.sheet(), cell.row() - 1, cell.column());
              boolean follows =
                  cells.size() > 12
                      && !runs.isEmpty()
                      && runs.get(runs.size() - 1).last().equals(above);
              runs.add(
                  new FormulaText.Range(
                      follows ? runs.remove(runs.size() - 1).first() : cell, cell));
            });
    return Spelling.some(
        runs.stream().map(run -> Address.prefix(run.first().sheet()) + run.local()).toList());
  }
}
