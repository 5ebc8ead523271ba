package org.cohortbook.table.read;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.problem.Limits;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Precedence;
import org.cohortbook.table.Row;
import org.cohortbook.table.Schema;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** Gathers tables from files, sheets and callers, and makes one consistent set of them. */
public final class TablesBuilder {

  private final Origin origin;
  private final Problems problems = new Problems();
  private final Map<TableKind, Table> tables = new LinkedHashMap<>();
  private final List<? extends Schema> models;
  private Schema schema;

  /** The settings choose among the {@code models}, of which the first is the default. */
  public TablesBuilder(Origin origin, List<? extends Schema> models) {
    this.origin = origin;
    this.models = models;
    schema = models.get(0);
  }

  public Problems problems() {
    return problems;
  }

  public Table get(TableKind kind) {
    return tables.getOrDefault(kind, Table.of(kind, origin, List.of()));
  }

  /** Adds rows to those that the table already has. */
  public void add(Table table) {
    tables.merge(
        table.kind(),
        table,
        (old, more) -> {
          List<Row> rows = new ArrayList<>(old.rows());
          rows.addAll(more.rows());
          Map<Key, Origin> vacancies = new HashMap<>(old.vacancies());
          vacancies.putAll(more.vacancies());
          return new Table(old.kind(), old.origin(), rows, vacancies);
        });
  }

  /** Adds rows in the place of all that the table has for the same years or periods. */
  public void supply(Table table) {
    Set<Key> replaced =
        table.rows().stream().map(row -> scope(row.key())).collect(Collectors.toSet());
    Predicate<Key> isReplaced =
        key ->
            Precedence.patterns(scope(key)).stream().anyMatch(replaced::contains)
                || replaced.stream()
                    .anyMatch(given -> Precedence.patterns(given).contains(scope(key)));
    tables.put(table.kind(), get(table.kind()).where(isReplaced.negate()));
    add(table);
  }

  /**
   * Forgets the table's {@linkplain Table#vacancies empty cells on groups' sheets}, so that they
   * are not reported as missing inputs.
   */
  public void forgetVacancies(TableKind kind) {
    tables.computeIfPresent(kind, (same, table) -> Table.of(kind, table.origin(), table.rows()));
  }

  private static Key scope(Key key) {
    return key.with(Dimension.SEX, null).aged(null);
  }

  /**
   * Checks the settings added so far, applies those given with the command, and names the model.
   */
  public Schema settle(Map<String, String> given) {
    Table settings = SettingsReader.with(get(TableKind.SETTINGS), given);
    schema = SettingsReader.choose(models, settings, problems);
    tables.put(TableKind.SETTINGS, SettingsReader.read(settings, schema, problems));
    return schema;
  }

  /** Gives a setting a value unless it has one. Call after {@link #settle}. */
  public boolean assume(Setting setting, Datum value) {
    boolean unset = Settings.given(get(TableKind.SETTINGS), setting).isEmpty();
    if (unset) {
      add(Table.of(TableKind.SETTINGS, origin, List.of(setting.row(value))));
    }
    return unset;
  }

  public Tables build() {
    tables.put(
        TableKind.POPULATION,
        PopulationNames.complete(
            get(TableKind.POPULATION),
            Settings.given(get(TableKind.SETTINGS), Setting.AREA)
                .map(Datum::text)
                .orElse(Tables.ALL),
            schema,
            problems));
    List<String> areaNames = new ArrayList<>(get(TableKind.POPULATION).areas());
    for (Row row : get(TableKind.AREAS).rows()) {
      Stream.of(row.find(Field.PARENT), row.find(Field.REGION))
          .filter(Objects::nonNull)
          .forEach(name -> areaNames.add(name.text()));
    }
    if (schema.hasGroupsByArea()) {
      areaNames.addAll(rests(areaNames));
    }
    KnownNames areas = new KnownNames("area", areaNames);
    KnownNames groups = new KnownNames("group", groupNames());
    if (areas.size() > Limits.AREAS || groups.size() > Limits.GROUPS) {
      throw problems.fatal(
          get(TableKind.POPULATION).origin(),
          "there are %s areas and %s groups; the limits are %s and %s"
              .formatted(areas.size(), groups.size(), Limits.AREAS, Limits.GROUPS));
    }
    schema.suppliedTables(this::get).forEach(table -> tables.put(table.kind(), table));
    // The groups of a reference population are its own.
    tables.replaceAll(
        (kind, table) ->
            (kind == TableKind.REFERENCE_POPULATION ? table : respell(table, areas, groups))
                .withoutRepeats(problems));
    return new Tables(schema, origin, tables.values(), problems);
  }

  /** The names that the rest of each parent with a population would have. */
  private List<String> rests(List<String> areas) {
    KnownNames known = new KnownNames("area", areas);
    return get(TableKind.AREAS).rows().stream()
        .map(row -> row.find(Field.PARENT))
        .filter(Objects::nonNull)
        .map(parent -> Tables.REST + known.spell(parent.text()))
        .distinct()
        .toList();
  }

  private List<String> groupNames() {
    return schema.tablesOfGroups().stream().flatMap(kind -> get(kind).groups().stream()).toList();
  }

  private Table respell(Table table, KnownNames areas, KnownNames groups) {
    Table spelt = table;
    for (Dimension dimension : table.kind().keys()) {
      spelt =
          switch (dimension) {
            case AREA, ORIGIN -> areas.apply(spelt, dimension, problems);
            case GROUP, MOTHER_GROUP, CHILD_GROUP -> groups.apply(spelt, dimension, problems);
            case DESTINATION -> rename(spelt, dimension, areas::spell);
            case COMPONENT, NATIVITY, KIND -> rename(spelt, dimension, Spelling::fold);
            case COUNTY ->
                rename(spelt, dimension, spellingOf(TableKind.COUNTY_HISTORY, dimension));
            case SCENARIO ->
                knownScenarios(
                    rename(spelt, dimension, spellingOf(TableKind.SCENARIOS, dimension)));
            default -> spelt;
          };
    }
    return spelt;
  }

  /**
   * Reports rows for a scenario that the run lacks. A column that names none of the run's, even
   * misspelt, is the user's own label, as in a state's projection, and is not read.
   */
  private Table knownScenarios(Table table) {
    List<String> known = get(TableKind.SCENARIOS).names(Dimension.SCENARIO);
    List<String> named = table.names(Dimension.SCENARIO);
    if (table.kind() == TableKind.SCENARIOS || known.containsAll(named)) {
      return table;
    }
    if (Collections.disjoint(known, named)
        && named.stream().allMatch(name -> Spelling.findNear(name, known).isEmpty())) {
      problems.note(
          table.origin(),
          "the column scenario was not read, since the table scenarios has no %s. So its rows apply to every scenario"
              .formatted(Spelling.some(named)));
      return table.withRows(
          table.rows().stream().map(row -> row.withKey(Dimension.SCENARIO, null)).toList());
    }
    for (Row row : table.rows()) {
      String name = row.key().text(Dimension.SCENARIO);
      if (!name.isEmpty() && !known.contains(name)) {
        problems.error(
            row.origin(),
            "there is no scenario \"%s\"; %s".formatted(name, Spelling.hint(name, known)));
      }
    }
    return table;
  }

  private UnaryOperator<String> spellingOf(TableKind naming, Dimension dimension) {
    return new KnownNames(naming.toString(), get(naming).names(dimension))::spell;
  }

  private static Table rename(Table table, Dimension dimension, UnaryOperator<String> spelling) {
    return table.withRows(
        table.rows().stream()
            .map(
                row ->
                    row.key().get(dimension) instanceof String name
                        ? row.withKey(dimension, spelling.apply(name))
                        : row)
            .toList());
  }
}
