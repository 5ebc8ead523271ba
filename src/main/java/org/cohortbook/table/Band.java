package org.cohortbook.table;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * The cohorts that one row of counts covers, and how its count is split among them.
 *
 * @param from the position of its first age among the model's ages
 * @param to the position after its last
 */
public record Band(List<Sex> sexes, int from, int to) {
  /** A blank sex is both, and a blank age is all. A band that cuts through an age is reported. */
  public static Band of(Row row, List<Age> ages, Problems problems) {
    Age band = row.key().ages();
    int[] covered =
        IntStream.range(0, ages.size()).filter(i -> ages.get(i).overlaps(band)).toArray();
    boolean whole = Arrays.stream(covered).allMatch(i -> band.contains(ages.get(i)));
    if (covered.length == 0 || (covered.length > 1 && !whole)) {
      problems.error(
          row.origin(),
          "age " + band + " does not fit; expected a band made of the ages " + Spelling.some(ages));
    }
    int from = covered.length == 0 ? 0 : covered[0];
    Sex sex = row.key().sex();
    return new Band(sex == null ? Sex.BOTH : List.of(sex), from, from + covered.length);
  }

  /** Widens the band to take in the whole of each closed age group that it overlaps. */
  static Age widened(Age band, List<Age> ages) {
    int from = band.from();
    int to = band.to();
    for (Age age : ages) {
      if (!age.isOpen() && age.overlaps(band)) {
        from = Math.min(from, age.from());
        to = Math.max(to, age.to());
      }
    }
    return new Age(from, to);
  }

  /** Scales down the weight of each age group that the band covers only in part. */
  static Expr covered(Age band, List<Age> ages, Expr weights) {
    if (widened(band, ages).equals(band)) {
      return weights;
    }
    return Expr.byRow(
        ages.size(),
        i -> weights.row(i).times(band.overlaps(ages.get(i)) ? ages.get(i).shareIn(band) : 1));
  }

  public int cohorts() {
    return sexes.size() * (to - from);
  }

  /**
   * One cohort's part of the count.
   *
   * @param weights by age, in proportion to which the count is split. It is split equally if they
   *     are null or add up to 0
   */
  public Expr share(Expr count, Sex sex, int age, @Nullable BySex<? extends Expr> weights) {
    if (weights == null || cohorts() == 1) {
      return count.over(cohorts());
    }
    return share(count, sex, age, weights, List.of(weights));
  }

  /**
   * One cohort's part of a count that several groups share.
   *
   * @param weights those of the cohort's group
   * @param allGroups those of each group, the cohort's included
   */
  public Expr share(
      Expr count,
      Sex sex,
      int age,
      BySex<? extends Expr> weights,
      List<? extends BySex<? extends Expr>> allGroups) {
    int parts = cohorts() * allGroups.size();
    Expr whole =
        Expr.sumOf(
            allGroups, group -> Expr.sumOf(sexes, each -> group.get(each).rows(from, to).sum()));
    return parts == 1 ? count : count.times(weights.get(sex).row(age).shareOf(whole, parts));
  }
}
