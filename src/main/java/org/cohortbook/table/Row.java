package org.cohortbook.table;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Subject;
import org.jspecify.annotations.Nullable;

/** One row of a table: its key, and a datum for each of the table's fields that is not blank. */
public final class Row {
  private final TableKind kind;
  private final Key key;
  private final @Nullable Datum[] data;

  /**
   * The data follow the order of the table's fields. A field without one has null, or a {@linkplain
   * Datum#blank blank}.
   */
  public Row(TableKind kind, Key key, @Nullable Datum... data) {
    this.kind = kind;
    this.key = key;
    this.data = data;
  }

  public TableKind kind() {
    return kind;
  }

  public Key key() {
    return key;
  }

  public Row withKey(Key other) {
    return new Row(kind, other, data);
  }

  /** The row with one part of its key changed. */
  public Row withKey(Dimension dimension, @Nullable Object part) {
    return withKey(key.with(dimension, part));
  }

  /** The row with one field changed; empty if no field is left. */
  public Optional<Row> with(Field field, @Nullable Datum datum) {
    @Nullable Datum[] changed = Arrays.copyOf(data, kind.fields().size());
    changed[kind.fields().indexOf(field)] = datum;
    boolean any = Arrays.stream(changed).anyMatch(Row::isPresent);
    return any ? Optional.of(new Row(kind, key, changed)) : Optional.empty();
  }

  /** The datum in one of the table's fields; null where that is blank. */
  public @Nullable Datum find(Field field) {
    Datum datum = cell(field);
    return isPresent(datum) ? datum : null;
  }

  /**
   * As {@link #find}, but it also returns a blank datum, which lets a formula refer to the empty
   * cell.
   */
  public @Nullable Datum cell(Field field) {
    int position = kind.fields().indexOf(field);
    return position < data.length ? data[position] : null;
  }

  private static boolean isPresent(@Nullable Datum datum) {
    return datum != null && !datum.isBlank();
  }

  /** The row with the other's data in the fields that it leaves blank. */
  Row filledFrom(Row other) {
    return new Row(
        kind,
        key,
        kind.fields().stream()
            .map(field -> find(field) != null ? find(field) : other.find(field))
            .toArray(Datum[]::new));
  }

  public boolean holds(Datum datum) {
    return Arrays.asList(data).contains(datum);
  }

  /** The data that are present. */
  public List<Datum> data() {
    return data.length == 1 && isPresent(data[0])
        ? List.of(datum())
        : Arrays.stream(data).filter(Row::isPresent).toList();
  }

  /**
   * The first datum that is present; in most tables, the only one. A scenario may have only blanks.
   */
  public Datum datum() {
    for (Datum datum : data) {
      if (datum != null && !datum.isBlank()) {
        return datum;
      }
    }
    return requireNonNull(data[0]);
  }

  public Origin origin() {
    return datum().origin();
  }

  /** One of the row's data in words, such as "fertility: White, 20-24, 1990-1995". */
  public String describe(Datum datum) {
    List<Field> fields = kind.fields();
    String field = fields.size() > 1 ? fields.get(Arrays.asList(data).indexOf(datum)).name() : "";
    return kind + ": " + Subject.join(", ", key.toString(), field);
  }
}
