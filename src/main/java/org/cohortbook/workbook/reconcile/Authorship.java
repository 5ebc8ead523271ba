package org.cohortbook.workbook.reconcile;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.cohortbook.calc.Datum;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.AddressMap;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Row;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.TableReader;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.layout.Place;
import org.cohortbook.workbook.read.Book;
import org.jspecify.annotations.Nullable;

/**
 * Tells the cells that a run wrote from those that the user typed, by comparing each cell with its
 * fingerprint in the {@link Manifest}.
 */
final class Authorship {
  private final Book book;
  private final AddressMap<Place> places;
  private final Map<String, String> earlierNames;
  private final Optional<TableLinks> links;
  private final AddressMap<String> codes = new AddressMap<>();
  private final AddressMap<Boolean> ours = new AddressMap<>();
  private final Set<Address> broken = ConcurrentHashMap.newKeySet();

  /**
   * The formulas that read an input table, and have no {@link TableLinks link} to check that by.
   */
  private final Map<Address, Manifest.Fingerprint> unlinked = new ConcurrentHashMap<>();

  private final Map<String, Address> tableEnds = new ConcurrentHashMap<>();

  /** {@code places} must cover all sheets, since a fingerprint names the places that it reads. */
  Authorship(Book book, AddressMap<Place> places, Map<String, String> earlierNames) {
    this.book = book;
    this.places = places;
    this.earlierNames = earlierNames;
    links = TableLinks.read(book);
  }

  /** Checks the cells of one sheet. Threads may check different sheets at once. */
  void recognize(Grid sheet, Manifest.@Nullable Entry entry) {
    if (entry != null) {
      places.forEach(
          sheet.name(),
          (cell, place) -> {
            String code = entry.codes().get(place);
            if (code != null) {
              recognize(cell, sheet.get(cell.row(), cell.column()), code, entry.links().get(place));
            }
          });
    }
  }

  private void recognize(Address cell, Content content, String code, @Nullable String link) {
    codes.put(cell, code);
    if (code.equals(Manifest.INPUT)) {
      return;
    }
    String formula = content.formula();
    // Deleting the rows of an input table breaks our formulas without making them the user's.
    boolean isBroken = formula != null && formula.contains("#REF!");
    if (isBroken) {
      broken.add(cell);
    }
    if (isBroken
        || Book.UNREAD_FORMULA.equals(formula)
        || (!content.isEmpty() && isAsWritten(cell, content, code, link))) {
      ours.put(cell, true);
    }
  }

  private boolean isAsWritten(Address cell, Content content, String code, @Nullable String link) {
    Manifest.Fingerprint print = Manifest.fingerprint(content, cell.sheet(), places, earlierNames);
    if (!print.code().equals(code) || print.tableReads().isEmpty()) {
      return print.code().equals(code);
    }
    if (link != null && links.isPresent()) {
      return links.get().match(print.tableReads(), link);
    }
    // Release 1 kept no links. But it never pointed at a cell beside or below a table.
    unlinked.put(cell, print);
    return print.tableReads().stream().map(FormulaText.Range::first).noneMatch(this::isPastTable);
  }

  /** Whether the cell holds something beside or below the table on its sheet. */
  boolean isPastTable(Address cell) {
    Address end = tableEnds.computeIfAbsent(cell.sheet(), this::findTableEnd);
    return end.row() >= 0
        && !book.get(cell).isEmpty()
        && (cell.row() > end.row() || cell.column() > end.column());
  }

  private Address findTableEnd(String sheet) {
    Optional<Grid> grid = book.find(sheet);
    Optional<TableKind> kind = TableSources.kindOf(sheet, TableKind.standard());
    int row = -1;
    int column = -1;
    if (grid.isPresent() && kind.isPresent()) {
      for (Row each : TableReader.read(grid.get(), kind.get(), new Problems()).rows()) {
        for (Datum datum : each.data()) {
          row = Math.max(row, datum.origin().row());
          column = Math.max(column, datum.origin().column());
        }
      }
    }
    return new Address(sheet, row, column);
  }

  /**
   * Whether a formula of ours reads other table cells than the {@code wanted} one, and has no link.
   * The user may then have sorted the table or edited the formula, and we cannot tell which.
   */
  boolean mayBeRepointed(Address cell, Manifest.Fingerprint wanted) {
    Manifest.Fingerprint present = unlinked.get(cell);
    return present != null
        && isOurs(cell)
        && present.code().equals(wanted.code())
        && !present.equals(wanted);
  }

  /** Counts a cell as ours although the manifest does not list it. */
  void claim(Address cell) {
    ours.put(cell, true);
  }

  boolean isOurs(Address cell) {
    return ours.has(cell);
  }

  boolean isInManifest(Address cell) {
    return codes.has(cell);
  }

  boolean wroteResult(Address cell) {
    String code = codes.get(cell);
    return code != null && !code.equals(Manifest.INPUT);
  }

  List<Address> broken() {
    return broken.stream().sorted(Address.BY_COLUMN).toList();
  }
}
