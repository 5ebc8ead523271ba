package org.cohortbook.update;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Rounding;
import org.cohortbook.demography.Timeline;
import org.cohortbook.projection.AgeProfile;
import org.cohortbook.revision.Outlook;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/**
 * The old forecast's people by group, sex and age in any year. An update uses them to split new
 * figures among the workbook's groups, and to move its history onto the new model's years.
 */
final class EarlierAges {
  private static final Origin ORIGIN = Origin.of("the earlier forecast");

  private final Outlook old;
  private final Map<Key, List<AgeProfile>> known = new HashMap<>();

  EarlierAges(Outlook old) {
    this.old = old;
  }

  /** For a year outside the old model's span, gives those of its first or last year. */
  private List<AgeProfile> profiles(String area, int year) {
    Timeline timeline = old.of(area).timeline();
    return known.computeIfAbsent(
        Key.of(area, null, null).in(year),
        absent -> old.of(area).populationInAnyYears(List.of(timeline.nearest(year))));
  }

  /**
   * The rows of an area's population in any year of the old history, interpolated along cohorts and
   * rounded to whole persons.
   */
  List<Row> population(String area, int year) {
    List<Row> rows = new ArrayList<>();
    for (AgeProfile profile : profiles(area, year)) {
      double[] people = profile.people().ages().values();
      double[] whole = Rounding.toTotal(people, Math.rint(Arrays.stream(people).sum()));
      for (int age = 0; age < whole.length; age++) {
        rows.add(
            new Row(
                TableKind.POPULATION,
                Key.of(area, profile.group(), profile.sex()).aged(Age.GROUPS.get(age)).in(year),
                Datum.of(whole[age], ORIGIN)));
      }
    }
    return rows;
  }

  /**
   * Regroups the new figures where an area's groups differ from the workbook's. The new groups are
   * added up, and the population is then split in the old forecast's proportions. {@code
   * splitAreas} is told of each area that is split.
   */
  NewFigures inOldGroups(NewFigures figures, Tables tables, Consumer<String> splitAreas) {
    Map<String, Set<String>> wanted = groups(tables.get(TableKind.POPULATION).rows());
    Map<String, Set<String>> given = groups(figures.rows(TableKind.POPULATION));
    Predicate<Row> differs =
        row ->
            given.containsKey(row.key().area())
                && !Objects.equals(given.get(row.key().area()), wanted.get(row.key().area()));
    NewFigures grouped = figures;
    for (TableKind kind : List.of(TableKind.POPULATION, TableKind.SPECIAL_POPULATIONS)) {
      Map<Key, Double> sums = new LinkedHashMap<>();
      List<Row> rows =
          new ArrayList<>(figures.rows(kind).stream().filter(differs.negate()).toList());
      figures.rows(kind).stream()
          .filter(differs)
          .forEach(
              row ->
                  sums.merge(
                      row.key().with(Dimension.GROUP, null), row.datum().value(), Double::sum));
      sums.forEach(
          (key, people) ->
              rows.addAll(
                  kind == TableKind.POPULATION
                      ? split(key, people, splitAreas)
                      : List.of(new Row(kind, key, Datum.of(people, ORIGIN)))));
      grouped = grouped.with(kind, rows);
    }
    return grouped;
  }

  private static Map<String, Set<String>> groups(List<Row> population) {
    return population.stream()
        .collect(
            Collectors.groupingBy(
                row -> row.key().text(Dimension.AREA),
                HashMap::new,
                Collectors.mapping(row -> row.key().text(Dimension.GROUP), Collectors.toSet())));
  }

  private List<Row> split(Key key, double people, Consumer<String> splitAreas) {
    String area = key.text(Dimension.AREA);
    List<AgeProfile> groups =
        profiles(area, key.year()).stream().filter(profile -> profile.sex() == key.sex()).toList();
    int step = old.timeline().step();
    double[] shares =
        groups.stream()
            .map(profile -> profile.people().ages().values())
            .mapToDouble(
                ages ->
                    Arrays.stream(
                            ages,
                            Math.min(ages.length - 1, key.ages().from() / step),
                            Math.min(ages.length - 1, key.ages().to() / step) + 1)
                        .sum())
            .toArray();
    if (Arrays.stream(shares).sum() == 0) {
      shares =
          groups.stream().mapToDouble(profile -> profile.people().ages().sum().value()).toArray();
    }
    double[] parts = Rounding.toTotal(shares, Math.floor(people));
    if (groups.size() > 1) {
      splitAreas.accept(area);
    }
    return IntStream.range(0, groups.size())
        .mapToObj(
            i ->
                new Row(
                    TableKind.POPULATION,
                    key.with(Dimension.GROUP, groups.get(i).group()),
                    Datum.of(parts[i] + (i == 0 ? people % 1 : 0), ORIGIN)))
        .toList();
  }
}
