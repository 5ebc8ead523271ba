package org.cohortbook.table.read;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.Tables;

/**
 * The names of a model's areas or groups. It gives other tables the same spelling, and reports
 * names that are unknown.
 */
final class KnownNames {
  private final String noun;
  private final Map<String, String> byFolded = new LinkedHashMap<>();
  private final Map<String, Optional<String>> resolved = new HashMap<>();

  KnownNames(String noun, Collection<String> names) {
    this.noun = noun;
    names.forEach(name -> byFolded.putIfAbsent(Spelling.fold(name), name));
  }

  int size() {
    return byFolded.size();
  }

  /** The name as the model spells it, or as it is if the model has no such name. */
  String spell(String name) {
    return find(name).orElse(name);
  }

  private Optional<String> find(String name) {
    return resolved.computeIfAbsent(
        name, typed -> Optional.ofNullable(byFolded.get(Spelling.fold(typed))));
  }

  /** The table with one key column respelt, and its unknown names reported. */
  Table apply(Table given, Dimension dimension, Problems problems) {
    Table table =
        dimension == Dimension.AREA
                && given.kind().field().type() == Field.Type.COUNT
                && given.names(dimension).stream().allMatch(name -> find(name).isEmpty())
            ? ShortNames.expand(given, byFolded.values(), problems)
            : given;
    if (table.names(dimension).stream()
        .allMatch(name -> find(name).filter(name::equals).isPresent())) {
      return table;
    }
    List<Row> rows = new ArrayList<>(table.rows().size());
    Map<String, List<Row>> unknown = new LinkedHashMap<>();
    for (Row row : table.rows()) {
      String name = (String) row.key().get(dimension);
      String spelt = name == null ? null : spell(name);
      if (name != null && find(name).isEmpty()) {
        if (name.equalsIgnoreCase(Tables.ALL)
            && (dimension == Dimension.AREA || dimension == Dimension.GROUP)) {
          spelt = null;
        } else {
          unknown.computeIfAbsent(name, absent -> new ArrayList<>()).add(row);
        }
      }
      rows.add(Objects.equals(name, spelt) ? row : row.withKey(dimension, spelt));
    }
    if (!unknown.isEmpty() && size() > 0) {
      report(table.withRows(rows), dimension, unknown, problems);
    }
    return table.withRows(rows);
  }

  /**
   * Reports names that the population table lacks. One that is close to a known name is taken for a
   * typing error, unless the known name has the same rows already. Other rows are noted as unused,
   * so that a national table can serve a part of the nation. Counts of people for an unknown group,
   * or for no known area, are an error.
   */
  private void report(
      Table table, Dimension dimension, Map<String, List<Row>> unknown, Problems problems) {
    Set<Key> keys = table.rows().stream().map(Row::key).collect(Collectors.toSet());
    boolean areCounts = table.kind().field().type() == Field.Type.COUNT;
    boolean noneUsed = unknown.values().stream().mapToInt(List::size).sum() == table.rows().size();
    List<String> unused = new ArrayList<>();
    unknown.forEach(
        (name, rows) -> {
          Optional<String> near = Spelling.findNear(name, byFolded.values());
          if (near.isPresent()
              && rows.stream()
                  .noneMatch(row -> keys.contains(row.key().with(dimension, near.get())))) {
            problems.error(
                rows.get(0).origin(),
                "the %s \"%s\" is unknown; did you mean \"%s\"?".formatted(noun, name, near.get()));
          } else if (areCounts && (noun.equals("group") || noneUsed)) {
            problems.error(
                rows.get(0).origin(),
                "the %s \"%s\" has no population; %s"
                    .formatted(noun, name, Spelling.hint(name, byFolded.values())));
          } else {
            unused.add(
                "\"" + name + "\"" + near.map(n -> " (did you mean \"" + n + "\"?)").orElse(""));
          }
        });
    if (!unused.isEmpty()) {
      problems.note(
          table.origin(),
          "rows were not used where the " + noun + " has no population: " + Spelling.some(unused));
    }
  }
}
