package org.cohortbook.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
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

  /** The values of the last line, and their fields. */
  private Object[] above = {};

  private byte[][] encoded = {};
  private ByteBuffer line = ByteBuffer.allocate(1 << 10);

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
    line.clear();
    if (above.length != values.size()) {
      above = new Object[values.size()];
      encoded = new byte[values.size()][];
    }
    for (int i = 0; i < above.length; i++) {
      Object value = values.get(i);
      // Keys repeat on millions of lines, so each is encoded once.
      if (!value.equals(above[i])) {
        above[i] = value;
        encoded[i] =
            value instanceof Double number
                ? Unit.plain(number).getBytes(UTF_8)
                : fields.computeIfAbsent(value, CsvWriter::field);
      }
      byte[] field = encoded[i];
      if (line.remaining() <= field.length) {
        line = ByteBuffer.allocate(2 * line.capacity() + field.length).put(line.flip());
      }
      line.put(field).put((byte) ',');
    }
    line.put(line.position() - 1, (byte) '\n');
    try {
      out.write(line.array(), 0, line.position());
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
