package org.cohortbook.model.housing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cohortbook.calc.Datum;
import org.cohortbook.demography.Age;
import org.cohortbook.model.Context;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.jspecify.annotations.Nullable;

/** A row of the table group-quarters: whom it covers, and at which ages they live. */
final class QuartersRow {
  private final Row given;
  private final List<Age> ages;
  private final String kind;
  private final double[] weights;

  /** {@code ages} are those of the model. */
  QuartersRow(Row given, List<Age> ages) {
    this.given = given;
    this.ages = ages;
    kind = given.key().text(Dimension.KIND);
    QuartersKind sort = QuartersKind.of(kind);
    weights = new double[ages.size()];
    // Rounded, so that a formula shows 0.003 and not its binary neighbor.
    Arrays.setAll(
        weights, age -> Math.rint(1e6 * coverage(age) * sort.weight(ages.get(age))) / 1e6);
  }

  Datum persons() {
    return given.datum();
  }

  Key key() {
    return given.key();
  }

  String kind() {
    return kind;
  }

  int year() {
    return key().year();
  }

  boolean covers(Key stratum) {
    return covers(key(), stratum);
  }

  private static boolean covers(Key row, Key stratum) {
    return meets(row.group(), stratum.group()) && meets(row.sex(), stratum.sex());
  }

  private static boolean meets(@Nullable Object one, @Nullable Object other) {
    return one == null || other == null || one.equals(other);
  }

  /** The part of an age that the row covers. */
  double coverage(int age) {
    return ages.get(age).shareIn(key().ages());
  }

  /**
   * How much of the row's rate applies at an age: its coverage, times how likely that age is to
   * live there.
   */
  double weight(int age) {
    return weights[age];
  }

  /** Reports rows of one area that count the same people, or are for no age. */
  static void check(Context context, List<Row> rows) {
    Map<Key, List<Row>> alike = new HashMap<>();
    for (Row row : rows) {
      Key key = row.key();
      if (Age.BIRTHS.equals(key.age())) {
        context
            .problems()
            .error(
                row.origin(),
                "births is no age here; expected an age such as 18-64, or a blank for all");
      }
      List<Row> earlier =
          alike.computeIfAbsent(
              Key.ANY.with(Dimension.KIND, key.get(Dimension.KIND)).at(key.time()),
              absent -> new ArrayList<>());
      earlier.stream()
          .filter(other -> covers(key, other.key()) && key.ages().overlaps(other.key().ages()))
          .findFirst()
          .ifPresent(
              other ->
                  context
                      .problems()
                      .error(
                          row.origin(),
                          "this group-quarters row overlaps that at %s; expected each person to be counted once"
                              .formatted(other.origin())));
      earlier.add(row);
    }
  }
}
