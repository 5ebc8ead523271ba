package org.cohortbook.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Unit;

/** Writes UTF-8 CSV with numbers at full precision and text that a spreadsheet will not run. */
public final class CsvWriter {
  private static final String FORMULA_STARTS = "=+-@\t\r";
  private static final CSVFormat FORMAT = CSVFormat.RFC4180;

  private final OutputStream out;

  /** Names repeat on millions of lines, so each is encoded once. */
  private final Map<Object, byte[]> encoded = new HashMap<>();

  private List<String> labels = List.of();
  private byte[][] encodedLabels = {};
  private byte[] pending = new byte[1 << 12];
  private int length;

  /** The stream should be buffered. */
  public CsvWriter(OutputStream out) {
    this.out = out;
  }

  /** Takes off the apostrophe that keeps a name like =1+1 from being a formula. */
  static String unguard(String field) {
    boolean guarded =
        field.length() > 1 && field.charAt(0) == '\'' && startsFormula(field.substring(1));
    return guarded ? field.substring(1) : field;
  }

  private static boolean startsFormula(String text) {
    return !text.isEmpty() && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0;
  }

  /** Writes one line of numbers, and of anything else as its text. */
  public void row(List<?> values) {
    rows(values.toArray(), Column.SINGLE);
  }

  /** Writes a line for each label. The values are as {@link Listing#add} takes them. */
  void rows(Object[] values, List<String> rowLabels) {
    if (!rowLabels.equals(labels)) {
      labels = rowLabels;
      encodedLabels = labels.stream().map(this::field).toArray(byte[][]::new);
    }
    int same = 0;
    while (same < values.length && !Listing.variesByRow(values[same])) {
      append(field(values[same++]));
    }
    // The fields that start every line are copied from the first.
    int start = length;
    for (int row = 0; row < encodedLabels.length; row++) {
      if (row > 0) {
        reserve(start);
        System.arraycopy(pending, 0, pending, length, start);
        length += start;
      }
      for (int i = same; i < values.length; i++) {
        append(
            values[i] instanceof Column column
                ? number(column.cell(row).value())
                : values[i] == Listing.LABEL ? encodedLabels[row] : field(values[i]));
      }
      pending[length - 1] = '\n';
    }
    try {
      out.write(pending, 0, encodedLabels.length == 0 ? 0 : length);
      length = 0;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static byte[] number(double value) {
    return Unit.plain(value).getBytes(ISO_8859_1);
  }

  private byte[] field(Object value) {
    if (value instanceof Double number) {
      return number(number);
    }
    byte[] field = encoded.get(value);
    if (field == null) {
      String text = value.toString();
      field =
          (text.isEmpty() || value instanceof Integer
                  ? text
                  : FORMAT.format(startsFormula(text) ? "'" + text : text))
              .getBytes(UTF_8);
      encoded.put(value, field);
    }
    return field;
  }

  /** Appends a field and a comma. */
  private void append(byte[] field) {
    reserve(field.length + 1);
    System.arraycopy(field, 0, pending, length, field.length);
    length += field.length;
    pending[length++] = ',';
  }

  private void reserve(int more) {
    if (length + more > pending.length) {
      pending = Arrays.copyOf(pending, 2 * (length + more));
    }
  }
}
