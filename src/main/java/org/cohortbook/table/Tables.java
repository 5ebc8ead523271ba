package org.cohortbook.table;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;

/** All the input of one model, with the problems that were found in reading it. Immutable. */
public final class Tables {
  /** The name of the only group, or the only area, where the population table gives none. */
  public static final String ALL = "All";

  /** Starts the name of the area that holds what the others leave of their parent. */
  public static final String REST = "Rest of ";

  private final Schema schema;
  private final Origin origin;
  private final Map<TableKind, Table> tables;
  private final Problems found;
  private final Shown shown;

  /**
   * What was worked out for one area and holds for the others. All the areas of one input share it.
   */
  private final Map<Object, Object> amongAreas;

  public Tables(Schema schema, Origin origin, Collection<Table> tables, Problems found) {
    this(schema, origin, tables, found, new ConcurrentHashMap<>(), Shown.USUAL);
  }

  private Tables(
      Schema schema,
      Origin origin,
      Collection<Table> tables,
      Problems found,
      Map<Object, Object> amongAreas,
      Shown shown) {
    this.shown = shown;
    this.amongAreas = amongAreas;
    this.schema = schema;
    this.origin = origin;
    this.tables = new HashMap<>();
    this.found = found;
    tables.forEach(table -> this.tables.put(table.kind(), table));
  }

  public Origin origin() {
    return origin;
  }

  /** A table that was not given is empty. */
  public Table get(TableKind kind) {
    Table table = tables.get(kind);
    return table == null ? Table.of(kind, origin, List.of()) : table;
  }

  public boolean has(TableKind kind) {
    return !get(kind).isEmpty();
  }

  /** The settings, and then the other tables that were given, in the model's order. */
  public List<Table> all() {
    return Stream.concat(Stream.of(TableKind.SETTINGS), schema.tables().stream())
        .filter(tables::containsKey)
        .map(this::get)
        .toList();
  }

  /** A fresh list that starts with the problems found in reading. */
  public Problems problems() {
    Problems problems = new Problems();
    problems.addAll(found);
    return problems;
  }

  public Schema schema() {
    return schema;
  }

  public List<String> areas() {
    return get(TableKind.POPULATION).areas();
  }

  public List<String> groups() {
    return get(TableKind.POPULATION).groups();
  }

  /** The same tables, with further problems or notes. */
  public Tables noting(Problems more) {
    Problems all = problems();
    all.addAll(more);
    return new Tables(schema, origin, tables.values(), all, amongAreas, shown);
  }

  /** The same tables with their problems forgotten; a bad cell keeps its stand-in value. */
  public Tables forgiven() {
    return new Tables(schema, origin, tables.values(), new Problems()).showing(shown);
  }

  public Tables with(Table table) {
    List<Table> changed = new ArrayList<>(tables.values());
    changed.add(table);
    return new Tables(schema, origin, changed, found, amongAreas, shown);
  }

  public Tables with(Setting setting, Datum value) {
    Table settings = get(TableKind.SETTINGS);
    List<Row> rows = new ArrayList<>(settings.where(key -> !key.equals(setting.key())).rows());
    rows.add(setting.row(value));
    return with(settings.withRows(rows));
  }

  /** The same input with only these tables. */
  Tables withOnly(List<Table> others) {
    return new Tables(schema, origin, others, found, amongAreas, shown);
  }

  public Shown shown() {
    return shown;
  }

  public Tables showing(Shown other) {
    return new Tables(schema, origin, tables.values(), found, amongAreas, other);
  }

  /**
   * Works out the value for a key once, and shares it among all the areas that {@link AreaTables}
   * split from the same input. Safe to call from several threads.
   */
  public Object amongAreas(Object key, Supplier<Object> work) {
    return amongAreas.computeIfAbsent(key, absent -> work.get());
  }

  /** The population table, which must have rows, each for a sex and a single year. */
  public Table population(Problems problems) {
    Table population = get(TableKind.POPULATION);
    population.require(Dimension.SEX, problems);
    population.requireYears(problems);
    Optional<Origin> vacant =
        population.vacancies().values().stream()
            .min(Comparator.comparingInt(Origin::column).thenComparingInt(Origin::row));
    if (population.isEmpty() && vacant.isPresent()) {
      throw problems.fatal(
          vacant.get(),
          "the cell is empty, as are all the census columns; expected the shaded cells to be filled"
              + " in");
    }
    if (population.years().isEmpty()) {
      throw problems.fatal(
          population.origin(),
          "there is no population; expected a population table with a row for each sex, age and"
              + " year");
    }
    return population;
  }

  /**
   * The parent that the table areas gives each area, with both names {@linkplain Spelling#fold
   * folded}.
   */
  public Map<String, String> parents() {
    Map<String, String> parents = new HashMap<>();
    for (Row row : get(TableKind.AREAS).rows()) {
      Datum parent = row.find(Field.PARENT);
      if (parent != null) {
        parents.put(Spelling.fold(row.key().text(Dimension.AREA)), Spelling.fold(parent.text()));
      }
    }
    return parents;
  }
}
