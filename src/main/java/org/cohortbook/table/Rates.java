package org.cohortbook.table;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Age;
import org.cohortbook.problem.Problems;
import org.jspecify.annotations.Nullable;

/**
 * Looks up rates and factors, where a blank key applies to all and the most specific row wins. A
 * named area outranks a named group, that a sex, and that an age; a narrow band outranks a wide
 * one.
 */
public final class Rates {
  private static final List<Dimension> BY_RANK =
      List.of(Dimension.SEX, Dimension.GROUP, Dimension.AREA);

  private final Map<Key, List<Row>> index = new HashMap<>();
  private final Set<String> areas = new HashSet<>();
  private final Function<Row, @Nullable Expr> reading;
  private final Table table;
  private final Function<String, @Nullable String> parents;

  /** {@code reading} gives a row's rate, or null where the row has none. */
  private Rates(
      Table table,
      Function<Row, @Nullable Expr> reading,
      Function<String, @Nullable String> parents) {
    this.parents = parents;
    this.table = table;
    this.reading = reading;
    for (Row row : table.rows()) {
      if (reading.apply(row) != null) {
        index.computeIfAbsent(row.key().aged(null).at(null), key -> new ArrayList<>()).add(row);
        areas.add(row.key().text(Dimension.AREA));
      }
    }
  }

  public static Rates of(Table table) {
    return new Rates(table, Row::datum, area -> null);
  }

  public static Rates of(Table table, Field field) {
    return new Rates(table, row -> row.find(field), area -> null);
  }

  /** Births a year for that many women, whichever unit the fertility table uses. */
  public static Rates fertility(Table table, int women) {
    return new Rates(
        table,
        row ->
            row.find(Field.BIRTHS_PER_1000) != null
                ? row.datum().over(1000.0 / women)
                : row.datum().times(women),
        area -> null);
  }

  /** The same rates, where a row for an area also applies to those that lie within it. */
  public Rates inheriting(Function<String, @Nullable String> parentOf) {
    return new Rates(table, reading, parentOf);
  }

  public Table table() {
    return table;
  }

  public boolean isEmpty() {
    return index.isEmpty();
  }

  /** Whether the area has rows of its own, so that it cannot share another's rates. */
  public boolean names(String area) {
    return areas.contains(area);
  }

  /** The rate of a table without ages. */
  public Series series(Key key, Problems problems) {
    return series(candidates(key), Age.andOver(0), problems);
  }

  /** The rates of the ages. A row for only a part of an age is an error. */
  public Schedule schedule(Key key, List<Age> ages, Problems problems) {
    return schedule(key, ages, false, problems);
  }

  /** The rates of the ages, where finer rows are averaged and an absent single age counts as 0. */
  public Schedule averaged(Key key, List<Age> ages, Problems problems) {
    return schedule(key, ages, true, problems);
  }

  private Schedule schedule(Key key, List<Age> ages, boolean average, Problems problems) {
    List<List<Row>> candidates = candidates(key);
    List<List<Series>> parts = new ArrayList<>();
    for (Age age : ages) {
      Row finer = findFiner(candidates, age);
      if (finer != null && average && !age.isOpen()) {
        parts.add(
            IntStream.rangeClosed(age.from(), age.to())
                .mapToObj(year -> series(candidates, Age.of(year), problems))
                .toList());
        continue;
      }
      if (finer != null) {
        problems.error(
            finer.origin(),
            "age "
                + finer.key().age()
                + " is only a part of the model's age "
                + age
                + "; expected a rate for all of it");
      }
      parts.add(List.of(series(candidates, age, problems)));
    }
    return new Schedule(table, key, ages, parts);
  }

  private static @Nullable Row findFiner(List<List<Row>> candidates, Age age) {
    for (List<Row> rows : candidates) {
      for (Row row : rows) {
        Age band = row.key().age();
        if (band != null && band.overlaps(age) && !band.contains(age)) {
          return row;
        }
      }
    }
    return null;
  }

  /** The rows that apply to the key, from the most specific to the least. */
  private List<List<Row>> candidates(Key key) {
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

  private Series series(List<List<Row>> candidates, Age age, Problems problems) {
    Series series = new Series();
    for (List<Row> rows : candidates) {
      NavigableMap<Integer, List<Row>> byWidth = new TreeMap<>();
      for (Row row : rows) {
        Age band = row.key().age();
        if (band == null || band.contains(age)) {
          byWidth
              .computeIfAbsent(
                  band == null ? Integer.MAX_VALUE : band.width(), w -> new ArrayList<>())
              .add(row);
        }
      }
      byWidth
          .values()
          .forEach(rank -> series.offer(rank, row -> requireNonNull(reading.apply(row)), problems));
    }
    return series;
  }
}
