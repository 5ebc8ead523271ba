package org.cohortbook.table.read;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Unit;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.TableKind;

/** Checks total rows against their parts, so that they are neither counted twice nor lost. */
final class TotalRows {
  /** A row whose blank keys are summed over. */
  record Total(Row row) {
    Set<Dimension> summed() {
      Set<Dimension> blank = EnumSet.allOf(Dimension.class);
      blank.removeIf(dimension -> row.key().get(dimension) != null);
      return blank;
    }
  }

  private TotalRows() {}

  /** The parts, and any total that has no parts and so is a datum itself. */
  static List<Row> check(TableKind kind, List<Row> parts, List<Total> totals, Problems problems) {
    if (totals.isEmpty()) {
      return parts;
    }
    List<Row> kept = new ArrayList<>(parts);
    Map<Set<Dimension>, List<Total>> shapes = new LinkedHashMap<>();
    totals.stream()
        .sorted(Comparator.comparingInt(total -> total.summed().size()))
        .forEach(
            total -> shapes.computeIfAbsent(total.summed(), s -> new ArrayList<>()).add(total));
    shapes.forEach(
        (summed, sameShape) -> {
          Map<Key, List<Row>> groups = new HashMap<>();
          for (Row part : kept) {
            Key key = part.key();
            for (Dimension dimension : summed) {
              key = key.with(dimension, null);
            }
            groups.computeIfAbsent(key, absent -> new ArrayList<>()).add(part);
          }
          for (Total total : sameShape) {
            List<Row> own = groups.get(total.row().key());
            if (own == null) {
              kept.add(total.row());
            } else {
              compare(kind, total.row(), own, problems);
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
