package org.cohortbook.workbook.reconcile;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.cohortbook.grid.Grid;
import org.cohortbook.workbook.layout.GroupSheet;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.Place;
import org.cohortbook.workbook.read.Book;

/** Finds the sheets of ours that the user has renamed since the manifest was written. */
final class Renamings {
  private Renamings() {}

  /** The earlier name of each such sheet, by its present one. */
  static Map<String, String> find(Book book, Map<String, Manifest.Entry> entries, Catalog catalog) {
    List<Grid> strangers =
        book.sheets().stream()
            .filter(
                sheet ->
                    !entries.containsKey(sheet.name().strip())
                        && !Book.isReport(sheet)
                        && !Manifest.is(sheet))
            .filter(sheet -> sheet.heightInMemory() == sheet.height())
            .toList();
    Set<String> present =
        book.sheets().stream().map(sheet -> sheet.name().strip()).collect(Collectors.toSet());
    Map<String, String> earlier = new HashMap<>();
    entries.forEach(
        (name, entry) -> {
          if (!present.contains(name)) {
            List<Grid> fitting =
                strangers.stream().filter(sheet -> holds(sheet, entry, catalog)).toList();
            if (fitting.size() == 1) {
              earlier.putIfAbsent(fitting.get(0).name(), name);
            }
          }
        });
    return earlier;
  }

  /**
   * A group's sheet is known by its layout and, in a region, its title. Any other is known by
   * having all our labels.
   */
  private static boolean holds(Grid sheet, Manifest.Entry entry, Catalog catalog) {
    if (entry.kind() != Page.Kind.TABULAR) {
      GroupSheet whose = GroupSheet.of(entry.page());
      return entry.kind() == Page.Kind.FIGURE
          && catalog.findPlaces(sheet).isPresent()
          && (whose.area() == null
              || GroupSheet.areaInTitle(sheet, whose.group()).equals(Optional.of(whose.area())));
    }
    Set<Place> found = entry.findOn(sheet).keySet();
    return entry.codes().keySet().stream()
        .allMatch(place -> place.isLine() || found.contains(place));
  }
}
