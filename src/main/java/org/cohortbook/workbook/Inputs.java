package org.cohortbook.workbook;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.DropDown;
import org.cohortbook.model.Topics;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Schema;
import org.cohortbook.table.Shown;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.table.read.TablesBuilder;
import org.cohortbook.workbook.layout.AboutPage;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.BookReader;
import org.cohortbook.workbook.reconcile.Survey;

/** Reads a model's tables from a folder or from a workbook. */
public final class Inputs {
  private Inputs() {}

  public static Tables ofFolder(Path folder, InputOptions options) {
    return of(Origin.of(folder.toString()), files(folder), options);
  }

  public static TableSources files(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw InvalidInput.at(folder, "there is no such folder; expected a folder of tables");
    }
    return TableSources.ofFolder(folder, BookReader::readTable);
  }

  public static Tables of(Origin origin, TableSources files, InputOptions options) {
    TablesBuilder builder = new TablesBuilder(origin, options.catalog().models());
    TableSources sources = files.with(options.tables());
    sources.readSettings(builder);
    sources.readTables(builder.settle(options.settings()), builder);
    options.supplied().forEach(builder::supply);
    options.added().forEach(builder::add);
    return builder.build().showing(options.shown());
  }

  /** {@code book} is the surveyed workbook with the current values of the user's formulas. */
  static Tables ofBook(Survey survey, Book book, InputOptions options) {
    TablesBuilder builder = new TablesBuilder(book.origin(), options.catalog().models());
    List<Grid> sheets = survey.others().stream().map(sheet -> book.sheet(sheet.name())).toList();
    TableSources sources = TableSources.ofSheets(sheets);
    TableSources given = TableSources.none().with(options.tables());
    sources.readSettings(builder);
    given.readSettings(builder);
    survey.about().ifPresent(about -> builder.add(aboutSettings(about, survey, book)));
    Schema model = builder.settle(options.settings());
    sources.readTables(model, survey::isOlderThanItsName, builder);
    given.readTables(model, builder);
    options.catalog().layoutOf(model).ifPresent(layout -> layout.read(survey, book, builder));
    model.tables().stream()
        .filter(kind -> options.gives(kind.toString()))
        .forEach(builder::forgetVacancies);
    noteLimits(book, builder.problems());
    options.supplied().forEach(builder::supply);
    options.added().forEach(builder::add);
    return builder.build().showing(shown(survey, book, options.shown()));
  }

  private static void noteLimits(Book book, Problems problems) {
    if (book.format() == Book.Format.EXCEL_95) {
      problems.note(
          book.origin(),
          "from an Excel 5.0/95 file only the stored values are read; formulas and formats are not"
              + " carried over");
    } else if (book.format() == Book.Format.XLS) {
      problems.note(
          book.origin(),
          "from an .xls file, values, formulas and names are carried over, but not formats, charts"
              + " or macros; save it as .xlsx to keep those");
    }
    if (book.options().precisionAsDisplayed()) {
      problems.note(
          book.origin(),
          "the option \"Set precision as displayed\" is on, so Excel rounds every cell to what it"
              + " shows, and will give other numbers than these. Turn it off under File > Options >"
              + " Advanced");
    }
  }

  /**
   * A workbook stays as its last run left it: whole or not, and with its drop-downs as they stand.
   */
  private static Shown shown(Survey survey, Book book, Shown asked) {
    Function<DropDown.Kind, Optional<Datum>> picked =
        kind ->
            survey
                .dropDown(kind)
                .filter(cell -> !book.get(cell).isBlank())
                .map(cell -> book.get(cell).datum(book.origin(cell)));
    return new Shown(
        asked.whole() || survey.isWhole(),
        !survey.groupSheets().isEmpty(),
        picked.apply(DropDown.Kind.SCENARIO).orElse(asked.scenario()),
        picked.apply(DropDown.Kind.AREA).orElse(null),
        asked.inputsUnder(),
        survey.hasPage(Topics.SUMMARY) && !survey.hasPage(Topics.MODEL_YEARS));
  }

  private static Table aboutSettings(Grid about, Survey survey, Book book) {
    List<Row> rows = new ArrayList<>();
    Grid sheet = book.sheet(about.name());
    for (Map.Entry<Address, String> setting : AboutPage.findSettings(sheet).entrySet()) {
      Address cell = setting.getKey();
      if (!survey.isOurs(cell)) {
        Key key = Key.ANY.with(Dimension.NAME, setting.getValue());
        rows.add(new Row(TableKind.SETTINGS, key, book.get(cell).datum(book.origin(cell))));
      }
    }
    return Table.of(TableKind.SETTINGS, about.origin(), rows);
  }
}
