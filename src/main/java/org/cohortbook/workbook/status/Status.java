package org.cohortbook.workbook.status;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.calc.Cell;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.problem.Limits;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.ReportPage;
import org.cohortbook.workbook.layout.StatusCell;
import org.cohortbook.workbook.layout.Style;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.SheetFeatures;
import org.cohortbook.workbook.reconcile.Alignment;
import org.cohortbook.workbook.reconcile.Placement;
import org.cohortbook.workbook.reconcile.SheetEdit;
import org.cohortbook.workbook.reconcile.SheetEdit.CellEdit;
import org.cohortbook.workbook.reconcile.SheetEdit.Styling;
import org.cohortbook.workbook.reconcile.Survey;
import org.jspecify.annotations.Nullable;

/**
 * Adds the status to a result: a hidden sheet that tests whether the run still holds, and a cell on
 * each sheet that shows the outcome.
 */
public final class Status {
  private static final int FIRST_ROW = 3;

  /** The rows of the first column that may show the status, in order of preference. */
  private static final List<Integer> ROWS = List.of(2, 1, 3);

  /** If none of those is free, the status goes in the title's row, from this column on. */
  private static final int PAST_TITLE = 5;

  private final Survey survey;
  private final Content statusFormula;

  private Status(Survey survey, Content statusFormula) {
    this.survey = survey;
    this.statusFormula = statusFormula;
  }

  /**
   * The edits, with the status among them.
   *
   * @param values the new values of the user's cells
   */
  public static List<SheetEdit> add(
      Placement placement,
      List<SheetEdit> edits,
      Map<Address, Content> values,
      Predicate<Cell> isOverridden) {
    Alignment hidden = placement.align(page(Watches.of(placement, edits, values, isOverridden)));
    Status status = new Status(placement.survey(), StatusCell.content(hidden.sheet()));
    List<SheetEdit> all = new ArrayList<>(edits.stream().map(status::show).toList());
    all.add(SheetEdit.of(hidden));
    return all;
  }

  /** Marked as a report, so that every run writes it anew. */
  private static Page page(List<Watch> watches) {
    Page page = new Page(StatusCell.SHEET, Page.Kind.HIDDEN);
    page.add(0, 0, Style.KEY, StatusCell.SHEET);
    page.add(1, 0, Style.KEY, Book.REWRITTEN);
    UnaryOperator<String> all =
        column -> column + (FIRST_ROW + 1) + ":" + column + (FIRST_ROW + watches.size());
    page.add(
        2,
        0,
        null,
        Style.KEY,
        Content.of(SheetFeatures.UP_TO_DATE)
            .withFormula(
                "IF(SUM(%s)=0,\"%s\",\"Run again: \"&INDEX(%s,MATCH(1,%s,0)))"
                    .formatted(
                        all.apply("C"), SheetFeatures.UP_TO_DATE, all.apply("A"), all.apply("C"))));
    page.add(2, 1, Style.KEY, "Holds");
    page.add(2, 2, Style.KEY, "Has failed");
    page.add(2, 3, Style.KEY, "Texts");
    int row = FIRST_ROW;
    for (Watch watch : watches) {
      page.add(row, 0, Style.KEY, watch.reason());
      page.add(
          row,
          1,
          null,
          Style.KEY,
          Content.of(1)
              .withFormula(
                  "IF(" + watch.test().replace(Watch.TEXTS, "D" + (row + 1)) + ",1,\"\")"));
      page.add(
          row,
          2,
          null,
          Style.KEY,
          Content.of(0).withFormula("IF(ISNUMBER(B" + (row + 1) + "),0,1)"));
      if (!watch.texts().isEmpty()) {
        page.add(row, 3, Style.KEY, watch.texts());
      }
      row++;
    }
    return page;
  }

  private SheetEdit show(SheetEdit edit) {
    Page page = edit.page();
    if (page.isReport(ReportPage.CHECKS)) {
      return showAt(edit, new Address(edit.sheet(), 0, page.widths().size() - 1), false);
    }
    if (page.kind() != Page.Kind.TABULAR && page.kind() != Page.Kind.FIGURE) {
      return edit;
    }
    List<Address> earlier =
        survey.statusCells().stream().filter(cell -> cell.sheet().equals(edit.sheet())).toList();
    if (edit.alignment().isRetired()) {
      return with(edit, earlier.stream().map(CellEdit::clearing).toList(), null);
    }
    Set<Address> taken =
        page.items().stream()
            .map(edit.alignment()::target)
            .filter(cell -> cell.row() <= FIRST_ROW || earlier.contains(cell))
            .collect(Collectors.toSet());
    Stream<Address> usual =
        Stream.concat(
            ROWS.stream()
                .map(row -> new Address(edit.sheet(), row, 0))
                .filter(cell -> cell.row() < Math.max(FIRST_ROW, page.view().frozenRows())),
            IntStream.range(PAST_TITLE, Limits.SHEET_COLUMNS)
                .mapToObj(column -> new Address(edit.sheet(), 0, column)));
    Address cell =
        Stream.concat(earlier.stream(), usual)
            .filter(each -> !taken.contains(each) && (earlier.contains(each) || isEmpty(each)))
            .findFirst()
            .orElseThrow();
    return showAt(edit, cell, earlier.contains(cell));
  }

  private boolean isEmpty(Address cell) {
    return !survey.book().get(cell).isStored()
        && survey.book().find(cell.sheet()).stream()
            .flatMap(sheet -> sheet.merges().stream())
            .noneMatch(merge -> FormulaText.Range.of(cell.sheet(), merge).contains(cell));
  }

  private SheetEdit showAt(SheetEdit edit, Address cell, boolean wasThere) {
    return with(
        edit,
        List.of(
            new CellEdit(
                cell,
                statusFormula,
                Style.of(Style.Role.STATUS),
                wasThere ? Styling.IF_PLAIN : Styling.ALWAYS)),
        cell);
  }

  private static SheetEdit with(SheetEdit edit, List<CellEdit> more, @Nullable Address status) {
    List<CellEdit> cells = new ArrayList<>(edit.cells());
    cells.addAll(more);
    Collections.sort(cells);
    return new SheetEdit(
        edit.alignment(), edit.reshaped(), cells, edit.charts(), edit.droppedCharts(), status);
  }
}
