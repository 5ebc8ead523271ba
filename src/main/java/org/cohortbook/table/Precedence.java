package org.cohortbook.table;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Chooses among the rows of a table in which a blank key applies to all. A row for the area
 * outranks one for its parent, and that one for all areas. Within each, a named group outranks a
 * named sex.
 */
public final class Precedence {
  private static final List<Dimension> BY_RANK =
      List.of(Dimension.SEX, Dimension.GROUP, Dimension.AREA);

  private final Map<Key, List<Row>> index = new HashMap<>();
  private final Set<String> areas = new HashSet<>();
  private final Function<String, @Nullable String> parents;

  /** {@code parents} gives the area that an area lies in, if any. */
  public Precedence(List<Row> rows, Function<String, @Nullable String> parents) {
    this.parents = parents;
    for (Row row : rows) {
      index.computeIfAbsent(row.key().aged(null).at(null), key -> new ArrayList<>()).add(row);
      areas.add(row.key().text(Dimension.AREA));
    }
  }

  public boolean isEmpty() {
    return index.isEmpty();
  }

  /** Whether the area has rows of its own. The empty name stands for all areas. */
  public boolean names(String area) {
    return areas.contains(area);
  }

  /**
   * The nearest area, from this one up, that has rows of its own; empty where the rows for all
   * areas apply. Areas with the same owner have the same rates, and so share their columns.
   */
  public String owner(String area) {
    for (String each = area; each != null; each = parents.apply(each)) {
      if (names(each)) {
        return each;
      }
    }
    // With no rows for all either, the area lacks its rates, and the message must name it.
    return isEmpty() || names("") ? "" : area;
  }

  /**
   * The rows that apply to the key, of all ages and times, in ranks from the most specific to the
   * least.
   */
  public List<List<Row>> candidates(Key key) {
    Set<Key> patterns = new LinkedHashSet<>();
    for (String area = key.area(); area != null; area = parents.apply(area)) {
      patterns(key.with(Dimension.AREA, area)).stream()
          .filter(pattern -> pattern.area() != null)
          .forEach(patterns::add);
    }
    patterns.addAll(patterns(key.with(Dimension.AREA, null)));
    return patterns.stream()
        .filter(index::containsKey)
        .map(p -> requireNonNull(index.get(p)))
        .toList();
  }

  /** The key with each choice of area, group and sex left blank, from the most specific down. */
  public static Set<Key> patterns(Key key) {
    Set<Key> patterns = new LinkedHashSet<>();
    for (int blanks = 0; blanks < 1 << BY_RANK.size(); blanks++) {
      Key pattern = key;
      for (int bit = 0; bit < BY_RANK.size(); bit++) {
        if ((blanks >> bit & 1) == 1) {
          pattern = pattern.with(BY_RANK.get(bit), null);
        }
      }
      patterns.add(pattern);
    }
    return patterns;
  }
}
