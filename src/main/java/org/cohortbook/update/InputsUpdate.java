package org.cohortbook.update;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Timeline;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Spelling;
import org.cohortbook.revision.Outlook;
import org.cohortbook.revision.Regrid;
import org.cohortbook.table.AgencyRecord;
import org.cohortbook.table.AgencyRecord.Fact;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.workbook.carry.CarryList;
import org.cohortbook.workbook.carry.Opened;

/** The tables of an updated workbook: the new figures, under all that is the planner's. */
final class InputsUpdate {
  /**
   * New figures that are further than this from the workbook's own for one year are of another
   * place.
   */
  private static final double ALIKE = 0.15;

  private static final double FEWEST = 500;

  private static final Origin ORIGIN = Origin.of("update");

  private final Tables old;
  private final Outlook outlook;
  private final Ownership owners;
  private final Set<String> top;
  private final NewFigures figures;
  private final TableUpdate.Setup setup;
  private final Set<String> splitAreas = new LinkedHashSet<>();
  private final Set<TableKind> replaced = new HashSet<>();
  private final boolean isLater;
  private final boolean isOlder;
  private final Tables tables;

  InputsUpdate(Opened opened, Outlook outlook, UpdateRequest request, CarryList list) {
    old = opened.tables();
    this.outlook = outlook;
    owners = new Ownership(opened, outlook.timeline().base(), list);
    top = new LinkedHashSet<>(old.areas());
    top.removeAll(NewFigures.holders(old).keySet());
    EarlierAges ages = new EarlierAges(outlook);
    NewFigures given = NewFigures.of(request, old, owners.record());
    isOlder = given.lastYear() > 0 && given.lastYear() < outlook.launch();
    isLater = old.areas().stream().anyMatch(area -> age(given, area) > 0);
    figures = ages.inOldGroups(notOlder(given), old, splitAreas::add);
    Map<String, Integer> censuses = new HashMap<>();
    old.get(TableKind.POPULATION).rows().stream()
        .filter(row -> owners.of(row) == AgencyRecord.Owner.PLANNER)
        .forEach(
            row -> censuses.merge(row.key().text(Dimension.AREA), row.key().year(), Math::max));
    Regrid regrid = new Regrid(outlook.timeline(), base());
    setup =
        new TableUpdate.Setup(owners, figures, regrid, ages, censuses, new AgencyRecord(), list);
    if (regrid.base() > outlook.lastYear()) {
      throw InvalidInput.at(
          ORIGIN,
          "the forecast ends in %s, before the newer figures of %s, so there is no change to explain; set a later last_year, run the workbook, and update the result"
              .formatted(outlook.lastYear(), regrid.base()));
    }
    if (regrid.moves()
        && top.stream()
            .anyMatch(
                area -> figures.areTyped() || censuses.getOrDefault(area, 0) == regrid.oldBase())) {
      throw InvalidInput.at(
          ORIGIN,
          "the newer figures are for %s; expected a multiple of five years after %s, since the censuses that you typed cannot be moved"
              .formatted(regrid.base(), regrid.oldBase()));
    }
    if (request.areas().isEmpty() && !figures.areTyped()) {
      requireSamePlaces();
    }
    tables = merged();
  }

  /**
   * Whether an area's new figures are newer than the workbook's (above 0), of the same years (0),
   * or older or absent.
   */
  private int age(NewFigures given, String area) {
    return given
        .facts()
        .year(area, Fact.LAST_TOTAL)
        .map(
            total ->
                total != owners.lastTotal(area)
                    ? total - owners.lastTotal(area)
                    : given.facts().year(area, Fact.LAST_AGES).orElse(0) - owners.lastAges(area))
        .orElse(-1);
  }

  /**
   * Without the areas whose figures are older, and without ages that are older than those that the
   * workbook has for its base year.
   */
  private NewFigures notOlder(NewFigures given) {
    Map<String, NavigableSet<Integer>> years = given.years();
    Set<String> older =
        old.areas().stream().filter(area -> age(given, area) < 0).collect(Collectors.toSet());
    Set<String> olderAges =
        years.keySet().stream()
            .filter(
                area ->
                    given.facts().year(area, Fact.LAST_AGES).orElse(0) < owners.lastAges(area)
                        && requireNonNull(years.get(area)).last() <= outlook.timeline().base())
            .collect(Collectors.toSet());
    return given.areTyped()
        ? given
        : given.without(
            row ->
                older.contains(row.key().area())
                    || (olderAges.contains(row.key().area())
                        && (row.kind() == TableKind.POPULATION
                            || row.kind() == TableKind.SPECIAL_POPULATIONS)));
  }

  /** The last year that every area which lies in no other has a population for. */
  private int base() {
    Map<String, NavigableSet<Integer>> years = figures.years();
    int before = outlook.timeline().base();
    Map<String, Integer> last = new LinkedHashMap<>();
    top.forEach(
        area ->
            last.put(
                area, years.containsKey(area) ? Math.max(before, years.get(area).last()) : before));
    int base = Collections.max(last.values());
    last.values().removeIf(year -> year == base);
    if (!last.isEmpty()) {
      throw InvalidInput.at(
          ORIGIN,
          "the newer figures reach %s, but not for %s; expected figures for every area that lies in no other. If they have it under another name, say so with --area"
              .formatted(base, Spelling.some(last.keySet())));
    }
    return base;
  }

  /**
   * A name can fit another place. So each area's new figures are held against the workbook's, in
   * the year nearest to its base.
   */
  private void requireSamePlaces() {
    Map<Key, Double> totals = new HashMap<>();
    figures
        .rows(TableKind.POPULATION)
        .forEach(
            row ->
                totals.merge(
                    Key.of(row.key().area(), null, null).at(row.key().time()),
                    row.datum().value(),
                    Double::sum));
    figures
        .years()
        .forEach(
            (area, years) -> {
              Timeline timeline = outlook.of(area).timeline();
              int year =
                  Collections.min(
                      years, Comparator.comparingInt(each -> Math.abs(each - timeline.base())));
              double given = requireNonNull(totals.get(Key.of(area, null, null).in(year)));
              double expected =
                  outlook.total(area, Math.max(timeline.first(), Math.min(timeline.last(), year)));
              if (Math.abs(given - expected)
                  > FEWEST
                      + ALIKE
                          * Math.max(given, expected)
                          * (1 + Math.abs(year - timeline.base()) / 5.0)) {
                String places =
                    figures.facts().find(area, Fact.PLACES).orElse("").replaceAll("\\d{3}US", "");
                throw InvalidInput.at(
                    ORIGIN,
                    "the new figures give %s %s people in %s, where the workbook has %s, so they may be of another place. If they are right, confirm it with --area \"%s=%s\""
                        .formatted(
                            area,
                            Unit.PERSONS.show(given),
                            year,
                            Unit.PERSONS.show(expected),
                            area,
                            places));
              }
            });
  }

  private Tables merged() {
    Tables merged = old;
    for (TableKind kind : old.schema().tables()) {
      if (kind != TableKind.PROVENANCE && !TableKind.RECORDS.contains(kind)) {
        merged = merged.with(merged(kind));
      }
    }
    setup.record().takeFacts(owners.record(), area -> true);
    setup
        .record()
        .takeFacts(figures.facts(), area -> area.isEmpty() || figures.years().containsKey(area));
    keepFacts();
    return merged.with(SettingsUpdate.of(merged, top, setup));
  }

  /** The facts of the old figures that stay. */
  private void keepFacts() {
    AgencyRecord record = setup.record();
    for (String area : old.areas()) {
      figures
          .facts()
          .year(area, Fact.FIRST_AGES)
          .ifPresent(
              year -> record.put(area, Fact.FIRST_AGES, Math.min(year, owners.firstAges(area))));
      figures
          .facts()
          .year(area, Fact.LAST_TOTAL)
          .ifPresent(
              year -> record.put(area, Fact.LAST_TOTAL, Math.max(year, owners.lastTotal(area))));
      if (figures.areTyped() && figures.years().containsKey(area)) {
        int year =
            Math.max(owners.lastAges(area), requireNonNull(figures.years().get(area)).last());
        record.put(area, Fact.LAST_AGES, year);
        record.put(area, Fact.LAST_TOTAL, Math.max(year, owners.lastTotal(area)));
      }
    }
    record.put(
        "",
        Fact.RATES_FROM_FILES,
        Stream.of(owners.record(), figures.facts())
            .flatMap(each -> each.find("", Fact.RATES_FROM_FILES).stream())
            .flatMap(names -> Stream.of(names.split(", ", -1)))
            .filter(name -> !name.equals("none"))
            .distinct()
            .reduce((one, other) -> one + ", " + other)
            .orElse("none"));
  }

  /** The very table that the workbook has, if none of its rows changes. */
  private Table merged(TableKind kind) {
    Table table = old.get(kind);
    Function<Row, String> area =
        row ->
            row.key().area() == null
                    && old.areas().size() == 1
                    && !TableUpdate.RATES.contains(kind)
                    && kind.keys().contains(Dimension.AREA)
                ? old.areas().get(0)
                : row.key().text(Dimension.AREA);
    Map<String, List<Row>> before =
        table.rows().stream()
            .collect(Collectors.groupingBy(area, LinkedHashMap::new, Collectors.toList()));
    Map<String, List<Row>> fresh =
        figures.rows(kind).stream()
            .collect(Collectors.groupingBy(area, LinkedHashMap::new, Collectors.toList()));
    List<Row> rows = new ArrayList<>();
    for (String name :
        Stream.concat(before.keySet().stream(), fresh.keySet().stream()).distinct().toList()) {
      TableUpdate update =
          new TableUpdate(
              setup,
              kind,
              name,
              before.getOrDefault(name, List.of()),
              fresh.getOrDefault(name, List.of()));
      rows.addAll(update.rows());
      if (update.isReplaced()) {
        replaced.add(kind);
      }
    }
    return rows.size() == table.rows().size() && Set.copyOf(rows).containsAll(table.rows())
        ? table
        : Table.of(kind, table.origin(), rows);
  }

  /**
   * Files that the user gives count as newer also where they only revise the same years, unless
   * they end before the workbook's.
   */
  boolean isNewer(boolean fromFiles) {
    boolean differs =
        old.schema().tables().stream()
            .anyMatch(
                kind ->
                    !TableUpdate.RATES.contains(kind)
                        && !tables.get(kind).rows().equals(old.get(kind).rows()));
    boolean hasRates =
        !figures.facts().find("", Fact.RATES_FROM_FILES).orElse("none").equals("none");
    return isLater || (fromFiles && !isOlder && (differs || hasRates));
  }

  /** With their sources. Call it once. */
  Tables tables() {
    List<String> said =
        splitAreas.isEmpty()
            ? List.of()
            : List.of(
                "The new figures have no groups for %s. Each sex and age is split among them as the earlier forecast had it in that year, so the groups are no new counts."
                    .formatted(Spelling.some(splitAreas)));
    return tables.with(SourcesUpdate.of(old.get(TableKind.PROVENANCE), replaced, said, setup));
  }

  Regrid regrid() {
    return setup.regrid();
  }

  /** It is complete once the {@link #tables} are. */
  AgencyRecord record() {
    return setup.record();
  }

  List<String> warnings() {
    return figures.warnings();
  }
}
