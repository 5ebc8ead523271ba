package org.cohortbook.derived;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.Age;
import org.cohortbook.model.Context;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Row;
import org.cohortbook.table.TableKind;

/**
 * The bands of ages that a run reports: the usual ones, and the planner's own.
 *
 * <p>A band that ends within an age group takes its part from a monotone cubic through the
 * cumulated counts (Fritsch and Butland, 1984). The parts add up to their group, and none is
 * negative.
 */
public final class AgeBands {
  private static final Age INFANTS = new Age(0, 4);
  private static final Age TEENS = new Age(15, 19);
  static final Age PUPILS = new Age(5, 17);
  static final Age ADULTS = new Age(18, 64);
  static final Age SENIORS = Age.andOver(65);

  /**
   * A band with its labels. Only the planner's bands have a {@code name}.
   *
   * @param code its name in the output table
   */
  record Named(Age ages, String name, String label, String code) {
    Named(Age ages, String name) {
      this(
          ages,
          name,
          Subject.join(": ", ages.toString(), name),
          name.isEmpty()
              ? "age_" + ages.toString().replace("-", "_").replace("+", "_plus")
              : "age_band: " + name);
    }
  }

  private final List<Age> ages;
  private final List<Named> bands = new ArrayList<>();

  /** The usual bands alone. */
  AgeBands(List<Age> ages) {
    this.ages = ages;
    Stream.of(INFANTS, PUPILS, ADULTS, SENIORS, Age.andOver(85))
        .filter(this::fits)
        .forEach(band -> bands.add(new Named(band, "")));
  }

  AgeBands(Context context) {
    this(context.scope().ages());
    for (Row row : context.table(TableKind.AGE_BANDS).rows()) {
      Datum from = requireNonNull(row.find(Field.FROM_AGE));
      Datum to = row.find(Field.TO_AGE);
      double[] ends = context.calculation().fixed("an age band", Expr.stack(row.data()));
      Age band = new Age((int) from.value(), to == null ? Age.OPEN : (int) to.value());
      if (Arrays.stream(ends).anyMatch(end -> end != Math.rint(end)) || band.from() > band.to()) {
        context
            .problems()
            .error(
                row.origin(),
                "the band runs from %s to %s; expected whole ages, the younger first"
                    .formatted(from.text(), to == null ? "the end" : to.text()));
      } else if (!fits(band)) {
        context
            .problems()
            .error(
                row.origin(),
                "age %s divides the open age %s; expected a band that has all of that or none"
                    .formatted(band, ages.get(ages.size() - 1)));
      } else {
        bands.add(new Named(band, row.key().text(Dimension.NAME)));
      }
    }
  }

  /** The people of a band, from those of the five-year ages. */
  public static Expr of(Age band, Expr people) {
    return new AgeBands(Age.GROUPS).sum(band, people, people);
  }

  /** The usual bands that the run's ages allow, and then the planner's. */
  List<Named> all() {
    return bands;
  }

  /** Whether the band leaves the open age whole. */
  private boolean fits(Age band) {
    return !ages.isEmpty()
        && ages.stream()
            .filter(Age::isOpen)
            .allMatch(open -> band.contains(open) || !band.overlaps(open));
  }

  /**
   * The people of a band that fits. Those aged 15-19 who are not among the {@code ordinary} ones
   * are taken to be 18 or 19.
   */
  Expr sum(Age band, Expr people, Expr ordinary) {
    int[] rows = IntStream.range(0, ages.size()).filter(i -> ages.get(i).overlaps(band)).toArray();
    int first = rows[0];
    int last = rows[rows.length - 1];
    boolean cut = band.to() < ages.get(last).to();
    Expr whole = cut && first == last ? Expr.ZERO : people.rows(first, cut ? last : last + 1).sum();
    return whole
        .plus(cut ? younger(people, ordinary, last, band.to() + 1) : Expr.ZERO)
        .minus(younger(people, ordinary, first, band.from()));
  }

  private Expr younger(Expr people, Expr ordinary, int group, int age) {
    if (ordinary.equals(people) || !ages.get(group).equals(TEENS)) {
      return younger(people, group, age);
    }
    Expr ofSpecial =
        age == TEENS.to() ? people.row(group).minus(ordinary.row(group)).over(2) : Expr.ZERO;
    return younger(ordinary, group, age).plus(ofSpecial);
  }

  /** Those of one age group who are younger than this age. */
  private Expr younger(Expr people, int group, int age) {
    int years = age - ages.get(group).from();
    if (years == 0) {
      return Expr.ZERO;
    }
    int width = ages.get(group).width();
    int rest = width - years;
    // Whole numbers until the last step, so that a formula shows 0.648 and not its binary neighbor.
    double cube = Math.pow(width, 3);
    Expr inGroup = people.row(group);
    boolean isLast = group == ages.size() - 2;
    Expr start = group == 0 ? inGroup.times(2).minus(density(people, 1)) : density(people, group);
    Expr end = isLast ? inGroup.times(2).minus(start) : density(people, group + 1);
    return inGroup
        .times(years * years * (3 * width - 2 * years) / cube)
        .plus(start.times(years * rest * rest / cube))
        .minus(end.times(years * years * rest / cube));
  }

  /** The slope at a group's start: the harmonic mean of it and the group before. */
  private static Expr density(Expr people, int group) {
    Expr below = people.row(group - 1);
    Expr above = people.row(group);
    return below.times(above).times(2).over(below.plus(above), Expr.ZERO);
  }
}
