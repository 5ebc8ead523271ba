package org.cohortbook.table.read;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/** Reads one table from a grid, past titles, blank rows, totals and footnotes. */
public final class TableReader {

  private final Grid grid;
  private final TableKind kind;
  private final Header header;
  private final Problems problems;
  private final KeyLabels labels;
  private final List<Numbers> numbers;

  /** Whether a row that has a name and nothing else means something. */
  private final boolean takesNamesAlone;

  private final List<Row> rows = new ArrayList<>();
  private final List<Row> totals = new ArrayList<>();

  private final List<Row> statistics = new ArrayList<>();
  private final Map<Row, Set<Dimension>> rateTotals = new LinkedHashMap<>();

  /**
   * What is wrong with the numbers of totals and statistics. It is reported only for rows that are
   * kept.
   */
  private final Map<Datum, Problems> doubtful = new HashMap<>();

  private TableReader(
      Grid grid, TableKind kind, Header header, boolean takesNamesAlone, Problems problems) {
    this.takesNamesAlone = takesNamesAlone;
    this.grid = grid;
    this.kind = kind;
    this.header = header;
    this.problems = problems;
    labels = new KeyLabels(grid, kind, problems);
    numbers = kind.fields().stream().map(field -> new Numbers(field, grid.delimiter())).toList();
  }

  public static Table read(Grid grid, TableKind kind, Problems problems) {
    return read(grid, kind, kind == TableKind.SCENARIOS, problems);
  }

  /** The same for a list of names, in which a row counts even if it has no value. */
  public static Table readList(Grid grid, TableKind kind, Problems problems) {
    return read(grid, kind, true, problems);
  }

  private static Table read(Grid grid, TableKind kind, boolean takesNamesAlone, Problems problems) {
    if (!grid.doubt().isEmpty()) {
      problems.note(grid.origin(), grid.doubt());
    }
    Grid cells = OtherHeadings.translate(grid, kind, problems);
    List<Row> rows =
        Header.find(cells, kind, problems)
            .map(header -> new TableReader(cells, kind, header, takesNamesAlone, problems).read())
            .orElse(List.of());
    return Table.of(kind, grid.origin(), rows);
  }

  /** Whether the grid has the header of such a table, in our own words. */
  public static boolean fits(Grid grid, TableKind kind) {
    return Header.find(grid, kind, new Problems()).isPresent();
  }

  private List<Row> read() {
    int[] lines = DataRows.find(grid, header, takesNamesAlone || kind == TableKind.AREAS);
    for (int row : lines) {
      for (Header.ValueColumn value : header.values()) {
        int field = field(value, row);
        if (field >= 0) {
          numbers.get(field).observe(grid.get(row, value.column()));
        }
      }
    }
    Numbers.shareDecimalMark(numbers);
    settleAges(lines);
    for (int row : lines) {
      readLine(row);
    }
    return settleTotals();
  }

  /**
   * Returns the rows that are data, once the totals and statistics among them are checked or left
   * out.
   */
  private List<Row> settleTotals() {
    List<Row> merged = header.measure() < 0 ? rows : mergeMeasures();
    if (kind == TableKind.SCENARIOS && TotalRows.endsInMean(merged)) {
      statistics.add(merged.remove(merged.size() - 1));
    }
    Table.of(kind, grid.origin(), statistics)
        .noteUnused(
            "it is worked out from the other rows. To give a value for all, leave the key blank",
            problems);
    List<Row> kept = TotalRows.leaveOut(merged, rateTotals, grid.origin(), problems);
    kept.subList(merged.size(), kept.size()).stream()
        .flatMap(row -> row.data().stream())
        .map(doubtful::get)
        .filter(Objects::nonNull)
        .forEach(problems::addAll);
    return withoutUndated(TotalRows.check(kind, kept, totals, problems));
  }

  /**
   * Drops the rows that lack a year which the table requires. Only totals can, since other such
   * rows were reported.
   */
  private List<Row> withoutUndated(List<Row> all) {
    if (!kind.requires(Dimension.TIME) || all.stream().allMatch(row -> row.key().time() != null)) {
      return all;
    }
    Table table = Table.of(kind, grid.origin(), all);
    table.where(key -> key.time() == null).noteUnused("it is a total over several years", problems);
    return table.where(key -> key.time() != null).rows();
  }

  private void settleAges(int[] lines) {
    boolean blank = false;
    for (Header.KeyColumn key : header.keys()) {
      if (key.dimension() == Dimension.AGE) {
        for (int row : lines) {
          blank |= labels.read(Dimension.AGE, row, key.column()) == null;
        }
      }
    }
    header.values().stream()
        .filter(value -> value.across() == Dimension.AGE)
        .forEach(value -> labels.read(Dimension.AGE, header.row(), value.column()));
    labels.settleAges(blank && kind.field().type() == Field.Type.RATIO);
  }

  private int field(Header.ValueColumn value, int row) {
    if (header.measure() < 0) {
      return value.field();
    }
    String name = Spelling.squeeze(grid.label(row, header.measure()).shown());
    return kind.fields().stream()
        .map(field -> Spelling.squeeze(field.name()))
        .toList()
        .indexOf(name);
  }

  private void readLine(int row) {
    if (grid.delimiter() != '\0' && overruns(row)) {
      problems.error(
          grid.origin(row, -1),
          "the line has more fields than the header; expected quotes around any number or name that"
              + " has a \""
              + grid.delimiter()
              + "\" in it");
      return;
    }
    RowLabels parts = new RowLabels();
    boolean sound = true;
    for (Header.KeyColumn key : header.keys()) {
      sound &= readKey(parts, key.dimension(), row, key.column());
    }
    if (!sound || (parts.size() < header.keys().size() && reportsLackingKey(parts, row))) {
      return;
    }
    if (header.values().get(0).across() == null) {
      readValues(parts, row);
    } else {
      readAcross(parts, row);
    }
  }

  /** Reports the first key that the row needs and leaves blank, and says whether there is one. */
  private boolean reportsLackingKey(RowLabels parts, int row) {
    for (Header.KeyColumn key : header.keys()) {
      boolean lacking = parts.get(key.dimension()) == null && kind.requires(key.dimension());
      boolean rate = kind.field().type() == Field.Type.RATIO && key.dimension() == Dimension.AGE;
      if (lacking && !rate && !parts.isTotal() && !parts.isStatistic()) {
        labels.reportUnreadable(key.dimension(), row, key.column());
        return true;
      }
    }
    return false;
  }

  private boolean overruns(int row) {
    for (int column = grid.width(header.row()); column < grid.width(row); column++) {
      if (!grid.get(row, column).isBlank()) {
        return true;
      }
    }
    return false;
  }

  private boolean readKey(RowLabels parts, Dimension dimension, int row, int column) {
    Object part = labels.read(dimension, row, column);
    Object other = parts.get(dimension);
    if (part == KeyLabels.Special.UNREADABLE) {
      labels.reportUnreadable(dimension, row, column);
      return false;
    }
    if (part != null && other != null && !part.equals(other)) {
      problems.error(
          grid.origin(row, column), "the row has both a year and a period; expected one of them");
      return false;
    }
    if (part != null) {
      parts.put(dimension, part);
    }
    return true;
  }

  private void readValues(RowLabels parts, int row) {
    @Nullable Datum[] data = new Datum[kind.fields().size()];
    int present = 0;
    for (Header.ValueColumn value : header.values()) {
      if (!grid.get(row, value.column()).isBlank()
          || !kind.fields().get(value.field()).optional()) {
        data[value.field()] = datum(value.field(), row, value.column(), parts);
        present++;
      }
    }

    if ((kind.hasAlternatives() && present == 0) || (kind == TableKind.FERTILITY && present > 1)) {
      problems.error(
          grid.origin(row, header.values().get(0).column()),
          present == 0
              ? "the rate is empty; expected a number"
              : "the row has a rate in both units; expected one");
    }
    if (kind == TableKind.SCENARIOS || kind == TableKind.LABOR_MARKET) {
      markBlanks(data, row);
    }
    if (present > 0 || takesNamesAlone) {
      if (Arrays.stream(data).allMatch(Objects::isNull)) {
        // A row's place in messages is that of its first datum.
        data[0] = Datum.blank(grid.origin(row, header.columns()[0]));
      }
      add(parts, data);
    }
  }

  /**
   * Gives each empty field of numbers a blank, with its cell if it has one, so that formulas can
   * take a number typed there.
   */
  private void markBlanks(@Nullable Datum[] data, int row) {
    for (int field = 0; field < data.length; field++) {
      if (kind.fields().get(field).type() == Field.Type.TEXT) {
        continue;
      }
      int wanted = field;

      int column =
          header.values().stream()
              .filter(value -> value.field() == wanted)
              .mapToInt(Header.ValueColumn::column)
              .findFirst()
              .orElse(-1);
      data[field] = Objects.requireNonNullElse(data[field], Datum.blank(grid.origin(row, column)));
    }
  }

  private void readAcross(RowLabels shared, int row) {
    for (Header.ValueColumn value : header.values()) {
      int field = field(value, row);
      if (field < 0) {
        String name = grid.label(row, header.measure()).shown();
        problems.error(
            grid.origin(row, header.measure()),
            "the measure \"%s\" is unknown; %s"
                .formatted(
                    name, Spelling.hint(name, kind.fields().stream().map(Field::name).toList())));
        return;
      }
      RowLabels parts = shared.copy();
      if (!grid.get(row, value.column()).isBlank()
          && readKey(parts, requireNonNull(value.across()), header.row(), value.column())) {
        @Nullable Datum[] data = new Datum[kind.fields().size()];
        data[field] = datum(field, row, value.column(), parts);
        add(parts, data);
      }
    }
  }

  private Datum datum(int field, int row, int column, RowLabels parts) {
    Content content = grid.get(row, column);
    Origin origin = grid.origin(row, column);
    if (kind.fields().get(field).type() != Field.Type.TEXT) {
      // A sum of rates need not be a rate, so its range matters only if the row is kept.
      boolean derived =
          parts.isStatistic() || (kind.field().type() == Field.Type.RATIO && parts.isTotal());
      Problems found = derived ? new Problems() : problems;
      Datum datum = numbers.get(field).read(content, origin, found);
      if (derived) {
        doubtful.put(datum, found);
      }
      return datum;
    }
    return content.datum(origin);
  }

  private void add(RowLabels parts, @Nullable Datum[] data) {
    boolean total = parts.isTotal();
    Row row = new Row(kind, parts.key(), data);
    if (parts.isStatistic()) {
      statistics.add(row);
    } else if (total
        && (kind.isAdditive()
            || (kind == TableKind.VITAL_EVENTS && isAcrossAreasOrYears(row.key())))) {
      totals.add(row);
    } else if (total && kind.field().type() != Field.Type.COUNT) {
      rateTotals.put(row, parts.totals());
    } else {
      rows.add(row);
    }
  }

  /** Among vital events, a total of groups is an input; only other totals are sums to check. */
  private boolean isAcrossAreasOrYears(Key key) {
    return key.time() == null
        || (key.area() == null
            && header.keys().stream().anyMatch(column -> column.dimension() == Dimension.AREA));
  }

  /** Joins the lines that each gave one measure of the same row. */
  private List<Row> mergeMeasures() {
    List<Row> merged = new ArrayList<>();
    Map<Key, Integer> positions = new HashMap<>();
    for (Row row : rows) {
      Field field =
          kind.fields().stream().filter(each -> row.find(each) != null).findFirst().orElseThrow();
      Integer position = positions.putIfAbsent(row.key(), merged.size());
      if (position == null || merged.get(position).find(field) != null) {
        merged.add(row);
      } else {
        merged.set(position, merged.get(position).with(field, row.datum()).orElseThrow());
      }
    }
    return merged;
  }
}
