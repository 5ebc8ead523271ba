package org.cohortbook.model;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Age;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.AgeInterval;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Totals;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Tables;

/**
 * A model whose areas each have their own years, groups and history. One area can be run alone, as
 * any model's is. Several are run as a region, each in a context of its own.
 */
public interface RegionalModel extends Model {
  /**
   * How the tables' areas lie in one another, and what each covers.
   *
   * @param whole the years and groups of all the areas together
   */
  record Outline(Geography geography, Map<String, AreaScope> areas, AreaScope whole) {}

  /** One area's projection, and how the 80% intervals around its totals are defined. */
  record AreaProjection(
      Projection projection,
      Function<NavigableMap<Integer, Column>, NavigableMap<Integer, Totals.Bounds>> intervals) {}

  /** The model may record in the settings the years that it assumes. */
  Outline outline(Tables tables, Settings settings, Problems problems);

  /**
   * Projects each area that is not a {@linkplain Geography#isSum sum}. It first reports all that is
   * wrong with the input, as one list.
   */
  Map<String, AreaProjection> project(Areas areas);

  /**
   * The region's tables, with the rows that some areas are not given but that follow from others.
   */
  Tables completed(Context region);

  /** Defines the 80% intervals of a sum of areas, from its totals and from those of the areas. */
  NavigableMap<Integer, Totals.Bounds> intervalsOfSum(
      Context sum, NavigableMap<Integer, Column> totals, List<Totals> areas);

  /**
   * Defines the 80% intervals of the age bands whose errors have been measured.
   *
   * @param people gives the people of a band in a year of the model
   * @param areas for a sum, the intervals of each projected area within it; otherwise empty
   */
  List<AgeInterval> intervalsOfAges(
      Context area,
      NavigableMap<Integer, Column> totals,
      BiFunction<Age, Integer, Expr> people,
      List<List<AgeInterval>> areas);

  /** About how many cells the live workbook of a region has. */
  double cells(Scope region);
}
