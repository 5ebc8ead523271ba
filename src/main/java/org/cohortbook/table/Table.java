package org.cohortbook.table;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.cohortbook.calc.Origin;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Time;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one input table.
 *
 * @param origin its file or sheet; for a table that was not given, the input as a whole
 * @param vacancies empty cells of a group sheet, so that a missing row can be named by its cell
 */
public record Table(TableKind kind, Origin origin, List<Row> rows, Map<Key, Origin> vacancies) {
  public static Table of(TableKind kind, Origin origin, List<Row> rows) {
    return new Table(kind, origin, rows, Map.of());
  }

  public boolean isEmpty() {
    return rows.isEmpty();
  }

  public Table withRows(List<Row> others) {
    return new Table(kind, origin, others, vacancies);
  }

  public Table where(Predicate<Key> test) {
    return withRows(rows.stream().filter(row -> test.test(row.key())).toList());
  }

  /** The first row for each key. Every later one is reported. */
  public Table withoutRepeats(Problems problems) {
    Map<Key, Row> seen = new LinkedHashMap<>(2 * rows.size());
    for (Row row : rows) {
      Row earlier = seen.putIfAbsent(row.key(), row);
      if (earlier != null && completes(earlier, row)) {
        seen.put(row.key(), earlier.with(row));
      } else if (earlier != null) {
        problems.error(
            row.origin(),
            "the %s row for %s repeats %s; expected it once"
                .formatted(kind, row.key(), earlier.origin()));
      }
    }
    return seen.size() == rows.size() ? this : withRows(List.copyOf(seen.values()));
  }

  /**
   * A period's births can be typed on a group's sheet while its deaths are in the table, or the
   * reverse.
   */
  private boolean completes(Row first, Row second) {
    return kind == TableKind.VITAL_EVENTS
        && !first.origin().sheet().equals(second.origin().sheet())
        && kind.fields().stream()
            .allMatch(field -> first.find(field) == null || second.find(field) == null);
  }

  /**
   * Fills a blank key with the only name. A count cannot apply to each of several, so there a blank
   * is reported.
   */
  public Table filled(Dimension dimension, List<String> names, Problems problems) {
    if (names.size() != 1) {
      require(dimension, problems);
      return this;
    }
    UnaryOperator<Row> fill =
        row ->
            row.key().get(dimension) == null
                ? row.withKey(row.key().with(dimension, names.get(0)))
                : row;
    return withRows(rows.stream().map(fill).toList()).withoutRepeats(problems);
  }

  /** The distinct values of one key, in the order of their first rows. */
  public <T> List<T> distinct(Function<Key, @Nullable T> part) {
    Set<T> values = new LinkedHashSet<>();
    for (Row row : rows) {
      T value = part.apply(row.key());
      if (value != null) {
        values.add(value);
      }
    }
    return List.copyOf(values);
  }

  /** The single years that rows are given for, in order. */
  public NavigableSet<Integer> years() {
    NavigableSet<Integer> years = new TreeSet<>();
    distinct(Key::time).stream().filter(Time::isYear).forEach(time -> years.add(time.to()));
    return years;
  }

  /** Reports each row that has no value for a key that the model needs. */
  public void require(Dimension dimension, Problems problems) {

    List<Row> lacking = where(key -> key.get(dimension) == null).rows();
    if (!lacking.isEmpty() && lacking.size() == rows.size()) {
      problems.error(origin, "no " + dimension + " is given; expected a " + dimension + " column");
    } else {
      lacking.forEach(
          row ->
              problems.error(
                  row.origin(), "the " + dimension + " is blank; expected one in every row"));
    }
  }

  /** Reports each row whose year or period fails the test. */
  public void requireTime(Predicate<Time> test, String expected, Problems problems) {
    for (Row row : rows) {
      Time time = row.key().time();
      if (time != null && !test.test(time)) {
        problems.error(row.origin(), time + " does not fit; expected " + expected);
      }
    }
  }

  /** Says that these rows, if there are any, have no effect, and why. */
  public void noteUnused(String why, Problems problems) {
    if (!rows.isEmpty()) {
      problems.note(
          rows.get(0).origin(),
          (rows.size() == 1
                  ? "this " + kind + " row was"
                  : "this and " + (rows.size() - 1) + " more " + kind + " rows were")
              + " not used, since "
              + why);
    }
  }

  /** Reports ages for which a value is needed and not given. */
  public void reportMissing(Key key, List<Age> ages, Problems problems) {
    List<Age> unplaced = new ArrayList<>();
    for (Age age : ages) {
      Key own = key.aged(age);
      Origin cell = vacancies.getOrDefault(own, vacancies.get(own.with(Dimension.AREA, null)));
      if (cell == null) {
        unplaced.add(age);
      } else {
        problems.error(
            cell,
            "the cell is empty; expected " + kind + " for " + own + ", " + kind.field().expected());
      }
    }
    if (!unplaced.isEmpty()) {
      String which = (unplaced.size() == 1 ? "age " : "ages ") + Spelling.some(unplaced);
      problems.error(
          origin, "no %s row for %s, %s; expected one for every age".formatted(kind, key, which));
    }
  }
}
