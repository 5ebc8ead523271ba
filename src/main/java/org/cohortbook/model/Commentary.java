package org.cohortbook.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.csv.Listing;
import org.cohortbook.problem.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * Collects a run's output other than its projection: checks, remarks, charts and further tables.
 */
public final class Commentary {

  /**
   * Values that were copied from other runs.
   *
   * @param reason the message of the status once they are out of date
   * @param gap how far the live sheets differ from those values
   */
  public record Snapshot(String reason, Expr gap) {}

  private final List<Check> checks = new ArrayList<>();
  private final List<Chart> charts = new ArrayList<>();
  private final Map<String, Listing> listings = new LinkedHashMap<>();
  private final Map<String, Listing> shown = new LinkedHashMap<>();
  private final Map<Topic, String> remarks = new HashMap<>();
  private final Set<String> caveats = new LinkedHashSet<>();
  private final List<DropDown> dropDowns = new ArrayList<>();
  private @Nullable Sentence answer;
  private @Nullable Column forecastTotal;
  private @Nullable Snapshot snapshot;

  /** Sets the sentence that opens the first sheet. */
  public void answer(Sentence sentence) {
    answer = sentence;
  }

  public Optional<Sentence> answer() {
    return Optional.ofNullable(answer);
  }

  /** Adds a line of explanation at the head of a topic, unless it is there already. */
  public void remark(Topic topic, String text) {
    remarks.merge(topic, text, (first, next) -> first.contains(next) ? first : first + " " + next);
  }

  /** Adds a caveat that must go with the summary's figures, wherever they are shown. */
  public void caveat(String sentence) {
    caveats.add(sentence);
    remark(Topics.SUMMARY, sentence);
  }

  public List<String> caveats() {
    return List.copyOf(caveats);
  }

  public String remark(Topic topic) {
    return remarks.getOrDefault(topic, "");
  }

  public void add(Check check) {
    checks.add(check);
  }

  /** Adds the remarks, charts and output tables of one of several areas. */
  public void addAllButChecks(Commentary area, Predicate<Topic> isShown) {
    area.remarks.forEach(this::remark);
    area.charts.stream().filter(chart -> isShown.test(chart.topic())).forEach(charts::add);
    area.listings.forEach(
        (name, rows) -> listing(name, String.join(",", rows.header())).addAll(rows));
  }

  void addChecksAndRemarks(Commentary other) {
    checks.addAll(other.checks);
    other.remarks.forEach(this::remark);
  }

  public List<Check> checks() {
    return Collections.unmodifiableList(checks);
  }

  public void add(DropDown dropDown) {
    dropDowns.add(dropDown);
  }

  public Optional<DropDown> dropDown(DropDown.Kind kind) {
    return dropDowns.stream().filter(each -> each.kind() == kind).findFirst();
  }

  /** Records the population of all areas in the last year, where the run has one such figure. */
  public void forecastTotal(Column figure) {
    forecastTotal = figure;
  }

  public Optional<Column> forecastTotal() {
    return Optional.ofNullable(forecastTotal);
  }

  /**
   * Records that some cells hold values from other runs, which any edit of an input makes stale.
   */
  public void snapshot(Snapshot values) {
    snapshot = values;
  }

  public Optional<Snapshot> snapshot() {
    return Optional.ofNullable(snapshot);
  }

  public List<DropDown> dropDowns() {
    return Collections.unmodifiableList(dropDowns);
  }

  public void add(Chart chart) {
    charts.add(chart);
  }

  public List<Chart> charts() {
    return Collections.unmodifiableList(charts);
  }

  /**
   * The output table of that name. If it is new, it is created with these comma-separated columns.
   */
  public Listing listing(String name, String columns) {
    return listings.computeIfAbsent(name, absent -> new Listing(name, columns));
  }

  /** As {@link #listing}, for a table that the workbook shows as well. */
  public Listing shownListing(String name, String columns) {
    return shown.computeIfAbsent(name, absent -> listing(name, columns));
  }

  public List<Listing> listings() {
    return List.copyOf(listings.values());
  }

  public List<Listing> shownListings() {
    return List.copyOf(shown.values());
  }

  public void check(Check.Kind kind, String message, @Nullable Cell cell) {
    checks.add(new Check(kind, message, cell));
  }

  /** Adds a check whose message starts with the subject's scenario and area, if it names any. */
  public void checkAbout(Subject subject, Check.Kind kind, String message, @Nullable Cell cell) {
    check(kind, Subject.join(": ", subject.who(), message), cell);
  }

  /** Lists the cells of the column at which a limit in its rule took effect, as one line. */
  public void checkWhere(Column column, IntPredicate applies, String message) {
    checkWhere(Check.Kind.LIMIT, column, applies, message);
  }

  /** The same, for a check of any kind. */
  public void checkWhere(Check.Kind kind, Column column, IntPredicate applies, String message) {
    List<Cell> cells =
        IntStream.range(0, column.size()).filter(applies).mapToObj(column::cell).toList();
    if (!cells.isEmpty()) {
      String rows = Spelling.some(cells.stream().map(Cell::label).toList());
      check(
          kind,
          new Meaning(column.subject(), column.quantity().name(), rows) + ": " + message,
          cells.get(0));
    }
  }

  /**
   * Lists the cells at which a floor took effect: the rows in which {@code left}, the margin above
   * the floor, is negative.
   */
  public void checkLeft(Column column, Expr left, String message) {
    double[] values = left.values();
    checkWhere(column, row -> values[values.length == 1 ? 0 : row] < -1e-9, message);
  }
}
