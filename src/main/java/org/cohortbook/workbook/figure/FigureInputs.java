package org.cohortbook.workbook.figure;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.fiveyear.FiveYear;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.Numbers;
import org.cohortbook.table.read.TablesBuilder;
import org.cohortbook.workbook.figure.Figure.Part;
import org.cohortbook.workbook.layout.GroupSheet;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.Survey;
import org.jspecify.annotations.Nullable;

/** Reads the inputs of one group's sheet as rows of the input tables. */
final class FigureInputs {
  private static final Pattern SPAN = Pattern.compile("(?i)(\\d{1,3}) ?YRS?:?");

  private final FigureSheet sheet;
  private final Survey survey;
  private final Book book;
  private final TablesBuilder builder;
  private final Timeline timeline;
  private final Key group;

  /** The area of a region's sheet; null if the workbook has one area. */
  private final @Nullable String area;

  private final Map<TableKind, List<Row>> rows = new LinkedHashMap<>();
  private final Map<TableKind, Map<Key, Origin>> vacancies = new LinkedHashMap<>();

  /** {@code book} has the current values of the user's formulas. */
  FigureInputs(FigureSheet sheet, Survey survey, Book book, TablesBuilder builder) {
    this.sheet = sheet;
    this.survey = survey;
    this.book = book;
    this.builder = builder;
    timeline = sheet.timeline();

    GroupSheet whose = whose(sheet.grid());
    group = Key.of(null, whose.group(), null);
    area =
        whose.area() != null
            ? whose.area()
            : joinsRegion()
                ? GroupSheet.areaInTitle(sheet.grid(), whose.group()).orElse(null)
                : null;
  }

  /**
   * Whether the user has turned a workbook of one area into a region, by adding areas to the table
   * population and clearing the setting area.
   */
  private boolean joinsRegion() {
    return given(Setting.AREA).isEmpty() && !builder.get(TableKind.POPULATION).areas().isEmpty();
  }

  /** Fills in the years that the settings leave open from the sheet's headings, and notes which. */
  void assumeYears() {
    Map<Setting, Integer> years = new LinkedHashMap<>();
    if (survey.about().isEmpty()) {
      years.put(Setting.FIRST_YEAR, timeline.first());
      years.put(Setting.BASE_YEAR, timeline.base());
    }
    years.put(Setting.LAST_YEAR, timeline.last());
    factorPeriod()
        .filter(period -> survey.about().isEmpty())
        .ifPresent(
            period -> {
              span(period)
                  .ifPresent(span -> years.put(Setting.CALIBRATION_FROM, period.to() - span));
              years.put(Setting.CALIBRATION_TO, period.to());
            });
    List<String> assumed = new ArrayList<>();
    years.forEach(
        (setting, year) -> {
          if (builder.assume(setting, Datum.of(year, sheet.grid().origin()))) {
            assumed.add(setting + " " + year);
          }
        });
    if (!assumed.isEmpty()) {
      builder
          .problems()
          .note(sheet.grid().origin(), "assumed from the headings: " + String.join(", ", assumed));
    }
  }

  /**
   * The period under which the sheet shows its deaths factor: the last of the calibration periods.
   */
  private Optional<Time> factorPeriod() {
    return timeline.periods().stream()
        .filter(
            period -> book.get(cell(Figure.DEATHS_FACTOR, Part.ADJUSTED_DEATHS, period)).isNumber())
        .findFirst();
  }

  /** The years in a remark such as "15 YR:" beside the factor. */
  private Optional<Integer> span(Time period) {
    return Stream.of(Part.ESTIMATED_DEATHS, Part.CLOSED_ESTIMATED, Part.RATE)
        .map(part -> SPAN.matcher(book.get(cell(Figure.DEATHS_FACTOR, part, period)).text()))
        .filter(Matcher::matches)
        .map(match -> Integer.parseInt(match.group(1)))
        .findFirst();
  }

  void read() {
    boolean hasPopulationSheet = survey.hasSheet(TableKind.POPULATION);
    for (Time period : timeline.periods()) {
      int year = period.from();
      for (Sex sex : Sex.BOTH) {
        Key key = group.with(Dimension.SEX, sex);
        if (sheet.isCensus(year)) {
          column(
              TableKind.POPULATION,
              key.in(year),
              sex,
              FiveYear.AGES,
              Part.POPULATION.in(year),
              !hasPopulationSheet);
        }
        column(
            TableKind.SURVIVAL, key.at(period), sex, FiveYear.LEAVING, Part.RATE.in(year), false);
        if (timeline.isForecast(period)) {
          column(
              TableKind.LABOR_MIGRATION,
              key.at(period),
              sex,
              FiveYear.AGES,
              Part.LABOR.in(year),
              false);
        }
      }
      column(
          TableKind.FERTILITY,
          group.at(period),
          Figure.MOTHERS,
          FiveYear.MOTHERS,
          Part.RATE.in(year),
          false);
      events(period);
    }
    timeline.years().stream()
        .filter(this::isNewCensus)
        .forEach(
            year ->
                Sex.BOTH.forEach(
                    sex ->
                        column(
                            TableKind.POPULATION,
                            group.with(Dimension.SEX, sex).in(year),
                            sex,
                            FiveYear.AGES,
                            Part.POPULATION.in(year),
                            true)));
    for (TableKind kind : TableKind.standard()) {
      if (rows.containsKey(kind) || vacancies.containsKey(kind)) {
        builder.add(
            new Table(
                kind,
                sheet.grid().origin(),
                rows.getOrDefault(kind, List.of()),
                vacancies.getOrDefault(kind, Map.of())));
      }
    }
  }

  /** What is typed over one of our formulas is an override, unless {@code alwaysInput}. */
  private void column(
      TableKind kind, Key key, Object section, List<Age> ages, String column, boolean alwaysInput) {
    Numbers numbers = new Numbers(kind.field(), '\0');
    Function<Age, Address> cells = age -> sheet.address(Figure.row(section, age), column);
    ages.forEach(age -> numbers.observe(book.get(cells.apply(age))));
    for (Age age : ages) {
      Datum datum = datum(kind, key.aged(age), cells.apply(age), numbers, alwaysInput);
      if (datum != null) {
        add(kind, key.aged(age), datum);
      }
    }
  }

  private void events(Time period) {
    boolean forecast =
        survey.about().isEmpty()
            && timeline.isForecast(period)
            && factorPeriod().filter(last -> period.from() >= last.to()).isPresent();
    if (forecast) {
      return;
    }
    Datum births = event(Field.BIRTHS, cell(Figure.ACTUAL, Part.CLOSED_ESTIMATED, period), period);
    Datum deaths =
        event(Field.DEATHS, cell(Figure.BOTH_SEXES, Part.ADJUSTED_DEATHS, period), period);
    if (births != null || deaths != null) {
      add(TableKind.VITAL_EVENTS, group.at(period), births, deaths);
    }
  }

  /**
   * Whether the cell shows a figure from the table's sheet. A number typed over that is an
   * override.
   */
  private boolean isInTable(Field field, Time period) {
    return builder.get(TableKind.VITAL_EVENTS).rows().stream()
        .filter(row -> row.find(field) != null && period.equals(row.key().time()))
        .filter(
            row ->
                area == null
                    || Spelling.fold(area).equals(Spelling.fold(row.key().text(Dimension.AREA))))
        .map(row -> row.key().text(Dimension.GROUP))
        .anyMatch(
            name ->
                name.isEmpty()
                    ? survey.groupSheets().stream()
                            .filter(
                                other ->
                                    Objects.equals(whose(other).area(), whose(sheet.grid()).area()))
                            .count()
                        == 1
                    : Spelling.fold(name).equals(Spelling.fold(group.text(Dimension.GROUP))));
  }

  /**
   * Whether the user has typed a count over this year's forecast, and moved base_year to this year
   * or past it.
   */
  private boolean isNewCensus(int year) {
    double base = given(Setting.BASE_YEAR).map(Datum::value).orElse(0.0);
    Stream<Address> cells =
        Sex.BOTH.stream()
            .flatMap(
                sex ->
                    FiveYear.AGES.stream()
                        .map(age -> sheet.address(Figure.row(sex, age), Part.POPULATION.in(year))));
    Predicate<Address> isTyped = cell -> !survey.isOurs(cell) && !book.get(cell).isBlank();
    return year > timeline.base()
        && year <= base
        && ((year == base && builder.get(TableKind.AREAS).isEmpty())
            ? cells.anyMatch(isTyped)
            : cells.allMatch(isTyped));
  }

  private GroupSheet whose(Grid grid) {
    return GroupSheet.of(survey.pageOn(grid.name()));
  }

  private Optional<Datum> given(Setting setting) {
    return Settings.given(builder.get(TableKind.SETTINGS), setting);
  }

  private Address cell(String row, Part part, Time period) {
    return sheet.address(row, part.in(period.from()));
  }

  private @Nullable Datum event(Field field, Address cell, Time period) {
    String formula = book.get(cell).formula();
    boolean derived =
        formula != null
            && FormulaText.ranges(formula, cell.sheet()).stream()
                .anyMatch(
                    range ->
                        range.first().sheet().equals(cell.sheet())
                            && survey.isLaidOut(range.first()));
    if (derived && (!survey.isListed(cell.sheet()) || survey.wroteResult(cell))) {
      return null;
    }

    Numbers numbers = new Numbers(field, '\0');
    numbers.observe(book.get(cell));
    Datum datum =
        datum(
            TableKind.VITAL_EVENTS,
            group.at(period).with(Dimension.NAME, field.name()),
            cell,
            numbers,
            !isInTable(field, period));
    if (datum != null && survey.wroteResult(cell)) {
      builder
          .problems()
          .note(
              datum.origin(),
              "read as the reported %s of %s; clear the cell to have them forecast again"
                  .formatted(field.name(), period));
    }
    return datum;
  }

  private @Nullable Datum datum(
      TableKind kind, Key key, Address cell, Numbers numbers, boolean alwaysInput) {
    Content content = book.get(cell);
    if (content.isBlank()) {
      vacancies
          .computeIfAbsent(kind, absent -> new HashMap<>())
          .put(key.with(Dimension.AREA, area), book.origin(cell));
      return null;
    }
    boolean computed = survey.isOurs(cell) || (survey.wroteResult(cell) && !alwaysInput);
    return computed ? null : numbers.read(content, book.origin(cell), builder.problems());
  }

  private void add(TableKind kind, Key key, @Nullable Datum... data) {
    String named = area != null ? area : given(Setting.AREA).map(Datum::text).orElse(null);
    rows.computeIfAbsent(kind, absent -> new ArrayList<>())
        .add(new Row(kind, key.with(Dimension.AREA, named), data));
  }
}
