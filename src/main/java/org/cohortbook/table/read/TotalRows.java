package org.cohortbook.table.read;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Unit;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/** Checks total rows against their parts, so that they are neither counted twice nor lost. */
final class TotalRows {

  private TotalRows() {}

  /** The keys that a total sums over: those that it leaves blank. */
  private static Set<Dimension> summed(Row total) {
    Set<Dimension> blank = EnumSet.copyOf(total.kind().keys());
    blank.removeIf(dimension -> total.key().get(dimension) != null);
    return blank;
  }

  /**
   * The rows of a table of rates or names, without its totals. A total or a mean must not become
   * the default for rows that the table leaves out. But a total with no other rows under it can
   * only mean "for all", and is kept.
   *
   * @param totals each with the keys in which it is called a total
   */
  static List<Row> leaveOut(
      List<Row> parts, Map<Row, Set<Dimension>> totals, Origin origin, Problems problems) {
    List<Row> kept = new ArrayList<>(parts);
    List<Row> unused = new ArrayList<>();
    Map<List<Object>, Set<Key>> known = new HashMap<>();
    totals.forEach(
        (total, labelled) -> {
          Set<Dimension> blank = summed(total);
          Set<Key> withParts =
              known.computeIfAbsent(
                  List.of(blank, labelled),
                  absent ->
                      parts.stream()
                          .map(Row::key)
                          .filter(key -> labelled.stream().anyMatch(part -> key.get(part) != null))
                          .map(key -> without(key, blank))
                          .collect(Collectors.toSet()));
          // The sum of birth rates over all ages is the total fertility rate, and never one age's.
          boolean meaningless =
              labelled.stream().anyMatch(Dimension::isQualifier)
                  || (total.kind() == TableKind.FERTILITY && labelled.contains(Dimension.AGE));
          (meaningless || withParts.contains(total.key()) ? unused : kept).add(total);
        });
    if (!unused.isEmpty()) {
      Table.of(unused.get(0).kind(), origin, unused)
          .noteUnused(
              "a total is no input here. To give a value for all, leave the key blank", problems);
    }
    return kept;
  }

  /**
   * Whether the last row is the mean of the other scenarios, by both its name and its numbers. The
   * name is not enough, since a real scenario may be called Average.
   */
  static boolean endsInMean(List<Row> scenarios) {
    if (scenarios.size() < 3) {
      return false;
    }
    Row last = scenarios.get(scenarios.size() - 1);
    List<Row> others = scenarios.subList(0, scenarios.size() - 1);
    return Labels.isStatistic(last.key().text(Dimension.SCENARIO))
        && last.kind().fields().stream().allMatch(field -> isMean(last.find(field), others, field));
  }

  /** A mean may have been rounded to two decimals. */
  private static boolean isMean(@Nullable Datum stated, List<Row> rows, Field field) {
    double mean =
        rows.stream()
            .map(row -> row.find(field))
            .filter(Objects::nonNull)
            .mapToDouble(Datum::value)
            .average()
            .orElse(1);
    return stated == null || Math.abs(stated.value() - mean) < 0.006;
  }

  private static Key without(Key key, Set<Dimension> dimensions) {
    Key rest = key;
    for (Dimension dimension : dimensions) {
      rest = rest.with(dimension, null);
    }
    return rest;
  }

  /**
   * Checks each total against its parts. Returns the parts, and any total that has none and so is a
   * datum itself.
   */
  static List<Row> check(TableKind kind, List<Row> parts, List<Row> totals, Problems problems) {
    if (totals.isEmpty()) {
      return parts;
    }
    List<Row> kept = new ArrayList<>(parts);
    Map<Set<Dimension>, List<Row>> shapes = new LinkedHashMap<>();
    totals.stream()
        .sorted(Comparator.comparingInt(total -> summed(total).size()))
        .forEach(total -> shapes.computeIfAbsent(summed(total), s -> new ArrayList<>()).add(total));
    shapes.forEach(
        (summed, sameShape) -> {
          Map<Key, List<Row>> groups = new HashMap<>();
          for (Row part : kept) {
            groups
                .computeIfAbsent(without(part.key(), summed), absent -> new ArrayList<>())
                .add(part);
          }
          for (Row total : sameShape) {
            List<Row> itsParts = groups.get(total.key());
            if (itsParts == null) {
              kept.add(total);
            } else {
              compare(kind, total, itsParts, problems);
            }
          }
        });
    return kept;
  }

  private static void compare(TableKind kind, Row total, List<Row> parts, Problems problems) {
    for (Field field : kind.fields()) {
      Datum stated = total.find(field);
      double sum = 0;
      for (Row part : parts) {
        Datum datum = part.find(field);
        sum += datum == null ? 0 : datum.value();
      }
      // Parts that were rounded for print may each be half a person off.
      double allowed = Math.min(0.5 * parts.size(), Math.max(1, 0.001 * Math.abs(sum)));
      if (stated != null && Math.abs(stated.value() - sum) > allowed) {
        problems.error(
            stated.origin(),
            "the total is %s, but its %s parts add up to %s; expected them to agree"
                .formatted(stated.text(), parts.size(), Unit.PLAIN.show(sum)));
      }
    }
  }
}
