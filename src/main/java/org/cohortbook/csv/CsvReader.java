package org.cohortbook.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Limits;

/** Reads delimited text, plain or gzipped, and works out its encoding and its delimiter. */
public final class CsvReader {
  private static final int SAMPLE_BYTES = 1 << 16;
  private static final int SHARED_VALUES = 200_000;
  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=(.)\"?[\r\n]");

  /**
   * Stands for an encoding that is not Unicode throughout. It keeps the bytes, for {@link #decode}.
   */
  private static final Charset UNKNOWN = StandardCharsets.ISO_8859_1;

  /** A character of UTF-8 with several bytes, or else a single byte beyond ASCII. */
  private static final Pattern BEYOND_ASCII =
      Pattern.compile(
          "[\\xC2-\\xDF][\\x80-\\xBF]|[\\xE0-\\xEF][\\x80-\\xBF]{2}|[\\xF0-\\xF4][\\x80-\\xBF]{3}|[\\x80-\\xFF]");

  private CsvReader() {}

  /** Takes the cells of one line, counted from 0, and says whether to go on. */
  @FunctionalInterface
  public interface LineVisitor {
    boolean visit(int line, Content[] cells);
  }

  private record Dialect(Charset charset, char delimiter) {}

  /** The whole file, within the limits on size. */
  public static Grid read(Path file) {
    try {
      Limits.checkFile(file);
      try (InputStream in = open(file)) {
        Limits.measure(in, 0, file);
      }
    } catch (IOException failure) {
      throw unreadable(file, failure);
    }
    return sample(file, Integer.MAX_VALUE);
  }

  /** The first lines of the file. */
  public static Grid sample(Path file, int lines) {
    Dialect dialect = dialect(file);
    Grid grid = Grid.ofText(String.valueOf(file.getFileName()), dialect.delimiter());
    long[] cells = {0};
    parse(
        file,
        dialect,
        (line, row) -> {
          cells[0] += row.length;
          Limits.checkCells(cells[0], file);
          grid.setRow(line, row);
          if (dialect.charset().equals(UNKNOWN) && grid.doubt().isEmpty()) {
            doubtNames(grid, line, row);
          }
          return line < lines;
        });
    return grid;
  }

  /** Visits the lines without keeping them, so no limit on size applies. */
  public static void scan(Path file, LineVisitor visitor) {
    parse(file, dialect(file), visitor);
  }

  private static Dialect dialect(Path file) {
    try (InputStream in = open(file)) {
      byte[] sample = in.readNBytes(SAMPLE_BYTES);
      Charset charset = charset(file, sample);
      String start = new String(sample, charset);
      if (start.indexOf('\0') >= 0) {
        throw InvalidInput.at(file, "this is not a text file; expected a table saved as CSV");
      }
      if (sample.length == SAMPLE_BYTES && start.indexOf('\n') < 0 && start.indexOf('\r') < 0) {
        throw InvalidInput.at(file, "the first line has no end; expected a table saved as CSV");
      }
      return new Dialect(charset, delimiter(start.replace("\ufeff", "")));
    } catch (IOException failure) {
      throw unreadable(file, failure);
    }
  }

  private static InvalidInput unreadable(Path file, IOException failure) {
    return InvalidInput.at(file, "cannot be read as a table: " + InvalidInput.reason(failure));
  }

  private static InputStream open(Path file) throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(file), SAMPLE_BYTES);
    in.mark(2);
    boolean gzipped = in.read() == 0x1f && in.read() == 0x8b;
    in.reset();
    return gzipped ? new GZIPInputStream(in, SAMPLE_BYTES) : in;
  }

  private static Charset charset(Path file, byte[] sample) throws IOException {
    if (sample.length >= 2) {
      int first = sample[0] & 0xff;
      int second = sample[1] & 0xff;
      if ((first == 0xff && second == 0xfe) || (first != 0 && second == 0)) {
        return StandardCharsets.UTF_16LE;
      }
      if ((first == 0xfe && second == 0xff) || (first == 0 && second != 0)) {
        return StandardCharsets.UTF_16BE;
      }
    }
    try (Reader strict = new InputStreamReader(open(file), UTF_8.newDecoder())) {
      strict.transferTo(Writer.nullWriter());
      return UTF_8;
    } catch (CharacterCodingException notUnicode) {
      return UNKNOWN;
    }
  }

  /**
   * The delimiter found on the most lines. A comma that is only a decimal mark is on one line
   * fewer, since the header has none.
   */
  private static char delimiter(String start) {
    Matcher declared = DECLARED.matcher(start);
    if (declared.lookingAt() && ",;\t|".contains(declared.group(1))) {
      return declared.group(1).charAt(0);
    }
    List<String> lines = start.replaceAll("\"[^\"]*+\"", "").lines().limit(200).toList();
    for (char candidate : new char[] {'\t', ';', '|'}) {
      // The first three lines settle it if they agree, since notes below a short table have commas.
      long[] counts =
          lines.stream()
              .limit(3)
              .mapToLong(line -> line.chars().filter(c -> c == candidate).count())
              .toArray();
      if (counts.length == 3
          && counts[0] > 2
          && counts[0] == counts[1]
          && counts[0] == counts[2]
          && lines.get(0).indexOf(',') < 0) {
        return candidate;
      }
    }
    char best = ',';
    long most = 0;
    for (char candidate : new char[] {'\t', ';', ',', '|'}) {
      long count = lines.stream().filter(line -> line.indexOf(candidate) >= 0).count();
      if (count > most) {
        best = candidate;
        most = count;
      }
    }
    return best;
  }

  private static void parse(Path file, Dialect dialect, LineVisitor visitor) {
    Map<String, Content> shared = new HashMap<>();
    Function<String, Content> reading =
        field -> content(dialect.charset().equals(UNKNOWN) ? decode(field) : field);
    Function<String, Content> cell =
        field -> {
          if (shared.size() > SHARED_VALUES) {
            shared.clear();
          }
          return shared.computeIfAbsent(field, reading);
        };
    try (BufferedReader text = text(file, dialect)) {
      OptionalInt rest = splitPlainLines(text, dialect.delimiter(), cell, visitor);
      if (rest.isPresent()) {
        parseFrom(rest.getAsInt(), file, dialect, cell, visitor);
      }
    } catch (IOException failure) {
      throw unreadable(file, failure);
    } catch (UncheckedIOException failure) {
      throw unreadable(file, requireNonNull(failure.getCause()));
    }
  }

  private static BufferedReader text(Path file, Dialect dialect) throws IOException {
    return new BufferedReader(
        new InputStreamReader(
            BOMInputStream.builder()
                .setInputStream(open(file))
                .setByteOrderMarks(
                    ByteOrderMark.UTF_8, ByteOrderMark.UTF_16LE, ByteOrderMark.UTF_16BE)
                .get(),
            dialect.charset()),
        SAMPLE_BYTES);
  }

  private static void parseFrom(
      int first, Path file, Dialect dialect, Function<String, Content> cell, LineVisitor visitor)
      throws IOException {
    CSVFormat format =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(dialect.delimiter())
            .setIgnoreSurroundingSpaces(dialect.delimiter() != '\t')
            .setTrailingData(true)
            .get();
    try (CSVParser parser = format.parse(text(file, dialect))) {
      int line = 0;
      for (CSVRecord record : parser) {
        // A record goes by its first line, so that messages give true line numbers.
        if (line >= first
            && !visitor.visit(line, record.stream().map(cell).toArray(Content[]::new))) {
          return;
        }
        line = (int) parser.getCurrentLineNumber();
      }
    }
  }

  /**
   * Reads for as long as the lines are plain, which is several times as fast as the parser.
   *
   * @return the first line that needs the parser, if there is one
   */
  private static OptionalInt splitPlainLines(
      BufferedReader text, char delimiter, Function<String, Content> cell, LineVisitor visitor)
      throws IOException {
    List<String> above = List.of();
    Content[] cellsAbove = {};
    int line = 0;
    for (String next = text.readLine(); next != null; next = text.readLine()) {
      List<String> fields = new ArrayList<>();
      if (!PlainLine.split(next, delimiter, fields::add)) {
        return OptionalInt.of(line);
      }
      Content[] cells = new Content[fields.size()];
      for (int i = 0; i < cells.length; i++) {
        // Names repeat down a column, and comparing one is quicker than looking it up.
        boolean repeats = i < above.size() && above.get(i).equals(fields.get(i));
        cells[i] = repeats ? cellsAbove[i] : cell.apply(fields.get(i));
      }
      above = fields;
      cellsAbove = cells;
      if (!visitor.visit(line++, cells.clone())) {
        break;
      }
    }
    return OptionalInt.empty();
  }

  private static Content content(String field) {
    return Content.of(CsvWriter.unguard(field));
  }

  /** Reads as UTF-8 what is valid there, and every other byte as Windows-1252. */
  private static String decode(String bytes) {
    return BEYOND_ASCII
        .matcher(bytes)
        .replaceAll(
            found ->
                new String(
                    found.group().getBytes(UNKNOWN),
                    found.group().length() > 1 ? UTF_8 : Charset.forName("windows-1252")));
  }

  /** Nothing in a file says which code page it is in, so the user is shown a name to judge by. */
  private static void doubtNames(Grid grid, int line, Content[] row) {
    Arrays.stream(row)
        .map(Content::text)
        .filter(
            text ->
                text.chars().anyMatch(c -> c > 127 && !Character.isSpaceChar(c))
                    && !text.matches("[^\\p{L}]*\\d[^\\p{L}]*"))
        .findFirst()
        .ifPresent(
            text ->
                grid.doubt(
                    "the file is not all UTF-8, and line %s was read as \"%s\". If that is garbled, save the file as CSV UTF-8"
                        .formatted(line + 1, text)));
  }
}
