package org.cohortbook.model.fertility;

import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.cohort.BirthRows;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** The years of a fertility forecast, from its tables and settings. */
final class FertilityTimeline {
  private FertilityTimeline() {}

  /** The years of history are those of the rates or births, which must all be of one area. */
  static Timeline of(Tables tables, Settings settings, Problems problems) {
    NavigableSet<Integer> years = new TreeSet<>();
    Set<String> areas = new TreeSet<>();
    for (TableKind kind :
        List.of(TableKind.FERTILITY, TableKind.BIRTHS, TableKind.TOTAL_FERTILITY)) {
      Table table = tables.get(kind);
      table.require(Dimension.TIME, problems);
      table.requireYears(problems);
      years.addAll(table.years());
      areas.addAll(table.areas());
      if (!table.groups().isEmpty()) {
        table.require(Dimension.GROUP, problems);
      }
    }
    for (TableKind kind : List.of(TableKind.POPULATION, TableKind.FOREIGN_BORN)) {
      Table women = tables.get(kind);
      women.requireTime(
          Time::isYear, "a single year, such as the middle of a survey's period", problems);
      women.areas().stream().filter(area -> !area.equals(Tables.ALL)).forEach(areas::add);
    }
    BirthRows.check(tables.get(TableKind.BIRTHS), problems);
    problems.throwIfAny();
    if (years.isEmpty() || areas.size() > 1) {
      throw problems.fatal(
          tables.origin(),
          years.isEmpty()
              ? "there is no history; expected a fertility or total-fertility table by year, or"
                  + " births and population"
              : "the fertility model takes one area; expected "
                  + Spelling.some(areas)
                  + " as groups instead");
    }
    int first = settings.whole(Setting.FIRST_YEAR, years.first());
    int base = settings.whole(Setting.BASE_YEAR, years.last());
    return new Timeline(first, base, settings.lastYear(first, base, problems), 1);
  }
}
