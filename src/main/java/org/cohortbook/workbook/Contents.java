package org.cohortbook.workbook;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.cohortbook.calc.Topic;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Grid;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.layout.GroupSheet;
import org.cohortbook.workbook.layout.Instructions;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.ReportPage;
import org.cohortbook.workbook.layout.SheetKind;
import org.cohortbook.workbook.layout.Style;
import org.cohortbook.workbook.reconcile.Alignment;
import org.cohortbook.workbook.reconcile.Placement;

/** The sheet that lists the others, and says in plain words what each is for. */
final class Contents {

  private static final Map<String, String> REPORTS =
      Map.of(
          ReportPage.CHECKS,
          "What the run assumed, repaired or found doubtful. Read this before you publish.",
          ReportPage.RULES,
          "Each equation in words, with its source.",
          ReportPage.TRACE,
          "Every cell with its rule and its formula. Cells that are filled alike share a line.",
          "Replaced rates",
          "The rates of small areas that were replaced as unreasonable.");

  private record Description(String kind, String purpose) {}

  private Contents() {}

  /** {@code reports} are the pages that follow the model's own. */
  static Page of(Placement placement, List<Page> reports) {
    ReportPage contents =
        new ReportPage(ReportPage.CONTENTS)
            .column("Sheet", 34, Style.KEY)
            .column("Kind", 12, Style.KEY)
            .column("What it is for", 100, Style.PROSE);
    Set<String> listed = new HashSet<>();
    BiConsumer<String, Description> add =
        (sheet, description) -> {
          if (listed.add(sheet) && TableKind.find(sheet).filter(TableKind::isHidden).isEmpty()) {
            contents.add(
                ReportPage.link("", new Address(sheet, 0, 0), sheet),
                description.kind(),
                description.purpose());
          }
        };
    for (Alignment sheet : placement.sheets()) {
      if (!sheet.isRetired()) {
        add.accept(sheet.sheet(), describe(sheet.page()));
      }
    }
    for (Grid sheet : placement.survey().others()) {
      add.accept(sheet.name(), describe(sheet, placement));
    }
    reports.forEach(
        page ->
            add.accept(
                placement.sheetOf(page),
                new Description(
                    "Record", REPORTS.getOrDefault(page.name(), "A list that the run made."))));
    return contents.page();
  }

  private static Description describe(Page page) {
    if (page.kind() == Page.Kind.INPUT) {
      return table(page.name());
    }
    if (page.kind() == Page.Kind.FIGURE) {
      return new Description(
          "Model",
          "The whole calculation for "
              + (GroupSheet.of(page.name()).area() == null
                  ? "this group"
                  : GroupSheet.of(page.name()).title())
              + ", period by period. Type your figures into its shaded cells.");
    }
    if (page.topic().equals(Topic.NONE)) {
      return new Description("Input", "The settings: the years, the methods and their parameters.");
    }
    return new Description(SheetKind.of(page).toString(), page.topic().purpose());
  }

  private static Description describe(Grid sheet, Placement placement) {
    if (TableSources.kindOf(sheet.name(), placement.results().tables().schema().tables())
            .isPresent()
        || TableKind.SETTINGS.isCalled(sheet.name())) {
      return table(sheet.name());
    }
    return Instructions.is(sheet)
        ? new Description("Record", "Where the inputs come from, or how to fill them in.")
        : new Description("Yours", "A sheet of your own. Cohortbook keeps it as it is.");
  }

  private static Description table(String name) {
    return new Description(
        "Input",
        TableSources.kindOf(name, TableKind.standard())
            .map(TableKind::purpose)
            .orElse("A table of inputs."));
  }
}
