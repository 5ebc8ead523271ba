package org.cohortbook.workbook.layout;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Limits;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/** Lays out an input table on a sheet, in a form that the table reader takes back. */
public final class TablePages {
  /** Above this many rows, the ages go across the sheet, which then needs a sixth as many cells. */
  private static final int LONG_TABLE = 50_000;

  private static final int BLANK_ROWS = 2000;
  private static final Field YEAR = Field.ratio("year", 1800, 2400);

  private static final Style PERSONS = new Style(Style.Role.INPUT, Unit.PERSONS.format());
  private static final Style PLAIN = Style.of(Style.Role.INPUT);

  private final Page page;
  private final TableKind kind;
  private final List<Row> rows;
  private final Predicate<Dimension> offered;

  private TablePages(String name, TableKind kind, List<Row> rows, Predicate<Dimension> offered) {
    this.offered = offered;
    page = new Page(name, Page.Kind.INPUT);
    this.kind = kind;
    this.rows = rows;
  }

  /** With no rows, the page has every column of the table, ready to be filled. */
  public static Page of(String name, TableKind kind, List<Row> rows) {
    return new TablePages(name, kind, rows, key -> true).lay("");
  }

  /** An empty table with some of its keys, under a line of advice. */
  static Page ready(TableKind kind, Predicate<Dimension> keys, String hint) {
    return new TablePages(kind.toString(), kind, List.of(), keys).lay(hint);
  }

  private Page lay(String hint) {
    List<Field> fields =
        kind.fields().stream()
            .filter(
                field ->
                    rows.isEmpty()
                        || (kind.field().optional()
                            && !kind.hasAlternatives()
                            && !field.equals(Field.BASED_ON))
                        || rows.stream().anyMatch(row -> row.find(field) != null))
            .toList();
    Dimension across = fields.size() == 1 ? across() : null;
    String title = across != null && kind.fields().size() > 1 ? fields.get(0).name() : hint;
    int top = title.isEmpty() ? 0 : 1;
    if (top == 1) {
      page.add(0, 0, hint.isEmpty() ? Style.SECTION : Style.REMARK, title);
    }
    Map<String, Function<Key, Content>> keys = keyColumns(across);
    List<Object> spread = across == null ? List.of() : values(across);
    List<String> headings = new ArrayList<>(keys.keySet());
    (across == null ? fields.stream().map(Field::name) : spread.stream().map(String::valueOf))
        .forEach(headings::add);
    for (int column = 0; column < headings.size(); column++) {
      page.add(
          top,
          column,
          column < keys.size() ? Style.HEADING_LEFT : Style.HEADING,
          headings.get(column));
      page.widen(
          column, Math.max(column < keys.size() ? 9 : 11, headings.get(column).length() + 4));
    }
    Map<Key, Integer> lines = new HashMap<>();
    for (Row row : rows) {
      int line =
          lines.computeIfAbsent(
              across == null ? row.key() : row.key().with(across, null),
              key -> startLine(key, keys, top + 1 + lines.size()));
      for (int i = 0; i < fields.size(); i++) {
        Datum datum = row.cell(fields.get(i));
        if (datum != null) {
          int column = keys.size() + (across == null ? i : spread.indexOf(row.key().get(across)));
          page.show(line, column, null, style(fields.get(i), datum), datum);
        }
      }
    }
    int bottom = rows.isEmpty() ? BLANK_ROWS : top + lines.size();
    for (int i = 0; i < fields.size(); i++) {
      Field field = fields.get(i);
      if (field.type() != Field.Type.TEXT) {
        int right = across == null ? keys.size() + i : headings.size() - 1;
        Grid.Merge cells = new Grid.Merge(top + 1, bottom, keys.size() + i, right);
        page.add(new Page.Validation(cells, field, List.of()));
      }
    }
    if (rows.isEmpty()) {
      int sex = headings.indexOf(Dimension.SEX.toString());
      int year = headings.indexOf("year");
      if (sex >= 0) {
        page.add(
            new Page.Validation(
                new Grid.Merge(top + 1, bottom, sex, sex),
                null,
                Sex.BOTH.stream().map(String::valueOf).toList()));
      }
      if (year >= 0 && !hint.isEmpty()) {
        page.add(new Page.Validation(new Grid.Merge(top + 1, bottom, year, year), YEAR, List.of()));
      }
      IntStream.range(0, keys.size())
          .filter(column -> !headings.get(column).equals("year"))
          .forEach(page::keepAsText);
    }
    page.view(
        new Page.View(
            top + 1, across == null ? 0 : keys.size(), 1 + headings.size() / 16, top == 0));
    return page;
  }

  private int startLine(Key key, Map<String, Function<Key, Content>> keys, int line) {
    if (line >= Limits.SHEET_ROWS) {
      throw InvalidInput.at(
          rows.get(0).origin().source(),
          "the " + kind + " table has more rows than a sheet can hold; run with --csv alone");
    }
    int column = 0;
    for (Function<Key, Content> part : keys.values()) {
      Content content = part.apply(key);
      page.add(line, column, null, content.isNumber() ? Style.KEY : Style.LABEL, content);
      page.widen(column++, content.text().length() + 2);
    }
    return line;
  }

  private static Style style(Field field, Datum datum) {
    return field.type() == Field.Type.COUNT && datum.value() == Math.rint(datum.value())
        ? PERSONS
        : PLAIN;
  }

  /**
   * The key whose values become columns; null unless every row has it, with several values and few
   * gaps.
   */
  private @Nullable Dimension across() {
    Dimension dimension = rows.size() > LONG_TABLE ? Dimension.AGE : Dimension.TIME;
    if (rows.isEmpty() || rows.stream().anyMatch(row -> row.key().get(dimension) == null)) {
      return null;
    }
    int columns = values(dimension).size();
    long lines = rows.stream().map(row -> row.key().with(dimension, null)).distinct().count();
    boolean keyed =
        kind.keys().stream()
            .anyMatch(other -> other != dimension && rows.get(0).key().get(other) != null);
    return columns > 1 && keyed && lines > 1 && rows.size() > 0.6 * lines * columns
        ? dimension
        : null;
  }

  private List<Object> values(Dimension dimension) {
    return rows.stream()
        .<Object>map(row -> requireNonNull(row.key().get(dimension)))
        .distinct()
        .sorted()
        .toList();
  }

  private Map<String, Function<Key, Content>> keyColumns(@Nullable Dimension across) {
    Map<String, Function<Key, Content>> columns = new LinkedHashMap<>();
    for (Dimension dimension : kind.keys()) {
      boolean used =
          (rows.isEmpty() && offered.test(dimension))
              || kind.requires(dimension)
              || rows.stream().anyMatch(row -> row.key().get(dimension) != null);
      if (!used || dimension == across) {
        continue;
      }
      if (dimension != Dimension.TIME) {
        columns.put(dimension.toString(), key -> Content.of(key.text(dimension)));
        continue;
      }
      List<Time> times =
          rows.stream().map(row -> row.key().time()).filter(Objects::nonNull).distinct().toList();
      if (times.isEmpty() ? !kind.isByPeriod() : times.stream().anyMatch(Time::isYear)) {
        columns.put(
            "year",
            key ->
                key.time() != null && key.time().isYear()
                    ? Content.of(key.time().to())
                    : Content.BLANK);
      }
      if (times.isEmpty() ? kind.isByPeriod() : times.stream().anyMatch(time -> !time.isYear())) {
        columns.put(
            "period",
            key ->
                key.time() != null && !key.time().isYear()
                    ? Content.of(key.time().toString())
                    : Content.BLANK);
      }
    }
    return columns;
  }
}
