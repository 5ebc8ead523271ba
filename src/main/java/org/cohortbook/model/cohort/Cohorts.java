package org.cohortbook.model.cohort;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Origin;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** The steps that every cohort-component model takes. */
public final class Cohorts {
  private Cohorts() {}

  /** Each age moves to the next, and the open age keeps its own. The first age is left out. */
  public static Expr aged(Expr byAge) {
    int open = byAge.size() - 1;
    return Expr.stack(byAge.rows(0, open - 1), byAge.row(open - 1).plus(byAge.row(open)));
  }

  /** The cohorts that go through a step: those born in it, and then each age at its start. */
  public static List<Age> entering(List<Age> ages) {
    return Stream.concat(Stream.of(Age.BIRTHS), ages.stream()).toList();
  }

  /** The births of one sex. */
  public static Expr born(Sex sex, Expr births, Expr maleShare) {
    return births.times(sex == Sex.MALE ? maleShare : Expr.ONE.minus(maleShare));
  }

  /** Single years of age, up to the lowest open age in the population table. */
  public static List<Age> singleYears(Table population, Problems problems) {
    int open =
        population.distinct(Key::age).stream()
            .filter(age -> age.isOpen() && age.from() >= 2)
            .mapToInt(Age::from)
            .min()
            .orElseThrow(
                () ->
                    problems.fatal(
                        population.origin(),
                        "the population has no open age; expected a last age such as 85+"));
    return Age.bands(1, open);
  }

  /** The population table, which must have rows, each for a sex and a single year. */
  public static Table population(Tables tables, Problems problems) {
    Table population = tables.get(TableKind.POPULATION);
    population.require(Dimension.SEX, problems);
    population.requireTime(Time::isYear, "a single year", problems);
    Optional<Origin> vacant =
        population.vacancies().values().stream()
            .min(Comparator.comparingInt(Origin::column).thenComparingInt(Origin::row));
    if (population.isEmpty() && vacant.isPresent()) {
      throw problems.fatal(
          vacant.get(),
          "the cell is empty, as are all the census columns; expected the shaded cells to be filled"
              + " in");
    }
    if (population.years().isEmpty()) {
      throw problems.fatal(
          population.origin(),
          "there is no population; expected a population table with a row for each sex, age and"
              + " year");
    }
    return population;
  }

  /** A table of counts, with a blank area or group filled in where there is only one. */
  public static Table named(
      Table table, List<String> areas, List<String> groups, Problems problems) {
    Table filled = fill(table, Dimension.AREA, areas, problems);
    return fill(filled, Dimension.GROUP, groups, problems);
  }

  /** A count cannot apply to all of several names, so there a blank is reported. */
  public static Table fill(
      Table table, Dimension dimension, List<String> names, Problems problems) {
    if (names.size() != 1) {
      table.require(dimension, problems);
      return table;
    }
    List<Row> named =
        table.rows().stream()
            .map(
                row ->
                    row.key().get(dimension) == null
                        ? row.withKey(row.key().with(dimension, names.get(0)))
                        : row)
            .toList();
    return table.withRows(named).withoutRepeats(problems);
  }
}
