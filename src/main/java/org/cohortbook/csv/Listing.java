package org.cohortbook.csv;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.cohortbook.calc.Column;

/** An output table. It holds columns by reference and spells out their rows only when asked. */
public final class Listing {
  /** In {@link #add}, stands for the label of each row of the columns. */
  public static final Object LABEL = new Object();

  private final String name;
  private final List<String> header;

  /** Each passes on the values of one or more calls to {@link #add}. */
  private final List<Consumer<Consumer<Object[]>>> entries = new ArrayList<>();

  /** {@code columns} are the headings, separated by commas. */
  public Listing(String name, String columns) {
    this(name, List.of(columns.split(",", -1)));
  }

  private Listing(String name, List<String> header) {
    this.name = name;
    this.header = header;
  }

  public String name() {
    return name;
  }

  public List<String> header() {
    return header;
  }

  /** Adds one row or, where some values are columns, a row for each of their rows. */
  public void add(Object... values) {
    if (values.length != header.size()) {
      throw new IllegalArgumentException(name + " has " + header.size() + " columns");
    }
    entries.add(visitor -> visitor.accept(values));
  }

  /** Adds rows that are not worked out unless the table is read. */
  public void addLazily(Consumer<Listing> rows) {
    entries.add(
        visitor -> {
          Listing part = new Listing(name, header);
          rows.accept(part);
          part.entries.forEach(entry -> entry.accept(visitor));
        });
  }

  public void addAll(Listing other) {
    entries.addAll(other.entries);
  }

  /** The number of calls to {@link #add}. */
  public int entries() {
    return entries.size();
  }

  /** Visits each row. The list is reused, so copy it to keep it. */
  public void forEach(Consumer<List<Object>> visitor) {
    entries.forEach(entry -> entry.accept(values -> spell(values, visitor)));
  }

  /** Writes the header and every row. */
  public void write(CsvWriter csv) {
    write(csv, () -> {});
  }

  /** The same, calling {@code done} after each of the {@link #entries}. */
  public void write(CsvWriter csv, Runnable done) {
    csv.row(header);
    for (Consumer<Consumer<Object[]>> entry : entries) {
      entry.accept(values -> csv.rows(values, labels(values)));
      done.run();
    }
  }

  private static void spell(Object[] entry, Consumer<List<Object>> visitor) {
    Object[] row = new Object[entry.length];
    List<Object> view = Arrays.asList(row);
    List<String> labels = labels(entry);
    for (int i = 0; i < labels.size(); i++) {
      for (int j = 0; j < row.length; j++) {
        if (entry[j] instanceof Column column) {
          row[j] = column.cell(i).value();
        } else {
          row[j] = entry[j] == LABEL ? labels.get(i) : entry[j];
        }
      }
      visitor.accept(view);
    }
  }

  static boolean variesByRow(Object value) {
    return value == LABEL || value instanceof Column;
  }

  private static List<String> labels(Object[] entry) {
    List<String> labels = Column.SINGLE;
    for (Object value : entry) {
      labels = value instanceof Column column ? column.labels() : labels;
    }
    return labels;
  }
}
