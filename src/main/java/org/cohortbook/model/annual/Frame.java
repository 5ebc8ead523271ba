package org.cohortbook.model.annual;

import java.util.List;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Results;
import org.cohortbook.model.cohort.Cohorts;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Key;
import org.cohortbook.table.Rates;
import org.cohortbook.table.Schedule;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.jspecify.annotations.Nullable;

/**
 * The dimensions of an annual run.
 *
 * @param labels those of the ages
 */
record Frame(
    Results results,
    Geography geography,
    List<String> groups,
    List<Age> ages,
    List<String> labels,
    int base,
    int last) {
  static final String SOURCE = "Texas projections, 2014 and 2018";

  static Frame of(Results results) {
    Tables tables = results.tables();
    Problems problems = results.problems();
    Table population = Cohorts.population(tables, problems);
    int base = results.settings().whole(Setting.BASE_YEAR, population.years().last());
    int last = results.settings().lastYear(base, base, problems);
    if (!population.years().contains(base)) {
      throw problems.fatal(
          results.settings().where(Setting.BASE_YEAR),
          "there is no population for base_year "
              + base
              + "; expected one of "
              + Spelling.some(population.years()));
    }
    List<Age> ages = Cohorts.singleYears(population, problems);
    return new Frame(
        results,
        new Geography(tables, problems),
        tables.groups(),
        ages,
        Age.labels(ages),
        base,
        last);
  }

  Calculation calculation() {
    return results.calculation();
  }

  Problems problems() {
    return results.problems();
  }

  Settings settings() {
    return results.settings();
  }

  Table table(TableKind kind) {
    return results.tables().get(kind);
  }

  /** A table of counts, with the only area or group filled in. */
  Table counts(TableKind kind) {
    return Cohorts.named(table(kind), geography.all(), groups, problems());
  }

  /** A table of rates, in which a row for a parent applies to its children too. */
  Rates inherited(Rates rates) {
    return rates.inheriting(geography::parent);
  }

  /** One of a schedule's two ways to insist on its rates. */
  @FunctionalInterface
  interface Demand {
    Expr rates(Time period, int year, Problems problems);
  }

  /** The rates of a year reached. A past year that has none takes those of the first step. */
  Expr rates(Schedule schedule, int year, Demand demand) {
    Expr first = demand.rates(step(Math.max(year, base + 1)), Math.max(year, base), problems());
    return year > base ? first : schedule.orElse(step(year), year, first);
  }

  /** A run of one area does not name it. */
  Subject subject(String area, String group) {
    return Subject.ALL.area(geography.all().size() == 1 ? "" : area).group(group);
  }

  Subject subject(String area, String group, Sex sex) {
    return subject(area, group).sex(sex.toString());
  }

  static Key key(String area, String group, @Nullable Sex sex) {
    return Key.of(area.isEmpty() ? null : area, group, sex);
  }

  static Time step(int year) {
    return new Time(year - 1, year);
  }

  int size() {
    return ages.size();
  }
}
