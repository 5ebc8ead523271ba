package org.cohortbook.workbook.layout;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Subject;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.Chart;
import org.cohortbook.model.Results;
import org.cohortbook.table.Tables;

/**
 * Lays out the topics that have no layout of their own: a sheet for each, with a table for each
 * quantity.
 */
public final class TopicPages {
  private static final int CHART_ROWS = 19;
  private static final int CHART_CHARACTERS = 84;
  private static final int COLUMNS_ON_A_PAGE = 14;

  /** One table: its cells by row label and column heading. */
  private record Section(
      Quantity.Across across, Map<String, Integer> ends, Map<String, Map<String, Cell>> rows) {}

  private final Page page;
  private final Map<String, Section> sections = new LinkedHashMap<>();
  private final boolean namesScenario;

  private TopicPages(String name, boolean namesScenario) {
    page = new Page(name, Page.Kind.TABULAR);
    this.namesScenario = namesScenario;
  }

  /** The summary comes first. The other topics have a sheet for each scenario. */
  public static List<Page> of(Results results, Predicate<Quantity> hasOwnLayout) {
    Map<List<String>, TopicPages> pages = new LinkedHashMap<>();
    pages.put(List.of(Results.SUMMARY, ""), new TopicPages(Results.SUMMARY, true));
    for (Column column : results.calculation().columns()) {
      String topic = column.quantity().topic();
      if (!topic.isEmpty() && !hasOwnLayout.test(column.quantity())) {
        String scenario = topic.equals(Results.SUMMARY) ? "" : column.subject().scenario();
        pages
            .computeIfAbsent(
                List.of(topic, scenario),
                key -> new TopicPages(Subject.join(", ", topic, scenario), false))
            .add(column);
      }
    }
    List<Page> laid = new ArrayList<>();
    pages.forEach((key, page) -> laid.add(page.lay(results, key.get(0))));
    return laid;
  }

  private void add(Column column) {
    Quantity quantity = column.quantity();
    Subject subject = namesScenario ? column.subject() : column.subject().scenario("");
    boolean byGroup = quantity.across() == Quantity.Across.GROUP;
    String who = (byGroup ? subject.group("") : subject).who();
    String heading = byGroup ? subject.group() : subject.when();
    boolean single = column.labels().equals(Column.SINGLE);
    String title;
    String label = "";
    if (!single) {
      title = Subject.join(": ", quantity.heading(), who);
    } else if (quantity.section().isEmpty()) {
      title = quantity.heading();
      label = who.isEmpty() ? Tables.ALL : who;
    } else {
      title = quantity.section();
      label = Subject.join(", ", quantity.heading(), who);
    }
    Section section =
        sections.computeIfAbsent(
            title,
            absent -> new Section(quantity.across(), new LinkedHashMap<>(), new LinkedHashMap<>()));
    heading = heading.isEmpty() ? "Value" : heading;
    section.ends().put(heading, byGroup ? 0 : subject.to());
    for (Cell cell : column.cells()) {
      section
          .rows()
          .computeIfAbsent(single ? label : cell.label(), absent -> new HashMap<>())
          .put(heading, cell);
    }
  }

  private Page lay(Results results, String topic) {
    boolean summary = topic.equals(Results.SUMMARY);
    Tabular.line(
        page,
        0,
        Style.TITLE,
        summary ? Subject.capitalize(results.projection().title()) : page.name());
    Tabular.line(page, 1, Style.REMARK, results.commentary().remark(topic));
    List<Chart> charts =
        results.commentary().charts().stream()
            .filter(chart -> chart.topic().equals(topic))
            .toList();
    List<Integer> years =
        sections.values().stream()
            .filter(section -> section.across() == Quantity.Across.TIME)
            .flatMap(section -> section.ends().values().stream())
            .distinct()
            .sorted()
            .toList();
    int row = summary ? 3 + chartRows(charts) : 3;
    boolean ruler =
        !summary
            && sections.size() > 1
            && sections.values().stream().mapToInt(s -> s.rows().size()).sum() > 30
            && years.size() > 1;
    if (ruler) {
      Map<String, Integer> headings = new LinkedHashMap<>();
      years.forEach(
          year -> headings.put(year == 0 ? "Value" : year.toString(), headings.size() + 1));
      Tabular.header(page, 2, "Year, or end of period", headings, Style.HEADING);
      row++;
    }
    for (Map.Entry<String, Section> section : sections.entrySet()) {
      row = laySection(section.getKey(), section.getValue(), years, row) + 1;
    }
    frame(charts, summary ? 3 : row);
    page.view(
        new Page.View(
            ruler ? 3 : 0,
            summary ? 0 : 1,
            Math.max(1, (years.size() + COLUMNS_ON_A_PAGE - 1) / COLUMNS_ON_A_PAGE),
            false));
    return page;
  }

  private int laySection(String title, Section section, List<Integer> years, int top) {
    Map<String, Integer> columns = new LinkedHashMap<>();
    boolean aligned = section.across() == Quantity.Across.TIME;
    List<Map.Entry<String, Integer>> ends = new ArrayList<>(section.ends().entrySet());
    ends.sort(Map.Entry.comparingByValue());
    for (Map.Entry<String, Integer> end : ends) {
      columns.put(end.getKey(), 1 + (aligned ? years.indexOf(end.getValue()) : columns.size()));
    }
    Tabular.header(page, top, title, columns, Style.HEADING);
    for (int column = 1; column < Collections.max(columns.values()); column++) {
      if (!columns.containsValue(column)) {
        page.add(top, column, Style.HEADING, "");
      }
    }
    int row = top + 1;
    List<Map.Entry<String, Map<String, Cell>>> lines = new ArrayList<>(section.rows().entrySet());
    lines.sort(
        Comparator.comparingInt(line -> rank(line.getValue().values().iterator().next().label())));
    for (Map.Entry<String, Map<String, Cell>> line : lines) {
      String label = line.getKey();
      Tabular.label(
          page, row, title, label, Column.TOTAL.contains(label) ? Style.TOTAL_LABEL : Style.LABEL);
      String name = Tabular.row(title, label);
      for (Map.Entry<String, Cell> cell : line.getValue().entrySet()) {
        page.show(
            row,
            requireNonNull(columns.get(cell.getKey())),
            new Place(name, cell.getKey()),
            Style.of(cell.getValue()),
            cell.getValue());
      }
      row++;
    }
    return row;
  }

  /** Ages go in order, whichever was computed first, with births before them and a total after. */
  private static int rank(String label) {
    int digits = (int) label.chars().takeWhile(Character::isDigit).count();
    return digits > 0
        ? Integer.parseInt(label.substring(0, digits))
        : Column.TOTAL.contains(label) ? Integer.MAX_VALUE : -1;
  }

  private static int chartRows(List<Chart> charts) {
    return (charts.size() + 1) / 2 * (CHART_ROWS + 1);
  }

  /** Two charts abreast. */
  private void frame(List<Chart> charts, int top) {
    int middle = columnsSpanning(0);
    int end = columnsSpanning(middle);
    for (int i = 0; i < charts.size(); i++) {
      int row = top + i / 2 * (CHART_ROWS + 1);
      page.add(
          new Page.ChartFrame(
              charts.get(i),
              new Grid.Merge(
                  row,
                  row + CHART_ROWS - 1,
                  i % 2 == 0 ? 0 : middle,
                  (i % 2 == 0 ? middle : end) - 1)));
    }
  }

  private int columnsSpanning(int first) {
    int column = first;
    for (int width = 0; width < CHART_CHARACTERS - 6; column++) {
      width += page.widths().getOrDefault(column, 9);
    }
    return column;
  }
}
