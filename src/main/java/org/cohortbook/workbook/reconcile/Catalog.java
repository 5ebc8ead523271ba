package org.cohortbook.workbook.reconcile;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.Model;
import org.cohortbook.table.Schema;
import org.cohortbook.workbook.layout.Place;

/** The models that an input may name, of which the first is the default, and their own layouts. */
public record Catalog(List<Model> models, List<SheetLayout> layouts) {
  public List<String> names() {
    return models.stream().map(Model::name).toList();
  }

  public Optional<SheetLayout> layoutOf(Schema model) {
    return layouts.stream().filter(layout -> layout.isFor(model)).findFirst();
  }

  /** The addresses of the places on a group's sheet; empty for any other sheet. */
  Optional<Map<Place, Address>> findPlaces(Grid sheet) {
    return layouts.stream().flatMap(layout -> layout.find(sheet).stream()).findFirst();
  }
}
