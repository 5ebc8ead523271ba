package org.cohortbook.workbook.reconcile;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.AddressMap;
import org.cohortbook.grid.Grid;
import org.cohortbook.workbook.layout.AboutPage;
import org.cohortbook.workbook.layout.Item;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.Place;
import org.cohortbook.workbook.layout.Tabular;
import org.jspecify.annotations.Nullable;

/**
 * Maps a page's rows and columns to those of its sheet. Rows and columns that the sheet already has
 * stay where the user left them, and new ones follow on. Only where that cannot be done is the page
 * laid out afresh, from the top left cell of its old tables.
 */
public final class Alignment {
  private final Page page;
  private final String sheet;
  private final boolean isNew;
  private boolean isRemoved;
  private Map<Place, Address> found = Map.of();
  private final Set<Address> vacated = new HashSet<>();
  private Lines rows = Lines.UNMOVED;
  private Lines columns = Lines.UNMOVED;

  /**
   * Each item's address in the workbook as it was read, by the item's index. A new sheet has none.
   */
  private final @Nullable Address[] before;

  Alignment(Page page, String sheet, Survey survey) {
    this.page = page;
    this.sheet = sheet;
    Optional<Grid> grid = survey.book().find(sheet);
    isNew = grid.isEmpty() || survey.isRewritten(sheet);
    before = new Address[isNew ? 0 : page.items().size()];
    if (!isNew) {
      fit(grid.get(), survey);
    }
  }

  private void fit(Grid grid, Survey survey) {
    List<Item> items = page.items().stream().filter(item -> item.place() != null).toList();
    found = survey.found(sheet);
    // On About, the user may have typed the row of a setting that it did not show.
    if (page.kind() == Page.Kind.TABULAR
        && (!survey.isListed(sheet) || page.name().equals(AboutPage.NAME))) {
      found = new HashMap<>(Tabular.find(grid, names(items.stream().map(Item::place), Place::row)));
      found.putAll(survey.found(sheet));
    }
    Lines.Fit down = new Lines.Fit();
    Lines.Fit across = new Lines.Fit();
    AddressMap<Item> claimed = new AddressMap<>();
    for (Item item : items) {
      Address old = found.get(item.place());
      before[item.index()] = old;
      if (old != null) {
        claimed.put(old, item);
      }
      if (requireNonNull(item.place()).isLine()) {
        continue;
      }
      if (old != null) {
        down.found(item.row(), old.row());
        across.found(item.column(), old.column());
      } else if (item.term() != null) {
        down.need(item.row());
        across.need(item.column());
      } else if (page.kind() == Page.Kind.TABULAR && survey.isListed(sheet)) {
        down.label(item.row());
      }
    }
    List<Map.Entry<Place, Address>> gone =
        found.entrySet().stream()
            .filter(old -> !claimed.has(old.getValue()) && survey.isLaidOut(old.getValue()))
            .toList();
    boolean lostRows =
        lacks(
            items,
            gone.stream().map(Map.Entry::getKey).filter(place -> !place.isLine()),
            Place::row);
    boolean lostColumns = lacks(items, gone.stream().map(Map.Entry::getKey), Place::column);
    rows = down.lines(lostRows, () -> corner(Address::row));
    columns = across.lines(lostColumns, () -> corner(Address::column));
    boolean shifted = false;
    for (Item item : items) {
      Address old = before(item);
      boolean moves = !target(item).equals(old);
      shifted |= moves && item.term() != null;
      if (moves && old != null && survey.isLaidOut(old)) {
        vacated.add(old);
      }
    }
    // A sheet that we did not write may have remarks among its cells. They stay unless a figure
    // moves or a column goes.
    if (survey.isListed(sheet) || shifted || lostColumns) {
      gone.forEach(old -> vacated.add(old.getValue()));
    }
  }

  /** Whether some of these places are in a row or column that no item has. */
  private static boolean lacks(
      List<Item> items, Stream<Place> places, Function<Place, String> part) {
    Set<String> wanted = names(places, part);
    return !wanted.isEmpty() && !names(items.stream().map(Item::place), part).containsAll(wanted);
  }

  private int corner(ToIntFunction<Address> line) {
    return found.entrySet().stream()
        .filter(entry -> !entry.getKey().isLine())
        .mapToInt(entry -> line.applyAsInt(entry.getValue()))
        .min()
        .orElse(0);
  }

  /**
   * A sheet of ours that the run no longer needs. If it {@code stays}, because it has work of the
   * user's, it keeps its labels and what the user typed, and loses only our numbers.
   */
  static Alignment retired(String sheet, Survey survey, boolean stays) {
    Alignment retired = new Alignment(new Page(sheet, Page.Kind.TABULAR), sheet, survey);
    retired.isRemoved = !stays;
    if (stays) {
      retired.found.forEach(
          (place, cell) -> {
            if (Tabular.isLabel(place) || !survey.isOurs(cell)) {
              retired.vacated.remove(cell);
            }
          });
    }
    return retired;
  }

  private static Set<String> names(Stream<Place> places, Function<Place, String> part) {
    return places.map(part).collect(Collectors.toSet());
  }

  public Page page() {
    return page;
  }

  public String sheet() {
    return sheet;
  }

  /** Whether the sheet is written from nothing. */
  public boolean isNew() {
    return isNew;
  }

  /** Whether the model no longer needs the sheet. It is then removed, or else cleared. */
  public boolean isRetired() {
    return page.items().isEmpty();
  }

  /** Whether the sheet is taken out of the workbook. */
  public boolean isRemoved() {
    return isRemoved;
  }

  public Address target(int row, int column) {
    return new Address(sheet, rows.map(row), columns.map(column));
  }

  public Address target(Item item) {
    Address old = before(item);
    return old != null && requireNonNull(item.place()).isLine()
        ? old
        : target(item.row(), item.column());
  }

  /** The item's address in the workbook as it was read; null if it had none. */
  public @Nullable Address before(Item item) {
    return isNew ? null : before[item.index()];
  }

  /** The cells of the earlier layout whose places have moved or gone. */
  public Set<Address> vacated() {
    return Collections.unmodifiableSet(vacated);
  }
}
