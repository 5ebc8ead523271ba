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

/**
 * Merges new figures into a workbook's tables. It decides which figures are newer and what the new
 * base year is, and leaves each table of each area to {@link TableUpdate}.
 */
final class InputsUpdate {
  /**
   * New figures are taken to be of another place if they differ from the workbook's by more than
   * this share plus {@link #TOLERATED_PERSONS}. The share grows with the years from the base year.
   */
  private static final double TOLERATED_SHARE = 0.15;

  private static final double TOLERATED_PERSONS = 500;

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
    top.removeAll(NewFigures.populatedParents(old).keySet());
    EarlierAges ages = new EarlierAges(outlook);
    NewFigures given = NewFigures.of(request, old, owners.record());
    isOlder = given.lastYear() > 0 && given.lastYear() < outlook.launch();
    isLater = old.areas().stream().anyMatch(area -> compareYears(given, area) > 0);
    figures = ages.inOldGroups(withoutOlder(given), old, splitAreas::add);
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
  private int compareYears(NewFigures given, String area) {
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
  private NewFigures withoutOlder(NewFigures given) {
    Map<String, NavigableSet<Integer>> years = given.years();
    Set<String> older =
        old.areas().stream()
            .filter(area -> compareYears(given, area) < 0)
            .collect(Collectors.toSet());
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

  /**
   * The new base year: the last year with a population, which must be the same in all top areas.
   */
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
   * An area's name may have matched the wrong place. So this compares each area's new total with
   * the workbook's, in the year nearest to the base year.
   */
  private void requireSamePlaces() {
    Map<Key, Double> totals = NewFigures.totals(figures.rows(TableKind.POPULATION));
    figures
        .years()
        .forEach(
            (area, years) -> {
              Timeline timeline = outlook.of(area).timeline();
              int year =
                  Collections.min(
                      years, Comparator.comparingInt(each -> Math.abs(each - timeline.base())));
              double given = requireNonNull(totals.get(Key.of(area, null, null).in(year)));
              double expected = outlook.total(area, timeline.nearest(year));
              if (Math.abs(given - expected)
                  > TOLERATED_PERSONS
                      + TOLERATED_SHARE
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

  /**
   * Widens the recorded years and sources to cover the old figures that stay, as well as the new
   * ones.
   */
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

  /** One table with the new figures. If no row changes, it is the workbook's own instance. */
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
   * Whether there is anything to update. Files that the user gives count even if they only revise
   * the same years, unless they end before the workbook's figures do.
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

  /**
   * The merged tables, with the table provenance. Call it once, since it adds to the {@link
   * #record}.
   */
  Tables tables() {
    List<String> assumed =
        splitAreas.isEmpty()
            ? List.of()
            : List.of(
                "The new figures have no groups for %s. Each sex and age is split among them as the earlier forecast had it in that year, so the groups are no new counts."
                    .formatted(Spelling.some(splitAreas)));
    return tables.with(SourcesUpdate.of(old.get(TableKind.PROVENANCE), replaced, assumed, setup));
  }

  Regrid regrid() {
    return setup.regrid();
  }

  /**
   * The agency record for the new workbook. It is complete after {@link #tables} has been called.
   */
  AgencyRecord record() {
    return setup.record();
  }

  List<String> warnings() {
    return figures.warnings();
  }
}
