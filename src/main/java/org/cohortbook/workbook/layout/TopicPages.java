package org.cohortbook.workbook.layout;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.derived.RoundYearTables;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.Chart;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.DropDown;
import org.cohortbook.model.Results;
import org.cohortbook.model.Sentence;
import org.cohortbook.model.Topics;
import org.cohortbook.parallel.Cores;
import org.cohortbook.table.Tables;
import org.jspecify.annotations.Nullable;

/**
 * Lays out the topics that have no layout of their own: a sheet for each, with a table for each
 * quantity.
 */
public final class TopicPages {
  private static final int CHART_ROWS = 19;
  private static final int FRONT_CHART_ROWS = 21;
  private static final int FRONT_COLUMNS = 7;
  private static final int CHART_CHARACTERS = 84;
  private static final int COLUMNS_ON_A_PAGE = 14;
  private static final int ROWS_ON_A_PAGE = 110;
  private static final Set<Topic> ALL_SCENARIOS =
      Set.of(
          Topics.SUMMARY,
          Topics.SIDE_BY_SIDE,
          Topics.TOTALS,
          Topics.CHART_DATA,
          Topics.MODEL_YEARS);
  private static final Set<Topic> FRONT_ONLY = Set.of(Topics.SUMMARY, Topics.CHART_DATA);

  /**
   * One table.
   *
   * @param endYears by column heading, the year or the end of the period; 0 where there is none
   * @param rows its cells by row label and column heading
   */
  private record Section(
      Quantity.Across across, Map<String, Integer> endYears, Map<String, Map<String, Cell>> rows) {}

  private final Page page;
  private final List<Column> columns = new ArrayList<>();
  private final Map<String, Section> sections = new LinkedHashMap<>();
  private final boolean namesScenario;

  private TopicPages(Topic topic, @Nullable String scenario, boolean namesScenario) {
    page = new Page(Subject.join(", ", topic.name(), scenario), Page.Kind.TABULAR, topic);
    this.namesScenario = namesScenario;
  }

  /**
   * The summary comes first, then the other results, the model's own topics, and the workings. Most
   * have a sheet for each scenario.
   *
   * @param firstSummary whether the summary keeps the layout of version 1.0.0, with the totals on
   *     it
   */
  public static List<Page> of(
      Results results, Predicate<Quantity> hasOwnLayout, boolean firstSummary) {
    record Sheet(Topic topic, @Nullable String scenario) {}
    Map<Sheet, TopicPages> pages = new LinkedHashMap<>();
    Topic front = firstSummary ? Topics.TOTALS : Topics.SUMMARY;
    pages.put(new Sheet(front, null), new TopicPages(Topics.SUMMARY, null, true));
    Predicate<Column> isReplaced = RoundYearTables.replaced(results);
    for (Column column : byArea(results)) {
      Topic topic = isReplaced.test(column) ? Topics.MODEL_YEARS : column.quantity().topic();
      if (!topic.equals(Topic.NONE)
          && !hasOwnLayout.test(column.quantity())
          && !(firstSummary && FRONT_ONLY.contains(topic))) {
        boolean together = ALL_SCENARIOS.contains(topic);
        String scenario = together ? null : column.subject().scenario();
        pages
            .computeIfAbsent(
                new Sheet(topic, scenario), absent -> new TopicPages(topic, scenario, together))
            .columns
            .add(column);
      }
    }
    return Cores.map(
        pages.entrySet().stream()
            .sorted(
                Comparator.comparingInt(
                    page ->
                        page.getKey().topic().equals(front) ? -1 : order(page.getKey().topic())))
            .toList(),
        page ->
            page.getValue()
                .lay(results, page.getKey().topic(), page.getKey().topic().equals(front)));
  }

  /** The columns of a region are stacked: first those of the whole, and then area by area. */
  private static List<Column> byArea(Results results) {
    if (!results.isRegion()) {
      return results.calculation().columns();
    }
    Map<String, Integer> ranks = new HashMap<>();
    results.areas().forEach(area -> ranks.put(area.area(), ranks.size()));
    return results.calculation().columns().stream()
        .sorted(
            Comparator.comparingInt(
                column ->
                    column.subject().area() == null
                            || column.quantity().topic().equals(Topics.SIDE_BY_SIDE)
                        ? -1
                        : ranks.getOrDefault(column.subject().area(), -1)))
        .toList();
  }

  /** Whether the page is among those that a reader looks for first. */
  public static boolean isResult(Page page) {
    return Topics.RESULTS.contains(page.topic());
  }

  private static int order(Topic topic) {
    return Topics.RESULTS.contains(topic)
        ? Topics.RESULTS.indexOf(topic)
        : Topics.RESULTS.size() + 1 + Topics.WORKINGS.indexOf(topic);
  }

  private void add(Column column) {
    Quantity quantity = column.quantity();
    Subject subject = namesScenario ? column.subject() : column.subject().scenario(null);
    Quantity.Across across = quantity.across();
    boolean byGroup = across == Quantity.Across.GROUP;
    String who =
        (byGroup
                ? subject.group(null)
                : across == Quantity.Across.SCENARIO ? subject.scenario(null) : subject)
            .who();
    String heading =
        switch (across) {
          case GROUP -> Objects.toString(subject.group(), "");
          case SCENARIO -> Subject.join(", ", subject.when(), subject.scenario());
          case QUANTITY -> Subject.join(", ", quantity.heading(), who);
          case TIME, OWN_TIME -> subject.when();
        };
    boolean single = column.labels().equals(Column.SINGLE);
    String title;
    String label = "";
    if (across == Quantity.Across.QUANTITY) {
      title = quantity.section();
    } else if (!single) {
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
    section.endYears().put(heading, byGroup || subject.time() == null ? 0 : subject.year());
    for (Cell cell : column.cells()) {
      section
          .rows()
          .computeIfAbsent(single ? label : cell.label(), absent -> new HashMap<>())
          .put(heading, cell);
    }
  }

  private Page lay(Results results, Topic topic, boolean summary) {
    columns.forEach(this::add);
    Commentary commentary = results.commentary();
    Optional<Sentence> answer =
        topic.equals(Topics.SUMMARY) ? commentary.answer() : Optional.empty();
    String remark = commentary.remark(summary ? Topics.SUMMARY : topic);
    Tabular.line(
        page,
        0,
        Style.TITLE,
        summary ? Subject.capitalize(results.projection().title()) : page.name());
    List<Chart> charts =
        commentary.charts().stream()
            .filter(
                chart -> chart.topic().equals(topic) && (summary || !topic.equals(Topics.TOTALS)))
            .toList();
    if (answer.isPresent()) {
      return layFront(answer.get(), remark, charts, commentary);
    }
    Tabular.line(page, 1, Style.REMARK, remark);
    commentary
        .dropDown(DropDown.Kind.SCENARIO)
        .filter(any -> summary)
        .ifPresent(choice -> Tabular.dropDown(page, 2, choice));
    boolean chartsLead =
        summary
            || Set.of(Topics.SIDE_BY_SIDE, Topics.WHY_IT_MOVED, Topics.TRACK_RECORD)
                .contains(topic);
    List<Integer> years =
        sections.values().stream()
            .filter(section -> section.across() == Quantity.Across.TIME)
            .flatMap(section -> section.endYears().values().stream())
            .distinct()
            .sorted()
            .toList();
    int row = chartsLead ? 3 + chartRows(charts) : 3;
    boolean hasYearRow =
        !summary
            && !isResult(page)
            && sections.size() > 1
            && sections.values().stream().mapToInt(s -> s.rows().size()).sum() > 30
            && years.size() > 1;
    if (hasYearRow) {
      Map<String, Integer> headings = new LinkedHashMap<>();
      years.forEach(
          year -> headings.put(year == 0 ? "Value" : year.toString(), headings.size() + 1));
      Tabular.header(page, 2, "Year, or end of period", headings, Style.HEADING);
      row++;
    }
    for (String title :
        Stream.concat(
                Topics.LEADING_TABLES.stream()
                    .filter(table -> sections.containsKey(table) && !chartsLead),
                sections.keySet().stream())
            .distinct()
            .toList()) {
      row = laySection(title, requireNonNull(sections.get(title)), years, row) + 1;
    }
    frame(charts, chartsLead ? 3 : row, 2, CHART_CHARACTERS, CHART_ROWS);
    int frozen = hasYearRow ? 3 : !chartsLead && sections.size() == 1 ? 4 : 0;
    // Two charts abreast need a wider page.
    int across = summary ? COLUMNS_ON_A_PAGE + 4 : COLUMNS_ON_A_PAGE;
    page.view(
        new Page.View(
            frozen, summary ? 0 : 1, Math.max(1, (years.size() + across - 1) / across), false));
    return page;
  }

  /**
   * The answer and the first table stand above the charts. Their height never changes, so the
   * charts can stay where they are.
   */
  private Page layFront(Sentence answer, String remark, List<Chart> charts, Commentary commentary) {
    page.show(1, 0, Tabular.ANSWER, Style.of(Style.Role.ANSWER), answer);
    Tabular.line(page, 3, Style.REMARK, remark);
    commentary
        .dropDown(DropDown.Kind.SCENARIO)
        .ifPresent(choice -> Tabular.dropDown(page, 4, choice));
    int row = 5;
    int top = 0;
    for (Map.Entry<String, Section> section : sections.entrySet()) {
      if (section.getKey().equals(Topics.ONE_AREA)) {
        Tabular.dropDown(page, row++, commentary.dropDown(DropDown.Kind.AREA).orElseThrow());
      }
      row = laySection(section.getKey(), section.getValue(), List.of(), row) + 1;
      if (top == 0) {
        top = row;
        row += FRONT_CHART_ROWS + 1;
      }
    }

    IntStream.rangeClosed(1, FRONT_COLUMNS).forEach(column -> page.widen(column, 13));
    int width = page.widths().values().stream().mapToInt(Integer::intValue).sum();
    frame(charts, top, charts.size(), Math.max(width / charts.size(), 60), FRONT_CHART_ROWS);
    page.view(new Page.View(0, 0, 1, false, row <= ROWS_ON_A_PAGE));
    return page;
  }

  private int laySection(String title, Section section, List<Integer> years, int top) {
    Map<String, Integer> headings = new LinkedHashMap<>();
    boolean aligned = section.across() == Quantity.Across.TIME;
    List<Map.Entry<String, Integer>> endYears = new ArrayList<>(section.endYears().entrySet());
    endYears.sort(Map.Entry.comparingByValue());
    for (Map.Entry<String, Integer> end : endYears) {
      headings.put(end.getKey(), 1 + (aligned ? years.indexOf(end.getValue()) : headings.size()));
    }
    if (Set.copyOf(headings.values()).size() < headings.size()) {
      throw new IllegalStateException("the table " + title + " mixes years and periods");
    }
    Tabular.header(page, top, title, headings, Style.HEADING);
    for (int column = 1; column < Collections.max(headings.values()); column++) {
      if (!headings.containsValue(column)) {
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
            requireNonNull(headings.get(cell.getKey())),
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
    int digits = (int) label.chars().limit(4).takeWhile(Character::isDigit).count();
    return digits > 0
        ? Integer.parseInt(label.substring(0, digits))
        : Column.TOTAL.contains(label) ? Integer.MAX_VALUE : -1;
  }

  private static int chartRows(List<Chart> charts) {
    return (charts.size() + 1) / 2 * (CHART_ROWS + 1);
  }

  /** Places the charts in rows of {@code abreast}, each about {@code characters} wide. */
  private void frame(List<Chart> charts, int top, int abreast, int characters, int rows) {
    int left = 0;
    for (int i = 0; i < charts.size(); i++) {
      left = i % abreast == 0 ? 0 : left;
      int right = columnsSpanning(left, characters);
      int row = top + i / abreast * (rows + 1);
      page.add(
          new Page.ChartFrame(charts.get(i), new Grid.Merge(row, row + rows - 1, left, right - 1)));
      left = right;
    }
  }

  private int columnsSpanning(int first, int characters) {
    int column = first;
    for (int width = 0; width < characters - 6; column++) {
      width += page.widths().getOrDefault(column, 9);
    }
    return column;
  }
}
