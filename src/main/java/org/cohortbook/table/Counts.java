package org.cohortbook.table;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.problem.Problems;

/** Looks up counts by age, summing finer ages to the model's. Every key must match exactly. */
public final class Counts {
  private final Table table;
  private final Map<Key, List<Row>> byAge = new HashMap<>();

  public Counts(Table table) {
    this.table = table;
    Key last = null;
    List<Row> rows = new ArrayList<>();
    for (Row row : table.rows()) {
      Key key = row.key().aged(null);
      if (!key.equals(last)) {
        rows = byAge.computeIfAbsent(key, absent -> new ArrayList<>());
        last = key;
      }
      rows.add(row);
    }
  }

  public boolean has(Key key) {
    return byAge.containsKey(key);
  }

  public List<Row> rows(Key key) {
    return byAge.getOrDefault(key, List.of());
  }

  /** A count for each of the ages, which are in order. An age without one is reported. */
  public Expr column(Key key, List<Age> ages, Problems problems) {
    List<Expr> counts = new ArrayList<>();
    List<Age> missing = new ArrayList<>();
    List<Row> rows = sorted(key, problems);
    int next = 0;
    for (Age age : ages) {
      List<Datum> parts = new ArrayList<>(1);
      int reached = age.from();
      for (; next < rows.size() && rows.get(next).key().ages().from() <= age.to(); next++) {
        Row row = rows.get(next);
        Age rowAges = row.key().ages();
        if (rowAges.to() < age.from() && !rowAges.equals(Age.BIRTHS)) {
          continue;
        }
        if (!age.contains(rowAges)) {
          problems.error(
              row.origin(),
              "age %s does not fit the model's ages; expected %s or a part of it"
                  .formatted(rowAges, age));
        } else if (rowAges.from() > reached) {
          missing.add(new Age(reached, rowAges.from() - 1));
        }
        parts.add(row.datum());
        reached = Math.max(reached, rowAges.to() + 1);
      }
      boolean spanned = next > 0 && rows.get(next - 1).key().ages().to() >= age.to();
      if (!spanned) {
        missing.add(new Age(reached, age.to()));
      }
      counts.add(Expr.sumOf(parts));
    }
    table.reportMissing(key, missing, problems);
    return Expr.stack(counts);
  }

  /**
   * A group's count for each of the ages of one sex, where rows may be broader or absent. A band is
   * split in proportion to the weights, and an age without a row is 0. A band that ends within an
   * age group, as 18-24 does, has that part of its weight.
   *
   * @param sharing the weights of each group that shares the rows, this group's included
   */
  public Expr spread(Key key, List<Age> ages, Expr weights, List<Expr> sharing, Problems problems) {
    List<Expr> counts = new ArrayList<>(Collections.nCopies(ages.size(), Expr.ZERO));
    for (Row row : sorted(key, problems)) {
      Age given = row.key().ages();
      Band band = Band.of(row.withKey(row.key().aged(Band.widened(given, ages))), ages, problems);
      Function<Expr, BySex<Expr>> covered =
          people -> BySex.of(sex -> Band.covered(given, ages, people));
      BySex<Expr> group = covered.apply(weights);
      List<BySex<Expr>> allGroups = sharing.stream().map(covered).toList();
      for (int i = band.from(); i < band.to(); i++) {
        Expr share = band.share(row.datum(), requireNonNull(key.sex()), i, group, allGroups);
        counts.set(i, counts.get(i).plus(share));
      }
    }
    return Expr.stack(counts);
  }

  /** Reports ages that no row covers, whatever the width of its bands. */
  public void requireAll(Key key, Problems problems) {
    if (has(key)) {
      column(key, List.of(Age.andOver(0)), problems);
    }
  }

  private List<Row> sorted(Key key, Problems problems) {
    List<Row> rows = new ArrayList<>(rows(key));
    rows.sort(Comparator.comparing(row -> row.key().ages()));
    for (int i = 1; i < rows.size(); i++) {
      Row before = rows.get(i - 1);
      if (before.key().ages().overlaps(rows.get(i).key().ages())) {
        problems.error(
            rows.get(i).origin(),
            "age %s overlaps %s at %s; expected each person to be counted once"
                .formatted(rows.get(i).key().ages(), before.key().ages(), before.origin()));
      }
    }
    return rows;
  }
}
