package org.cohortbook.model.cohort;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.problem.Limits;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;

/** Checks a table of births, whose rows may be by sex, by mother's age, by both or by neither. */
public final class BirthRows {
  private BirthRows() {}

  /** Reports rows that count the same births, and years that lack a sex or an age of the others. */
  public static void check(Table births, Problems problems) {
    Map<Key, Map<Time, List<Row>>> series = new LinkedHashMap<>();
    for (Row row : births.rows()) {
      series
          .computeIfAbsent(
              row.key().with(Dimension.SEX, null).aged(null).at(null), absent -> new TreeMap<>())
          .computeIfAbsent(requireNonNull(row.key().time()), absent -> new ArrayList<>())
          .add(row);
    }
    series.forEach(
        (key, years) -> {
          BitSet usual = new BitSet();
          years.values().stream()
              .flatMap(List::stream)
              .filter(row -> row.key().age() != null)
              .forEach(row -> usual.or(ages(row)));
          // Births of unknown nativity are few, and may be given just where there are any.
          boolean sparse = key.text(Dimension.NATIVITY).equals("unknown");
          years.forEach(
              (year, rows) ->
                  checkYear(key.at(year), rows, sparse ? new BitSet() : usual, problems));
        });
  }

  private static void checkYear(Key key, List<Row> rows, BitSet usual, Problems problems) {
    BitSet needed = (BitSet) usual.clone();
    rows.forEach(row -> needed.or(ages(row)));
    for (Sex sex : Sex.BOTH) {
      BitSet covered = new BitSet();
      for (Row row :
          rows.stream().filter(row -> row.key().sex() == null || row.key().sex() == sex).toList()) {
        if (covered.intersects(ages(row))) {
          problems.error(
              row.origin(),
              "these births overlap another row for "
                  + key
                  + "; expected each birth to be counted once");
        }
        covered.or(ages(row));
      }
      int missing = needed.stream().filter(age -> !covered.get(age)).findFirst().orElse(-1);
      boolean bySex = rows.stream().anyMatch(row -> row.key().sex() != null);
      if (missing >= 0) {
        problems.error(
            rows.get(0).origin(),
            "no "
                + (bySex ? sex + " " : "")
                + "births are given for "
                + key
                + (covered.isEmpty() ? "" : " at mother's age " + missing)
                + "; expected the same rows in every year, with 0 for none. Here sex is the"
                + " child's");
      }
    }
  }

  private static BitSet ages(Row row) {
    Age band = row.key().ages();
    BitSet ages = new BitSet();
    ages.set(Math.max(0, band.from()), Math.min(band.to(), Limits.AGE) + 1);
    return ages;
  }
}
