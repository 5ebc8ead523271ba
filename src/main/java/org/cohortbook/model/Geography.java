package org.cohortbook.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.cohortbook.calc.Datum;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Row;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.jspecify.annotations.Nullable;

/** The areas of a run: which lies in which, and the region and type of each. */
public final class Geography {
  private final Map<String, String> parents = new HashMap<>();
  private final Map<String, List<String>> children = new LinkedHashMap<>();
  private final Map<String, Row> rows = new HashMap<>();
  private final List<String> all = new ArrayList<>();
  private final Set<String> sums = new HashSet<>();

  /** {@code table} has rows of the areas table; with none, no area lies in another. */
  public Geography(List<String> populated, Table table, Problems problems) {
    Map<String, String> spelt = new HashMap<>();
    populated.forEach(area -> spelt.put(Spelling.fold(area), area));
    for (Row row : table.rows()) {
      String area = row.key().text(Dimension.AREA);
      rows.put(area, row);
      Datum parent = row.find(Field.PARENT);
      if (parent != null) {
        parents.put(
            area, spelt.computeIfAbsent(Spelling.fold(parent.text()), absent -> parent.text()));
      }
    }
    Set<String> seen = new HashSet<>();
    for (String area : populated) {
      Set<String> ancestry = new HashSet<>();
      for (String each = area; each != null; each = parents.get(each)) {
        if (!ancestry.add(each)) {
          throw problems.fatal(
              requireNonNull(rows.get(each)).origin(),
              each + " lies within itself; expected each parent to be a larger area");
        }
        if (seen.add(each)) {
          children
              .computeIfAbsent(parents.getOrDefault(each, ""), absent -> new ArrayList<>())
              .add(each);
        }
      }
    }
    roots().forEach(this::descend);
    if (!parents.isEmpty()) {
      checkParents(table, problems);
    }
  }

  /** The name of a parent's rest: the part of it that none of its other areas covers. */
  public static String restOf(String parent) {
    return Tables.REST + parent;
  }

  /** One area, with none around it or in it. */
  public static Geography alone(String area) {
    return new Geography(
        List.of(area), Table.of(TableKind.AREAS, Settings.DEFAULT, List.of()), new Problems());
  }

  /**
   * The geography of a model in which a parent without a population is only the sum of its
   * children.
   */
  public static Geography withSums(List<String> populated, Table table, Problems problems) {
    Geography geography = new Geography(populated, table, problems);
    geography.sums.addAll(geography.all);
    populated.forEach(geography.sums::remove);
    return geography;
  }

  /**
   * Notes a parent that looks like a misspelling of another, and areas that have no parent. In both
   * cases an area would silently not be scaled to its real parent.
   */
  private void checkParents(Table table, Problems problems) {
    List<String> withChildren = all.stream().filter(area -> !isLeaf(area)).toList();
    for (String parent : withChildren) {
      List<String> larger =
          withChildren.stream()
              .filter(other -> children(other).size() > 2 * children(parent).size())
              .toList();
      // A parent with a row of its own is no misspelling, even if it is South Carolina beside North
      // Carolina.
      Spelling.findNear(parent, larger)
          .filter(near -> !rows.containsKey(parent))
          .ifPresent(
              near ->
                  problems.note(
                      table.origin(),
                      "the parent \"%s\" is a control of its own; did you mean \"%s\"?"
                          .formatted(parent, near)));
    }
    List<String> alone = roots().stream().filter(this::isLeaf).toList();
    if (!alone.isEmpty()) {
      problems.note(
          table.origin(),
          "these areas have no parent, so they are held to none: " + Spelling.some(alone));
    }
  }

  private void descend(String area) {
    all.add(area);
    children(area).forEach(this::descend);
  }

  /** Each area before its children. */
  public List<String> all() {
    return all;
  }

  /** Whether any area lies in another. */
  public boolean isNested() {
    return roots().size() < all.size();
  }

  public List<String> leaves() {
    return all.stream().filter(this::isLeaf).toList();
  }

  public List<String> roots() {
    return children("");
  }

  public List<String> children(String area) {
    return children.getOrDefault(area, List.of());
  }

  public boolean isLeaf(String area) {
    return children(area).isEmpty();
  }

  public @Nullable String parent(String area) {
    return parents.get(area);
  }

  /** Whether the area is not projected itself, and only adds its children up. */
  public boolean isSum(String area) {
    return sums.contains(area);
  }

  /** The nearest projected area around this one, to which it is held; null if there is none. */
  public @Nullable String holder(String area) {
    String parent = parent(area);
    return parent != null && isSum(parent) ? holder(parent) : parent;
  }

  /**
   * The largest projected areas within an area, which add up to it. With the empty name, those of
   * the whole run.
   */
  public List<String> family(String area) {
    return children(area).stream().flatMap(child -> projected(child).stream()).toList();
  }

  /** The area itself or, for a sum, its {@link #family}. */
  public List<String> projected(String area) {
    return area.isEmpty() || isSum(area) ? family(area) : List.of(area);
  }

  /** The sums between an area and its {@link #family}, each after those that lie in it. */
  public List<String> sumsWithin(String area) {
    return children(area).stream()
        .filter(this::isSum)
        .flatMap(sum -> Stream.concat(sumsWithin(sum).stream(), Stream.of(sum)))
        .toList();
  }

  public String root(String area) {
    String parent = parent(area);
    return parent == null ? area : root(parent);
  }

  /** The area itself or its nearest ancestor that passes the test; empty if none does. */
  public String nearest(String area, Predicate<String> test) {
    String parent = parent(area);
    return test.test(area) ? area : parent == null ? "" : nearest(parent, test);
  }

  public String region(String area) {
    return attribute(area, Field.REGION);
  }

  public String type(String area) {
    return attribute(area, Field.AREA_TYPE);
  }

  private String attribute(String area, Field field) {
    Row row = rows.get(area);
    Datum value = row == null ? null : row.find(field);
    return value == null ? "" : Spelling.fold(value.text());
  }
}
