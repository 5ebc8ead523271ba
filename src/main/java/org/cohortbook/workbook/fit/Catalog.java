package org.cohortbook.workbook.fit;

import java.util.List;
import org.cohortbook.model.Model;

/** The models that an input may name. The first is the default. */
public record Catalog(List<Model> models) {
  public List<String> names() {
    return models.stream().map(Model::name).toList();
  }
}
