package org.cohortbook.table.read;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.calc.Origin;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/**
 * The header row of a table: which column holds which key, and where the values are. Values lie
 * either under their own names, or under years, periods, ages or sexes that run across.
 *
 * @param measure the column that names each row's field where values run across; else -1
 */
record Header(int row, List<KeyColumn> keys, List<ValueColumn> values, int measure) {
  static final int ROWS_SEARCHED = 200;
  private static final Set<String> MEASURE = Set.of("measure", "variable", "event", "item");

  record KeyColumn(int column, Dimension dimension) {}

  /** With values across, {@code across} is the key that the column's heading gives. */
  record ValueColumn(int column, int field, @Nullable Dimension across) {}

  /** The first row that has all the table needs. Otherwise reports what the best row lacks. */
  static Optional<Header> find(Grid grid, TableKind kind, Problems problems) {
    Optional<Header> complete = firstComplete(grid, kind);
    if (complete.isPresent()) {
      return complete.filter(header -> header.check(grid, kind, problems));
    }
    Header best =
        candidates(grid, kind)
            .max(Comparator.comparingInt(header -> header.keys.size()))
            .orElse(null);
    if (best == null) {
      problems.error(
          grid.origin(),
          "this is empty; expected a header row with the columns of the " + kind + " table");
      return Optional.empty();
    }
    List<String> headings = best.headings(grid);
    for (String column : best.lacking(kind)) {
      String hint =
          Spelling.findNear(column, headings)
              .map(near -> "; did you mean it by \"" + near + "\"?")
              .orElse("; found " + Spelling.some(headings));
      problems.error(
          grid.origin(best.row, -1),
          "the " + kind + " table has no column \"" + column + "\"" + hint);
    }
    return Optional.empty();
  }

  /**
   * Whether some row has enough of the table's headings to show that the user meant this table:
   * every key that it needs, or one of its values.
   */
  static boolean isMeant(Grid grid, TableKind kind) {
    return candidates(grid, kind)
        .filter(header -> header.headings(grid).size() > 1)
        .anyMatch(header -> !header.values.isEmpty() || header.lacking(kind).size() == 1);
  }

  static Optional<Header> firstComplete(Grid grid, TableKind kind) {
    return candidates(grid, kind).filter(header -> header.lacking(kind).isEmpty()).findFirst();
  }

  private static Stream<Header> candidates(Grid grid, TableKind kind) {
    return IntStream.range(0, Math.min(grid.height(), ROWS_SEARCHED))
        .mapToObj(row -> at(grid, row, kind));
  }

  static Header at(Grid grid, int row, TableKind kind) {
    List<KeyColumn> keys = new ArrayList<>();
    List<ValueColumn> values = new ArrayList<>();
    int measure = -1;
    for (int column = 0; column < grid.width(row); column++) {
      String name = canonical(grid.label(row, column).shown());
      for (Dimension key : kind.keys()) {
        if (names(key).stream().anyMatch(n -> Spelling.squeeze(n).equals(name))) {
          keys.add(new KeyColumn(column, key));
        }
      }
      for (int field = 0; field < kind.fields().size(); field++) {
        if (Spelling.squeeze(kind.fields().get(field).name()).equals(name)) {
          values.add(new ValueColumn(column, field, null));
        }
      }
      measure = MEASURE.contains(name) ? column : measure;
    }
    if (!values.isEmpty()) {
      return new Header(row, keys, values, -1);
    }
    for (Dimension across : List.of(Dimension.TIME, Dimension.AGE, Dimension.SEX)) {
      boolean free =
          kind.keys().contains(across) && keys.stream().noneMatch(key -> key.dimension() == across);
      if (free && values.isEmpty() && (!keys.isEmpty() || measure >= 0)) {
        values = across(grid, row, across, fieldInTitle(grid, row, kind));
      }
    }
    return new Header(row, keys, values, measure);
  }

  private static List<String> names(Dimension dimension) {
    return dimension == Dimension.TIME ? List.of("year", "period") : List.of(dimension.toString());
  }

  private static String canonical(String heading) {
    String name = Spelling.squeeze(heading);
    return switch (name) {
      case "gender" -> "sex";
      case "agegroup", "ages", "ageband" -> "age";
      case "setting" -> "name";
      default -> name;
    };
  }

  private static List<ValueColumn> across(Grid grid, int row, Dimension dimension, int field) {
    List<ValueColumn> columns = new ArrayList<>();
    boolean any = false;
    for (int column = 0; column < grid.width(row); column++) {
      String heading = grid.label(row, column).shown();
      boolean fits = KeyLabels.parse(dimension, heading).isPresent();
      any |= fits;
      if (fits || Labels.isTotal(heading)) {
        columns.add(new ValueColumn(column, field, dimension));
      }
    }
    return any ? columns : new ArrayList<>();
  }

  /** The field that values across belong to: the only one, or one that a title names; else -1. */
  private static int fieldInTitle(Grid grid, int headerRow, TableKind kind) {
    if (!kind.field().optional()) {
      return 0;
    }
    StringBuilder title = new StringBuilder();
    for (int row = 0; row < headerRow; row++) {
      for (int column = 0; column < grid.width(row); column++) {
        title.append(Spelling.squeeze(grid.text(row, column)));
      }
    }
    List<String> names =
        kind.fields().stream().map(field -> field.name().replace("births_per", "per")).toList();
    int[] named =
        IntStream.range(0, names.size())
            .filter(i -> title.indexOf(Spelling.squeeze(names.get(i))) >= 0)
            .toArray();
    return named.length == 1 ? named[0] : kind == TableKind.LIFE_TABLES ? 0 : -1;
  }

  /** The columns of keys and values, from left to right. */
  int[] columns() {
    return IntStream.concat(
            keys.stream().mapToInt(KeyColumn::column),
            values.stream().mapToInt(ValueColumn::column))
        .sorted()
        .toArray();
  }

  boolean reads(int column) {
    return column == measure
        || keys.stream().anyMatch(key -> key.column() == column)
        || values.stream().anyMatch(value -> value.column() == column);
  }

  boolean has(Dimension dimension) {
    return keys.stream().anyMatch(key -> key.dimension() == dimension)
        || values.stream().anyMatch(value -> value.across() == dimension);
  }

  List<String> lacking(TableKind kind) {
    List<String> lacking = new ArrayList<>();
    for (Dimension dimension : kind.keys()) {
      if (kind.requires(dimension) && !has(dimension)) {
        lacking.add(dimension.toString());
      }
    }
    Field first = kind.field();
    boolean needsFirst = !first.optional() && measure < 0;
    if (values.isEmpty()
        || (needsFirst && values.stream().noneMatch(value -> value.field() == 0))) {
      lacking.add(first.name());
    }
    return lacking;
  }

  private List<String> headings(Grid grid) {
    return grid.texts(row).stream().filter(text -> !text.isEmpty()).toList();
  }

  /** Reports repeated and misspelt headings, and says whether the rows can be read. */
  private boolean check(Grid grid, TableKind kind, Problems problems) {
    List<String> absent = new ArrayList<>();
    kind.keys().forEach(key -> absent.addAll(has(key) ? List.of() : names(key)));
    kind.fields().forEach(field -> absent.add(field.name()));
    values.stream()
        .filter(v -> v.field() >= 0)
        .forEach(v -> absent.remove(kind.fields().get(v.field()).name()));
    boolean across = values.get(0).across() != null;

    Set<String> seen = new HashSet<>();
    for (int column = 0; column < grid.width(row); column++) {
      String heading = grid.label(row, column).shown();
      Origin place = grid.origin(row, column);
      String name = canonical(heading);
      if (reads(column)) {
        if (!across && !seen.add(name)) {
          problems.error(place, "the column \"" + heading + "\" is there twice; expected it once");
          return false;
        }
      } else if (!name.isEmpty()) {
        Optional<String> near = Spelling.findNear(heading, absent);
        if (near.isPresent() && !name.equals("date")) {
          problems.error(
              place,
              "the column \"" + heading + "\" is unknown; did you mean \"" + near.get() + "\"?");
        } else if (across && Character.isDigit(name.charAt(0))) {
          problems.error(
              place,
              "the heading \"" + heading + "\" cannot be read; expected one like those beside it");
        } else {
          problems.note(
              grid.origin(),
              "the column \"%s\" is not one of the %s table's, and was not read"
                  .formatted(heading, kind));
        }
      }
    }
    if (measure < 0 && values.get(0).field() < 0) {
      problems.error(
          grid.origin(row, -1),
          "nothing says what the numbers across the columns are; expected a title above the header,"
              + " or a column \"measure\", naming one of "
              + Spelling.some(kind.fields().stream().map(Field::name).toList()));
      return false;
    }
    return true;
  }
}
