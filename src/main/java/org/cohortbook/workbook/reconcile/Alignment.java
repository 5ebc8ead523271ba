package org.cohortbook.workbook.reconcile;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Grid;
import org.cohortbook.workbook.layout.Item;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.Place;
import org.cohortbook.workbook.layout.Tabular;
import org.jspecify.annotations.Nullable;

/**
 * One page on its sheet. Rows and columns that the sheet already has stay where the user left them,
 * and new ones follow on. Only where that cannot be done is the page laid out from its corner.
 */
public final class Alignment {
  private final Page page;
  private final String sheet;
  private final boolean isNew;
  private boolean isRemoved;
  private final Map<Place, Address> found = new HashMap<>();
  private final Set<Address> vacated = new HashSet<>();
  private final NavigableMap<Integer, Integer> rows;
  private final NavigableMap<Integer, Integer> columns;

  Alignment(Page page, String sheet, Survey survey) {
    this.page = page;
    this.sheet = sheet;
    Optional<Grid> grid = survey.book().find(sheet);
    isNew = grid.isEmpty() || survey.isRewritten(sheet);
    if (isNew) {
      rows = new TreeMap<>();
      columns = new TreeMap<>();
      return;
    }
    Map<Place, Item> items = new HashMap<>();
    page.items().stream()
        .filter(item -> item.place() != null)
        .forEach(item -> items.put(item.place(), item));
    if (page.kind() == Page.Kind.TABULAR && !survey.isListed(sheet)) {
      found.putAll(Tabular.find(grid.get(), names(items.keySet(), Place::row)));
    }
    found.putAll(survey.found(sheet));
    List<Place> old =
        found.keySet().stream()
            .filter(place -> survey.isLaidOut(requireNonNull(found.get(place))))
            .toList();
    boolean lostRows =
        !names(items.keySet(), Place::row)
            .containsAll(names(old.stream().filter(place -> !isTitle(place)).toList(), Place::row));
    boolean lostColumns =
        !names(items.keySet(), Place::column).containsAll(names(old, Place::column));
    rows = fit(items, Item::row, Address::row, lostRows);
    columns = fit(items, Item::column, Address::column, lostColumns);
    boolean shifted =
        items.values().stream()
            .anyMatch(item -> item.term() != null && !target(item).equals(before(item)));
    for (Place place : old) {
      Item item = items.get(place);
      // A sheet that we did not write may have remarks among its cells, which can stay if it fits.
      boolean gone = item == null && (survey.isListed(sheet) || shifted || lostColumns);
      if (gone || (item != null && !target(item).equals(found.get(place)))) {
        vacated.add(found.get(place));
      }
    }
  }

  /**
   * A sheet of ours that the run no longer needs. If it {@code stays} for the user's sake, it keeps
   * its labels and what the user typed, and loses only our numbers.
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

  private static Set<String> names(Collection<Place> places, Function<Place, String> part) {
    return places.stream().map(part).collect(Collectors.toSet());
  }

  private static boolean isTitle(Place place) {
    return place.row().startsWith("#");
  }

  /** Maps lines of the page to lines of the sheet. A line that is left out keeps its distance. */
  private NavigableMap<Integer, Integer> fit(
      Map<Place, Item> items,
      ToIntFunction<Item> line,
      ToIntFunction<Address> actual,
      boolean lost) {
    NavigableMap<Integer, Integer> known = new TreeMap<>();
    NavigableSet<Integer> lines = new TreeSet<>();
    Set<List<Integer>> pairs = new HashSet<>();
    for (Map.Entry<Place, Item> item : items.entrySet()) {
      Address address = found.get(item.getKey());
      if (isTitle(item.getKey()) || (address == null && item.getValue().term() == null)) {
        continue;
      }
      int own = line.applyAsInt(item.getValue());
      lines.add(own);
      if (address != null) {
        known.merge(own, actual.applyAsInt(address), Math::min);
        pairs.add(List.of(own, actual.applyAsInt(address)));
      }
    }
    List<Integer> mapped = lines.stream().map(own -> map(known, own)).toList();
    boolean distinct = pairs.size() == known.size() && Set.copyOf(mapped).size() == mapped.size();
    boolean ordered =
        known.size() == lines.size() || mapped.equals(mapped.stream().sorted().toList());
    if (known.isEmpty() || (distinct && ordered && !lost)) {
      return known;
    }

    int corner =
        found.entrySet().stream()
            .filter(entry -> !isTitle(entry.getKey()))
            .mapToInt(entry -> actual.applyAsInt(entry.getValue()))
            .min()
            .orElse(0);
    return new TreeMap<>(Map.of(lines.first(), corner));
  }

  private static int map(NavigableMap<Integer, Integer> known, int line) {
    Map.Entry<Integer, Integer> before = known.floorEntry(line);
    return before == null ? line : before.getValue() + line - before.getKey();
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

  /** Whether the sheet is taken out of the workbook. */
  public boolean isRemoved() {
    return isRemoved;
  }

  public Address target(int row, int column) {
    return new Address(sheet, map(rows, row), map(columns, column));
  }

  public Address target(Item item) {
    Address before = before(item);
    return before != null && isTitle(requireNonNull(item.place()))
        ? before
        : target(item.row(), item.column());
  }

  /** Where the sheet has the item's place now. */
  public @Nullable Address before(Item item) {
    return item.place() == null ? null : found.get(item.place());
  }

  /** The cells of the earlier layout whose places have moved or gone. */
  public Set<Address> vacated() {
    return Collections.unmodifiableSet(vacated);
  }
}
