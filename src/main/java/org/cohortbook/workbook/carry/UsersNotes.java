package org.cohortbook.workbook.carry;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Term;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.DropDown;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.Extent;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.carry.CarryList.Fate;
import org.cohortbook.workbook.layout.ReadyTables;
import org.cohortbook.workbook.layout.ReportPage;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.SheetFeatures;
import org.cohortbook.workbook.reconcile.Alignment;
import org.cohortbook.workbook.reconcile.Placement;
import org.cohortbook.workbook.reconcile.Survey;
import org.cohortbook.workbook.reconcile.UsersWork;

/**
 * What the user has typed beside the tables of our sheets. A note stays in its cell unless the new
 * layout needs that, or its row moves: then it goes beside its row, to the right of the tables.
 */
final class UsersNotes {
  private final Opened old;
  private final Survey survey;
  private final CarryList list;
  private final Set<String> rewritten;
  private final List<Address> notes = new ArrayList<>();

  /** What was typed into the tables themselves, and is neither an input nor an override. */
  private final List<Address> retyped = new ArrayList<>();

  /** The keys and headings of the tables that are written anew. */
  private final List<Address> labels = new ArrayList<>();

  /** {@code rewritten} are the sheets of the tables that are written anew. */
  UsersNotes(Opened old, Set<String> rewritten, CarryList list) {
    this.old = old;
    this.list = list;
    this.rewritten = rewritten;
    survey = old.survey();
    Set<Address> read =
        Stream.<Term>concat(
                old.inputs().map(Opened.Input::datum),
                Stream.concat(
                    old.overrides().stream(),
                    old.results().commentary().dropDowns().stream().map(DropDown::cell)))
            .flatMap(figure -> old.cellOf(figure).stream())
            .collect(Collectors.toCollection(HashSet::new));
    // A run writes the titles of a group's sheet once, and keeps no record of them.
    old.placement().sheets().stream()
        .filter(sheet -> !sheet.isNew())
        .forEach(
            sheet ->
                sheet.page().items().stream()
                    .filter(item -> item.place() == null && !item.content().isEmpty())
                    .map(sheet::target)
                    .forEach(read::add));
    for (Grid sheet : old.book().sheets()) {
      boolean isOurs =
          survey.others().stream().noneMatch(other -> other.name().equals(sheet.name()));
      if (survey.isRewritten(sheet.name())) {
        listReport(sheet);
      } else if (isOurs) {
        Book.filledCells(sheet).stream()
            .filter(
                cell -> !survey.isOurs(cell) && !read.contains(cell) && survey.about().isPresent())
            .forEach(cell -> (survey.isLaidOut(cell) ? retyped : notes).add(cell));
      } else if (rewritten.contains(sheet.name())) {
        Predicate<Address> isLabel = labelsOf(sheet, read);
        Book.filledCells(sheet).stream()
            .filter(cell -> !read.contains(cell))
            .forEach(cell -> (isLabel.test(cell) ? labels : notes).add(cell));
      }
    }
  }

  private static Predicate<Address> labelsOf(Grid sheet, Set<Address> read) {
    TableKind kind = TableSources.kindOf(sheet.name(), TableKind.standard()).orElseThrow();
    Set<Integer> rows =
        read.stream()
            .filter(cell -> cell.sheet().equals(sheet.name()))
            .map(Address::row)
            .collect(Collectors.toSet());
    return Extent.of(sheet, kind)
        .<Predicate<Address>>map(
            extent ->
                cell ->
                    cell.row() < extent.header()
                        ? ReadyTables.isHint(sheet.text(cell.row(), cell.column()))
                            || kind.fields().stream()
                                .anyMatch(
                                    field ->
                                        field.name().equals(sheet.text(cell.row(), cell.column())))
                        : (cell.row() == extent.header() || rows.contains(cell.row()))
                            && extent.hasColumn(cell.column()))
        .orElse(cell -> false);
  }

  /** Lists the user's work on a report, which is lost because every run writes the reports anew. */
  private void listReport(Grid sheet) {
    String title = ReportPage.title(sheet);
    if (Book.isReport(sheet)
        && (ReportPage.NAMES.contains(Spelling.fold(title))
            || ReportPage.OPTIONAL.contains(title))) {
      int width = ReportPage.width(sheet);
      Book.filledCells(sheet).stream()
          .filter(cell -> cell.column() >= width)
          .forEach(
              cell ->
                  list.add(
                      Fate.NOT_CARRIED, cell, "your note", "every run writes this sheet anew"));
    }
    listAttachments(sheet.name());
  }

  private void listAttachments(String sheet) {
    SheetFeatures features = old.book().features(sheet);
    String why = "the sheet is written anew";
    features
        .comments()
        .forEach(
            cell ->
                list.add(
                    Fate.NOT_CARRIED,
                    cell.toString(),
                    "your comment",
                    features.comment(cell),
                    why));
    features.charts().stream()
        .filter(chart -> !chart.isNamedAsOurs())
        .forEach(
            chart ->
                list.add(
                    Fate.NOT_CARRIED, chart.corner().toString(), "your chart", chart.name(), why));
    features.objects().forEach(object -> list.add(Fate.NOT_CARRIED, sheet, object, "", why));
    features
        .tables()
        .forEach(
            table -> new UsersWork(survey).refuseIfNamed(table.name(), old.book().sheet(sheet)));
  }

  /** The cells of the notes. The new layout treats them as empty. */
  List<Address> notes() {
    return notes;
  }

  /**
   * Finds a cell for each note, and records it in {@code moves}. Returns the old and new cells of
   * the notes that must be written again.
   */
  Map<Address, Address> place(CellMoves moves, Placement placement) {
    labels.forEach(
        cell -> {
          moves.move(cell, Optional.empty());
          if (old.book().get(cell).formula() != null) {
            list.add(
                Fate.NOT_CARRIED,
                cell,
                "your formula for a key",
                "the table is written anew, with the formula's value");
          }
        });
    retyped.stream()
        .filter(cell -> !moves.stays(cell))
        .forEach(
            cell ->
                list.add(
                    Fate.NOT_CARRIED,
                    cell,
                    "what you typed into the table",
                    "the table is laid out anew"));
    Set<String> present =
        placement.sheets().stream()
            .filter(sheet -> !sheet.isRemoved())
            .map(Alignment::sheet)
            .collect(Collectors.toSet());
    Stream.concat(
            rewritten.stream(),
            placement.sheets().stream().filter(Alignment::isRemoved).map(Alignment::sheet))
        .forEach(this::listAttachments);
    Map<Address, Address> written = new LinkedHashMap<>();
    notes.stream()
        .collect(Collectors.groupingBy(Address::sheet, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (sheet, cells) -> {
              if (present.contains(sheet)) {
                place(sheet, cells, moves, written);
              } else {
                for (Address cell : cells) {
                  moves.move(cell, Optional.empty());
                  list.add(
                      Fate.NOT_CARRIED, cell, "your note", "the model no longer needs this sheet");
                }
              }
            });
    return written;
  }

  private void place(
      String sheet, List<Address> cells, CellMoves moves, Map<Address, Address> written) {
    Map<Integer, Integer> rows = moves.rows(sheet);
    int width = moves.width(sheet);
    boolean isNew = rewritten.contains(sheet);
    // On a table's sheet, a note under a column would be read as a row.
    Predicate<Address> isFree = cell -> isNew ? cell.column() >= width : !moves.isTaken(cell);
    Set<Address> taken =
        cells.stream()
            .filter(
                cell ->
                    isFree.test(cell) && rows.getOrDefault(cell.row(), cell.row()) == cell.row())
            .collect(Collectors.toSet());
    Set<Address> staying = Set.copyOf(taken);
    for (Address cell : cells) {
      Address to = cell;
      if (!staying.contains(cell)) {
        to = new Address(sheet, rows.getOrDefault(cell.row(), cell.row()), cell.column());
        while (!isFree.test(to) || !taken.add(to)) {
          to = new Address(sheet, to.row(), Math.max(width + 1, to.column() + 1));
        }
        list.add(
            Fate.MOVED,
            cell,
            "your note",
            "it is now in " + to.local() + ", since the table is laid out anew");
      }
      moves.move(cell, Optional.of(to));
      if (isNew || !to.equals(cell)) {
        written.put(cell, to);
      }
    }
  }

  /**
   * The new cell of each comment that moves. One whose cell is gone has none, and is listed as not
   * carried.
   */
  Map<Address, Optional<Address>> comments(
      CellMoves moves, Placement placement, Map<Address, Address> typed) {
    Map<Address, Optional<Address>> comments = new HashMap<>();
    for (Alignment sheet : placement.sheets()) {
      SheetFeatures features = old.book().features(sheet.sheet());
      Set<Address> taken = new HashSet<>();
      for (Address cell :
          sheet.isNew() || sheet.isRemoved() ? List.<Address>of() : features.comments()) {
        Optional<Address> to =
            Optional.ofNullable(typed.get(cell))
                .or(() -> moves.placeOf(cell))
                .filter(there -> there.sheet().equals(cell.sheet()) && taken.add(there));
        if (!to.equals(Optional.of(cell))) {
          comments.put(cell, to);
        }
        if (to.isEmpty()) {
          list.add(
              Fate.NOT_CARRIED,
              cell.toString(),
              "your comment",
              features.comment(cell),
              "its cell is gone");
        }
      }
    }
    return comments;
  }
}
