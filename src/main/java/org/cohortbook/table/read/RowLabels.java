package org.cohortbook.table.read;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.jspecify.annotations.Nullable;

/** What the key cells of one row say: a part of its key, or that it is a total or a statistic. */
final class RowLabels {
  private Key key = Key.ANY;
  private Map<Dimension, KeyLabels.Special> specials = Map.of();
  private int size;

  RowLabels copy() {
    RowLabels copy = new RowLabels();
    copy.key = key;
    copy.specials = specials;
    copy.size = size;
    return copy;
  }

  @Nullable Object get(Dimension dimension) {
    return specials.isEmpty() || !specials.containsKey(dimension)
        ? key.get(dimension)
        : specials.get(dimension);
  }

  void put(Dimension dimension, Object label) {
    size += get(dimension) == null ? 1 : 0;
    if (label instanceof KeyLabels.Special special) {
      specials = new HashMap<>(specials);
      specials.put(dimension, special);
    } else {
      key = key.with(dimension, label);
    }
  }

  /** How many dimensions have a label. */
  int size() {
    return size;
  }

  /** The key, which is blank where the row is a total or a statistic. */
  Key key() {
    return key;
  }

  boolean isTotal() {
    return !specials.isEmpty() && specials.containsValue(KeyLabels.Special.TOTAL);
  }

  boolean isStatistic() {
    return !specials.isEmpty() && specials.containsValue(KeyLabels.Special.STATISTIC);
  }

  /** The dimensions in which the row is called a total. */
  Set<Dimension> totals() {
    return specials.keySet().stream()
        .filter(dimension -> specials.get(dimension) == KeyLabels.Special.TOTAL)
        .collect(Collectors.toSet());
  }
}
