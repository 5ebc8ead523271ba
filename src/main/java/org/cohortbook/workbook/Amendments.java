package org.cohortbook.workbook;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.DropDown;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.TableReader;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.table.read.TablesBuilder;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.Survey;
import org.cohortbook.workbook.reconcile.UsersWork;

/**
 * A workbook with the settings and tables that a caller gives in the place of its own. A setting
 * goes into its cell on a settings sheet, where the user's formulas see it. A table is read from
 * memory, so the workbook's own values for it are cleared, wherever they stand.
 *
 * @param settings the new contents of the cells that change on a settings sheet, and of the
 *     scenario's drop-down
 * @param rest the options without the settings that went into cells
 */
record Amendments(
    Survey survey, Map<Address, Content> settings, InputOptions rest, Problems notes) {
  static Amendments of(Book original, InputOptions asked) {
    InputOptions options = asked.added().isEmpty() ? asked : withRoomForAdded(original, asked);
    Map<Address, Content> cleared = new HashMap<>();
    Map<String, String> replaced = new HashMap<>();
    Problems notes = new Problems();
    if (!options.tables().isEmpty()) {
      Survey before = new Survey(original, options.catalog());
      List<Address> typed = typedOnGroupSheets(before, options);
      typed.forEach(cell -> cleared.put(cell, Content.BLANK));
      List<Address> formulas =
          typed.stream().filter(cell -> original.get(cell).formula() != null).toList();
      if (!formulas.isEmpty()) {
        notes.note(
            "A table given from Java takes the place of your formulas in "
                + Spelling.some(formulas));
      }
      List<Grid> sheets =
          before.others().stream().filter(sheet -> options.gives(sheet.name())).toList();
      for (Grid sheet : sheets) {
        new UsersWork(before).checkReplaceable(sheet, notes);
        replaced.put(
            sheet.name(), TableKind.find(sheet.name()).map(String::valueOf).orElse(sheet.name()));
        for (int row = 0; row < sheet.height(); row++) {
          for (int column = 0; column < sheet.width(row); column++) {
            cleared.put(new Address(sheet.name(), row, column), Content.BLANK);
          }
        }
      }
    }
    Book book = original.with(cleared);
    Map<String, String> settings = new LinkedHashMap<>(options.settings());
    Map<Address, Content> cells = new HashMap<>();
    for (Row row : settingsRows(book)) {
      options
          .settings()
          .forEach(
              (name, value) -> {
                if (Spelling.squeeze(name)
                    .equals(Spelling.squeeze(row.key().text(Dimension.NAME)))) {
                  cells.put(Address.of(row.origin()), typed(value));
                  settings.remove(name);
                }
              });
    }
    Datum scenario = options.shown().scenario();
    if (scenario != null) {
      new Survey(book, options.catalog(), replaced)
          .dropDown(DropDown.Kind.SCENARIO)
          .ifPresent(cell -> cells.put(cell, Content.of(scenario.text())));
    }
    InputOptions rest =
        new InputOptions(
            options.catalog(),
            settings,
            options.tables(),
            options.supplied(),
            options.added(),
            options.shown());
    return new Amendments(
        new Survey(book.with(cells), options.catalog(), replaced), cells, rest, notes);
  }

  /**
   * Arranges for a table's sheet to be written anew with the added rows, if that loses nothing of
   * the user's. Otherwise those rows go to a further sheet.
   */
  private static InputOptions withRoomForAdded(Book book, InputOptions asked) {
    Survey survey = new Survey(book, asked.catalog());
    InputOptions options = asked;
    for (Table added : asked.added()) {
      String name = added.kind().toString();
      List<Grid> sheets =
          survey.others().stream().filter(sheet -> TableSources.holds(sheet.name(), name)).toList();
      if (sheets.size() == 1
          && !options.gives(name)
          && new UsersWork(survey).isOnlyATable(sheets.get(0))) {
        InputOptions anew = options.with(name, inMemory(sheets.get(0)));
        options =
            typedOnGroupSheets(survey, anew).size() == typedOnGroupSheets(survey, options).size()
                ? anew
                : options;
      }
    }
    return options;
  }

  private static List<Row> settingsRows(Book book) {
    return book.sheets().stream()
        .filter(sheet -> TableKind.SETTINGS.isCalled(sheet.name()))
        .flatMap(
            sheet -> TableReader.read(sheet, TableKind.SETTINGS, new Problems()).rows().stream())
        .toList();
  }

  private static Grid inMemory(Grid sheet) {
    Grid copy = Grid.ofText("the table " + sheet.name(), ',');
    for (int row = 0; row < sheet.height(); row++) {
      Content[] cells = new Content[sheet.width(row)];
      for (int column = 0; column < cells.length; column++) {
        cells[column] = sheet.get(row, column);
      }
      copy.setRow(row, cells);
    }
    return copy;
  }

  private static Content typed(String value) {
    return value.matches("-?\\d+(\\.\\d+)?")
        ? Content.of(Double.parseDouble(value))
        : Content.of(value);
  }

  private static List<Address> typedOnGroupSheets(Survey survey, InputOptions options) {
    if (survey.groupSheets().isEmpty()) {
      return List.of();
    }
    TablesBuilder builder = new TablesBuilder(survey.book().origin(), options.catalog().models());
    options.catalog().layouts().forEach(layout -> layout.read(survey, survey.book(), builder));
    return TableKind.standard().stream()
        .filter(kind -> options.gives(kind.toString()))
        .flatMap(kind -> builder.get(kind).rows().stream())
        .flatMap(row -> row.data().stream())
        .map(Datum::origin)
        .filter(Origin::isCell)
        .map(Address::of)
        .toList();
  }
}
