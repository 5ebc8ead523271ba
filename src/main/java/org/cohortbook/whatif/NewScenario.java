package org.cohortbook.whatif;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.model.Scenario;
import org.cohortbook.portrait.Portrait;
import org.cohortbook.portrait.Portraits;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.run.Run;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.whatif.Proposal.Entry;
import org.cohortbook.whatif.Proposal.Kind;
import org.jspecify.annotations.Nullable;

/**
 * Turns a proposal into table rows for a new scenario: a copy of the starting scenario's rows, and
 * rows for the proposal's entries.
 *
 * <p>If the proposal has no total or homes of its own, the new scenario is {@code based_on} the one
 * that meets the existing controls and homes. Otherwise it would meet them too, and changed rates
 * would have no effect on the total.
 */
final class NewScenario {
  private static final Origin NAME = Origin.of("name");
  private static final Origin COPY = Origin.of("the scenario that it starts from");
  private static final int LONGEST_NAME = 40;
  private static final Map<Kind, Field> RATES =
      Map.of(
          Kind.MIGRATION,
          Field.MIGRATION_SHIFT,
          Kind.FERTILITY,
          Field.FERTILITY_FACTOR,
          Kind.MORTALITY,
          Field.MORTALITY_FACTOR);

  private final Tables tables;
  private final Portraits before;
  private final Proposal proposal;
  private final Problems problems = new Problems();
  private final Scenario start;

  /** All areas together, under the starting scenario. */
  private final Portrait whole;

  private final Map<TableKind, Map<Key, Row>> rows = new LinkedHashMap<>();
  private final Map<Setting, Datum> settings = new LinkedHashMap<>();

  /** Fails with every problem at once. Each has the name of its entry as its source. */
  NewScenario(Run run, Proposal proposal) {
    tables = run.tables();
    before = run.portraits();
    this.proposal = proposal;
    if (!run.takesScenarios()) {
      throw problems.fatal(
          tables.origin(),
          "the " + tables.schema().name() + " model has no scenarios to try a change in");
    }
    String chosen =
        problems.choose(
            Datum.of(proposal.start(), COPY), before.scenarios(), "there is no scenario");
    start = run.scenario(chosen);
    whole = before.of(chosen, "");
    checkName();
    proposal.entries().forEach(this::check);
    problems.throwIfAny();
    copyRows();
    addScenario();
    proposal.entries().forEach(this::add);
    problems.throwIfAny();
  }

  private void checkName() {
    String name = proposal.name();
    if (name.isEmpty()
        || name.length() > LONGEST_NAME
        || name.chars().anyMatch(Character::isISOControl)) {
      problems.error(NAME, "expected a name of 1 to " + LONGEST_NAME + " characters");
    } else if (Stream.concat(
            Stream.of(start.name()),
            tables.get(TableKind.SCENARIOS).names(Dimension.SCENARIO).stream())
        .map(Spelling::fold)
        .anyMatch(Spelling.fold(name)::equals)) {
      problems.error(NAME, "there is a scenario " + name + " already; expected another name");
    }
  }

  private void check(Kind kind, Entry entry) {
    Field range = RATES.getOrDefault(kind, kind == Kind.JOBS ? Field.NET_IN_COMMUTERS : Field.JOBS);
    if (!(entry.amount() >= range.min() && entry.amount() <= range.max())) {
      problems.error(kind.origin(), "expected " + range.expected());
    }
    if (RATES.containsKey(kind)) {
      return;
    }
    if (entry.year() <= whole.baseYear() || entry.year() > whole.lastYear()) {
      problems.error(
          kind.origin(),
          "expected a year from %s to %s".formatted(whole.baseYear() + 1, whole.lastYear()));
    }
    if (entry.area().isEmpty()
        ? kind != Kind.TOTAL && areaOf(entry).isEmpty()
        : !before.areas().contains(entry.area())) {
      problems.error(kind.origin(), "expected one of the forecast's areas");
    }
  }

  /**
   * The entry's area. A blank one stands for the top area, and stays blank if there are several.
   */
  private String areaOf(Entry entry) {
    List<String> top = before.top();
    return entry.area().isEmpty() && top.size() == 1 ? top.get(0) : entry.area();
  }

  private static boolean isPlan(TableKind kind) {
    return kind == TableKind.CONTROLS || kind == TableKind.HOUSING;
  }

  private void copyRows() {
    for (Table table : tables.all()) {
      TableKind kind = table.kind();
      if (kind != TableKind.SCENARIOS && (!isPlan(kind) || proposal.hasPlans())) {
        String source = isPlan(kind) ? start.planned().name() : start.name();
        table
            .where(key -> key.text(Dimension.SCENARIO).equals(source))
            .rows()
            .forEach(row -> put(row.kind(), row.key(), field -> copy(row.find(field))));
      }
    }
  }

  private static @Nullable Datum copy(@Nullable Datum datum) {
    return datum == null ? null : Datum.of(datum.value(), COPY);
  }

  private void put(TableKind kind, Key key, Function<Field, @Nullable Datum> data) {
    Key own = key.with(Dimension.SCENARIO, proposal.name());
    rows.computeIfAbsent(kind, absent -> new LinkedHashMap<>())
        .put(own, new Row(kind, own, kind.fields().stream().map(data).toArray(Datum[]::new)));
  }

  private void addScenario() {
    Optional<Row> given =
        tables
            .get(TableKind.SCENARIOS)
            .where(key -> key.text(Dimension.SCENARIO).equals(start.name()))
            .rows()
            .stream()
            .findFirst();
    if (given.isEmpty()) {
      Key key = Key.ANY.with(Dimension.SCENARIO, start.name());
      rows.put(
          TableKind.SCENARIOS,
          new LinkedHashMap<>(
              Map.of(
                  key,
                  new Row(
                      TableKind.SCENARIOS,
                      key,
                      TableKind.SCENARIOS.fields().stream()
                          .map(NewScenario::unset)
                          .toArray(Datum[]::new)))));
    }
    Map<Field, Datum> data = new HashMap<>();
    given.ifPresent(
        row ->
            row.kind().fields().stream()
                .filter(field -> !field.equals(Field.BASED_ON) && row.find(field) != null)
                .forEach(field -> data.put(field, requireNonNull(copy(row.find(field))))));
    RATES.forEach(
        (kind, field) ->
            proposal
                .find(kind)
                .ifPresent(
                    entry ->
                        data.merge(
                            field,
                            Datum.of(entry.amount(), kind.origin()),
                            (old, change) ->
                                Datum.of(
                                    kind == Kind.MIGRATION
                                        ? old.value() + change.value()
                                        : old.value() * change.value(),
                                    kind.origin()))));
    if (!tables.has(TableKind.LABOR_MARKET)) {
      data.remove(Field.JOBS_FACTOR);
    }
    if (!proposal.hasPlans() && (tables.has(TableKind.CONTROLS) || homesLead())) {
      data.put(Field.BASED_ON, Datum.of(start.planned().name(), COPY));
    }
    put(TableKind.SCENARIOS, Key.ANY, field -> data.getOrDefault(field, unset(field)));
  }

  /** What a scenario's row holds in a field that is not given. */
  private static @Nullable Datum unset(Field field) {
    return field.equals(Field.BASED_ON) ? null : Datum.blank(COPY);
  }

  private boolean hasPlannedHomes() {
    return tables.get(TableKind.HOUSING).rows().stream()
        .anyMatch(row -> row.find(Field.HOUSING_UNITS) != null);
  }

  private boolean homesLead() {
    return hasPlannedHomes() && new Settings(tables).get(Setting.HOUSING_RESPONSE).value() > 0;
  }

  private void add(Kind kind, Entry entry) {
    Key place = Key.of(before.areas().size() == 1 ? "" : areaOf(entry), null, null);
    Datum amount = Datum.of(entry.amount(), kind.origin());
    switch (kind) {
      case TOTAL ->
          put(
              TableKind.CONTROLS,
              areaKey(TableKind.CONTROLS, place, entry).in(entry.year()),
              field -> amount);
      case HOMES -> {
        letHomesLead();
        put(
            TableKind.HOUSING,
            areaKey(TableKind.HOUSING, place, entry).in(entry.year()),
            field -> field.equals(Field.HOUSING_UNITS) ? amount : null);
      }
      case JOBS -> {
        Key market = areaKey(TableKind.LABOR_MARKET, place, entry);
        new NewJobs(tables, start.name(), market, before.of(start.name(), areaOf(entry)))
            .rows(entry, whole.baseYear(), problems)
            .forEach(
                (year, row) ->
                    put(
                        TableKind.LABOR_MARKET,
                        market.in(year),
                        field ->
                            Optional.ofNullable(row.get(field))
                                .map(value -> Datum.of(value, kind.origin()))
                                .orElse(null)));
      }
      case CAMPUS ->
          Sex.BOTH.forEach(
              sex ->
                  addSpecialPopulation(
                      kind,
                      place
                          .with(Dimension.KIND, "new college")
                          .with(Dimension.SEX, sex)
                          .aged(widenedToOpenAge(new Age(15, 24))),
                      entry.year(),
                      entry.amount() / 2));
      case PRISON ->
          addSpecialPopulation(
              kind,
              place
                  .with(Dimension.KIND, "new prison")
                  .with(Dimension.SEX, Sex.MALE)
                  .aged(widenedToOpenAge(new Age(20, 49))),
              entry.year(),
              entry.amount());
      default -> {}
    }
  }

  /** Widens a band that reaches into the open age group, which cannot be split. */
  private Age widenedToOpenAge(Age band) {
    int open = whole.ages(whole.baseYear()).male().lastKey().from();
    return band.to() < open ? band : Age.andOver(Math.min(band.from(), open));
  }

  /**
   * The entry's area as the table's own rows give it. The top area may be named or left blank, and
   * a scenario's row replaces only a row that gives it in the same way.
   */
  private Key areaKey(TableKind kind, Key place, Entry entry) {
    String area = areaOf(entry);
    List<Key> given = tables.get(kind).rows().stream().map(Row::key).toList();
    if (given.stream().anyMatch(key -> area.equals(key.area()))) {
      return Key.of(area, null, null);
    }
    boolean isWhole = area.isEmpty() || before.top().equals(List.of(area));
    return isWhole && given.stream().anyMatch(key -> key.area() == null) ? Key.ANY : place;
  }

  private void letHomesLead() {
    if (hasPlannedHomes() && !homesLead()) {
      problems.error(
          Kind.HOMES.origin(),
          "the workbook has planned homes that move no one, since housing_response is 0; raise that"
              + " in the workbook first");
    } else if (new Settings(tables).get(Setting.HOUSING_RESPONSE).value() == 0) {
      settings.put(Setting.HOUSING_RESPONSE, Datum.of(1, Kind.HOMES.origin()));
    }
  }

  /**
   * Adds a special population that is empty until the year before it opens. If the starting
   * scenario has one of that name already, the new one gets a number, so that both count.
   */
  private void addSpecialPopulation(Kind kind, Key series, int year, double persons) {
    List<String> taken =
        rows.getOrDefault(TableKind.SPECIAL_POPULATIONS, Map.of()).values().stream()
            .filter(row -> row.origin().equals(COPY))
            .map(row -> row.key().text(Dimension.KIND))
            .toList();
    String name = series.text(Dimension.KIND);
    Key key =
        series.with(
            Dimension.KIND,
            Stream.iterate(1, n -> n + 1)
                .map(n -> n == 1 ? name : name + " " + n)
                .filter(free -> !taken.contains(free))
                .findFirst()
                .orElseThrow());
    for (int when : List.of(whole.baseYear(), year - 1, year)) {
      put(
          TableKind.SPECIAL_POPULATIONS,
          key.in(when),
          field -> Datum.of(when == year ? persons : 0, kind.origin()));
    }
  }

  /** The rows to add, by table. */
  List<Table> added() {
    return rows.entrySet().stream()
        .map(table -> Table.of(table.getKey(), COPY, List.copyOf(table.getValue().values())))
        .toList();
  }

  /** The settings that must change with them. */
  Map<Setting, Datum> settings() {
    return settings;
  }
}
