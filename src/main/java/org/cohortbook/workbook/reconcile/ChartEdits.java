package org.cohortbook.workbook.reconcile;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.AddressMap;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.Chart;
import org.cohortbook.problem.Spelling;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.Style;
import org.cohortbook.workbook.read.DrawnChart;
import org.cohortbook.workbook.reconcile.SheetEdit.ChartEdit;
import org.cohortbook.workbook.reconcile.SheetEdit.SeriesEdit;
import org.cohortbook.workbook.reconcile.SheetEdit.Span;

/**
 * Works out the ranges that each of our charts reads, and matches it to the chart that an earlier
 * run drew, so that the user's formatting and added series are kept.
 */
final class ChartEdits {

  private final Placement placement;
  private final AddressMap<Content> shown;

  /** The charts that turned out to be ours, each with the series that the user has added. */
  private final Map<DrawnChart, List<DrawnChart.Series>> ours = new HashMap<>();

  ChartEdits(Placement placement, AddressMap<Content> shown) {
    this.placement = placement;
    this.shown = shown;
  }

  List<ChartEdit> of(Alignment sheet) {
    List<ChartEdit> edits = new ArrayList<>();
    for (Page.ChartFrame frame : sheet.page().frames()) {
      Chart chart = frame.chart();
      Grid.Merge cells = frame.cells();
      // Bands come first, so that they lie behind the lines and lead the legend's numbering.
      List<SeriesEdit> series =
          chart.lines().stream()
              .map(line -> series(chart, line))
              .sorted(Comparator.comparing(each -> !each.isBand()))
              .toList();
      Address from = sheet.target(cells.firstRow(), cells.firstColumn());
      Address to = sheet.target(cells.lastRow() + 1, cells.lastColumn() + 1);
      String name = DrawnChart.OUR_NAME + (edits.size() + 1);
      ChartEdit fresh = new ChartEdit(chart, name, from, to, series, null, List.of(), true, true);
      edits.add(find(fresh, sheet).map(present -> update(present, fresh)).orElse(fresh));
    }
    return edits;
  }

  /** The charts that we drew on the sheet, and that {@link #of} found no more use for. */
  List<DrawnChart> dropped(Alignment sheet) {
    boolean drawsCharts = !sheet.page().frames().isEmpty() || sheet.isRetired();
    List<DrawnChart> dropped =
        present(sheet).stream()
            .filter(chart -> drawsCharts && chart.isNamedAsOurs())
            .filter(
                chart -> sheet.isRemoved() || chart.series().stream().allMatch(this::isLeftover))
            .toList();
    dropped.forEach(chart -> ours.put(chart, List.of()));
    return dropped;
  }

  /** What the user has put into a chart: all that it reads or, in one of ours, the added series. */
  List<String> usersReferences(DrawnChart chart) {
    return chart.with(ours.getOrDefault(chart, chart.series())).references();
  }

  private List<DrawnChart> present(Alignment sheet) {
    return placement.survey().book().features(sheet.sheet()).charts().stream()
        .filter(chart -> !ours.containsKey(chart))
        .toList();
  }

  /**
   * Finds the chart that an earlier run drew. Since some programs rename charts as they save, one
   * in our chart's row with a series of ours counts too.
   */
  private Optional<DrawnChart> find(ChartEdit fresh, Alignment sheet) {
    Predicate<DrawnChart> isRenamed =
        chart ->
            !chart.isNamedAsOurs()
                && chart.corner().row() == fresh.from().row()
                && fresh.series().stream()
                    .anyMatch(
                        series ->
                            position(chart, series) >= 0
                                || chart.series().stream()
                                    .anyMatch(present -> isOtherYear(present, series)));
    return Stream.concat(
            present(sheet).stream().filter(chart -> chart.name().equals(fresh.name())),
            present(sheet).stream().filter(isRenamed))
        .findFirst();
  }

  /**
   * The position of a series in a chart, found by its name or else by its cells; -1 if it is
   * missing.
   */
  private static int position(DrawnChart chart, SeriesEdit wanted) {
    String name = wanted.line().name();
    List<Predicate<DrawnChart.Series>> tests =
        List.of(each -> each.name().equals(name), each -> isAt(each, wanted));
    return tests.stream()
        .flatMap(test -> chart.series().stream().filter(test))
        .mapToInt(chart.series()::indexOf)
        .findFirst()
        .orElse(-1);
  }

  private static boolean isAt(DrawnChart.Series present, SeriesEdit wanted) {
    return FormulaText.ranges(present.values(), "")
        .equals(FormulaText.ranges(wanted.values().reference(), ""));
  }

  private boolean isLeftover(DrawnChart.Series series) {
    return series.isNameTyped() && readsVacated(series);
  }

  private boolean readsVacated(DrawnChart.Series series) {
    return FormulaText.ranges(series.values(), "").stream()
        .anyMatch(range -> placement.findVacated(range).isPresent());
  }

  /** The edit of a chart that the sheet has. It is drawn anew only if its series differ. */
  private ChartEdit update(DrawnChart present, ChartEdit fresh) {
    List<DrawnChart.Series> all = present.series();
    Set<Integer> claimed = new HashSet<>();
    List<Integer> positions = new ArrayList<>();
    for (SeriesEdit wanted : fresh.series()) {
      int position = position(present, wanted);
      positions.add(claimed.add(position) ? position : -1);
    }
    List<SeriesEdit> series = new ArrayList<>();
    boolean moved = false;
    for (int i = 0; i < positions.size(); i++) {
      SeriesEdit wanted = fresh.series().get(i);
      int at = positions.get(i);
      if (at < 0 && i < all.size() && isOtherYear(all.get(i), wanted) && claimed.add(i)) {
        at = i;
      }
      boolean renamed = at >= 0 && (readsVacated(all.get(at)) || isOtherYear(all.get(at), wanted));
      moved |= at < 0 || renamed || !isAt(all.get(at), wanted);
      series.add(new SeriesEdit(wanted.line(), wanted.categories(), wanted.values(), at, renamed));
    }
    List<Integer> others =
        IntStream.range(0, all.size()).filter(i -> !claimed.contains(i)).boxed().toList();
    List<Integer> leftovers = others.stream().filter(i -> isLeftover(all.get(i))).toList();
    ours.put(present, others.stream().filter(i -> !leftovers.contains(i)).map(all::get).toList());
    boolean differs = !leftovers.isEmpty() || series.stream().anyMatch(each -> each.position() < 0);
    boolean redrawn = differs && others.equals(leftovers);
    if (differs) {
      noteChange(fresh, redrawn, leftovers.stream().map(i -> all.get(i).name()).toList());
    }
    return new ChartEdit(
        fresh.chart(),
        fresh.name(),
        fresh.from(),
        fresh.to(),
        series,
        present,
        leftovers,
        moved,
        redrawn);
  }

  private void noteChange(ChartEdit edit, boolean redrawn, List<String> gone) {
    String fate =
        redrawn
            ? "It was drawn anew"
            : "It has one of yours, so it was not drawn anew; delete it to get a new one";
    String lost = gone.isEmpty() ? "" : ". It no longer shows " + Spelling.some(gone);
    String chart = "The chart \"" + edit.chart().title() + "\" on " + edit.from().sheet();
    placement.results().problems().note(chart + " needs other series now. " + fate + lost);
  }

  private static boolean isOtherYear(DrawnChart.Series present, SeriesEdit wanted) {
    String name = wanted.line().name();
    return present.isNameTyped()
        && !present.name().equals(name)
        && present.name().replaceAll("\\d", "").equals(name.replaceAll("\\d", ""));
  }

  private SeriesEdit series(Chart chart, Chart.Line line) {
    Address first = placement.address(line.cells().get(0));
    // The lines of a chart over time share the years of all of them.
    boolean shared = chart.kind() == Chart.Kind.TIME;
    List<Address> axis =
        (shared
                ? chart.lines().stream().flatMap(each -> each.cells().stream())
                : line.cells().stream())
            .map(placement::address)
            .toList();

    Address from =
        shared ? Collections.min(axis, Comparator.comparingInt(Address::column)) : axis.get(0);
    Address to =
        shared
            ? Collections.max(axis, Comparator.comparingInt(Address::column))
            : axis.get(axis.size() - 1);
    Alignment sheet = placement.sheet(from.sheet());
    if (chart.kind() == Chart.Kind.PYRAMID) {
      int labels = sheet.target(0, 0).column();
      return new SeriesEdit(
          line,
          span(from.sheet(), from.row(), to.row(), labels, labels),
          span(from.sheet(), from.row(), to.row(), from.column(), from.column()),
          -1,
          false);
    }
    int header =
        sheet.page().items().stream()
            .filter(item -> item.style().equals(Style.HEADING_LEFT))
            .mapToInt(item -> sheet.target(item).row())
            .filter(row -> row < from.row())
            .max()
            .orElseThrow();
    return new SeriesEdit(
        line,
        span(from.sheet(), header, header, from.column(), to.column()),
        span(first.sheet(), first.row(), first.row(), from.column(), to.column()),
        -1,
        false);
  }

  private Span span(String sheet, int top, int bottom, int left, int right) {
    List<Content> contents = new ArrayList<>();
    for (int row = top; row <= bottom; row++) {
      for (int column = left; column <= right; column++) {
        contents.add(
            Objects.requireNonNullElse(shown.get(new Address(sheet, row, column)), Content.BLANK));
      }
    }
    return new Span(
        new FormulaText.Range(new Address(sheet, top, left), new Address(sheet, bottom, right))
            .absolute(),
        contents);
  }
}
