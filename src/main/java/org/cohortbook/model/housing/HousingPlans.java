package org.cohortbook.model.housing;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cohortbook.calc.Datum;
import org.cohortbook.model.Context;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Rates;
import org.cohortbook.table.Row;
import org.cohortbook.table.Series;
import org.cohortbook.table.Table;

/**
 * The table housing under one scenario: the homes that are planned, and the share that stands
 * empty.
 */
final class HousingPlans {
  private final Problems problems;
  private final Map<String, List<Row>> planned;
  private final Rates vacancy;

  /**
   * @param planned the rows with homes, by area
   * @param counts the rows of the table households, by area
   */
  HousingPlans(
      Context context, Table table, Map<String, List<Row>> planned, Map<String, List<Row>> counts) {
    problems = context.problems();
    this.planned = planned;
    planned.replaceAll(
        (area, rows) ->
            fromLatestCount(
                rows, counts.getOrDefault(area, List.of()), context.scope().baseYear()));
    planned.values().removeIf(List::isEmpty);
    vacancy = Rates.of(table, Field.VACANCY_RATE).inheriting(context.scope()::enclosing);
  }

  /** An area's planned homes, without the rows from before its latest count of homes. */
  private List<Row> fromLatestCount(List<Row> planned, List<Row> counts, int base) {
    Optional<Row> latest =
        counts.stream()
            .filter(row -> row.find(Field.HOUSING_UNITS) != null && row.key().year() <= base)
            .max(Comparator.comparingInt(row -> row.key().year()));
    if (latest.isEmpty()) {
      return planned;
    }
    int year = latest.get().key().year();
    Datum counted = requireNonNull(latest.get().find(Field.HOUSING_UNITS));
    for (Row row : planned) {
      Datum units = requireNonNull(row.find(Field.HOUSING_UNITS));
      if (row.key().year() < year) {
        problems.note(
            units.origin(),
            "these housing_units were not used, since the plan starts from the count of " + year);
      } else if (row.key().year() == year && units.value() != counted.value()) {
        problems.note(
            units.origin(),
            "the plan starts from these %s homes, though the table households counts %s in %s"
                .formatted(units.text(), counted.text(), year));
      }
    }
    return planned.stream().filter(row -> row.key().year() >= year).toList();
  }

  /** The areas for which homes are planned. */
  Set<String> areas() {
    return planned.keySet();
  }

  List<Row> of(String area) {
    return planned.getOrDefault(area, List.of());
  }

  /** Whether the area has rates of its own. */
  boolean givesVacancy(String area) {
    return vacancy.names(area);
  }

  Series vacancy(String area) {
    return vacancy.series(Key.of(area, null, null), problems);
  }
}
