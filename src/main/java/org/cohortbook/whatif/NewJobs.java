package org.cohortbook.whatif;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.portrait.Portrait;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Series;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.whatif.Proposal.Entry;

/**
 * The labor-market rows for a what-if that adds jobs. The new jobs come in equal steps from the
 * base year to the entry's year. They add to the area's jobs or, if none are given, to one job for
 * each worker.
 */
final class NewJobs {
  private final Tables tables;
  private final Portrait area;

  /** The area's rows of labor-market under the scenario, by year. */
  private final Map<Integer, Row> given = new HashMap<>();

  private final NavigableMap<Integer, Datum> jobs = new TreeMap<>();

  /** {@code market} has the area as the table labor-market gives it: named, or blank. */
  NewJobs(Tables tables, String scenario, Key market, Portrait area) {
    this.tables = tables;
    this.area = area;
    for (String name : List.of("", scenario)) {
      for (Row row : tables.get(TableKind.LABOR_MARKET).rows()) {
        Key key = row.key();
        if (Objects.equals(key.area(), market.area())
            && key.text(Dimension.SCENARIO).equals(name)
            && key.time() != null) {
          given.put(key.year(), row);
          Optional.ofNullable(row.find(Field.JOBS)).ifPresent(count -> jobs.put(key.year(), count));
        }
      }
    }
  }

  /** The figures of the new scenario's rows, by year. */
  Map<Integer, Map<Field, Double>> rows(Entry entry, int base, Problems problems) {
    Origin origin = Proposal.Kind.JOBS.origin();
    if (!tables.schema().tables().contains(TableKind.LABOR_MARKET)) {
      problems.error(origin, "jobs draw no people in the " + tables.schema().name() + " model");
      return Map.of();
    }
    if (area.figure(Portrait.WORKERS, base).isEmpty()) {
      problems.error(
          origin, "the forecast has no labor force; give the workbook a table participation first");
      return Map.of();
    }
    Map<Integer, Map<Field, Double>> rows = new TreeMap<>();
    Stream<Integer> years =
        jobs.isEmpty()
            ? area.modelYears().stream()
            : Stream.concat(jobs.keySet().stream(), Stream.of(entry.year()));
    for (int year : Stream.concat(Stream.of(base), years.filter(each -> each > base)).toList()) {
      double usual =
          jobs.isEmpty()
              ? area.figure(Portrait.WORKERS, year).orElseThrow()
              : Series.interpolate(jobs, year).value();
      double count =
          Math.rint(
              usual + entry.amount() * Math.min(1, (year - base) / (double) (entry.year() - base)));
      if (count < 0) {
        problems.error(origin, "that is more jobs than the area has to lose");
      }
      Map<Field, Double> row = otherFields(year);
      row.put(Field.JOBS, count);
      rows.put(year, row);
    }
    return rows;
  }

  /**
   * The other fields of a year's row. A scenario's row replaces the whole of the general row, so it
   * must repeat them.
   */
  private Map<Field, Double> otherFields(int year) {
    Map<Field, Double> figures =
        new HashMap<>(
            tables.has(TableKind.LABOR_MARKET)
                ? Map.of()
                : Map.of(Field.JOBS_PER_WORKER, 1.0, Field.UNEMPLOYMENT_RATE, 0.0));
    Optional.ofNullable(given.get(year))
        .ifPresent(
            row ->
                row.kind()
                    .fields()
                    .forEach(
                        field ->
                            Optional.ofNullable(row.find(field))
                                .ifPresent(datum -> figures.put(field, datum.value()))));
    return figures;
  }
}
