package org.cohortbook.model.estimates;

import java.util.List;
import java.util.stream.Stream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Results;
import org.cohortbook.model.cohort.Cohorts;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/**
 * The dimensions of a run of estimates.
 *
 * @param labels those of the ages
 */
record Scope(
    Results results,
    List<String> areas,
    List<String> groups,
    List<Age> ages,
    List<String> labels,
    int base,
    int last) {
  static final String SOURCE = "Census Bureau paper, section 4";

  static Scope of(Results results) {
    Tables tables = results.tables();
    Problems problems = results.problems();
    Table population = Cohorts.population(tables, problems);
    int base = results.settings().whole(Setting.BASE_YEAR, population.years().last());
    int last = results.settings().lastYear(base, base, problems);
    List<Age> ages = Cohorts.singleYears(population, problems);
    return new Scope(results, tables.areas(), tables.groups(), ages, Age.labels(ages), base, last);
  }

  Calculation calculation() {
    return results.calculation();
  }

  Problems problems() {
    return results.problems();
  }

  /** A table of counts, with the only area or group filled in. */
  Table counts(TableKind kind) {
    return Cohorts.named(results.tables().get(kind), areas, groups, problems());
  }

  /** Notes the rows for years or periods that the run does not reach. */
  void noteOutside(Table table) {
    table
        .where(
            key ->
                key.time() != null
                    && (key.time().isYear()
                        ? !new Time(base, last).contains(key.time())
                        : (key.time().to() <= base || key.time().from() >= last)))
        .noteUnused("the estimates run from " + base + " to " + last, problems());
  }

  /** Every area and group, without a sex. */
  List<Key> peoples() {
    return areas.stream()
        .flatMap(area -> groups.stream().map(group -> Key.of(area, group, null)))
        .toList();
  }

  /** Every area, group and sex. */
  List<Key> cohorts() {
    return peoples().stream()
        .flatMap(key -> Sex.BOTH.stream().map(sex -> key.with(Dimension.SEX, sex)))
        .toList();
  }

  /** The only area, or the only group if it has no name, is left unnamed. */
  Subject subject(Key key) {
    String group = key.text(Dimension.GROUP);
    return Subject.ALL
        .area(areas.size() == 1 ? "" : key.text(Dimension.AREA))
        .group(group.equals(Tables.ALL) ? "" : group)
        .sex(key.text(Dimension.SEX));
  }

  /** The labels of those who can move in a step: the newborns, and then each age at its start. */
  List<String> movers() {
    return Stream.concat(Stream.of(Age.BIRTHS.toString()), labels.stream()).toList();
  }

  int size() {
    return ages.size();
  }
}
