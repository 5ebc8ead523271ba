package org.cohortbook.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Time;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.jspecify.annotations.Nullable;

/** The rows of one input table. Immutable. */
public final class Table {

  private final TableKind kind;
  private final Origin origin;
  private final List<Row> rows;
  private final Map<Key, Origin> vacancies;

  // The distinct values of each key are found on first use: a table can have millions of rows.
  private volatile @Nullable List<String> areas;
  private volatile @Nullable List<String> groups;
  private volatile @Nullable List<Age> ages;
  private volatile @Nullable List<Time> times;

  public Table(TableKind kind, Origin origin, List<Row> rows, Map<Key, Origin> vacancies) {
    this.kind = kind;
    this.origin = origin;
    this.rows = rows;
    this.vacancies = vacancies;
  }

  public static Table of(TableKind kind, Origin origin, List<Row> rows) {
    return new Table(kind, origin, rows, Map.of());
  }

  public TableKind kind() {
    return kind;
  }

  /** Its file or sheet; for a table that was not given, the input as a whole. */
  public Origin origin() {
    return origin;
  }

  public List<Row> rows() {
    return rows;
  }

  /** The empty cells of a group sheet, so that a missing row can be named by its cell. */
  public Map<Key, Origin> vacancies() {
    return vacancies;
  }

  public boolean isEmpty() {
    return rows.isEmpty();
  }

  public Table withRows(List<Row> others) {
    return new Table(kind, origin, others, vacancies);
  }

  public Table where(Predicate<Key> test) {
    List<Row> kept = new ArrayList<>();
    for (Row row : rows) {
      if (test.test(row.key())) {
        kept.add(row);
      }
    }
    return kept.size() == rows.size() ? this : withRows(Collections.unmodifiableList(kept));
  }

  /** The first row for each key. Every later one is reported. */
  public Table withoutRepeats(Problems problems) {
    if (!hasRepeats()) {
      return this;
    }
    Map<Key, Row> seen = new LinkedHashMap<>();
    for (Row row : rows) {
      Row earlier = seen.putIfAbsent(row.key(), row);
      if (earlier != null && completes(earlier, row)) {
        seen.put(row.key(), earlier.filledFrom(row));
      } else if (earlier != null) {
        problems.error(
            row.origin(),
            "the %s row for %s repeats %s; expected it once"
                .formatted(kind, row.key(), earlier.origin()));
      }
    }
    return withRows(List.copyOf(seen.values()));
  }

  /**
   * Hashes the keys into a bit set, and compares only the few that collide. That spares a large
   * table a full index.
   */
  private boolean hasRepeats() {
    int slots = 16 * Math.min(rows.size(), 1 << 26) + 1;
    int[] slotOfRow =
        rows.stream().mapToInt(row -> Math.floorMod(row.key().hashCode(), slots)).toArray();
    BitSet taken = new BitSet();
    BitSet shared = new BitSet();
    for (int slot : slotOfRow) {
      (taken.get(slot) ? shared : taken).set(slot);
    }
    Set<Key> seen = new HashSet<>();
    return IntStream.range(0, slotOfRow.length)
        .anyMatch(i -> shared.get(slotOfRow[i]) && !seen.add(rows.get(i).key()));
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
        row -> row.key().get(dimension) == null ? row.withKey(dimension, names.get(0)) : row;
    return withRows(rows.stream().map(fill).toList()).withoutRepeats(problems);
  }

  /**
   * The rows that apply under a scenario, without its name. Where a row for the scenario and a row
   * for all scenarios have the same key, the first prevails in the columns that it fills.
   */
  public Table under(String scenario) {
    if (names(Dimension.SCENARIO).isEmpty()) {
      return this;
    }
    Map<Key, Row> applying = new LinkedHashMap<>();
    for (String name : List.of("", scenario)) {
      for (Row row : where(key -> key.text(Dimension.SCENARIO).equals(name)).rows()) {
        Key key = row.key().with(Dimension.SCENARIO, null);
        applying.merge(key, row.withKey(key), (forAll, named) -> named.filledFrom(forAll));
      }
    }
    return withRows(List.copyOf(applying.values()));
  }

  /** The distinct values of one key, in the order of their first rows. */
  public <T> List<T> distinct(Function<Key, @Nullable T> part) {
    Set<T> values = new LinkedHashSet<>();
    T last = null;
    for (Row row : rows) {
      T value = part.apply(row.key());
      if (value != null && !value.equals(last)) {
        values.add(value);
        last = value;
      }
    }
    return List.copyOf(values);
  }

  public List<String> areas() {
    List<String> known = areas;
    if (known == null) {
      known = distinct(Key::area);
      areas = known;
    }
    return known;
  }

  public List<String> groups() {
    List<String> known = groups;
    if (known == null) {
      known = distinct(Key::group);
      groups = known;
    }
    return known;
  }

  /** The distinct names in a key column that holds names. */
  public List<String> names(Dimension dimension) {
    return switch (dimension) {
      case AREA -> areas();
      case GROUP -> groups();
      default -> distinct(key -> (String) key.get(dimension));
    };
  }

  public List<Age> ages() {
    List<Age> known = ages;
    if (known == null) {
      known = distinct(Key::age);
      ages = known;
    }
    return known;
  }

  public List<Time> times() {
    List<Time> known = times;
    if (known == null) {
      known = distinct(Key::time);
      times = known;
    }
    return known;
  }

  /** The single years that rows are given for, in order. */
  public NavigableSet<Integer> years() {
    NavigableSet<Integer> years = new TreeSet<>();
    times().stream().filter(Time::isYear).forEach(time -> years.add(time.to()));
    return years;
  }

  /** Reports each row that has no value for a key that the model needs. */
  public void require(Dimension dimension, Problems problems) {

    List<Row> lacking = where(key -> key.get(dimension) == null).rows();
    if (!lacking.isEmpty() && lacking.size() == rows.size()) {
      problems.error(origin, "no " + dimension + " is given; expected a column for it");
    } else {
      lacking.forEach(
          row ->
              problems.error(
                  row.origin(), "the " + dimension + " is blank; expected one in every row"));
    }
  }

  /** Reports each row that is for a period. */
  public void requireYears(Problems problems) {
    requireTime(Time::isYear, "a single year", problems);
  }

  /** Reports each row whose year or period fails the test. */
  public void requireTime(Predicate<Time> test, String expected, Problems problems) {
    if (times().stream().allMatch(test)) {
      return;
    }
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

  /**
   * Drops some rows, and tells the user that they were not used and why. Doing both in one step
   * keeps the note true.
   */
  public Table leavingOut(Predicate<Key> unused, String why, Problems problems) {
    where(unused).noteUnused(why, problems);
    return where(unused.negate());
  }

  /**
   * Drops each series of these fields that has values only for years after {@code last}, and tells
   * the user. Its first value would otherwise stand for every earlier year.
   */
  public Table leavingOutSeriesAfter(int last, List<Field> fields, Problems problems) {
    Predicate<Row> isLater =
        row -> row.key().time() != null && row.key().time().isYear() && row.key().year() > last;
    List<Row> kept = new ArrayList<>();
    for (Row row : rows) {
      Optional<Row> left = Optional.of(row);
      for (Field field : isLater.test(row) ? fields : List.<Field>of()) {
        Datum value = row.find(field);
        if (value != null
            && rows.stream()
                .filter(
                    other ->
                        other.key().at(null).equals(row.key().at(null))
                            && other.find(field) != null)
                .allMatch(isLater)) {
          problems.note(
              value.origin(),
              "this %s was not used, since it is given only for years after the forecast ends in %s"
                  .formatted(field.name(), last));
          left = left.flatMap(rest -> rest.with(field, null));
        }
      }
      left.ifPresent(kept::add);
    }
    return kept.equals(rows) ? this : withRows(kept);
  }

  /** Reports ages for which a value is needed and not given. */
  public void reportMissing(Key key, List<Age> ages, Problems problems) {
    List<Age> unplaced = new ArrayList<>();
    for (Age age : ages) {
      Key ofAge = key.aged(age);
      Origin cell = vacancies.getOrDefault(ofAge, vacancies.get(ofAge.with(Dimension.AREA, null)));
      if (cell == null) {
        unplaced.add(age);
      } else {
        problems.error(
            cell,
            "the cell is empty; expected "
                + kind
                + " for "
                + ofAge
                + ", "
                + kind.field().expected());
      }
    }
    if (!unplaced.isEmpty()) {
      String which = (unplaced.size() == 1 ? "age " : "ages ") + Spelling.some(unplaced);
      problems.error(
          origin, "no %s row for %s, %s; expected one for every age".formatted(kind, key, which));
    }
  }
}
