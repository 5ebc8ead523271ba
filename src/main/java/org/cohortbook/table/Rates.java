package org.cohortbook.table;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Age;
import org.cohortbook.problem.Problems;
import org.jspecify.annotations.Nullable;

/**
 * Looks up rates and factors by their {@link Precedence}. Among rows of one rank, a narrow band of
 * ages outranks a wide one.
 */
public final class Rates {
  private final Precedence rows;
  private final Function<Row, @Nullable Expr> reading;
  private final Table table;

  /** {@code reading} gives a row's rate, or null where the row has none. */
  private Rates(
      Table table,
      Function<Row, @Nullable Expr> reading,
      Function<String, @Nullable String> parents) {

    this.table = table;
    this.reading = reading;
    rows =
        new Precedence(
            table.rows().stream().filter(row -> reading.apply(row) != null).toList(), parents);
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
    return rows.isEmpty();
  }

  /** Whether the area has rows of its own, so that it cannot share another's rates. */
  public boolean names(String area) {
    return rows.names(area);
  }

  /** See {@link Precedence#owner}. */
  public String owner(String area) {
    return rows.owner(area);
  }

  /** The rate of a table without ages. */
  public Series series(Key key, Problems problems) {
    return series(rows.candidates(key), Age.andOver(0), problems);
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
    List<List<Row>> candidates = rows.candidates(key);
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
            "age %s is only a part of the model's age %s; expected a rate for all of it"
                .formatted(finer.key().age(), age));
      }
      parts.add(List.of(series(candidates, age, problems)));
    }
    return new Schedule(table, key, ages, parts);
  }

  /** A row for only a part of the age, unless a more specific one covers all of it at all times. */
  private static @Nullable Row findFiner(List<List<Row>> candidates, Age age) {
    for (List<Row> rank : candidates) {
      boolean covered = false;
      for (Row row : rank) {
        Key key = row.key();
        boolean whole = key.age() == null || key.age().contains(age);
        if (!whole && key.ages().overlaps(age)) {
          return row;
        }
        covered |= whole && (key.time() == null || key.time().isYear());
      }
      if (covered) {
        break;
      }
    }
    return null;
  }

  private Series series(List<List<Row>> candidates, Age age, Problems problems) {
    Series series = new Series();
    for (List<Row> alike : candidates) {
      NavigableMap<Integer, List<Row>> byWidth = new TreeMap<>();
      for (Row row : alike) {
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
