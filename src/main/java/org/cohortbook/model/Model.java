package org.cohortbook.model;

import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.cohortbook.calc.Column;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Timeline;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Totals;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Schema;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/**
 * A method of projection: the input that it takes, and its run. Whatever is built on a run knows a
 * model by this interface alone. An implementation holds no state.
 */
public interface Model extends Schema {
  /**
   * A paragraph of the instructions, for a model whose blank workbook has a sheet for each table.
   */
  String HOW_TO_TYPE =
      "Ages are 37, 20-24 or 85+. In a table of rates, a blank area, group, sex or year applies to"
          + " all. Leave the sheets that you do not need empty.";

  /** The model that the tables were read for. */
  static Model of(Tables tables) {
    return (Model) tables.schema();
  }

  /** What to fill in, as paragraphs for the first sheet of a blank workbook. */
  List<String> instructions();

  /** By default, single years from a census. The model may record the years that it assumes. */
  default Timeline timeline(Tables tables, Settings settings, Problems problems) {
    NavigableSet<Integer> censuses = tables.population(problems).years();
    int base = settings.whole(Setting.BASE_YEAR, censuses.last());
    int last = settings.lastYear(base, base, problems);
    if (!censuses.contains(base)) {
      throw problems.fatal(
          settings.where(Setting.BASE_YEAR),
          "there is no population for base_year %s; expected one of %s"
              .formatted(base, Spelling.some(censuses)));
    }
    return new Timeline(base, base, last, 1);
  }

  /** By default, single years of age, up to the lowest open age in the population table. */
  default List<Age> ages(Tables tables, Problems problems) {
    Table population = tables.get(TableKind.POPULATION);
    Stream<Age> last = population.ages().stream().filter(Age::isOpen);
    int open = last.mapToInt(Age::from).filter(age -> age >= 2).min().orElse(0);
    if (open == 0) {
      throw problems.fatal(
          population.origin(), "the population has no open age; expected a last age such as 85+");
    }
    return Age.bands(1, open);
  }

  /** By default, no area lies within another. */
  default Geography geography(Tables tables, Problems problems) {
    return new Geography(
        tables.areas(), Table.of(TableKind.AREAS, tables.origin(), List.of()), problems);
  }

  /** Whether the run is small enough for live formulas. A larger one keeps only its summaries. */
  default boolean fitsLive(Tables tables) {
    return true;
  }

  /** Whether it forecasts a population, and so can be tested from an earlier census. */
  default boolean isForecast() {
    return true;
  }

  /**
   * A run in plain words, for a report. An empty sentence is left out.
   *
   * @param errors sentences on how large the method's errors have been
   */
  record Account(List<String> method, List<String> errors) {
    /** The sentence that opens the account of a cohort-component model. */
    public static String cohortComponent(String age, String step, Tables tables) {
      int groups = tables.groups().size();
      return "The forecast uses the cohort-component method. It follows the men and women of each "
          + age
          + (groups > 1 ? ", in each of " + groups + " groups, " : " ")
          + step
          + " at a time: they grow older, some die, children are born, and people move in or out.";
    }

    /** The sentence on nested areas; empty if no area lies in another. */
    public static String nesting(Projection projection) {
      return projection.trajectories().stream().allMatch(Trajectory::isTop)
          ? ""
          : "Areas add up to the one that they lie in.";
    }
  }

  /** Empty for a model that has no report. */
  default Optional<Account> account(Results results) {
    return Optional.empty();
  }

  /** Computes the projection. It first reports all that is wrong with the input, as one list. */
  Projection project(Context context);

  /** Defines the 80% intervals around a run's totals, if the model's errors have been measured. */
  default NavigableMap<Integer, Totals.Bounds> intervals(
      Context context, NavigableMap<Integer, Column> totals) {
    return new TreeMap<>();
  }
}
