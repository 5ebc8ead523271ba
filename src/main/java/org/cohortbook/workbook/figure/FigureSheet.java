package org.cohortbook.workbook.figure;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cohortbook.calc.Origin;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Timeline;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.fiveyear.FiveYear;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.read.Labels;
import org.cohortbook.workbook.figure.Figure.Part;
import org.cohortbook.workbook.layout.Place;

/** Finds the sections, blocks and rows of a sheet in the Figure 4 layout by their labels. */
final class FigureSheet {
  private static final int LABEL_COLUMNS = 30;
  private static final Pattern START =
      Pattern.compile("(\\d{4})(e?)\\b(?!.*(?:closed|migr))(?!-).*");

  private final Grid grid;
  private final int labels;
  private final Map<String, Integer> rows = new HashMap<>();
  private final Map<String, Integer> columns = new HashMap<>();
  private final NavigableMap<Integer, Boolean> counted = new TreeMap<>();
  private final Problems problems = new Problems();

  private FigureSheet(Grid grid, int top, int labels) {
    this.grid = grid;
    this.labels = labels;
    columns.put(Place.LABEL, labels);
    findColumns(top);
    findRows(top);
  }

  /** Empty if the sheet has no heading MALE beside a survival rate and a closed population. */
  static Optional<FigureSheet> find(Grid grid) {
    for (int row = 0; row < Math.min(grid.heightInMemory(), 1000); row++) {
      for (int column = 0; column < Math.min(grid.width(row), LABEL_COLUMNS); column++) {
        if (isHeading(grid, row, column, "male")
            && line(grid, row).contains("surv")
            && (line(grid, row) + line(grid, row + 1)).contains("closed")) {
          return Optional.of(new FigureSheet(grid, row, column));
        }
      }
    }
    return Optional.empty();
  }

  private static boolean isHeading(Grid grid, int row, int column, String word) {
    return grid.get(row, column).text().regionMatches(true, 0, word, 0, word.length());
  }

  private static String line(Grid grid, int row) {
    return String.join(" ", grid.texts(row)).toLowerCase(Locale.ROOT);
  }

  Grid grid() {
    return grid;
  }

  /** What is wrong with the labels. If there are errors, nothing else here can be relied on. */
  Problems problems() {
    return problems;
  }

  Timeline timeline() {
    int base =
        counted.keySet().stream()
            .filter(year -> columns.containsKey(Part.LABOR.in(year)))
            .findFirst()
            .orElse(counted.lastKey());
    return new Timeline(counted.firstKey(), base, counted.lastKey(), FiveYear.STEP);
  }

  /** Whether a year's population is an input, rather than interpolated or forecast. */
  boolean isCensus(int year) {
    return year == timeline().base()
        || (year < timeline().base() && counted.getOrDefault(year, false));
  }

  Address address(String row, String column) {
    return new Address(
        grid.name(), requireNonNull(rows.get(row)), requireNonNull(columns.get(column)));
  }

  Map<Place, Address> places() {
    Map<Place, Address> places = new HashMap<>();
    rows.forEach(
        (row, down) ->
            columns.forEach(
                (column, across) ->
                    places.put(new Place(row, column), new Address(grid.name(), down, across))));
    return places;
  }

  private void findColumns(int top) {
    int year = 0;
    for (int column = labels + 1;
        column < Math.max(grid.width(top), grid.width(top + 1));
        column++) {
      String heading =
          Spelling.fold(
              grid.label(top, column).shown() + " " + grid.label(top + 1, column).shown());
      Matcher start = START.matcher(heading);
      if (start.matches() && (year == 0 || columns.containsKey(Part.RATE.in(year)))) {
        int next = Integer.parseInt(start.group(1));
        if (year != 0 && next != year + FiveYear.STEP) {
          problems.error(
              grid.origin(top, column),
              "this block starts in %s, which is off the grid; expected %s"
                  .formatted(next, year + FiveYear.STEP));
        }
        year = next;
        counted.put(
            year,
            heading.contains("census")
                || (start.group(2).isEmpty() && !heading.contains("midpoint")));
        columns.put(Part.POPULATION.in(year), column);
      } else if (year != 0) {
        for (Part part : candidates(heading)) {
          if (columns.putIfAbsent(part.in(year), column) == null) {
            break;
          }
        }
      }
    }
    checkBlocks(top);
  }

  private static List<Part> candidates(String heading) {
    if (heading.contains("surv")) {
      return List.of(Part.RATE);
    }
    if (heading.contains("closed")) {
      return List.of(Part.CLOSED_ESTIMATED, Part.CLOSED_REVISED);
    }
    if (heading.matches("(est|adj).*deaths")) {
      return List.of(heading.startsWith("est") ? Part.ESTIMATED_DEATHS : Part.ADJUSTED_DEATHS);
    }
    return heading.matches(".*\\d{4}.*migr\\w*")
        ? List.of(Part.MIGRATION, Part.LABOR, Part.FINAL)
        : List.of();
  }

  private void checkBlocks(int top) {
    if (counted.size() < 2 || timeline().base() == timeline().last()) {
      problems.error(
          grid.origin(top, -1),
          "the headings show no forecast period; expected blocks that start with a year, the later"
              + " ones with three NET MIGR columns");
      return;
    }
    for (int year : counted.keySet()) {
      boolean last = year == counted.lastKey() && !columns.containsKey(Part.RATE.in(year));
      List<Part> needed = last ? List.of(Part.POPULATION) : Part.of(year >= timeline().base());
      Origin place = grid.origin(top, requireNonNull(columns.get(Part.POPULATION.in(year))));
      if (needed.stream().anyMatch(part -> !columns.containsKey(part.in(year)))) {
        problems.error(
            place,
            "the block of "
                + year
                + " lacks a column; expected SURV RATE, CLOSED, EST DEATHS, ADJ DEATHS, CLOSED and "
                + (year >= timeline().base() ? "three of " : "")
                + "NET MIGR");
      } else if (year == counted.lastKey() && !last) {
        problems.error(
            place,
            "no population column follows the block of %s; expected one headed %s"
                .formatted(year, year + FiveYear.STEP));
      }
    }
  }

  private void findRows(int top) {
    for (int row = 0; row < top; row++) {
      if (line(grid, row).matches("\\s*(historical|forecast) section.*")) {
        rows.put(Figure.SECTIONS, row);
      }
    }
    String section = Sex.MALE.toString();
    head(section, top);
    for (int row = top + 2; row < grid.height() && !rows.containsKey(Figure.RATIO); row++) {
      boolean pastTotal = rows.containsKey(Figure.row(section, Figure.TOTAL));
      String label = Spelling.fold(grid.text(row, labels));
      String next = section.equals(Sex.MALE.toString()) ? Sex.FEMALE.toString() : Figure.MOTHERS;
      Optional<Age> age = Labels.ageOrDate(label).filter(FiveYear.LEAVING::contains);
      boolean hasNextSection = !section.equals(Figure.MOTHERS);
      if (hasNextSection
          && isHeading(grid, row, labels, "female")
          && line(grid, row).matches("(?s).*(surv|birth).*")
          && grid.width(row) > labels + 2) {
        section = next;
        head(section, row++);
      } else if (age.isPresent() && (!pastTotal || hasNextSection)) {
        boolean starts =
            pastTotal
                && age.get()
                    .equals(next.equals(Figure.MOTHERS) ? FiveYear.MOTHERS.get(0) : Age.BIRTHS);
        section = starts ? next : section;
        if ((starts || !pastTotal)
            && rows.putIfAbsent(Figure.row(section, age.get()), row) != null) {
          problems.error(
              grid.origin(row, labels),
              "the row " + age.get() + " is there twice; expected it once");
        }
      } else if (!pastTotal && label.equals("total")) {
        rows.put(Figure.row(section, Figure.TOTAL), row);
      } else if (pastTotal) {
        findFoot(section, label, row);
      }
    }
    checkRows();
  }

  private void findFoot(String section, String label, int row) {
    if (section.equals(Figure.MOTHERS)) {
      if (label.startsWith("actual") || label.matches("adj.*factor")) {
        rows.putIfAbsent(label.startsWith("actual") ? Figure.ACTUAL : Figure.RATIO, row);
      }
    } else if (section.equals(Sex.FEMALE.toString())) {
      if (label.equals("population")
          || Labels.isTotal(label)
          || label.equals(Figure.DEATHS_FACTOR)) {
        rows.putIfAbsent(
            label.equals(Figure.DEATHS_FACTOR) ? Figure.DEATHS_FACTOR : Figure.BOTH_SEXES, row);
      }
    }
  }

  private void head(String section, int row) {
    rows.put(Figure.row(section, Figure.HEADING), row);
    rows.put(Figure.row(section, Figure.SUBHEADING), row + 1);
  }

  private void checkRows() {
    List<String> needed = new ArrayList<>();
    for (String section : List.of(Sex.MALE.toString(), Sex.FEMALE.toString(), Figure.MOTHERS)) {
      (section.equals(Figure.MOTHERS) ? FiveYear.MOTHERS : FiveYear.LEAVING)
          .forEach(age -> needed.add(Figure.row(section, age)));
      needed.add(Figure.row(section, Figure.TOTAL));
    }
    needed.addAll(List.of(Figure.BOTH_SEXES, Figure.ACTUAL, Figure.RATIO));
    int previous = 0;
    for (String name : needed) {
      Integer row = rows.get(name);
      if (row == null) {
        problems.error(
            grid.origin(previous + 1, labels),
            "the row for %s is missing; expected its label in column %s, as in Figure 4"
                .formatted(name, Origin.letters(labels)));
      } else {
        previous = row;
      }
    }
    // The memorandum gives the deaths factor no label of its own.
    rows.putIfAbsent(Figure.DEATHS_FACTOR, rows.getOrDefault(Figure.BOTH_SEXES, 0) + 2);
  }
}
