package org.cohortbook.workbook;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cohortbook.calc.Calculation;
import org.cohortbook.engine.Engine;
import org.cohortbook.model.Model;
import org.cohortbook.model.Results;
import org.cohortbook.table.Tables;
import org.cohortbook.table.read.SettingsReader;
import org.cohortbook.table.read.TablesBuilder;
import org.cohortbook.workbook.layout.Instructions;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.TablePages;
import org.cohortbook.workbook.ooxml.Seal;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.Edits;
import org.cohortbook.workbook.reconcile.Placement;
import org.cohortbook.workbook.reconcile.SheetEdit;
import org.cohortbook.workbook.reconcile.SheetLayout;
import org.cohortbook.workbook.reconcile.Survey;
import org.cohortbook.workbook.write.WorkbookFile;

/** A workbook with inputs only: filled from tables, or blank. */
public final class NewWorkbook {

  private final Results results;
  private final List<Page> pages;

  private NewWorkbook(Results results, List<Page> pages) {
    this.results = results;
    this.pages = pages;
  }

  /** Refuses tables that would not run. */
  public static NewWorkbook of(Tables tables) {
    List<Engine.RunInput> parts = Engine.parts(tables);
    Results checked = Engine.runAll(parts).get(0);
    if (Models.BUILT_IN.layoutOf(tables.schema()).isPresent()
        && parts.stream().map(Engine.RunInput::area).distinct().count() == 1) {
      Results shaped = Engine.run(Engine.ofArea(tables, parts.get(0).area()), Map.of());
      return new NewWorkbook(shaped, List.of());
    }
    Results plain = Results.empty(tables, Calculation.traced(Map.of()));
    plain.problems().addAll(checked.problems());
    return new NewWorkbook(plain, List.of());
  }

  public static NewWorkbook blank(Map<String, String> settings) {
    TablesBuilder builder = new TablesBuilder(SettingsReader.COMMAND, Models.BUILT_IN.models());
    Model model = (Model) builder.settle(settings);
    builder.problems().throwIfAny();
    List<Page> pages = new ArrayList<>(List.of(Instructions.of(model)));
    Optional<SheetLayout> layout = Models.BUILT_IN.layoutOf(model);
    if (layout.isEmpty()) {
      model.tables().forEach(kind -> pages.add(TablePages.of(kind.toString(), kind, List.of())));
      return new NewWorkbook(Results.empty(builder.build(), Calculation.traced(Map.of())), pages);
    }
    layout.get().standIn(builder);
    return new NewWorkbook(Engine.run(builder.build(), Map.of()), pages);
  }

  /** Adds a first sheet that says where the inputs come from. */
  public NewWorkbook describedAs(String title, List<String> lines) {
    return new NewWorkbook(results, List.of(Instructions.readMe(title, lines)));
  }

  public List<String> notes() {
    return results.problems().notes();
  }

  public WorkbookFile file() {
    results.settings().forgetAssumed();
    List<SheetEdit> sheets =
        new ArrayList<>(
            new Edits(new Placement(results, Survey.empty(Models.BUILT_IN), true), Set.of(), true)
                .with(pages));
    // The further pages come last; here they belong at the front.
    sheets.sort(Comparator.comparing(sheet -> !pages.contains(sheet.page())));
    return new WorkbookFile(Book.empty(), sheets, Map.of(), Seal.MODEL);
  }
}
