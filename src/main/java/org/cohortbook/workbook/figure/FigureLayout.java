package org.cohortbook.workbook.figure;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Topic;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.Results;
import org.cohortbook.model.fiveyear.FiveYear;
import org.cohortbook.model.fiveyear.FiveYearModel;
import org.cohortbook.model.fiveyear.FiveYearTimeline;
import org.cohortbook.model.fiveyear.MigrationMethod;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Schema;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.TablesBuilder;
import org.cohortbook.table.read.UsRates;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.Place;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.SheetLayout;
import org.cohortbook.workbook.reconcile.Survey;

/** Figure 4 of the memorandum as the layout of the five-year model. */
public final class FigureLayout implements SheetLayout {
  /** The years of a blank five-year workbook, unless the settings give others. */
  private static final Timeline USUAL_YEARS = new Timeline(2010, 2020, 2050, 5);

  @Override
  public boolean isFor(Schema model) {
    return model instanceof FiveYearModel;
  }

  @Override
  public Topic topic() {
    return FiveYear.FIGURE;
  }

  @Override
  public List<Page> pages(Results results) {
    return FigurePage.of(results);
  }

  @Override
  public Optional<Map<Place, Address>> find(Grid sheet) {
    return FigureSheet.find(sheet).map(FigureSheet::places);
  }

  @Override
  public String headings() {
    return "a row that starts with MALE and has SURV RATE and CLOSED columns";
  }

  @Override
  public void read(Survey survey, Book book, TablesBuilder builder) {
    List<FigureSheet> figures =
        survey.groupSheets().stream().map(sheet -> FigureSheet.find(sheet).orElseThrow()).toList();
    Problems problems = builder.problems();
    figures.forEach(figure -> problems.addAll(figure.problems()));
    if (figures.stream().anyMatch(figure -> figure.problems().hasErrors())) {
      problems.throwIfAny();
    }
    boolean hasPopulationSheet = !builder.get(TableKind.POPULATION).isEmpty();
    if (figures.isEmpty() && !hasPopulationSheet) {
      throw problems.fatal(
          book.origin(),
          "no model is in this workbook; expected a sheet in the Figure 4 layout or a sheet called"
              + " population. A region's workbook only sums up its areas: run theirs, or the"
              + " tables");
    }
    if (!figures.isEmpty() && survey.about().isEmpty()) {
      builder.assume(
          Setting.AREA,
          Datum.of(book.fileName().replaceFirst("(?<=.)\\.\\w+$", ""), Settings.DEFAULT));
      problems.note(
          book.origin(),
          "there is no About sheet, so the area is named after the file, each group after its"
              + " sheet, and settings not given have their defaults (method published,"
              + " male_birth_share 0.51). Computed cells get Cohortbook's formulas");
    }
    for (FigureSheet figure : figures) {
      if (survey.isRegion() && !survey.isListed(figure.grid().name())) {
        throw problems.fatal(
            figure.grid().origin(),
            "it cannot be told which area and group this sheet is for; expected the sheets that the"
                + " last run wrote. To add an area or a group to a region, give it rows on the"
                + " sheet population");
      }
      if (survey.about().isPresent()
          && !survey.isRegion()
          && (!survey.isListed(figure.grid().name()) || survey.isRenamed(figure.grid().name()))) {
        problems.note(
            figure.grid().origin(),
            "this sheet is new or renamed, and is counted as a group of its own");
      }
      FigureInputs inputs = new FigureInputs(figure, survey, book, builder);
      inputs.assumeYears();
      inputs.read();
    }
  }

  @Override
  public boolean takesReport(Cell cell) {
    Quantity quantity = cell.column().quantity();
    return (quantity.equals(FiveYear.BIRTHS) || quantity.equals(FiveYear.ADJUSTED_DEATHS))
        && cell.column().subject().sex() == null;
  }

  @Override
  public List<TableKind> offered() {
    return List.of(TableKind.PAST_TOTALS);
  }

  @Override
  public void standIn(TablesBuilder builder) {
    int base =
        Settings.given(builder.get(TableKind.SETTINGS), Setting.BASE_YEAR)
            .map(year -> (int) year.value())
            .orElse(USUAL_YEARS.base());
    builder.assume(
        MigrationMethod.SETTING.setting(), MigrationMethod.SETTING.datum(MigrationMethod.LONG_RUN));
    builder.assume(Setting.HOUSING_RESPONSE, Datum.of(1, Settings.DEFAULT));
    if (UsRates.hasReferenceFrom(base)) {
      builder.assume(Setting.AGE_ANCHOR, Datum.of(1, Settings.DEFAULT));
    }

    int shift = base - USUAL_YEARS.base();
    builder.assume(Setting.BASE_YEAR, Datum.of(base, Settings.DEFAULT));
    builder.assume(Setting.FIRST_YEAR, Datum.of(USUAL_YEARS.first() + shift, Settings.DEFAULT));
    builder.assume(Setting.LAST_YEAR, Datum.of(USUAL_YEARS.last() + shift, Settings.DEFAULT));
    fill(
        builder,
        FiveYearTimeline.of(
            new Settings(builder.build()), new TreeSet<>(Set.of(base)), builder.problems()));
  }

  /**
   * Adds a census every ten years back from the base year, the events between them, and the
   * national rates.
   */
  private static void fill(TablesBuilder builder, Timeline timeline) {
    Map<TableKind, List<Row>> rows = new LinkedHashMap<>();
    BiConsumer<TableKind, Key> add =
        (kind, key) -> {
          Datum deaths = kind == TableKind.VITAL_EVENTS ? Datum.of(0, STAND_IN) : null;
          Row row = new Row(kind, key, Datum.of(0, STAND_IN), deaths);
          rows.computeIfAbsent(kind, absent -> new ArrayList<>()).add(row);
        };
    for (Time period : timeline.periods()) {
      int year = period.from();
      boolean census =
          year == timeline.first()
              || (year <= timeline.base() && (timeline.base() - year) % 10 == 0);
      for (Sex sex : Sex.BOTH) {
        Key key = Key.of(null, null, sex);

        if (census) {
          FiveYear.AGES.forEach(age -> add.accept(TableKind.POPULATION, key.aged(age).in(year)));
        }
      }

      if (!timeline.isForecast(period)) {
        add.accept(TableKind.VITAL_EVENTS, Key.ANY.at(period));
      }
    }
    rows.forEach((kind, ofKind) -> builder.add(Table.of(kind, STAND_IN, ofKind)));

    Stream.of(TableKind.LIFE_TABLES, TableKind.FERTILITY).map(UsRates::of).forEach(builder::add);
    builder.add(
        Table.of(
            TableKind.PROVENANCE,
            Settings.DEFAULT,
            List.of(
                source("national life tables", UsRates.LIFE_TABLES),
                source("national birth rates", UsRates.FERTILITY))));
  }

  private static Row source(String name, String note) {
    return new Row(
        TableKind.PROVENANCE,
        Key.ANY.with(Dimension.NAME, name),
        Datum.of("Unless you have typed your own: " + note, Settings.DEFAULT));
  }
}
