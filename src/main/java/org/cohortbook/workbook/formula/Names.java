package org.cohortbook.workbook.formula;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.Limits;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.SheetFeatures.ExcelTable;

/** Finds what a formula's sheets, defined names and Excel tables stand for. */
final class Names {
  private final Book book;
  private final Function<Grid, SheetValues> sheets;
  private final Map<List<String>, String> definitions = new HashMap<>();
  private final Map<String, Syntax> parsed = new HashMap<>();

  Names(Book book, Function<Grid, SheetValues> sheets) {
    this.book = book;
    this.sheets = sheets;
    book.names().forEach(name -> definitions.put(key(name.sheet(), name.name()), name.formula()));
  }

  private static List<String> key(String sheet, String name) {
    return List.of(sheet.toLowerCase(Locale.ROOT), name.toLowerCase(Locale.ROOT));
  }

  Dates dates() {
    return new Dates(book.options().from1904());
  }

  private Grid grid(String name) {
    if (name.contains("[")) {
      throw new Unproven("it reads another file");
    }
    return book.find(name)
        .orElseThrow(() -> new Unproven("it reads the sheet " + name + ", which is not there"));
  }

  boolean hasSheet(String name) {
    return book.find(name).isPresent();
  }

  /**
   * The cells of an area. It is {@code moved} within a name's definition, where relative references
   * are shifted to the formula's cell.
   */
  Value area(Syntax.Area area, Address cell, boolean moved) {
    Unproven.unless(
        !moved || !area.sheets().isEmpty(), "a name that does not say which sheet it reads");
    List<String> ends = area.sheets().isEmpty() ? List.of(cell.sheet()) : area.sheets();
    int down = moved ? cell.row() : 0;
    int across = moved ? cell.column() : 0;
    Function<Grid, Reference> on =
        grid ->
            Reference.between(
                sheets.apply(grid),
                index(area.top(), down, Limits.SHEET_ROWS),
                index(area.left(), across, Limits.SHEET_COLUMNS),
                index(area.bottom(), down, Limits.SHEET_ROWS),
                index(area.right(), across, Limits.SHEET_COLUMNS));
    if (ends.size() == 1) {
      return on.apply(grid(ends.get(0)));
    }
    int first = book.sheets().indexOf(grid(ends.get(0)));
    int last = book.sheets().indexOf(grid(ends.get(1)));
    return new Union(
        book.sheets().subList(Math.min(first, last), Math.max(first, last) + 1).stream()
            .map(on)
            .toList());
  }

  /** A name's relative reference is stored as seen from A1, and wraps round the sheet's edge. */
  private static int index(Syntax.Line line, int by, int size) {
    return line.moves() ? (line.index() + by) % size : line.index();
  }

  /** The formula of a name. One defined for the sheet wins over one for the whole workbook. */
  Syntax definition(Syntax.Name name, Address cell) {
    String sheet = name.sheets().isEmpty() ? cell.sheet() : grid(name.sheets().get(0)).name();
    String formula =
        definitions.getOrDefault(key(sheet, name.name()), definitions.get(key("", name.name())));
    if (formula != null) {
      return parsed.computeIfAbsent(formula, FormulaParser::parse);
    }
    if (tables().noneMatch(table -> table.name().equalsIgnoreCase(name.name()))) {
      throw new Unproven("it uses the name " + name.name() + ", which is not defined");
    }
    return new Syntax.TablePart(name.name(), List.of(), List.of());
  }

  private Stream<ExcelTable> tables() {
    return book.features().values().stream().flatMap(sheet -> sheet.tables().stream());
  }

  Reference tablePart(Syntax.TablePart part, Address cell) {
    ExcelTable table =
        tables()
            .filter(
                each ->
                    part.table().isEmpty()
                        ? each.cells().contains(cell)
                        : each.name().equalsIgnoreCase(part.table()))
            .findFirst()
            .orElseThrow(
                () ->
                    new Unproven(
                        "it reads the Excel table " + part.table() + ", which is not there"));
    Address first = table.cells().first();
    Address last = table.cells().last();
    int top = first.row() + table.headerRows();
    int bottom = last.row() - table.totalRows();
    List<Integer> rows =
        switch (String.join(",", part.items())) {
          case "", "#data" -> List.of(top, bottom);
          case "#all" -> List.of(first.row(), last.row());
          case "#headers" -> List.of(first.row(), top - 1);
          case "#totals" -> List.of(bottom + 1, last.row());
          case "#headers,#data" -> List.of(first.row(), bottom);
          case "#data,#totals" -> List.of(top, last.row());
          case "#this row" -> List.of(Math.max(top, cell.row()), Math.min(bottom, cell.row()));
          default -> List.of(1, 0);
        };
    Unproven.unless(rows.get(0) <= rows.get(1), "a reference to rows that its Excel table lacks");
    List<Integer> columns =
        part.columns().isEmpty()
            ? List.of(first.column(), last.column())
            : part.columns().stream().map(name -> first.column() + column(table, name)).toList();
    return Reference.between(
        sheets.apply(grid(first.sheet())),
        rows.get(0),
        columns.get(0),
        rows.get(1),
        columns.get(columns.size() - 1));
  }

  private static int column(ExcelTable table, String name) {
    return IntStream.range(0, table.columns().size())
        .filter(i -> table.columns().get(i).equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(() -> Unproven.because("a reference to a column that its Excel table lacks"));
  }
}
