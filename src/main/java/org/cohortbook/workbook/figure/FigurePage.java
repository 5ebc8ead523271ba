package org.cohortbook.workbook.figure;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.Results;
import org.cohortbook.model.fiveyear.FiveYear;
import org.cohortbook.projection.GroupState;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Tables;
import org.cohortbook.workbook.figure.Figure.Part;
import org.cohortbook.workbook.layout.GroupSheet;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.Place;
import org.cohortbook.workbook.layout.Style;

/** Lays one group out as Figure 4 of the memorandum does. */
final class FigurePage {
  private static final int WIDTH = 11;
  private static final Map<Quantity, Part> PARTS =
      Map.ofEntries(
          Map.entry(FiveYear.POPULATION, Part.POPULATION),
          Map.entry(FiveYear.WOMEN, Part.POPULATION),
          Map.entry(FiveYear.SURVIVAL, Part.RATE),
          Map.entry(FiveYear.BIRTH_RATE, Part.RATE),
          Map.entry(FiveYear.CLOSED_ESTIMATED, Part.CLOSED_ESTIMATED),
          Map.entry(FiveYear.ESTIMATED_BIRTHS, Part.CLOSED_ESTIMATED),
          Map.entry(FiveYear.BIRTHS, Part.CLOSED_ESTIMATED),
          Map.entry(FiveYear.BIRTHS_RATIO, Part.CLOSED_ESTIMATED),
          Map.entry(FiveYear.ESTIMATED_DEATHS, Part.ESTIMATED_DEATHS),
          Map.entry(FiveYear.POOLED_ESTIMATE, Part.ESTIMATED_DEATHS),
          Map.entry(FiveYear.POOLED_BIRTHS, Part.ESTIMATED_DEATHS),
          Map.entry(FiveYear.POOLED_RATIO, Part.ESTIMATED_DEATHS),
          Map.entry(FiveYear.BIRTHS_FACTOR, Part.ESTIMATED_DEATHS),
          Map.entry(FiveYear.ADJUSTED_DEATHS, Part.ADJUSTED_DEATHS),
          Map.entry(FiveYear.DEATHS_FACTOR, Part.ADJUSTED_DEATHS),
          Map.entry(FiveYear.CLOSED_REVISED, Part.CLOSED_REVISED),
          Map.entry(FiveYear.NET_MIGRATION, Part.MIGRATION),
          Map.entry(FiveYear.INITIAL_MIGRATION, Part.MIGRATION),
          Map.entry(FiveYear.LABOR_MIGRATION, Part.LABOR),
          Map.entry(FiveYear.FINAL_MIGRATION, Part.FINAL));

  private final Page page;
  private final Timeline timeline;
  private final Map<String, Integer> rows = new HashMap<>();
  private final Map<String, Integer> columns = new HashMap<>();

  private FigurePage(String group, Timeline timeline) {
    page = new Page(group, Page.Kind.FIGURE);
    this.timeline = timeline;
  }

  /** A page for each area and group of a five-year run; none for other models. */
  static List<Page> of(Results results) {
    Map<GroupSheet, List<Column>> sheets = new LinkedHashMap<>();
    for (Column column : results.calculation().columns()) {
      if (column.quantity().topic().equals(FiveYear.FIGURE)) {
        sheets
            .computeIfAbsent(
                new GroupSheet(column.subject().area(), requireNonNull(column.subject().group())),
                absent -> new ArrayList<>())
            .add(column);
      }
    }
    List<Page> pages = new ArrayList<>();
    for (Trajectory area :
        sheets.isEmpty() ? List.<Trajectory>of() : results.projection().trajectories()) {
      for (GroupState group : area.states().get(0)) {
        GroupSheet sheet = new GroupSheet(results.isRegion() ? area.area() : null, group.group());
        List<Column> ofGroup = sheets.get(sheet);
        if (ofGroup != null) {
          String name =
              results.isRegion() ? area.area() : results.settings().get(Setting.AREA).text();
          pages.add(
              new FigurePage(sheet.page(), fromLastCount(area.timeline(), ofGroup))
                  .fill(
                      new GroupSheet(name.equals(Tables.ALL) ? null : name, group.group()).title(),
                      ofGroup));
        }
      }
    }
    return pages;
  }

  /**
   * A town's figures may be older than its region's. Its forecast section then starts at its own
   * last count.
   */
  private static Timeline fromLastCount(Timeline years, List<Column> ofGroup) {
    int base =
        ofGroup.stream()
            .filter(FiveYear::isCensus)
            .mapToInt(column -> column.subject().year())
            .max()
            .orElseThrow();
    return new Timeline(years.first(), base, years.last(), years.step());
  }

  private Page fill(String title, List<Column> ofGroup) {
    page.add(0, 1, Style.TITLE, title);
    page.add(
        1,
        1,
        Style.REMARK,
        "Shaded cells are inputs. In the headings, e is estimated, r is revised and + is"
            + " labor-induced.");
    labelRows();
    Set<Integer> censuses = new HashSet<>();
    ofGroup.stream()
        .filter(FiveYear::isCensus)
        .forEach(column -> censuses.add(column.subject().year()));
    boolean meanWomen = ofGroup.stream().anyMatch(FiveYear::isMeanWomen);
    for (int year : timeline.years()) {
      headBlock(year, sourceHeading(year, censuses), meanWomen);
    }
    ofGroup.forEach(this::place);
    page.widen(0, 19);
    page.view(new Page.View(7, 1, 0, false));
    return page;
  }

  private void labelRows() {
    rows.put(Figure.SECTIONS, 3);
    for (Sex sex : Sex.BOTH) {
      int top = sex == Sex.MALE ? 5 : 30;
      labelSection(sex.toString(), top, sex.name(), FiveYear.LEAVING);
    }
    label(Figure.BOTH_SEXES, 55, Style.TOTAL_LABEL, "Both sexes");
    label(Figure.DEATHS_FACTOR, 57, Style.LABEL, "Deaths factor");
    page.add(59, 0, Style.SECTION, "Births");
    labelSection(Figure.MOTHERS, 61, "FEMALE", FiveYear.MOTHERS);
    label(Figure.ACTUAL, 75, Style.LABEL, "Actual or forecast");
    label(Figure.RATIO, 76, Style.LABEL, "Adj factor");
  }

  private void labelSection(String section, int top, String title, List<Age> ages) {
    label(Figure.row(section, Figure.HEADING), top, Style.HEADING_LEFT, title);
    label(Figure.row(section, Figure.SUBHEADING), top + 1, Style.HEADING_LEFT, "POPULATION");
    int row = top + 3;
    for (Age age : ages) {
      String text =
          age.from() < 0
              ? "Births"
              : age.from() == 0
                  ? "Under 5"
                  : age.isOpen() ? "85 & Over" : age.from() + " - " + age.to();
      label(Figure.row(section, age), row++, Style.LABEL, text);
    }
    label(Figure.row(section, Figure.TOTAL), row + 1, Style.TOTAL_LABEL, "Total");
  }

  private void label(String name, int row, Style style, String text) {
    rows.put(name, row);
    page.add(row, 0, Place.ofLabel(name), style, Content.of(text));
  }

  /**
   * The heading that says where a year's population comes from. A figure for a year that ends in 0
   * is a census, but if other years are given too it may be an estimate, and is called GIVEN.
   */
  private String sourceHeading(int year, Set<Integer> given) {
    if (!given.contains(year)) {
      return year >= timeline.base() ? "OPEN" : "MIDPOINT";
    }
    return year % 10 != 0
        ? "ESTIMATE"
        : given.stream().allMatch(each -> each % 10 == 0) ? "CENSUS" : "GIVEN";
  }

  private void headBlock(int year, String kind, boolean meanWomen) {
    int end = year + FiveYear.STEP;
    String period = year + "-" + Integer.toString(end).substring(2);
    boolean forecast = year >= timeline.base();

    String start = kind.equals("MIDPOINT") ? year + "e" : Integer.toString(year);
    List<List<String>> headings =
        List.of(
            List.of(start, kind),
            List.of("SURV", "RATE"),
            List.of(end + "e", "CLOSED"),
            List.of("EST", "DEATHS"),
            List.of("ADJ", "DEATHS"),
            List.of(end + "r", "CLOSED"),
            List.of(forecast ? period + "e" : period, "NET MIGR"),
            List.of("+" + period, "NET MIGR"),
            List.of(period + "r", "NET MIGR"));
    List<List<String>> births =
        List.of(
            meanWomen ? List.of(period, "MEAN") : headings.get(0),
            List.of("BIRTH", "RATE"),
            List.of(period, "BIRTHS"));
    int first = columns.size() + 1;
    List<Part> parts = year == timeline.last() ? List.of(Part.POPULATION) : Part.of(forecast);
    for (int i = 0; i < parts.size(); i++) {
      String name = parts.get(i).in(year);
      columns.put(name, first + i);
      page.widen(first + i, WIDTH);
      for (Sex sex : Sex.BOTH) {
        head(sex.toString(), name, headings.get(i));
      }
      if (i < births.size() && year < timeline.last()) {
        head(Figure.MOTHERS, name, births.get(i));
      }
    }
    if (year == timeline.first() || year == timeline.base()) {
      text(
          Figure.SECTIONS,
          Part.POPULATION.in(year),
          Style.SECTION,
          forecast ? "Forecast Section" : "Historical Section");
    }
    if (year > timeline.first() && year < timeline.last() && (year - timeline.first()) % 10 == 0) {
      page.breakAfter(first - 1);
    }
  }

  private void head(String section, String column, List<String> lines) {
    text(Figure.row(section, Figure.HEADING), column, Style.HEADING, lines.get(0));
    text(Figure.row(section, Figure.SUBHEADING), column, Style.HEADING, lines.get(1));
  }

  private void text(String row, String column, Style style, String text) {
    Content content = text.matches("\\d+") ? Content.of(Integer.parseInt(text)) : Content.of(text);
    page.add(
        requireNonNull(rows.get(row)),
        requireNonNull(columns.get(column)),
        new Place(row, column),
        style,
        content);
  }

  private void place(Column column) {
    Quantity quantity = column.quantity();
    Subject subject = column.subject();
    // A figure that spans several periods stands in the last of them.
    Time time = requireNonNull(subject.time());
    int year = time.isYear() ? time.to() : time.to() - FiveYear.STEP;
    boolean bornBySex = quantity.equals(FiveYear.BIRTHS) && subject.sex() != null;
    String name = (bornBySex ? Part.POPULATION : requireNonNull(PARTS.get(quantity))).in(year);
    int across = requireNonNull(columns.get(name));
    int top = requireNonNull(rows.get(rowOf(column.cell(0))));
    for (Cell cell : column.cells()) {
      String row = rowOf(cell);
      page.show(requireNonNull(rows.get(row)), across, new Place(row, name), Style.of(cell), cell);
    }
    FiveYear.inputField(column)
        .ifPresent(
            field ->
                page.add(
                    new Page.Validation(
                        new Grid.Merge(top, top + column.size() - 1, across, across),
                        field,
                        List.of())));
    if (quantity.equals(FiveYear.POOLED_ESTIMATE)) {
      text(
          Figure.row(Figure.MOTHERS, FiveYear.MOTHERS.get(FiveYear.MOTHERS.size() - 1)),
          name,
          Style.HEADING,
          time.years() + " YR:");
    }
  }

  private static String rowOf(Cell cell) {
    Quantity quantity = cell.column().quantity();
    Sex sex = cell.column().subject().sex();
    if (sex != null) {
      return Figure.row(
          sex.toString(), quantity.equals(FiveYear.BIRTHS) ? Age.BIRTHS : cell.label());
    }
    if (quantity.equals(FiveYear.WOMEN)
        || quantity.equals(FiveYear.BIRTH_RATE)
        || quantity.equals(FiveYear.ESTIMATED_BIRTHS)) {
      return Figure.row(Figure.MOTHERS, cell.label());
    }
    if (quantity.equals(FiveYear.POOLED_ESTIMATE)) {
      return Figure.row(Figure.MOTHERS, Figure.TOTAL);
    }
    if (quantity.equals(FiveYear.BIRTHS) || quantity.equals(FiveYear.POOLED_BIRTHS)) {
      return Figure.ACTUAL;
    }
    if (quantity.equals(FiveYear.DEATHS_FACTOR)) {
      return Figure.DEATHS_FACTOR;
    }
    return quantity.unit().isPersons() ? Figure.BOTH_SEXES : Figure.RATIO;
  }
}
