package org.cohortbook.workbook;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cohortbook.calc.Calculation;
import org.cohortbook.engine.Engine;
import org.cohortbook.engine.RunParts;
import org.cohortbook.model.Model;
import org.cohortbook.model.Results;
import org.cohortbook.model.step.ControlYears;
import org.cohortbook.output.OutputFiles;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.table.read.SettingsReader;
import org.cohortbook.table.read.TablesBuilder;
import org.cohortbook.workbook.layout.Instructions;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.TablePages;
import org.cohortbook.workbook.ooxml.Seal;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.Catalog;
import org.cohortbook.workbook.reconcile.Edits;
import org.cohortbook.workbook.reconcile.Naming;
import org.cohortbook.workbook.reconcile.Placement;
import org.cohortbook.workbook.reconcile.SheetEdit;
import org.cohortbook.workbook.reconcile.SheetLayout;
import org.cohortbook.workbook.reconcile.Survey;
import org.cohortbook.workbook.write.WorkbookFile;

/** A workbook with inputs only: filled from tables, or blank. */
public final class NewWorkbook {

  private final Catalog catalog;
  private final Results results;
  private final List<Page> pages;

  private NewWorkbook(Catalog catalog, Results results, List<Page> pages) {
    this.catalog = catalog;
    this.results = results;
    this.pages = pages;
  }

  /** Refuses tables that would not run. */
  public static NewWorkbook of(Tables tables, Catalog catalog) {
    List<RunParts.RunInput> parts = RunParts.of(tables);
    Results checked = Engine.runAll(parts).get(0);
    if (catalog.layoutOf(tables.schema()).isPresent()
        && !RunParts.isWhole(tables)
        && parts.stream().map(RunParts.RunInput::area).distinct().count() == 1) {
      Results shaped = Engine.run(RunParts.ofArea(tables, parts.get(0).area()), Map.of());
      return new NewWorkbook(catalog, shaped, List.of());
    }
    Results plain = Results.empty(tables, Calculation.traced(Map.of()));
    plain.problems().addAll(checked.problems());
    return new NewWorkbook(catalog, plain, List.of());
  }

  public static NewWorkbook blank(InputOptions options) {
    Catalog catalog = options.catalog();
    TablesBuilder builder = new TablesBuilder(SettingsReader.COMMAND, catalog.models());
    Model model = (Model) builder.settle(options.settings());
    builder.problems().throwIfAny();
    if (model.settings().contains(ControlYears.SETTING.setting())) {
      builder.assume(ControlYears.SETTING.setting(), ControlYears.SETTING.datum(ControlYears.ALL));
    }
    List<Page> pages = new ArrayList<>(List.of(Instructions.of(model)));
    Optional<SheetLayout> layout = catalog.layoutOf(model);
    if (layout.isEmpty()) {
      model.tables().stream()
          .filter(kind -> !TableKind.RECORDS.contains(kind))
          .forEach(kind -> pages.add(TablePages.of(kind.toString(), kind, List.of())));
      return new NewWorkbook(
          catalog, Results.empty(builder.build(), Calculation.traced(Map.of())), pages);
    }
    layout.get().standIn(builder);
    layout
        .get()
        .offered()
        .forEach(kind -> pages.add(TablePages.of(kind.toString(), kind, List.of())));
    return new NewWorkbook(catalog, Engine.run(builder.build(), Map.of()), pages);
  }

  /** Adds a first sheet that says where the inputs come from. */
  public NewWorkbook describedAs(String title, List<String> lines) {
    return new NewWorkbook(catalog, results, List.of(Instructions.readMe(title, lines)));
  }

  /**
   * Writes it, and gives the notes on its inputs. A file that is there is refused unless {@code
   * replace}.
   */
  public List<String> write(Path out, boolean replace) {
    WorkbookFile.checkName(out);
    if (!replace && out.toFile().length() > 0) {
      throw InvalidInput.at(
          out, "the file exists, and may hold your inputs; choose another name, or use --force");
    }
    try (OutputFiles files = new OutputFiles(replace)) {
      files.write(out, file());
      files.commit();
    }
    return results.problems().notes();
  }

  public WorkbookFile file() {

    List<SheetEdit> sheets =
        new ArrayList<>(
            new Edits(new Placement(results, Survey.empty(catalog), true), Set.of(), true)
                .with(pages, Naming.NONE));
    // Edits puts these pages last. The first belongs at the front, and the rest after the groups'
    // sheets.
    sheets.sort(
        Comparator.comparingInt(
            sheet ->
                !pages.isEmpty() && sheet.page().equals(pages.get(0))
                    ? 0
                    : sheet.page().kind() == Page.Kind.FIGURE
                        ? 1
                        : pages.contains(sheet.page()) ? 2 : 3));
    return new WorkbookFile(Book.empty(), sheets, Map.of(), Naming.NONE, Seal.MODEL);
  }
}
