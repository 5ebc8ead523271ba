package org.cohortbook.model.cohort;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Band;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Series;
import org.cohortbook.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * A table of net migrants in persons, split among the cohorts of each step. A row for a longer
 * period is spread evenly over its steps, and rows by year are interpolated.
 */
public final class Migrants {
  /** A cohort's migrants. They are fixed if they do not depend on the model's own cells. */
  public record Share(Expr persons, boolean fixed) {
    private Share plus(Share other) {
      return new Share(persons.plus(other.persons), fixed && other.fixed);
    }
  }

  private record Entry(Row row, Band band) {}

  private final Map<Key, List<Entry>> entries = new HashMap<>();

  /**
   * Reads the table, and reports rows that count the same people.
   *
   * @param table with an area and a group in every row
   * @param ages the cohorts that can move
   * @param usualAges those among which a row without an age is split
   */
  public Migrants(Table table, List<Age> ages, Age usualAges, Problems problems) {
    Map<Key, List<Row>> alike = new HashMap<>();
    for (Row row : table.rows()) {
      Key key = row.key();
      Row aged = key.age() == null ? row.withKey(key.aged(usualAges)) : row;
      entries
          .computeIfAbsent(Key.of(key.area(), key.group(), null), absent -> new ArrayList<>())
          .add(new Entry(row, Band.of(aged, ages, problems)));
      // Rows by year reach into each other's years, so their bands must not overlap in any.
      Time time = key.time() != null && key.time().isYear() ? Time.of(0) : key.time();
      List<Row> others =
          alike.computeIfAbsent(
              key.with(Dimension.SEX, null).aged(null).at(time), absent -> new ArrayList<>());
      others.stream()
          .filter(other -> overlap(aged.key(), other.key()))
          .findFirst()
          .ifPresent(
              other ->
                  problems.error(
                      row.origin(),
                      "this %s row overlaps that at %s; expected each person to be counted once"
                          .formatted(table.kind(), other.origin())));
      others.add(aged);
    }
  }

  /**
   * Reads a table for a model of single years. Its cohorts are those born in the step, and then
   * each age at the start.
   */
  public static Migrants yearly(Table table, List<Age> ages, Problems problems) {
    return new Migrants(table, Cohorts.entering(ages), Age.andOver(0), problems);
  }

  private static boolean overlap(Key a, Key b) {
    boolean oneSeries = !a.equals(b) && a.at(null).equals(b.at(null));
    return !oneSeries
        && (a.sex() == null || b.sex() == null || a.sex() == b.sex())
        && a.ages().overlaps(b.ages());
  }

  public boolean isEmpty() {
    return entries.isEmpty();
  }

  public boolean has(String area, String group) {
    return entries.containsKey(Key.of(area, group, null));
  }

  /**
   * The migrants of an area, group and sex by position of age, for the ages that some row covers.
   *
   * @param weights for a row's key, the weights by which it is split; null splits it equally
   */
  public Map<Integer, Share> split(
      Key cohort, Time step, Function<Key, @Nullable BySex<? extends Expr>> weights) {
    Sex sex = requireNonNull(cohort.sex());
    Map<Integer, Share> shares = new HashMap<>();
    during(cohort, step)
        .forEach(
            (entry, persons) -> {
              Band band = entry.band();
              BySex<? extends Expr> own = weights.apply(entry.row().key());
              for (int age = band.from(); age < band.to() && band.sexes().contains(sex); age++) {
                shares.merge(
                    age,
                    new Share(
                        band.share(persons, sex, age, own), own == null || band.cohorts() == 1),
                    Share::plus);
              }
            });
    return shares;
  }

  /**
   * A {@link #yearly} table's migrants as one column. A row without an age is split as the
   * population is, and any other equally.
   */
  public Expr column(Key cohort, Time step, BySex<? extends Expr> population) {
    BySex<Expr> weights = population.map(people -> Expr.stack(Expr.ZERO, people));
    Map<Integer, Share> shares = split(cohort, step, row -> row.age() == null ? weights : null);
    return Expr.byRow(
        weights.male().size(),
        age -> shares.containsKey(age) ? shares.get(age).persons() : Expr.ZERO);
  }

  /**
   * The persons that each row moves in the step. Rows by year go under the first of their series.
   */
  private Map<Entry, Expr> during(Key cohort, Time step) {
    Map<Entry, Expr> persons = new LinkedHashMap<>();
    Map<Key, Entry> firsts = new HashMap<>();
    Map<Entry, NavigableMap<Integer, Datum>> series = new LinkedHashMap<>();
    for (Entry entry : entries.getOrDefault(cohort.with(Dimension.SEX, null), List.of())) {
      Row row = entry.row();
      Time time = Objects.requireNonNullElse(row.key().time(), step);
      if (time.isYear()) {
        Entry first = firsts.computeIfAbsent(row.key().at(null), absent -> entry);
        series.computeIfAbsent(first, absent -> new TreeMap<>()).put(time.to(), row.datum());
      } else if (time.contains(step)) {
        persons.put(entry, row.datum().over((double) time.years() / step.years()));
      }
    }
    series.forEach((first, known) -> persons.put(first, Series.interpolate(known, step.to())));
    return persons;
  }
}
