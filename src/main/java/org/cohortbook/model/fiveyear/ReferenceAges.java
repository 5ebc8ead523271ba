package org.cohortbook.model.fiveyear;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Sex;
import org.cohortbook.model.Check;
import org.cohortbook.model.Context;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Counts;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Series;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/**
 * The people whose ageing an area's {@link AgeAnchor} follows: its parent, or else the table
 * reference-population.
 */
interface ReferenceAges {
  /**
   * The people of one sex in any year, by five-year age up to 65 at least. Only their change
   * through time matters.
   */
  Expr of(Sex sex, int year);

  /** A parent whose forecast is finished. */
  static ReferenceAges ofParent(FiveYearArea parent) {
    return (sex, year) -> Expr.sumOf(parent.in(year), group -> group.population().get(sex).ages());
  }

  /**
   * The sum over the table's groups: linear between its years, and constant after the last. If no
   * row has a sex, the same figures serve both.
   */
  static ReferenceAges ofTable(Context context) {
    Table table = context.table(TableKind.REFERENCE_POPULATION);
    Problems problems = context.problems();
    table.requireYears(problems);
    NavigableSet<Integer> years = table.years();
    int base = context.scope().baseYear();
    if (years.isEmpty() || years.first() > base || years.last() <= base) {
      throw problems.fatal(
          table.origin(),
          "age_anchor needs a reference-population with rows for the base year %s or earlier, and for a later year; this has %s. Give the nation's or the state's ages in that table, or clear age_anchor"
              .formatted(base, Spelling.some(years)));
    }
    if (years.last() < context.scope().horizon()) {
      context
          .commentary()
          .check(
              Check.Kind.ASSUMPTION,
              "The reference population ends in %s, so the profile that ages are drawn to stays as it is after that"
                  .formatted(years.last()),
              null);
    }
    Counts counts = new Counts(table);
    Set<Key> parts =
        table.rows().stream()
            .map(row -> Key.of(null, row.key().group(), null))
            .collect(Collectors.toCollection(LinkedHashSet::new));
    boolean bySex = table.rows().stream().anyMatch(row -> row.key().sex() != null);
    Map<Key, Expr> known = new HashMap<>();
    return (sex, year) ->
        Series.interpolate(
            years,
            year,
            given ->
                known.computeIfAbsent(
                    Key.of(null, null, bySex ? sex : null).in(given),
                    key -> {
                      Problems ofYear = new Problems();
                      Expr people =
                          Expr.sumOf(
                              parts,
                              part ->
                                  counts.column(
                                      key.with(Dimension.GROUP, part.group()),
                                      AgeAnchor.NEEDED,
                                      ofYear));
                      if (!ofYear.hasErrors()
                          && Arrays.stream(people.values()).anyMatch(count -> count == 0)) {
                        ofYear.error(
                            table.origin(),
                            "an age has no one in "
                                + given
                                + "; expected a nation or a state, with people of every age");
                      }
                      ofYear.throwIfAny();
                      return people;
                    }));
  }
}
