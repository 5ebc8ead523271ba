package org.cohortbook.grid;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.cohortbook.calc.Unit;

/** Writes UTF-8 CSV with numbers at full precision and text that a spreadsheet will not run. */
public final class CsvWriter {
  private static final String FORMULA_STARTS = "=+-@\t\r";
  private static final CSVFormat FORMAT = CSVFormat.RFC4180;

  private final Writer out;
  private final Map<String, String> fields = new HashMap<>();
  private final StringBuilder line = new StringBuilder();

  public CsvWriter(OutputStream stream) {
    out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8), 1 << 16);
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

  private static String field(String text) {
    return text.isEmpty() ? "" : FORMAT.format(startsFormula(text) ? "'" + text : text);
  }

  /** Writes one line of numbers, and of anything else as its text. */
  public void row(List<?> values) {
    line.setLength(0);
    for (Object value : values) {
      if (value instanceof Number number) {
        line.append(Unit.plain(number.doubleValue()));
      } else {
        line.append(fields.computeIfAbsent(value.toString(), CsvWriter::field));
      }
      line.append(',');
    }
    line.setCharAt(line.length() - 1, '\n');
    try {
      out.append(line);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public void flush() throws IOException {
    out.flush();
  }
}
