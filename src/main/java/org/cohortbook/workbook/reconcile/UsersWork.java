package org.cohortbook.workbook.reconcile;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Topic;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.Extent;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.ReportPage;
import org.cohortbook.workbook.layout.StatusCell;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.DrawnChart;
import org.cohortbook.workbook.read.SheetFeatures;
import org.jspecify.annotations.Nullable;

/**
 * Finds the user's work that a run could lose or break: what they have added to our sheets, and
 * their formulas, names, rules and charts that read cells.
 */
public final class UsersWork {
  /**
   * Something of the user's that reads cells.
   *
   * @param cell where it stands, if it is a cell's formula
   * @param what such as "this" or "the chart Growth"
   */
  record Reader(
      Origin place, @Nullable Address cell, String what, List<FormulaText.Range> ranges) {}

  private final Survey survey;
  private final Book book;

  public UsersWork(Survey survey) {
    this.survey = survey;
    book = survey.book();
  }

  /** {@code ofChart} gives those references of a chart that are the user's. */
  List<Reader> readers(Function<DrawnChart, List<String>> ofChart) {
    List<Reader> readers = new ArrayList<>();
    for (Address cell : survey.userFormulas()) {
      String formula = requireNonNull(book.get(cell).formula());
      readers.add(
          new Reader(book.origin(cell), cell, "this", FormulaText.ranges(formula, cell.sheet())));
    }
    for (Book.Name name : names()) {
      Origin place = Origin.of(book.fileName() + " name " + name.name());
      readers.add(
          new Reader(place, null, "this", FormulaText.ranges(name.formula(), name.sheet())));
    }
    for (Grid sheet : book.sheets()) {
      BiConsumer<String, String> add =
          (what, formula) ->
              readers.add(
                  new Reader(
                      sheet.origin(), null, what, FormulaText.ranges(formula, sheet.name())));
      SheetFeatures features = book.features(sheet.name());
      features
          .tables()
          .forEach(each -> add.accept("the Excel table " + each.name(), each.cells().local()));
      features.dependents().forEach(each -> add.accept(each.what(), each.formula()));
      features
          .charts()
          .forEach(
              chart ->
                  add.accept(
                      "the chart \"" + chart.name() + "\"",
                      String.join(",", ofChart.apply(chart))));
    }
    return readers;
  }

  /** The names that the user has defined. */
  public List<Book.Name> names() {
    return book.names().stream()
        .filter(name -> !isBuiltIn(name) && !StatusCell.isOurs(name, book) && !survey.isOurs(name))
        .toList();
  }

  private static boolean isBuiltIn(Book.Name name) {
    return name.name().matches("_xlnm.*|Print_Area|Print_Titles|_FilterDatabase");
  }

  /**
   * Refuses to replace a table's sheet if the user's work reads it. Otherwise notes any of their
   * work that would be lost with the sheet.
   */
  public void checkReplaceable(Grid sheet, Problems notes) {
    String name = sheet.name();
    for (Reader reader : readers(DrawnChart::references)) {
      String formula =
          reader.cell() == null
              ? ""
              : Spelling.fold(requireNonNull(book.get(reader.cell()).formula()));
      boolean reads =
          (formula.contains("indirect(") && formula.contains(Spelling.fold(name)))
              || reader.ranges().stream()
                  .anyMatch(range -> range.first().sheet().equalsIgnoreCase(name));
      if (reads && (reader.cell() == null || !reader.cell().sheet().equals(name))) {
        throw InvalidInput.at(
            reader.place(),
            ("%s reads the sheet %s, whose cells the table given from Java would move; take"
                    + " the reference out, or run from tables")
                .formatted(reader.what(), name));
      }
    }
    List<String> work = attachments(name, chart -> false);
    Optional<Extent> table =
        TableSources.kindOf(name, TableKind.standard()).flatMap(kind -> Extent.of(sheet, kind));
    Predicate<Address> isNote =
        cell ->
            table
                .filter(extent -> cell.row() >= extent.header())
                .map(
                    extent ->
                        !extent.hasColumn(cell.column())
                            || (cell.row() > extent.header()
                                && survey.authorship().isPastTable(cell)))
                .orElseGet(() -> survey.authorship().isPastTable(cell));
    work.addAll(cells(sheet, cell -> isNote.test(cell) || book.get(cell).formula() != null));
    if (!work.isEmpty()) {
      notes.note(
          sheet.origin(),
          "the table given from Java takes the place of this sheet, so the result lacks "
              + Spelling.some(work)
              + ". The input still has that");
    }
  }

  /** Whether a table's sheet can be written anew with nothing lost, and no formula misled. */
  public boolean isOnlyATable(Grid sheet) {
    Problems notes = new Problems();
    try {
      checkReplaceable(sheet, notes);
    } catch (InvalidInput isRead) {
      return false;
    }
    return notes.notes().isEmpty();
  }

  /** Whether anything of the user's stands on the sheet of one of these topics, or reads it. */
  public boolean dependsOn(Set<Topic> topics) {
    Set<String> pages = topics.stream().map(Topic::name).collect(Collectors.toSet());
    return survey.tabularSheets().stream()
        .filter(sheet -> pages.contains(survey.pageOn(sheet)))
        .anyMatch(sheet -> !on(sheet).isEmpty());
  }

  /** What would be lost with a sheet of ours, each in words such as "a comment on B7". */
  List<String> on(String sheet) {
    Grid grid = book.sheet(sheet);
    List<String> work = attachments(sheet, DrawnChart::isNamedAsOurs);
    work.addAll(cells(grid, cell -> !survey.isOurs(cell)));
    book.names().stream()
        .filter(name -> name.sheet().equals(sheet) && !isBuiltIn(name))
        .forEach(name -> work.add("the name " + name.name()));
    if (work.isEmpty()
        && readers(chart -> chart.isNamedAsOurs() ? List.of() : chart.references()).stream()
            .flatMap(reader -> reader.ranges().stream())
            .anyMatch(range -> range.first().sheet().equalsIgnoreCase(sheet))) {
      work.add("cells that you refer to");
    }
    return work;
  }

  private List<String> attachments(String sheet, Predicate<DrawnChart> isOurs) {
    SheetFeatures features = book.features(sheet);
    List<String> work = new ArrayList<>();
    features.comments().forEach(cell -> work.add("a comment on " + cell.local()));
    features.charts().stream().filter(isOurs.negate()).forEach(chart -> work.add("a chart"));
    work.addAll(features.objects());
    return work;
  }

  private static List<String> cells(Grid grid, Predicate<Address> isUsers) {
    return Book.filledCells(grid).stream()
        .filter(isUsers)
        .map(cell -> "what you typed in " + cell.local())
        .toList();
  }

  /**
   * Notes the user's work that is lost when these pages replace the old reports, or a report is
   * removed.
   */
  public void noteLossesOnReports(List<Page> pages, Problems problems) {
    Map<String, Integer> widths = new HashMap<>();
    pages.forEach(
        page -> survey.sheetOf(page).ifPresent(sheet -> widths.put(sheet, page.widths().size())));
    for (String sheet : survey.rewrittenSheets()) {
      if (widths.containsKey(sheet)
          || (survey.isOptional(sheet) && Book.isReport(book.sheet(sheet)))) {
        Grid grid = book.sheet(sheet);
        int width = widths.getOrDefault(sheet, ReportPage.width(grid));
        List<String> work = attachments(sheet, chart -> false);
        work.addAll(cells(grid, cell -> cell.column() >= width));
        if (work.isEmpty() && survey.isRetyped(grid)) {
          work.add("the text that you typed on it");
        }
        book.features(sheet).tables().forEach(table -> refuseIfNamed(table.name(), grid));
        if (!work.isEmpty()) {
          problems.note(
              grid.origin(),
              "every run writes this sheet anew, so the result lacks "
                  + Spelling.some(work)
                  + ". The input still has that; move it to a sheet of your own");
        }
      }
    }
  }

  /**
   * Refuses to rewrite a report whose Excel table the user's formulas name, since Excel would not
   * open the file.
   */
  public void refuseIfNamed(String table, Grid report) {
    Pattern name =
        Pattern.compile("(?iu)(?<![\\p{L}\\w.])" + Pattern.quote(table) + "(?![\\p{L}\\w.(!])");
    if (Stream.concat(
            survey.userFormulas().stream().map(cell -> requireNonNull(book.get(cell).formula())),
            book.names().stream().map(Book.Name::formula))
        .anyMatch(formula -> name.matcher(formula).find())) {
      throw InvalidInput.at(
          report.origin(),
          "this sheet is written anew, but your formulas read its Excel table "
              + table
              + "; convert the table to a range, and run again");
    }
  }
}
