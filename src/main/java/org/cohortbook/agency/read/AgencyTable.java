package org.cohortbook.agency.read;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.cohortbook.agency.figure.SourceFile;
import org.cohortbook.calc.Origin;
import org.cohortbook.csv.CsvReader;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.jspecify.annotations.Nullable;

/** One table of an agency's file: delimited text, which may be too large to hold, or a sheet. */
final class AgencyTable {
  /** A heading is looked for in so many rows. */
  private static final int ROWS_SEARCHED = 200;

  private final SourceFile source;
  private final Grid start;
  private final @Nullable Path text;

  private AgencyTable(SourceFile source, Grid start, @Nullable Path text) {
    this.source = source;
    this.start = start;
    this.text = text;
  }

  /** {@code file} has the text: the source itself, or what was unpacked from it. */
  static AgencyTable ofText(SourceFile source, Path file) {
    return new AgencyTable(source, CsvReader.sample(file, ROWS_SEARCHED), file);
  }

  static AgencyTable of(SourceFile source, Grid grid) {
    return new AgencyTable(source, grid, null);
  }

  SourceFile source() {
    return source;
  }

  Origin origin() {
    return start.origin();
  }

  /** At least the first rows. */
  Grid start() {
    return start;
  }

  /** All rows, within the limits on size. */
  Grid whole() {
    return text == null ? start : CsvReader.read(text);
  }

  /** The first row that fits, below any titles. */
  Optional<Heading> heading(Predicate<Heading> fits) {
    return IntStream.range(0, Math.min(ROWS_SEARCHED, start.height()))
        .mapToObj(row -> Heading.of(start, row))
        .filter(fits)
        .findFirst();
  }

  /** The texts of the rows above this one. */
  List<String> titles(int row) {
    return IntStream.range(0, Math.min(row, start.height()))
        .mapToObj(start::texts)
        .flatMap(List::stream)
        .filter(title -> !title.isEmpty())
        .toList();
  }

  /** Whether a line with too few cells was cut short. A sheet merely leaves blank cells out. */
  boolean isText() {
    return text != null;
  }

  /** Visits the rows without keeping them. */
  void scan(CsvReader.LineVisitor visitor) {
    if (text != null) {
      CsvReader.scan(text, visitor);
      return;
    }
    boolean more = true;
    for (int row = 0; more && row < start.height(); row++) {
      int line = row;
      more =
          visitor.visit(
              row,
              IntStream.range(0, start.width(row))
                  .mapToObj(column -> start.get(line, column))
                  .toArray(Content[]::new));
    }
  }
}
