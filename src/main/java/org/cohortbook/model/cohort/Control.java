package org.cohortbook.model.cohort;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Origin;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Raking;
import org.cohortbook.model.Context;
import org.cohortbook.model.Geography;
import org.cohortbook.model.Scope;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.Tables;
import org.jspecify.annotations.Nullable;

/**
 * A total that some of a year's cells must add up to. A blank key is summed over.
 *
 * @param origin its row; for one that is worked out, a row that it comes from
 * @param areas the areas that it covers; empty if that is just the area of its key
 * @param groups the same for groups
 */
public record Control(Key key, Expr target, Origin origin, Set<String> areas, Set<String> groups) {
  public Control(Key key, Expr target, Origin origin) {
    this(key, target, origin, Set.of(), Set.of());
  }

  /** The same control. If its area is only a sum, it covers the projected areas within that. */
  public Control over(Geography geography) {
    String area = key.text(Dimension.AREA);
    return geography.isSum(area)
        ? new Control(key, target, origin, Set.copyOf(geography.family(area)), groups)
        : this;
  }

  public Control withTarget(Expr other) {
    return new Control(key, other, origin, areas, groups);
  }

  public static Control of(Row row) {
    return new Control(row.key(), row.datum(), row.origin());
  }

  /**
   * Reports each row that is for a period, splits one of the model's ages, or names an area or a
   * group that the population lacks.
   */
  public static void check(Context context, Table table) {
    Scope scope = context.scope();
    Problems problems = context.problems();
    List<Age> ages = scope.ages();
    table.requireYears(problems);
    Set<String> areas = Set.copyOf(scope.areas());
    for (Row row : table.rows()) {
      Key key = row.key();
      Age band = key.age();
      if (band != null
          && (band.from() < 0
              || ages.stream().anyMatch(age -> band.overlaps(age) && !band.contains(age)))) {
        problems.error(
            row.origin(),
            "age %s does not fit; expected %s or bands of them, up to %s"
                .formatted(
                    band,
                    ages.get(0).width() == 1 ? "single ages" : "five-year ages",
                    ages.get(ages.size() - 1)));
      }
      if ((key.area() != null && !areas.contains(key.area())) || !hasGroup(scope, key)) {
        problems.error(
            row.origin(),
            "the control for "
                + key
                + " has no cells; expected an area and a group of the population, or blanks for"
                + " all");
      }
    }
  }

  /** Whether some area of the row has its group, and none of them has only the group All. */
  private static boolean hasGroup(Scope scope, Key row) {
    if (row.group() == null) {
      return true;
    }
    List<List<String>> groups =
        scope.geography().projected(row.text(Dimension.AREA)).stream().map(scope::groups).toList();
    return groups.stream().anyMatch(each -> each.contains(row.group()))
        && groups.stream()
            .allMatch(each -> each.contains(row.group()) || !each.equals(List.of(Tables.ALL)));
  }

  public String name() {
    return key.at(null).equals(Key.ANY) ? "everyone, " + key : key.toString();
  }

  /** The row label of a single figure for its ages. */
  public List<String> ageLabel() {
    return List.of(Objects.toString(key.age(), "all ages"));
  }

  public boolean covers(Key cohort) {
    return coversArea(cohort)
        && has(groups, key.group(), cohort.group())
        && (key.sex() == null || key.sex() == cohort.sex());
  }

  public boolean coversArea(Key cohort) {
    return has(areas, key.area(), cohort.area());
  }

  private static boolean has(Set<String> several, @Nullable String one, @Nullable String name) {
    return several.isEmpty()
        ? one == null || one.equals(name)
        : name != null && several.contains(name);
  }

  /**
   * The positions of the cells that it covers, where the cells are all the ages of the first
   * cohort, then those of the second, and so on.
   */
  public int[] cells(List<Key> cohorts, List<Age> ages) {
    int[] agePositions = key.ages().positionsAmong(ages);
    return IntStream.range(0, cohorts.size())
        .filter(i -> covers(cohorts.get(i)))
        .flatMap(i -> Arrays.stream(agePositions).map(age -> i * ages.size() + age))
        .toArray();
  }

  /**
   * Sorts controls into the families of margins that raking needs: those with the same blank keys
   * form one. Families for all areas come first, and so win a conflict.
   */
  public static List<List<Raking.Margin>> families(
      List<Control> controls, List<Key> cohorts, List<Age> ages) {
    boolean hasSums = controls.stream().anyMatch(control -> !control.areas().isEmpty());
    Map<String, List<List<Raking.Margin>>> byShape = new TreeMap<>();
    for (Control control : controls) {
      Key key = control.key();
      String shape =
          (key.area() == null ? "0" : "1")
              + (key.age() == null ? "1" : "0")
              + (key.sex() == null ? "1" : "0")
              + (key.group() == null ? "1" : "0");
      Raking.Margin margin =
          new Raking.Margin(control.name(), control.cells(cohorts, ages), control.target().value());
      List<List<Raking.Margin>> families =
          byShape.computeIfAbsent(shape, absent -> new ArrayList<>());
      // Bands such as 18+ and 65+ overlap, as do areas within areas. They need families of their
      // own.
      Optional<List<Raking.Margin>> apart =
          families.stream()
              .filter(
                  family ->
                      (key.age() == null && !hasSums)
                          || family.stream().noneMatch(margin::overlaps))
              .findFirst();
      apart.ifPresentOrElse(
          family -> family.add(margin), () -> families.add(new ArrayList<>(List.of(margin))));
    }
    return byShape.values().stream().flatMap(List::stream).toList();
  }

  /** The error for controls that cannot all be met, at the row of the one at fault. */
  public static InvalidInput refusal(
      Raking.Impossible failure, List<Control> controls, Problems problems) {
    Control control =
        controls.stream()
            .filter(each -> each.name().equals(failure.margin()))
            .findFirst()
            .orElse(controls.get(0));
    return problems.fatal(control.origin(), String.valueOf(failure.getMessage()));
  }

  /** The sum of the people whom it covers. */
  public Expr sum(List<Key> cohorts, List<Age> ages, Function<Key, Expr> people) {
    int[] rows = key.ages().positionsAmong(ages);
    return Expr.sumOf(
        cohorts.stream().filter(this::covers).toList(),
        cohort -> people.apply(cohort).rows(rows[0], rows[rows.length - 1] + 1).sum());
  }
}
