package org.cohortbook.model;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.cohortbook.calc.Subject;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Row;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/**
 * A line of the table that says where a model's inputs come from, and what was assumed in making
 * them. A run repeats it on About and Checks.
 *
 * @param kind the kind of check under which it is listed
 */
public record Provenance(String name, Check.Kind kind, String text) {

  /** A row is a warning or an assumption if its name starts with that word, and else a source. */
  public static List<Provenance> of(Tables tables) {
    return tables.get(TableKind.PROVENANCE).rows().stream()
        .filter(row -> !row.data().isEmpty())
        .map(row -> of(row, tables.areas().size() > 1))
        .toList();
  }

  private static Provenance of(Row row, boolean namesArea) {
    String name = row.key().text(Dimension.NAME);
    BiFunction<Field, String, String> part =
        (field, lead) ->
            Optional.ofNullable(row.find(field)).map(datum -> lead + datum.text()).orElse("");
    String text =
        Subject.join(
            " ",
            part.apply(Field.NOTE, ""),
            part.apply(Field.ADDRESS, "From "),
            part.apply(Field.CHECKSUM, "SHA-256 "));
    Check.Kind kind =
        Stream.of(Check.Kind.WARNING, Check.Kind.ASSUMPTION)
            .filter(each -> name.startsWith(each.toString()))
            .findFirst()
            .orElse(Check.Kind.SOURCE);
    String area = row.key().text(Dimension.AREA);
    return new Provenance(
        Subject.join(", ", name, area), kind, Subject.join(": ", namesArea ? area : "", text));
  }

  public Check check() {
    return new Check(kind, text, null);
  }
}
