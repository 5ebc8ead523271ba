package org.cohortbook.agency;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.agency.figure.LifeRow;
import org.cohortbook.agency.figure.Notes;
import org.cohortbook.agency.read.ObservedRates;
import org.cohortbook.csv.Listing;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Precedence;
import org.cohortbook.table.Row;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.table.read.UsRates;
import org.jspecify.annotations.Nullable;

/**
 * Joins the observed rates and the Congressional Budget Office's projected ones. Those that ship
 * with the program fill the years that the files leave.
 */
final class NationalRates {
  private static final List<String> LIFE_TABLE =
      List.of(
          "group",
          "sex",
          "age",
          "year",
          "death_probability",
          "survivors",
          "person_years",
          "person_years_remaining");

  /** A shipped year is used only if it lies this many years or more outside those of the files. */
  private static final int NEAR = 5;

  private final Map<Key, LifeRow> projectedDeaths = new LinkedHashMap<>();
  private final Map<Key, Double> projectedBirths = new LinkedHashMap<>();
  private final ObservedRates observed;
  private final Notes notes;

  /**
   * Of the {@code projected} rates, those without a sex are of births. Observed rates prevail over
   * them.
   */
  NationalRates(ObservedRates observed, Map<Key, Double> projected, Notes notes) {
    this.notes = notes;
    this.observed = observed;
    projected.forEach(
        (key, rate) -> {
          if (key.sex() == null) {
            projectedBirths.put(key, rate);
          } else {
            projectedDeaths.put(key, new LifeRow(rate, List.of()));
          }
        });
  }

  private Map<Key, LifeRow> lifeTables(String group, Sex sex) {
    if (!observed.lifeTables().isEmpty()) {
      notes.assume(
          "A group's own NCHS life table stays as it was in its last year. Those of 2020 to 2022"
              + " include the deaths of the pandemic.");
    }
    return joined(
        best("life tables", observed.lifeTables().keySet(), group, sex),
        observed.lifeTables(),
        projectedDeaths,
        sex,
        TableKind.LIFE_TABLES,
        probability -> new LifeRow(probability, List.of()));
  }

  /** Births a year for 1,000 women, by age and year. */
  Map<Key, Double> fertility(String group) {
    return joined(
        best("birth rates", observed.fertility().keySet(), group, null),
        observed.fertility(),
        projectedBirths,
        null,
        TableKind.FERTILITY,
        rate -> rate);
  }

  /**
   * Joins the observed rates, the projected ones of later years, and the shipped ones for years
   * outside both. A group with observed rates of its own gets those alone.
   */
  private <T> Map<Key, T> joined(
      List<Key> givenKeys,
      Map<Key, T> given,
      Map<Key, T> projected,
      @Nullable Sex sex,
      TableKind kind,
      Function<Double, T> shipped) {
    Map<Key, T> rates = new TreeMap<>(Comparator.comparingInt(Key::year).thenComparing(Key::ages));
    givenKeys.forEach(key -> rates.put(key, requireNonNull(given.get(key))));
    if (givenKeys.stream().anyMatch(key -> key.group() != null)) {
      return rates;
    }
    int last = givenKeys.stream().mapToInt(Key::year).max().orElse(0);
    projected.keySet().stream()
        .filter(key -> key.sex() == sex && key.year() > last)
        .forEach(key -> rates.put(key, requireNonNull(projected.get(key))));
    IntSummaryStatistics years = rates.keySet().stream().mapToInt(Key::year).summaryStatistics();
    List<Row> rest =
        UsRates.of(kind)
            .where(
                key ->
                    key.sex() == sex
                        && (years.getCount() == 0
                            || key.year() <= years.getMin() - NEAR
                            || key.year() >= years.getMax() + NEAR))
            .rows();
    rest.forEach(row -> rates.put(row.key(), shipped.apply(row.datum().value())));
    if (!rest.isEmpty()) {
      notes.assume(
          (years.getCount() == 0 ? "" : "For the years that the files leave: ")
              + (kind == TableKind.FERTILITY ? UsRates.FERTILITY : UsRates.LIFE_TABLES));
    }
    return rates;
  }

  /**
   * The nation's life table that is nearest to the year, by age. An observed table prevails over
   * any other, however near.
   */
  NavigableMap<Age, LifeRow> lifeTable(Sex sex, int year) {
    Map<Key, LifeRow> all = lifeTables(Tables.ALL, sex);
    int nearest =
        Collections.min(
                all.keySet(),
                Comparator.<Key, Boolean>comparing(key -> !observed.lifeTables().containsKey(key))
                    .thenComparingInt(key -> Math.abs(key.year() - year)))
            .year();
    return all.keySet().stream()
        .filter(key -> key.year() == nearest)
        .collect(
            Collectors.toMap(
                Key::ages, key -> requireNonNull(all.get(key)), (one, same) -> one, TreeMap::new));
  }

  /**
   * The groups to write rates for: each of them if a file has observed rates, and else one blank
   * for all.
   */
  private static List<String> named(List<String> groups, Map<Key, ?> given) {
    return given.isEmpty() ? List.of("") : groups;
  }

  /** Whether a file gives any group birth or death rates of its own. */
  boolean differByGroup() {
    return Stream.concat(
            observed.fertility().keySet().stream(), observed.lifeTables().keySet().stream())
        .anyMatch(key -> key.group() != null);
  }

  List<String> fertilityGroups(List<String> groups) {
    return named(groups, observed.fertility());
  }

  /**
   * The keys of the years that a run needs: those from {@code first} on, starting with the last
   * year at or before it.
   */
  static List<Key> needed(Set<Key> keys, int first) {
    NavigableSet<Integer> years =
        keys.stream().map(Key::year).collect(Collectors.toCollection(TreeSet::new));
    int from = Objects.requireNonNullElse(years.floor(first), 0);
    return keys.stream().filter(key -> key.year() >= from).toList();
  }

  void addLifeTables(List<String> groups, int first, Imported tables) {
    Listing rows =
        tables.table(
            "life-tables",
            String.join(
                ",", observed.lifeTables().isEmpty() ? LIFE_TABLE.subList(0, 5) : LIFE_TABLE));
    for (String group : named(groups, observed.lifeTables())) {
      for (Sex sex : Sex.BOTH) {
        Map<Key, LifeRow> tablesOfGroup = lifeTables(group.isEmpty() ? Tables.ALL : group, sex);
        for (Key key : needed(tablesOfGroup.keySet(), first)) {
          LifeRow row = requireNonNull(tablesOfGroup.get(key));
          Stream<Object> more =
              row.columns().isEmpty()
                  ? Stream.generate(() -> "")
                  : row.columns().stream().map(Object.class::cast);
          rows.add(
              Stream.concat(
                      Stream.<Object>of(group, sex, key.ages(), key.year(), row.probability()),
                      more)
                  .limit(rows.header().size())
                  .toArray());
        }
      }
    }
  }

  void addParticipation(List<String> groups, Imported tables) {
    for (String group : groups) {
      for (Sex sex : Sex.BOTH) {
        for (Key key : best("participation rates", observed.participation().keySet(), group, sex)) {
          tables
              .table("participation", "group,sex,age,year,rate")
              .add(
                  group,
                  key.text(Dimension.SEX),
                  key.text(Dimension.AGE),
                  key.year(),
                  requireNonNull(observed.participation().get(key)));
        }
      }
    }
  }

  /** The keys of the most specific rates that apply to the group and sex. */
  private List<Key> best(String what, Set<Key> keys, String group, @Nullable Sex sex) {
    for (Key pattern : Precedence.patterns(Key.of(null, group, sex))) {
      List<Key> matching =
          keys.stream().filter(key -> key.aged(null).at(null).equals(pattern)).toList();
      if (!matching.isEmpty()) {
        if (pattern.group() == null && !group.equals(Tables.ALL)) {
          notes.assume(
              "%s takes the %s of all races, since the files have none of its own."
                  .formatted(group, what));
        }
        return matching;
      }
    }
    return List.of();
  }

  /** The tables that some file has rates for. */
  List<TableKind> fromFiles() {
    List<TableKind> kinds = new ArrayList<>();
    if (!observed.lifeTables().isEmpty() || !projectedDeaths.isEmpty()) {
      kinds.add(TableKind.LIFE_TABLES);
    }
    if (!observed.fertility().isEmpty() || !projectedBirths.isEmpty()) {
      kinds.add(TableKind.FERTILITY);
    }
    if (!observed.participation().isEmpty()) {
      kinds.add(TableKind.PARTICIPATION);
    }
    return kinds;
  }
}
