package org.cohortbook.table.read;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import org.cohortbook.demography.Age;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/** Reads the key cells of one table, remembering each distinct label. */
final class KeyLabels {
  /** What a label can be besides a key. */
  enum Special {
    TOTAL,
    /** A mean, or another figure that is worked out from the rows and is not their sum. */
    STATISTIC,
    UNREADABLE
  }

  private final Map<Dimension, Map<String, Object>> known = new EnumMap<>(Dimension.class);
  private final Grid grid;
  private final TableKind kind;
  private final Problems problems;

  KeyLabels(Grid grid, TableKind kind, Problems problems) {
    this.grid = grid;
    this.kind = kind;
    this.problems = problems;
  }

  static Optional<?> parse(Dimension dimension, String label) {
    return switch (dimension) {
      case SEX -> Labels.sex(label);
      case AGE -> Labels.ageOrDate(label);
      case TIME -> Labels.time(label);
      default -> Optional.of(label);
    };
  }

  /** The key in a cell, a {@link Special}, or null where the cell is blank. */
  @Nullable Object read(Dimension dimension, int row, int column) {
    Content content = grid.label(row, column);
    return switch (content.kind()) {
      case BLANK -> null;
      case ERROR, UNCOMPUTED -> Special.UNREADABLE;
      default -> remembered(dimension, content.shown(), row, column);
    };
  }

  private Object remembered(Dimension dimension, String label, int row, int column) {
    Map<String, Object> labels = known.computeIfAbsent(dimension, absent -> new HashMap<>());
    Object key = labels.get(label);
    if (key == null) {
      key = interpret(dimension, label, row, column);
      labels.put(label, key);
    }
    return key;
  }

  private Object interpret(Dimension dimension, String label, int row, int column) {
    boolean isName = dimension == Dimension.GROUP || dimension == Dimension.AREA;
    // A scenario may well be called Both or All groups.
    boolean canTotal =
        kind.isAdditive()
            || !dimension.isQualifier()
            || (dimension != Dimension.NAME && Spelling.squeeze(label).contains("total"));
    // An area or group called All may be the only one; KnownNames settles that.
    if (canTotal && Labels.isTotal(label) && !(isName && label.matches("(?i)all|both"))) {
      return Special.TOTAL;
    }
    if (dimension != Dimension.SCENARIO
        && dimension != Dimension.NAME
        && Labels.isStatistic(label)) {
      return Special.STATISTIC;
    }
    Optional<?> key = parse(dimension, label);
    if (dimension == Dimension.AGE && key.isPresent() && Labels.age(label).isEmpty()) {
      problems.note(
          grid.origin(row, column),
          "\"" + label + "\" is an age that Excel turned into a date; read as " + key.get());
    }
    return key.isPresent() ? key.get() : Special.UNREADABLE;
  }

  /**
   * Settles what the ages mean, once each has been read.
   *
   * @param hasDefault whether some row has a blank age
   */
  void settleAges(boolean hasDefault) {
    Map<String, Object> labels = known.getOrDefault(Dimension.AGE, new HashMap<>());
    NavigableMap<Age, Age> meant = AgeBounds.meant(ages(labels), kind, hasDefault);
    labels.replaceAll((label, key) -> key instanceof Age age ? meant.getOrDefault(age, age) : key);
    if (!meant.isEmpty()) {
      problems.note(
          grid.origin(),
          "the ages are given by their bounds, so %s is read as %s, and %s as %s"
              .formatted(
                  meant.firstKey(),
                  meant.firstEntry().getValue(),
                  meant.lastKey(),
                  meant.lastEntry().getValue()));
    }
    List<Age> gaps = AgeBounds.gaps(ages(labels));
    if (!hasDefault
        && !gaps.isEmpty()
        && (kind == TableKind.FERTILITY || kind == TableKind.PARTICIPATION)) {
      problems.note(
          grid.origin(),
          "no row is for age "
              + Spelling.some(gaps)
              + ", so the rate there is 0. Write a band as 20-24");
    }
  }

  private static List<Age> ages(Map<String, Object> labels) {
    return labels.values().stream().filter(Age.class::isInstance).map(Age.class::cast).toList();
  }

  void reportUnreadable(Dimension dimension, int row, int column) {
    String expected =
        switch (dimension) {
          case SEX -> "male or female";
          case AGE -> "an age such as 37, 20-24, 85+ or births";
          case TIME -> "a year such as 1990 or a period such as 1990-1995";
          default -> "a name";
        };
    String label = grid.label(row, column).shown();
    problems.error(
        grid.origin(row, column),
        "the "
            + dimension
            + " is "
            + (label.isEmpty() ? "blank" : "\"" + label + "\"")
            + "; expected "
            + expected);
  }
}
