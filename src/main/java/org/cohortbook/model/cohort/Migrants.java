package org.cohortbook.model.cohort;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Scope;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Band;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * A table of net migrants in persons, split among the cohorts of each step. A row is spread evenly
 * over its years, and one without a time applies to each step.
 */
public final class Migrants {
  /** A cohort's migrants. They are fixed if they do not depend on the model's own cells. */
  public record Share(Expr persons, boolean fixed) {
    private Share plus(Share other) {
      return new Share(persons.plus(other.persons), fixed && other.fixed);
    }
  }

  private static final Time ALWAYS = new Time(0, Integer.MAX_VALUE);

  /**
   * One group's part in a row. If the row is for all groups, {@code sharing} has the base
   * population of each.
   */
  private record Entry(Row row, Band band, int group, List<BySex<Expr>> sharing) {}

  private final Map<Key, List<Entry>> entries = new HashMap<>();

  /**
   * Reads the table, and reports rows that count the same people.
   *
   * @param table with an area in every row
   * @param ages the cohorts that can move
   * @param usualAges the ages among which a row without an age is split
   * @param base has a figure for each of {@code ages}. A row without a group is shared in
   *     proportion to it
   */
  public Migrants(
      Table table,
      List<Age> ages,
      Age usualAges,
      List<String> groups,
      BasePopulation base,
      Problems problems) {
    Map<Key, Map<Time, List<Row>>> alike = new HashMap<>();
    for (Row row : table.rows()) {
      Key key = row.key();
      String area = key.text(Dimension.AREA);
      Row aged = key.age() == null ? row.withKey(key.aged(usualAges)) : row;
      Band band = Band.of(aged, ages, problems);
      List<String> covered = key.group() == null ? groups : List.of(key.group());
      List<BySex<Expr>> sharing =
          key.group() == null
              ? groups.stream().map(group -> base.of(area, group)).toList()
              : List.of();
      for (String group : covered) {
        entries
            .computeIfAbsent(Key.of(area, group, null), absent -> new ArrayList<>())
            .add(new Entry(row, band, covered.indexOf(group), sharing));
        Key people = key.with(Dimension.GROUP, group).with(Dimension.SEX, null).aged(null).at(null);
        checkOverlap(
            aged, alike.computeIfAbsent(people, absent -> new LinkedHashMap<>()), problems);
      }
    }
  }

  /**
   * Reads a table for a model of single years. Its cohorts are those born in the step, and then
   * each age at the start.
   */
  public static Migrants yearly(Table table, Scope scope, BasePopulation base, Problems problems) {
    return new Migrants(
        table,
        Cohorts.entering(scope.ages()),
        Age.andOver(0),
        scope.groups(),
        cohort -> Expr.stack(Expr.ZERO, base.of(cohort)),
        problems);
  }

  /** The years in which a row's people move. */
  private static Time span(Key key) {
    return Objects.requireNonNullElse(key.time(), ALWAYS).asPeriod();
  }

  /**
   * Reports a row that shares a year, a sex and an age with an earlier one, and adds it to those.
   */
  private static void checkOverlap(Row row, Map<Time, List<Row>> earlier, Problems problems) {
    Key key = row.key();
    Time span = span(key);
    Optional<Row> overlapping =
        earlier.entrySet().stream()
            .filter(rows -> rows.getKey().from() < span.to() && span.from() < rows.getKey().to())
            .flatMap(rows -> rows.getValue().stream())
            .filter(
                other ->
                    key.sex() == null
                        || other.key().sex() == null
                        || key.sex() == other.key().sex())
            .filter(other -> key.ages().overlaps(other.key().ages()))
            .findFirst();
    if (overlapping.isPresent()) {
      problems.error(
          row.origin(),
          "this %s row overlaps that at %s; expected each person to be counted once"
              .formatted(row.kind(), overlapping.get().origin()));
    }
    earlier.computeIfAbsent(span, absent -> new ArrayList<>()).add(row);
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
    for (Entry entry : entries.getOrDefault(cohort.with(Dimension.SEX, null), List.of())) {
      Key key = entry.row().key();
      Band band = entry.band();
      double part = key.time() == null ? 1 : span(key).shareIn(step);
      if (part > 0 && band.sexes().contains(sex)) {
        Datum given = entry.row().datum();
        Expr persons =
            span(key).contains(step)
                ? given.over(key.time() == null ? 1 : (double) span(key).years() / step.years())
                : given.times(part);
        BySex<? extends Expr> split = weights.apply(key);
        List<BySex<Expr>> sharing = entry.sharing();
        for (int age = band.from(); age < band.to(); age++) {
          Share share =
              sharing.isEmpty()
                  ? new Share(
                      band.share(persons, sex, age, split), split == null || band.cohorts() == 1)
                  : new Share(
                      band.share(persons, sex, age, sharing.get(entry.group()), sharing), false);
          shares.merge(age, share, Share::plus);
        }
      }
    }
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
}
