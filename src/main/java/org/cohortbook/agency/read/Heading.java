package org.cohortbook.agency.read;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cohortbook.grid.Grid;

/**
 * The row that names a table's columns.
 *
 * @param names in capitals, with an underscore for each run of spaces or punctuation
 */
record Heading(int row, List<String> names) {
  private static final Pattern GAP = Pattern.compile("[^\\p{L}\\p{N}]+");

  static Heading of(Grid grid, int row) {
    return new Heading(row, grid.texts(row).stream().map(Heading::name).toList());
  }

  static String name(String text) {
    return GAP.matcher(text).replaceAll(" ").strip().replace(' ', '_').toUpperCase(Locale.ROOT);
  }

  boolean has(String... all) {
    return names.containsAll(List.of(all));
  }

  /** The first column whose name matches the pattern; -1 if there is none. */
  int column(String pattern) {
    Predicate<String> fits = Pattern.compile(pattern).asMatchPredicate();
    return IntStream.range(0, names.size())
        .filter(column -> fits.test(names.get(column)))
        .findFirst()
        .orElse(-1);
  }

  boolean matches(String pattern) {
    return column(pattern) >= 0;
  }
}
