package org.cohortbook.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.cohortbook.calc.Unit;

/** Writes UTF-8 CSV with numbers at full precision and text that a spreadsheet will not run. */
public final class CsvWriter {
  private static final String FORMULA_STARTS = "=+-@\t\r";
  private static final CSVFormat FORMAT = CSVFormat.RFC4180;

  private final OutputStream out;
  private final Map<Object, byte[]> fields = new HashMap<>();

  /** The values of the last line, their fields, and where each of those ends in it. */
  private Object[] above = {};

  private byte[][] encoded = {};
  private int[] ends = {};
  private byte[] line = new byte[1 << 10];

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

  private static byte[] field(Object value) {
    String text = value.toString();
    return (text.isEmpty() || value instanceof Integer
            ? text
            : FORMAT.format(startsFormula(text) ? "'" + text : text))
        .getBytes(UTF_8);
  }

  /** Writes one line of numbers, and of anything else as its text. */
  public void row(List<?> values) {
    if (above.length != values.size()) {
      above = new Object[values.size()];
      encoded = new byte[values.size()][];
      ends = new int[values.size()];
    }
    // Keys repeat on millions of lines, so each is encoded once, and those that lead stay in place.
    boolean same = true;
    for (int i = 0; i < above.length; i++) {
      Object value = values.get(i);
      if (value != above[i] && !value.equals(above[i])) {
        same = false;
        above[i] = value;
        encoded[i] =
            value instanceof Double number
                ? Unit.plain(number).getBytes(UTF_8)
                : fields.computeIfAbsent(value, CsvWriter::field);
      }
      if (!same) {
        place(i);
      }
    }
    try {
      out.write(line, 0, ends[ends.length - 1]);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Puts a field into the line, after the one before it. */
  private void place(int i) {
    int start = i == 0 ? 0 : ends[i - 1];
    ends[i] = start + encoded[i].length + 1;
    if (ends[i] > line.length) {
      line = Arrays.copyOf(line, 2 * ends[i]);
    }
    System.arraycopy(encoded[i], 0, line, start, encoded[i].length);
    line[ends[i] - 1] = (byte) (i == ends.length - 1 ? '\n' : ',');
  }
}
