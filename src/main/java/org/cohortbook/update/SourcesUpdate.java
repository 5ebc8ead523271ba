package org.cohortbook.update;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cohortbook.agency.Refresh;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.AgencyRecord;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.UsRates;

/**
 * Rewrites the table provenance for an updated workbook, dropping the lines about figures that were
 * replaced.
 */
final class SourcesUpdate {
  /** The note that goes with each table that an update may leave as it was. */
  private static final Map<TableKind, String> NOTES =
      Map.of(
          TableKind.LIFE_TABLES,
          UsRates.LIFE_TABLES,
          TableKind.FERTILITY,
          UsRates.FERTILITY,
          TableKind.REFERENCE_POPULATION,
          UsRates.REFERENCE,
          TableKind.SPECIAL_POPULATIONS,
          Refresh.SPECIAL_NOTE);

  private static final Origin ORIGIN = Origin.of("update");

  private final TableUpdate.Setup setup;
  private final Map<Key, Row> rows = new LinkedHashMap<>();

  private SourcesUpdate(TableUpdate.Setup setup) {
    this.setup = setup;
  }

  /**
   * The planner's lines, and then those of the new figures.
   *
   * @param replaced the tables that have new figures
   * @param assumed what the update itself assumed
   */
  static Table of(
      Table old, Set<TableKind> replaced, List<String> assumed, TableUpdate.Setup setup) {
    SourcesUpdate update = new SourcesUpdate(setup);
    Predicate<Row> isOfKeptTable =
        row ->
            NOTES.entrySet().stream()
                .anyMatch(
                    note ->
                        !replaced.contains(note.getKey())
                            && row.datum().text().contains(note.getValue()));
    Map<Boolean, List<Row>> byAgency =
        old.rows().stream()
            .collect(
                Collectors.partitioningBy(
                    row -> setup.owners().of(row) == AgencyRecord.Owner.AGENCY));
    requireNonNull(byAgency.get(false)).forEach(row -> update.rows.put(row.key(), row));
    List<Row> earlier = requireNonNull(byAgency.get(true));
    earlier.stream()
        .filter(isOfKeptTable.or(row -> setup.figures().areTyped()))
        .forEach(update::add);
    setup.figures().rows(TableKind.PROVENANCE).stream()
        .filter(isOfKeptTable.negate())
        .forEach(update::add);
    List<String> files =
        earlier.stream()
            .filter(row -> row.find(Field.CHECKSUM) != null && !setup.figures().areTyped())
            .map(row -> row.datum().text().replaceFirst("(?s): .*", ""))
            .toList();
    if (!files.isEmpty()) {
      update.say(
          "Source",
          "Any years and tables that the new figures lack are those of the earlier forecast, which"
              + " read "
              + Spelling.some(files)
              + ".");
    }
    assumed.forEach(note -> update.say("Assumption", note));
    return old.withRows(List.copyOf(update.rows.values()));
  }

  private void say(String kind, String note) {
    add(new Row(TableKind.PROVENANCE, Key.ANY.with(Dimension.NAME, kind), Datum.of(note, ORIGIN)));
  }

  /** Adds a line as the agency's, under the first number that is free. */
  private void add(Row row) {
    String name = row.key().text(Dimension.NAME).replaceFirst(" \\d+$", "");
    Row numbered =
        IntStream.iterate(1, number -> number + 1)
            .mapToObj(number -> row.key().with(Dimension.NAME, name + " " + number))
            .filter(key -> !rows.containsKey(key))
            .findFirst()
            .map(row::withKey)
            .orElseThrow();
    rows.put(numbered.key(), numbered);
    setup.record().add(numbered);
  }
}
