package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Row;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** Works out the years of a five-year run, and checks that the tables keep to its grid. */
public final class FiveYearTimeline {
  /** The memorandum calibrates on the last fifteen years. */
  private static final int USUAL_PERIODS = 3;

  private FiveYearTimeline() {}

  static Timeline of(Tables tables, Settings settings, Problems problems) {
    Timeline timeline = of(settings, tables.population(problems).years(), problems);
    check(timeline, tables, problems);
    return calibrated(timeline, reported(timeline, tables), settings, problems);
  }

  /**
   * The years of an area that is held to a parent. Its base year is that of its last count, but no
   * later than the parent's. An area with an earlier base year is calibrated only on the periods up
   * to it.
   */
  static Timeline within(String parent, Timeline ofParent, Tables tables, Problems problems) {
    Table population = tables.get(TableKind.POPULATION);
    Origin place = population.rows().get(0).origin();
    Optional<Integer> offGrid =
        population.years().stream().filter(year -> !ofParent.isOnGrid(year)).findFirst();
    Integer base = population.years().floor(ofParent.base());
    if (base == null || offGrid.isPresent()) {
      throw problems.fatal(
          place,
          "%s has a count for %s; expected %s, the base year of %s, or a multiple of five years before it"
              .formatted(
                  population.areas().get(0),
                  offGrid.orElse(population.years().first()),
                  ofParent.base(),
                  parent));
    }
    Table settings = tables.get(TableKind.SETTINGS);
    int earliest =
        Settings.given(settings, Setting.FIRST_YEAR).map(year -> (int) year.value()).orElse(0);
    int first = requireNonNull(population.years().ceiling(Math.min(earliest, base)));
    Tables ofArea = tables;
    if (base < ofParent.base()
        || Settings.given(settings, Setting.CALIBRATION_FROM)
            .filter(year -> year.value() < first)
            .isPresent()) {
      ofArea =
          ofArea
              .with(
                  settings.where(
                      key ->
                          !key.equals(Setting.CALIBRATION_FROM.key())
                              && !key.equals(Setting.CALIBRATION_TO.key())))
              .with(tables.get(TableKind.VITAL_EVENTS).where(key -> key.year() <= base));
    }
    ofArea =
        ofArea
            .with(Setting.FIRST_YEAR, Datum.of(first, place))
            .with(Setting.BASE_YEAR, Datum.of(base, place));
    return of(ofArea, new Settings(ofArea), problems);
  }

  /**
   * Reads the years from the settings, taking those of the population table where they are blank.
   */
  public static Timeline of(Settings settings, NavigableSet<Integer> censuses, Problems problems) {
    int base = settings.whole(Setting.BASE_YEAR, censuses.last());
    int first = settings.whole(Setting.FIRST_YEAR, Math.min(base, censuses.first()));
    int last = settings.lastYear(first, base, problems);
    // From a base year such as 2024, last_year may still be a round year. The model then runs to
    // the end of the period that contains it.
    boolean round = last % FiveYear.STEP == 0 && base % FiveYear.STEP != 0;
    Timeline timeline =
        new Timeline(
            first,
            base,
            round ? last + Math.floorMod(base - last, FiveYear.STEP) : last,
            FiveYear.STEP);
    Problems offGrid = new Problems();
    for (Setting setting :
        List.of(
            Setting.FIRST_YEAR,
            Setting.LAST_YEAR,
            Setting.CALIBRATION_FROM,
            Setting.CALIBRATION_TO)) {
      if (!(round && setting.equals(Setting.LAST_YEAR))
          && settings.find(setting).isPresent()
          && !timeline.isOnGrid(settings.whole(setting))) {
        offGrid.error(
            settings.where(setting),
            "%s is %s, which is off the grid; expected a multiple of five years from base_year %s"
                .formatted(setting, settings.whole(setting), base));
      }
    }
    if (offGrid.hasErrors()) {
      problems.addAll(offGrid);
      problems.throwIfAny();
    }
    return timeline;
  }

  /**
   * The periods whose reported events a calibration can use. After the first, a forecast period
   * counts only if the period before it does, and it reports at least the same groups and events.
   * Otherwise a stray later figure would move the calibration away from all of history.
   */
  private static List<Time> reported(Timeline timeline, Tables tables) {
    Table events = tables.get(TableKind.VITAL_EVENTS);
    List<Time> periods = new ArrayList<>();
    Set<List<String>> before = Set.of();
    for (Time period : timeline.periods()) {
      Set<List<String>> reported = new HashSet<>();
      for (Row row : events.where(key -> period.equals(key.time())).rows()) {
        for (String group :
            row.key().group() == null ? tables.groups() : List.of(row.key().group())) {
          events.kind().fields().stream()
              .filter(field -> row.find(field) != null)
              .forEach(field -> reported.add(List.of(group, field.name())));
        }
      }
      boolean follows =
          periods.isEmpty()
              || (periods.contains(timeline.before(period.from())) && reported.containsAll(before));
      if (!reported.isEmpty() && (follows || !timeline.isForecast(period))) {
        periods.add(period);
        before = reported;
      }
    }
    return periods;
  }

  /** Where the settings are blank, the calibration takes the last periods with reported events. */
  private static Timeline calibrated(
      Timeline timeline, List<Time> reported, Settings settings, Problems problems) {
    OptionalInt latest = reported.stream().mapToInt(Time::to).max();
    if (timeline.history().isEmpty() || latest.isEmpty()) {
      return timeline;
    }
    int to = settings.whole(Setting.CALIBRATION_TO, latest.getAsInt());
    int usual = to;
    while (usual > Math.max(timeline.first(), to - USUAL_PERIODS * FiveYear.STEP)
        && reported.contains(timeline.before(usual))) {
      usual -= FiveYear.STEP;
    }
    int from = settings.whole(Setting.CALIBRATION_FROM, usual);
    if (from < timeline.first() || to > timeline.last() || from > to) {
      problems.error(
          settings.where(to > timeline.last() ? Setting.CALIBRATION_TO : Setting.CALIBRATION_FROM),
          "calibration_from and calibration_to are %s and %s; expected years in order, from %s to %s"
              .formatted(from, to, timeline.first(), timeline.last()));
      return timeline;
    }
    return timeline.calibratedOn(from, to);
  }

  /** Reports rows whose year or period is off the grid. */
  private static void check(Timeline timeline, Tables tables, Problems problems) {
    String grid = " on the five-year grid through " + timeline.base();
    tables
        .get(TableKind.POPULATION)
        .requireTime(time -> timeline.isOnGrid(time.from()), "a year" + grid, problems);
    tables
        .get(TableKind.COUNTY_OVERRIDES)
        .requireTime(
            time -> time.isYear() && timeline.isOnGrid(time.from()), "a year" + grid, problems);
    for (TableKind kind :
        List.of(TableKind.VITAL_EVENTS, TableKind.EXCESS_DEATHS, TableKind.GIVEN_MIGRATION)) {
      tables
          .get(kind)
          .requireTime(
              time -> timeline.isOnGrid(time.from()) && time.equals(timeline.after(time.from())),
              "a five-year period" + grid + ", such as " + timeline.after(timeline.base()),
              problems);
    }
    tables
        .get(TableKind.LABOR_MIGRATION)
        .requireTime(
            time -> time.years() == timeline.step(),
            "a five-year period, such as " + timeline.after(timeline.base()),
            problems);
    for (TableKind kind :
        List.of(
            TableKind.SURVIVAL,
            TableKind.FERTILITY,
            TableKind.ADJUSTMENTS,
            TableKind.PARTICIPATION,
            TableKind.LABOR_MARKET)) {
      tables
          .get(kind)
          .requireTime(
              time ->
                  time.isYear() || (timeline.isOnGrid(time.from()) && timeline.isOnGrid(time.to())),
              "a year, or a period" + grid,
              problems);
    }
  }
}
