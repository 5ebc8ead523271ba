package org.cohortbook.workbook.write;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.Limits;
import org.cohortbook.table.Field;
import org.cohortbook.table.TableKind;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.SheetKind;
import org.cohortbook.workbook.layout.Style;
import org.cohortbook.workbook.ooxml.Element;
import org.cohortbook.workbook.read.SheetFeatures;
import org.cohortbook.workbook.reconcile.SheetEdit;

/** What a sheet has besides its cells: widths, frozen headings, validation and print setup. */
final class SheetSetup implements SheetWriter.Surroundings {
  /** The order in which the schema wants the parts of a sheet. */
  static final List<String> ORDER =
      List.of(
          ("sheetPr dimension sheetViews sheetFormatPr cols sheetData sheetCalcPr sheetProtection"
               + " protectedRanges scenarios autoFilter sortState dataConsolidate customSheetViews"
               + " mergeCells phoneticPr conditionalFormatting dataValidations hyperlinks"
               + " printOptions pageMargins pageSetup headerFooter rowBreaks colBreaks"
               + " customProperties cellWatches ignoredErrors smartTags drawing")
              .split(" "));

  /** Excel's limit for the page breaks of one direction. */
  private static final int MOST_BREAKS = 1023;

  private static final int TALLEST_ROW = 409;
  private static final int LINE_HEIGHT = 15;

  private final SheetEdit edit;
  private final Page page;
  private final boolean isNew;
  private final Styles styles;

  /** By row, the lines that its wrapped text needs, where that is more than one. */
  private final Map<Integer, Integer> lines = new HashMap<>();

  /**
   * A sheet that {@code isNew} gets the whole setup. An existing one gets only the parts that
   * depend on where its cells are.
   */
  SheetSetup(SheetEdit edit, boolean isNew, Styles styles) {
    this.edit = edit;
    this.isNew = isNew;
    this.styles = styles;
    page = edit.page();
    if (isNew) {
      for (SheetEdit.CellEdit cell : edit.cells()) {
        if (Style.PROSE.equals(cell.style()) && cell.content() != null) {
          int needed = lines(cell.content().text(), page.widths().getOrDefault(cell.column(), 9));
          if (needed > 1) {
            lines.merge(cell.row(), needed, Math::max);
          }
        }
      }
    }
  }

  /** The lines of a wrapped text. */
  private static int lines(String text, int width) {
    int lines = 1;
    int used = 0;
    for (String word : text.split(" ", -1)) {
      if (used > 0 && used + word.length() > width) {
        lines++;
        used = 0;
      }
      lines += word.length() / width;
      used += word.length() % width + 1;
    }
    return lines;
  }

  /** Not every program makes room for wrapped text as it opens a file. */
  @Override
  public int height(int row) {
    return Math.min(TALLEST_ROW, LINE_HEIGHT * lines.getOrDefault(row, 0));
  }

  private Address corner() {
    return edit.alignment().target(page.view().frozenRows(), page.view().frozenColumns());
  }

  private FormulaText.Range filtered() {
    int last = edit.cells().get(edit.cells().size() - 1).row();
    return new FormulaText.Range(
        new Address(edit.sheet(), page.view().frozenRows() - 1, 0),
        new Address(edit.sheet(), last, page.widths().size() - 1));
  }

  /** Does the part of a new sheet's setup that the workbook's main part holds. */
  void register(WorkbookPart workbook) {
    String sheet = edit.sheet();
    if (page.kind() == Page.Kind.HIDDEN) {
      workbook.hide(sheet);
      return;
    }
    if (page.kind() == Page.Kind.INPUT
        && TableKind.find(page.name()).filter(TableKind::isHidden).isPresent()) {
      workbook.hide(sheet);
    }
    if (page.view().filtered()) {
      workbook.define(WorkbookPart.FILTER, sheet, filtered().absolute());
    }
    int columns = corner().column();
    int row = page.view().pagesWide() > 0 ? corner().row() : 0;
    String titles =
        Subject.join(
            ",",
            columns == 0 ? "" : Address.prefix(sheet) + "$A:$" + Origin.letters(columns - 1),
            row == 0 ? "" : Address.prefix(sheet) + "$" + row + ":$" + row);
    if (!titles.isEmpty() && !workbook.hasName(WorkbookPart.PRINT_TITLES, sheet)) {
      workbook.define(WorkbookPart.PRINT_TITLES, sheet, titles);
    }
  }

  @Override
  public void beforeRows(Element sheet) {
    if (isNew && page.kind() != Page.Kind.HIDDEN) {
      sheet.ensure("sheetPr", ORDER).add("tabColor").set("rgb", SheetKind.of(page).color());
      sheet.ensure("sheetPr", ORDER).add("pageSetUpPr").set("fitToPage", 1);
      Element view = sheet.ensure("sheetViews", ORDER).add("sheetView").set("workbookViewId", 0);
      view.set("showGridLines", page.kind() == Page.Kind.TABULAR ? 0 : null);
      freeze(view, corner());
      sheet.ensure("sheetFormatPr", ORDER).set("defaultRowHeight", 15);
      page.textColumns()
          .forEach(column -> column(sheet, column).set("style", styles.of(Style.LABEL)));
    }
    if (isNew || edit.reshaped()) {
      page.widths()
          .forEach(
              (planned, width) -> {
                Element column = column(sheet, edit.alignment().target(0, planned).column());
                if (column.get("width").isEmpty()
                    || Double.parseDouble(column.get("width")) < width) {
                  column.set("width", width).set("customWidth", 1);
                }
              });
    }
  }

  private static void freeze(Element view, Address corner) {
    if (corner.row() > 0 || corner.column() > 0) {
      String pane =
          corner.row() == 0 ? "topRight" : corner.column() == 0 ? "bottomLeft" : "bottomRight";
      view.add("pane")
          .set("xSplit", corner.column() == 0 ? null : corner.column())
          .set("ySplit", corner.row() == 0 ? null : corner.row())
          .set("topLeftCell", corner.local())
          .set("activePane", pane)
          .set("state", "frozen");
      view.add("selection").set("pane", pane);
    }
  }

  /** The element for one column alone. One that covers several is split around it. */
  private static Element column(Element sheet, int index) {
    Element list = sheet.ensure("cols", ORDER);
    List<Element> spans = list.children();
    int number = index + 1;
    int at = 0;
    while (at < spans.size() && spans.get(at).getInt("max", 0) < number) {
      at++;
    }
    if (at == spans.size() || spans.get(at).getInt("min", 0) > number) {
      spans.add(at, list.create("col").set("min", number).set("max", number));
    }
    Element span = spans.get(at);
    if (span.getInt("max", 0) > number) {
      spans.add(at + 1, span.copy().set("min", number + 1));
    }
    if (span.getInt("min", 0) < number) {
      spans.add(at, span.copy().set("max", number - 1));
    }
    return span.set("min", number).set("max", number);
  }

  @Override
  public void afterRows(Element sheet) {
    if (isNew && page.kind() != Page.Kind.HIDDEN) {
      if (page.view().filtered()) {
        sheet.ensure("autoFilter", ORDER).set("ref", filtered().local());
      }
      Element margins = sheet.ensure("pageMargins", ORDER).set("left", 0.7).set("right", 0.7);
      margins.set("top", 0.75).set("bottom", 0.75).set("header", 0.3).set("footer", 0.3);
      sheet
          .ensure("pageSetup", ORDER)
          .set(
              "orientation",
              page.view().onePage() && page.frames().size() < 3 ? "portrait" : "landscape")
          .set("fitToWidth", page.view().pagesWide())
          .set("fitToHeight", page.view().pagesWide() == 0 || page.view().onePage() ? 1 : 0);
      sheet.ensure("headerFooter", ORDER).add("oddFooter").text("&C&A, page &P of &N");
    }
    if (isNew || edit.reshaped()) {
      page.breaks()
          .forEach(column -> breakAfter(sheet, edit.alignment().target(0, column).column()));
      validate(sheet);
    }
    if (edit.status() != null) {
      alarm(sheet, edit.status());
    }
  }

  /** Turns the status red unless it is up to date, in the place of any earlier such rule. */
  private void alarm(Element sheet, Address status) {
    String upToDate = '"' + SheetFeatures.UP_TO_DATE + '"';
    sheet
        .all("conditionalFormatting")
        .forEach(
            rules ->
                rules
                    .children()
                    .removeIf(
                        rule ->
                            rule.all("formula").stream()
                                    .anyMatch(formula -> formula.text().equals(upToDate))
                                && rule.get("operator").equals("notEqual")
                                && FormulaText.ranges(rules.get("sqref"), status.sheet()).stream()
                                    .allMatch(cells -> cells.contains(status))));
    sheet
        .children()
        .removeIf(part -> part.is("conditionalFormatting") && part.children().isEmpty());
    int priority =
        1
            + sheet.descendants("cfRule").stream()
                .mapToInt(rule -> rule.getInt("priority", 0))
                .max()
                .orElse(0);
    Element rules = sheet.ensure("conditionalFormatting", ORDER);
    if (!rules.children().isEmpty()) {
      int after = sheet.children().indexOf(rules) + sheet.all("conditionalFormatting").size();
      rules = sheet.create("conditionalFormatting");
      sheet.children().add(after, rules);
    }
    rules
        .set("sqref", status.local())
        .add("cfRule")
        .set("type", "cellIs")
        .set("dxfId", styles.alarm())
        .set("priority", priority)
        .set("operator", "notEqual")
        .add("formula")
        .text(upToDate);
  }

  private static void breakAfter(Element sheet, int column) {
    Element list = sheet.ensure("colBreaks", ORDER);
    List<Element> breaks = list.children();
    if (breaks.size() < MOST_BREAKS
        && breaks.stream().noneMatch(each -> each.getInt("id", 0) == column + 1)) {
      list.add("brk").set("id", column + 1).set("max", Limits.SHEET_ROWS - 1).set("man", 1);
      breaks.sort(Comparator.comparingInt(each -> each.getInt("id", 0)));
      list.set("count", breaks.size());
      list.set("manualBreakCount", breaks.stream().filter(each -> each.isTrue("man")).count());
    }
  }

  /** Replaces our validations. A cell can have only one, so the user's own win. */
  private void validate(Element sheet) {
    Element list = sheet.ensure("dataValidations", ORDER);
    list.children().removeIf(each -> each.get("errorTitle").equals(SheetFeatures.OUR_VALIDATION));
    List<FormulaText.Range> taken =
        list.children().stream()
            .flatMap(each -> FormulaText.ranges(each.get("sqref"), edit.sheet()).stream())
            .toList();
    Map<Page.Validation, StringJoiner> alike = new LinkedHashMap<>();
    for (Page.Validation validation : page.validations()) {
      Grid.Merge planned = validation.cells();
      FormulaText.Range cells =
          new FormulaText.Range(
              edit.alignment().target(planned.firstRow(), planned.firstColumn()),
              edit.alignment().target(planned.lastRow(), planned.lastColumn()));
      if (taken.stream().noneMatch(cells::overlaps)) {
        alike
            .computeIfAbsent(
                new Page.Validation(
                    new Grid.Merge(0, 0, 0, 0),
                    validation.range(),
                    validation.choices(),
                    validation.list()),
                absent -> new StringJoiner(" "))
            .add(cells.local());
      }
    }
    alike.forEach(
        (wanted, cells) -> describe(list.add("dataValidation").set("sqref", cells), wanted));
    list.set("count", list.children().size());
    if (list.children().isEmpty()) {
      sheet.children().remove(list);
    }
  }

  private static void describe(Element validation, Page.Validation wanted) {
    Field range = wanted.range();
    String expected =
        wanted.list() != null
            ? "a name from the list"
            : range == null ? "one of " + String.join(", ", wanted.choices()) : range.expected();
    validation
        .set("type", range == null ? "list" : "decimal")
        .set("allowBlank", 1)
        .set("showErrorMessage", 1)
        .set("errorTitle", SheetFeatures.OUR_VALIDATION)
        .set("error", "Expected " + expected + ".");
    if (wanted.list() != null) {
      validation.add("formula1").text(wanted.list().toString());
    } else if (range == null) {
      validation.add("formula1").text('"' + String.join(",", wanted.choices()) + '"');
    } else {
      validation.add("formula1").text(Unit.plain(range.min()));
      validation.add("formula2").text(Unit.plain(range.max()));
    }
  }
}
