package org.cohortbook.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.run.Run;
import org.cohortbook.table.AgencyRecord;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/** Words the figures that were set by hand, so that a report discloses them. */
final class Overrides {
  private Overrides() {}

  /**
   * A sentence for each cell that was typed over, and then for each agency figure that was
   * corrected.
   */
  static List<String> of(Run run, AgencyRecord record) {
    List<String> all = new ArrayList<>();
    run.overrides().forEach(cell -> all.add(typedOver(cell)));
    for (Table table : run.tables().all()) {
      if (!record.isEmpty()
          && table.kind() != TableKind.SETTINGS
          && table.kind() != TableKind.PROVENANCE) {
        table.rows().stream()
            .filter(row -> record.ownerOf(row) == AgencyRecord.Owner.CORRECTED)
            .flatMap(row -> corrections(row, record))
            .forEach(all::add);
      }
    }
    return all;
  }

  private static String typedOver(Cell cell) {
    Meaning meaning = cell.meaning();
    Unit unit = cell.column().quantity().unit();
    String whose =
        Subject.join(
            ", ",
            meaning.subject().who().replaceFirst("^All ", ""),
            meaning.label().matches("\\d.*") ? "aged " + meaning.label() : meaning.label(),
            meaning.subject().when());
    return "%s was set to %s, where the method gives %s%s."
        .formatted(
            Subject.capitalize(meaning.quantity()),
            unit.show(cell.value()),
            unit.show(cell.byRule()),
            whose.isEmpty() ? "" : " (" + whose + ")");
  }

  private static Stream<String> corrections(Row row, AgencyRecord record) {
    return row.kind().fields().stream()
        .filter(field -> record.ownerOf(row, field) != AgencyRecord.Owner.AGENCY)
        .map(row::find)
        .filter(Objects::nonNull)
        .map(
            datum ->
                "A figure from the source was replaced by %s (%s)."
                    .formatted(datum.text(), row.describe(datum)));
  }
}
