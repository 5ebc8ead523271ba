package org.cohortbook.table;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.jspecify.annotations.Nullable;

/** One row of a table: its key, and a datum for each of the table's fields that is not blank. */
public final class Row {
  private final Key key;
  private final @Nullable Datum[] data;

  /** At least one datum is present. */
  public Row(Key key, @Nullable Datum... data) {
    this.key = key;
    this.data = data;
  }

  public Key key() {
    return key;
  }

  public Row withKey(Key other) {
    return new Row(other, data);
  }

  /** The row with one field changed; empty if no field is left. */
  public Optional<Row> with(int field, @Nullable Datum datum) {
    @Nullable Datum[] changed = Arrays.copyOf(data, Math.max(data.length, field + 1));
    changed[field] = datum;
    boolean any = Arrays.stream(changed).anyMatch(Objects::nonNull);
    return any ? Optional.of(new Row(key, changed)) : Optional.empty();
  }

  public @Nullable Datum find(int field) {
    return field < data.length ? data[field] : null;
  }

  public boolean holds(Datum datum) {
    return Arrays.asList(data).contains(datum);
  }

  /** The data that are present. */
  public List<Datum> data() {
    return Arrays.stream(data).filter(Objects::nonNull).toList();
  }

  /** The first datum that is present; in most tables, the only one. */
  public Datum datum() {
    for (Datum datum : data) {
      if (datum != null) {
        return datum;
      }
    }
    throw new IllegalStateException("no value for " + key);
  }

  public Origin origin() {
    return datum().origin();
  }
}
