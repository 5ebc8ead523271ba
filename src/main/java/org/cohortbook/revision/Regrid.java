package org.cohortbook.revision;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Meaning;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/**
 * Moves a planner's assumptions onto the years of a model with a later base year. If the base year
 * goes from 2020 to 2024, a row for 2025-2030 becomes one for 2024-2029, the new period that holds
 * most of its years.
 */
public final class Regrid {
  private final Timeline old;
  private final int base;

  /** How far each of the old years is from the nearest new one. */
  private final int shift;

  private final Map<Datum, Map<Datum, Double>> parts = new HashMap<>();

  public Regrid(Timeline old, int base) {
    this.old = old;
    this.base = base;
    shift = nearest(old.base()) - old.base();
  }

  public int base() {
    return base;
  }

  public int oldBase() {
    return old.base();
  }

  public int step() {
    return old.step();
  }

  /** Whether the new years lie between the old ones. */
  public boolean moves() {
    return shift != 0;
  }

  public int nearest(int year) {
    return base + old.step() * (int) Math.round((year - base) / (double) old.step());
  }

  private Time moved(Time time) {
    return new Time(time.from() + shift, time.to() + shift);
  }

  /** Whether this time lay in the old forecast, and lies in history once it is moved. */
  public boolean isNowHistory(Time time) {
    return time.to() > old.base() && (old.isOnGrid(time.to()) ? moved(time) : time).to() <= base;
  }

  /**
   * The row under its new period. A row for a single year keeps that year, unless its table takes
   * only the model's years.
   */
  public Row moved(Row row) {
    Time time = row.key().time();
    if (time == null || !moves() || !old.isOnGrid(time.to())) {
      return row;
    }
    boolean needsGrid =
        !time.isYear()
            || row.kind() == TableKind.POPULATION
            || row.kind() == TableKind.COUNTY_OVERRIDES;
    return needsGrid ? row.withKey(row.key().at(moved(time))) : row;
  }

  /**
   * Splits counts for the old periods among the new ones, in proportion to the years that they
   * share. Returns rows for the {@code wanted} periods only. It is for years that {@linkplain
   * #moves move}.
   */
  public List<Row> shared(List<Row> rows, Predicate<Time> wanted) {
    Map<Key, Map<Row, Double>> shares = new LinkedHashMap<>();
    for (Row row : rows) {
      Time time = requireNonNull(row.key().time());
      for (int from = base + Math.floorDiv(time.from() - base, step()) * step();
          from < time.to();
          from += step()) {
        Time period = new Time(from, from + step());
        if (wanted.test(period)) {
          shares
              .computeIfAbsent(row.key().at(period), absent -> new LinkedHashMap<>())
              .put(row, time.shareIn(period));
        }
      }
    }
    return shares.entrySet().stream().map(each -> sum(each.getKey(), each.getValue())).toList();
  }

  private Row sum(Key key, Map<Row, Double> shares) {
    TableKind kind = shares.keySet().iterator().next().kind();
    @Nullable Datum[] data = new Datum[kind.fields().size()];
    for (int field = 0; field < data.length; field++) {
      Map<Datum, Double> ofField = new LinkedHashMap<>();
      for (Map.Entry<Row, Double> share : shares.entrySet()) {
        Datum datum = share.getKey().find(kind.fields().get(field));
        if (datum != null) {
          ofField.put(datum, share.getValue());
        }
      }
      if (!ofField.isEmpty()) {
        Datum sum =
            Datum.of(
                ofField.entrySet().stream()
                    .mapToDouble(part -> part.getKey().value() * part.getValue())
                    .sum(),
                ofField.keySet().iterator().next().origin());
        parts.put(sum, ofField);
        data[field] = sum;
      }
    }
    return new Row(kind, key, data);
  }

  /**
   * The old figures that {@link #shared} made this one of, each with its share. Any other figure is
   * its own only part.
   */
  public Map<Datum, Double> partsOf(Datum datum) {
    return parts.getOrDefault(datum, Map.of(datum, 1.0));
  }

  /**
   * The planner's rows of a table, for the new years. Given and labor migrants whose periods are
   * all history are dropped. Labor migrants keep their periods, because the model splits them among
   * its own.
   */
  public List<Row> assumptions(TableKind kind, List<Row> rows) {
    if (kind == TableKind.LABOR_MIGRATION) {
      return rows.stream().filter(row -> row.key().year() > base).toList();
    }
    return rows.stream()
        .map(this::moved)
        .filter(row -> kind != TableKind.GIVEN_MIGRATION || row.key().year() > base)
        .toList();
  }

  /**
   * Where an override goes, among the cells that the new model {@code has}; empty if it has no
   * place.
   */
  public Optional<Meaning> moved(Meaning cell, Predicate<Meaning> has) {
    Time time = cell.subject().time();
    if (time == null) {
      return Optional.of(cell).filter(has);
    }
    return Stream.of(time, moved(time))
        .filter(when -> when.to() > base || (time.to() <= old.base() && !moves()))
        .map(when -> new Meaning(cell.subject().during(when), cell.quantity(), cell.label()))
        .filter(has)
        .findFirst();
  }

  /** The same before the new model has run: any cell in one of its years is taken to exist. */
  public Optional<Meaning> moved(Meaning cell) {
    return moved(
        cell,
        moved ->
            moved.subject().time() == null
                || nearest(moved.subject().year()) == moved.subject().year());
  }
}
