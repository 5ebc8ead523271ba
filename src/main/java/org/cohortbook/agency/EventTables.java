package org.cohortbook.agency;

import java.util.List;
import java.util.Optional;
import org.cohortbook.agency.figure.ChangedCounties;
import org.cohortbook.agency.figure.Components;
import org.cohortbook.agency.figure.Headcount;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.agency.figure.Notes;
import org.cohortbook.agency.figure.Vintage;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;

/** The births and deaths of a five-year forecast and, where it has no history, its migration. */
final class EventTables {
  /** A period's events are estimated from the files if they cover at least this much of it. */
  private static final double ENOUGH = 0.6;

  /** The adjustment factors are calibrated on the last three periods. */
  private static final int CALIBRATED_YEARS = 15;

  private static final String PUERTO_RICO =
      "The files have no births or deaths for Puerto Rico, so the rates of the states stand in. The"
          + " island's birth rate is far lower: add its own figures as a table vital-events before"
          + " you rely on the children.";

  private final Components components;
  private final Notes notes;
  private final List<AreaHistory> areas;
  private final List<String> groups;
  private final Imported tables;

  EventTables(Downloads downloads, List<AreaHistory> areas, List<String> groups, Imported tables) {
    components = downloads.components();
    notes = downloads.notes();
    this.areas = areas;
    this.groups = groups;
    this.tables = tables;
  }

  /**
   * {@code continues} says that an earlier forecast has the history, so a short or missing one here
   * needs no remedy.
   */
  void write(boolean continues) {
    for (AreaHistory area : areas) {
      int base = area.years().last();
      boolean history = area.years().size() > 1;
      List<Time> periods =
          new Timeline(
                  area.years().first(),
                  base,
                  history ? base : base + AreaHistory.STEP,
                  AreaHistory.STEP)
              .periods();
      periods.stream()
          .filter(period -> history || !continues)
          .forEach(period -> vitalEvents(area, period));
      if (continues) {
        continue;
      }
      if (!history) {
        migrationWithoutHistory(area, periods.get(0));
      } else if (area.years().size() == 2
          && !area.isCounted(area.years().first())
          && periods.size() == 1) {
        notes.assume(
            "Where the ages cover less than five years, the pattern of migration rests on those"
                + " few. "
                + howToLengthen(area));
      }
    }
  }

  /**
   * Advice on the files that would give the area a longer history, or the reason why there are
   * none.
   */
  private static String howToLengthen(AreaHistory area) {
    int decade = (area.years().last() - 1) / 10 * 10;
    return area.places().stream()
        .flatMap(place -> ChangedCounties.explain(place).stream())
        .findFirst()
        .orElse(
            area.places().stream().allMatch(place -> place.isCounty() && place.isInPuertoRico())
                ? "For a sounder forecast, add the same file for the decade before."
                : !isEstimated(area)
                    ? "For a sounder forecast, add the same table from an earlier census."
                    : "For a sounder forecast, add the decade before: "
                        + (decade == 2020 || area.years().last() == 2020
                            ? "cc-est2020int-alldata and co-est2020-alldata."
                            : "co-est00int-alldata and co-est2009-alldata."));
  }

  /** Whether the Bureau publishes components of change for its places. */
  private static boolean isEstimated(AreaHistory area) {
    return area.places().stream()
        .allMatch(place -> place.code().matches("\\d+") && !place.isInPuertoRico());
  }

  /** The least share of the period that the components of change cover in any of the places. */
  private double coverage(AreaHistory area, Time period) {
    return area.places().stream()
        .mapToDouble(
            place -> components.coverage(place, area.date(period.from()), area.date(period.to())))
        .min()
        .orElseThrow();
  }

  private double events(AreaHistory area, Components.Kind kind, Time period) {
    if (coverage(area, period) < 1) {
      notes.assume(
          "The components of change cover only a part of "
              + period
              + "; the rest is taken to be like the nearest year.");
    }
    return Math.rint(
        area.places().stream()
            .mapToDouble(
                place ->
                    components.sum(place, kind, area.date(period.from()), area.date(period.to())))
            .sum());
  }

  private void vitalEvents(AreaHistory area, Time period) {
    // A period that is worked back from a few years' ages takes its events from the same years.
    if (coverage(area, period)
        >= (area.isCounted(period.from()) && area.isCounted(period.to())
            ? ENOUGH
            : 1.0 / AreaHistory.STEP)) {
      tables
          .table("vital-events", "area,period,births,deaths")
          .add(
              area.name(),
              period,
              events(area, Components.Kind.BIRTHS, period),
              events(area, Components.Kind.DEATHS, period));
      notes.assume(
          "The births and deaths of a period run from %s to the same month, and are shared among the groups by the model."
              .formatted(Vintage.words(area.date(period.from())).replaceFirst(" .*", "")));
      excessDeaths(area, period);
    } else if (isEstimated(area)) {
      int decade = period.from() / 10 * 10;
      String file =
          decade == 2010
              ? "co-est2020"
              : decade < 2010 ? "co-est" + (decade + 9) : "the latest co-est*";
      Optional<String> changed =
          area.places().stream()
              .filter(place -> place.isPlanningRegion() && decade < 2020)
              .findFirst()
              .flatMap(ChangedCounties::explain);
      notes.assume(
          "Where no births and deaths for "
              + period
              + " were found, national rates stand in for them. "
              + changed.orElse(
                  "The missing download is the Census Bureau's components of change for the "
                      + decade
                      + "s, "
                      + file
                      + "-alldata.csv."));
    } else if (area.places().stream().anyMatch(Locality::isInPuertoRico)) {
      notes.warn("", PUERTO_RICO);
    } else {
      notes.assume(
          "The Census Bureau has births and deaths for counties only, so national rates stand in"
              + " for them. Your state's health department may have them, for a table"
              + " vital-events.");
    }
  }

  private void excessDeaths(AreaHistory area, Time period) {
    double excess =
        Math.rint(
            area.places().stream()
                .mapToDouble(
                    place ->
                        PandemicDeaths.between(
                            components, place, area.date(period.from()), area.date(period.to())))
                .sum());
    if (excess > 0
        && period.from() >= area.years().last() - CALIBRATED_YEARS
        && period.to() <= area.years().last()) {
      tables.table("excess-deaths", "area,period,deaths").add(area.name(), period, excess);
      notes.assume(
          "The deaths from July 2019 to June 2022 that lie above the line from the three years"
              + " before to the three after are taken for the pandemic's. They stay in history, but"
              + " the deaths factor leaves them out.");
    }
  }

  /**
   * One count gives no period from which to work out migration, so the Bureau's own net migration
   * stands in.
   */
  private void migrationWithoutHistory(AreaHistory area, Time first) {
    String lack = "The files hold no period of history, so the adjustment factors are 1 and ";
    if (coverage(area, first) < ENOUGH) {
      notes.warn(
          areas.stream().allMatch(each -> each.years().size() == 1) ? "" : area.name(),
          lack
              + (area.totals(first.from()).size() > 1
                  ? "migration has no age pattern. "
                  : "NO ONE MIGRATES. ")
              + howToLengthen(area));
      return;
    }
    notes.assume(
        "%smigration is the Bureau's net migration since %s, spread over groups and ages by their size. %s"
            .formatted(lack, first.from(), howToLengthen(area)));
    double net = events(area, Components.Kind.NETMIG, first);
    double[] cells = area.cells(first.from());
    for (int group = 0; group < groups.size(); group++) {
      tables
          .table("given-migration", "area,group,period,persons")
          .add(
              area.name(),
              groups.get(group),
              first,
              net * Headcount.byGroup(cells).get(group) / Math.max(1, Headcount.total(cells)));
    }
  }
}
