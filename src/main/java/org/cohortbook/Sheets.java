package org.cohortbook;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.cohortbook.calc.Cell;
import org.cohortbook.explain.Explainer;
import org.cohortbook.workbook.layout.Item;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.Style;
import org.cohortbook.workbook.reconcile.Alignment;

/** The sheets of a model as a reader sees them, from {@link Cohortbook#sheets}. */
public final class Sheets {
  /**
   * One cell of a sheet.
   *
   * @param column from 0, which holds the labels
   * @param text a label, or a figure rounded for reading
   * @param cell a figure's address, for {@link #explain}; empty for a label
   */
  public record Entry(int column, String text, boolean isHeading, String cell) {}

  private final Explainer explainer;

  Sheets(Explainer explainer) {
    this.explainer = explainer;
  }

  /** The names of the sheets that hold computed figures, with the summary first. */
  public List<String> names() {
    return explainer.sheets().stream().map(Alignment::sheet).toList();
  }

  /**
   * The rows of a sheet's tables, each with its cells from left to right. Empty rows and cells are
   * left out.
   *
   * @throws IllegalArgumentException if it is not one of the {@link #names}
   */
  public List<List<Entry>> rows(String sheet) {
    Page page =
        explainer.sheets().stream()
            .filter(each -> each.sheet().equals(sheet))
            .findFirst()
            .orElseThrow(() -> new IllegalArgumentException("the model has no sheet " + sheet))
            .page();
    Set<Style.Role> prose =
        Set.of(Style.Role.TITLE, Style.Role.ANSWER, Style.Role.REMARK, Style.Role.SECTION);
    return List.copyOf(
        page.items().stream()
            .filter(item -> !prose.contains(item.style().role()))
            .sorted(Comparator.comparingInt(Item::column))
            .collect(
                Collectors.groupingBy(
                    Item::row,
                    TreeMap::new,
                    Collectors.mapping(this::entry, Collectors.toUnmodifiableList())))
            .values());
  }

  private Entry entry(Item item) {
    if (item.term() instanceof Cell cell) {
      return new Entry(
          item.column(),
          cell.column().quantity().unit().show(cell.value()),
          false,
          explainer.address(cell));
    }
    return new Entry(
        item.column(),
        item.content().shown(),
        item.style().equals(Style.HEADING) || item.style().equals(Style.HEADING_LEFT),
        "");
  }

  /** As {@link Cohortbook#explain(String)}. */
  public Explanation explain(String cell) {
    return CohortbookException.translating(
        () -> new Explanation(explainer.of(cell), explainer.notes()));
  }
}
