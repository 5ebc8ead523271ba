package org.cohortbook.update;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.calc.Datum;
import org.cohortbook.demography.Time;
import org.cohortbook.revision.Regrid;
import org.cohortbook.table.AgencyRecord;
import org.cohortbook.table.AgencyRecord.Fact;
import org.cohortbook.table.AgencyRecord.Owner;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.workbook.carry.CarryList;
import org.cohortbook.workbook.carry.CarryList.Fate;

/**
 * Merges the new figures into one table of one area, and lists what became of the planner's rows.
 *
 * <p>The agency's rows are replaced from the first year that the new figures have, and earlier ones
 * stay. The planner's rows and corrections prevail over the agency's, and what the planner deleted
 * stays deleted.
 */
final class TableUpdate {
  /** Tables of rates, which are replaced as a whole or not at all; see {@link #takesNewRows}. */
  static final Set<TableKind> RATES =
      Set.of(
          TableKind.LIFE_TABLES,
          TableKind.FERTILITY,
          TableKind.PARTICIPATION,
          TableKind.REFERENCE_POPULATION);

  /**
   * Tables with a series for each kind, such as a prison. One of the agency's kinds and one of the
   * planner's may count the same people.
   */
  private static final Set<TableKind> SERIES =
      Set.of(TableKind.SPECIAL_POPULATIONS, TableKind.GROUP_QUARTERS);

  private static final Set<TableKind> EVENTS =
      Set.of(TableKind.VITAL_EVENTS, TableKind.EXCESS_DEATHS);

  /**
   * Tables of plans. A row whose year becomes history stays on its sheet, but has no more effect.
   */
  private static final Set<TableKind> PLANS =
      Set.of(
          TableKind.CONTROLS,
          TableKind.HOUSING,
          TableKind.COUNTY_OVERRIDES,
          TableKind.ADJUSTMENTS,
          TableKind.INTERNATIONAL_MIGRATION);

  /**
   * What all tables of an update share.
   *
   * @param record is filled with the agency's rows, for the next update
   * @param censuses for each area, the last year whose population the planner typed in
   */
  record Setup(
      Ownership owners,
      NewFigures figures,
      Regrid regrid,
      EarlierAges ages,
      Map<String, Integer> censuses,
      AgencyRecord record,
      CarryList list) {}

  private final Setup setup;
  private final TableKind kind;
  private final String area;
  private final Regrid regrid;
  private final CarryList list;
  private final Map<Owner, List<Row>> old = new EnumMap<>(Owner.class);

  /**
   * The new rows, by key. The merge removes those that give way, and puts corrections into the
   * others.
   */
  private final Map<Key, Row> fresh = new LinkedHashMap<>();

  TableUpdate(Setup setup, TableKind kind, String area, List<Row> oldRows, List<Row> newRows) {
    this.setup = setup;
    this.kind = kind;
    this.area = area;
    regrid = setup.regrid();
    list = setup.list();
    Arrays.stream(Owner.values()).forEach(owner -> old.put(owner, new ArrayList<>()));
    oldRows.forEach(row -> old(setup.owners().of(row)).add(row));
    if (setup.figures().areTyped() || takesNewRows()) {
      newRows.forEach(row -> fresh.put(key(row), row));
    }
  }

  private List<Row> old(Owner owner) {
    return requireNonNull(old.get(owner));
  }

  /**
   * The key by which old and new rows are matched. It ignores the area and the group All, which may
   * be named or left blank.
   */
  private static Key key(Row row) {
    Key key = row.key().with(Dimension.AREA, null);
    return Tables.ALL.equals(key.group()) ? key.with(Dimension.GROUP, null) : key;
  }

  /**
   * Whether the new rows are used at all. Rates from files replace any but a table that is wholly
   * the planner's, and shipped rates replace only shipped ones. A table of series that had no
   * agency's rows takes none if they might count the planner's people again.
   */
  private boolean takesNewRows() {
    AgencyRecord before = setup.owners().record();
    boolean had = before.has(kind, area);
    if (RATES.contains(kind)) {
      Predicate<AgencyRecord> fromFiles =
          record -> record.find("", Fact.RATES_FROM_FILES).orElse("").contains(kind.toString());
      return fromFiles.test(setup.figures().facts())
          ? old(Owner.PLANNER).isEmpty() || had
          : had && !fromFiles.test(before);
    }
    return had
        || !SERIES.contains(kind)
        || (old(Owner.PLANNER).isEmpty()
            && (kind == TableKind.GROUP_QUARTERS || !setup.censuses().containsKey(area)));
  }

  /** Whether the new figures have taken the place of the old ones. */
  boolean isReplaced() {
    return !fresh.isEmpty();
  }

  List<Row> rows() {
    if (setup.figures().areTyped()) {
      return withTyped();
    }
    int typed = setup.censuses().getOrDefault(area, 0);
    fresh.values().removeIf(row -> !RATES.contains(kind) && row.key().year() <= typed);
    Predicate<Row> isReplaced = resolveOverlap();
    fresh.values().forEach(setup.record()::add);
    dropDeleted();
    List<Row> rows = new ArrayList<>(keptRows(isReplaced.negate()));
    old(Owner.AGENCY).stream()
        .filter(
            row ->
                fresh.containsKey(key(row))
                    && values(row).equals(values(requireNonNull(fresh.get(key(row))))))
        .forEach(row -> fresh.put(key(row), row));
    old(Owner.CORRECTED).stream().filter(isReplaced).forEach(this::correct);
    List<Row> planners = plannersRows();
    rows.addAll(fresh.values());
    rows.addAll(planners);
    return rows;
  }

  private static List<String> values(Row row) {
    return row.kind().fields().stream()
        .map(row::find)
        .map(datum -> datum == null ? "" : datum.text())
        .toList();
  }

  /**
   * Returns a test for the agency's old rows that the new ones replace. First it drops new rows
   * that were only worked back from later years, where the old ones were counted.
   */
  private Predicate<Row> resolveOverlap() {
    int counted = setup.figures().facts().year(area, Fact.FIRST_AGES).orElse(0);
    if ((kind == TableKind.POPULATION || EVENTS.contains(kind))
        && setup.owners().record().has(kind, area)) {
      fresh
          .values()
          .removeIf(
              row ->
                  start(row) < counted
                      && start(row) >= setup.owners().firstAges(area)
                      && row.key().year() <= regrid.oldBase());
    }
    if (fresh.isEmpty()) {
      return row -> false;
    }
    Set<String> kinds =
        fresh.keySet().stream().map(key -> key.text(Dimension.KIND)).collect(Collectors.toSet());
    boolean isWhole =
        RATES.contains(kind)
            || !old(Owner.AGENCY).stream()
                .allMatch(row -> kinds.contains(row.key().text(Dimension.KIND)));
    int first =
        isWhole ? 0 : fresh.values().stream().mapToInt(TableUpdate::start).min().orElseThrow();
    return row -> isWhole || start(row) >= first;
  }

  private static int start(Row row) {
    return row.key().time() == null ? 0 : row.key().time().from();
  }

  /**
   * Drops the new rows for what the planner deleted: any year, kind or whole table that the agency
   * gave before and the workbook no longer has.
   */
  private void dropDeleted() {
    AgencyRecord before = setup.owners().record();
    Set<Integer> present =
        old.values().stream()
            .flatMap(List::stream)
            .map(TableUpdate::start)
            .collect(Collectors.toSet());
    Set<String> kinds =
        old.values().stream()
            .flatMap(List::stream)
            .map(row -> row.key().text(Dimension.KIND))
            .collect(Collectors.toSet());
    Map<Integer, List<Row>> years =
        fresh.values().stream().collect(Collectors.groupingBy(TableUpdate::start));
    Predicate<Row> wasGiven = row -> before.ownerOf(row) != Owner.PLANNER;
    years.values().removeIf(rows -> !rows.stream().allMatch(wasGiven));
    Set<String> deleted =
        fresh.values().stream()
            .filter(wasGiven)
            .map(row -> row.key().text(Dimension.KIND))
            .filter(name -> !kinds.contains(name))
            .collect(Collectors.toSet());
    fresh
        .values()
        .removeIf(
            row ->
                (years.containsKey(start(row)) && !present.contains(start(row)))
                    || (deleted.contains(row.key().text(Dimension.KIND))
                        && kind != TableKind.POPULATION)
                    || (present.isEmpty() && before.has(kind, area)));
  }

  /** The agency's old rows that stay, with any corrections, on the new years. */
  private List<Row> keptRows(Predicate<Row> stays) {
    List<Row> all =
        Stream.concat(old(Owner.AGENCY).stream(), old(Owner.CORRECTED).stream()).toList();
    List<Row> kept = all.stream().filter(stays).toList();
    Set<Row> corrected = Set.copyOf(old(Owner.CORRECTED));
    boolean isRedated =
        regrid.moves()
            && !kept.isEmpty()
            && (EVENTS.contains(kind) || (kind == TableKind.POPULATION && isReplaced()));
    if (!isRedated) {
      for (Row row : kept) {
        if (corrected.contains(row)) {
          setup.record().addCorrected(regrid.moved(row));
        } else {
          setup.record().add(regrid.moved(row));
        }
      }
      return kept.stream().map(regrid::moved).toList();
    }
    kept.stream()
        .filter(corrected::contains)
        .forEach(
            row ->
                listCorrection(
                    row,
                    Fate.MOVED,
                    "it is a part of the history that was worked out for the new years"));
    int from = all.stream().mapToInt(TableUpdate::start).min().orElseThrow();
    int to = all.stream().mapToInt(row -> row.key().year()).max().orElseThrow();
    int first =
        fresh.values().stream().mapToInt(TableUpdate::start).min().orElse(Integer.MAX_VALUE);
    List<Row> rows =
        kind == TableKind.POPULATION
            ? IntStream.rangeClosed(from, Math.min(to, first - 1))
                .filter(year -> regrid.nearest(year) == year)
                .boxed()
                .flatMap(year -> setup.ages().population(area, year).stream())
                .toList()
            : regrid.shared(
                all,
                period ->
                    period.from() < first
                        && (kind == TableKind.EXCESS_DEATHS
                            || (period.from() >= from && period.to() <= to)));
    rows.forEach(setup.record()::add);
    return rows;
  }

  private void listCorrection(Row row, Fate fate, String why) {
    kind.fields().stream()
        .filter(field -> !setup.owners().isAgencys(row, field))
        .map(row::find)
        .filter(Objects::nonNull)
        .forEach(datum -> list.add(fate, row, datum, why));
  }

  /** Puts the planner's figures into the new row. */
  private void correct(Row row) {
    Row replacement = fresh.get(key(row));
    if (replacement == null) {
      listCorrection(
          row,
          Fate.NOT_CARRIED,
          "you had corrected the agency's figure, and the new figures have no such row");
      return;
    }
    Row corrected = row;
    for (Field field : kind.fields()) {
      Datum typed = row.find(field);
      Datum given = replacement.find(field);
      if (setup.owners().isAgencys(row, field)) {
        corrected = corrected.with(field, given).orElse(corrected);
      } else if (typed != null && given != null) {
        list.add(
            Fate.KEPT, row, typed, "your correction stands. The agency now has " + given.text());
      }
    }
    fresh.put(key(row), values(corrected).equals(values(row)) ? row : corrected);
  }

  /**
   * The planner's own rows, moved onto the new years. It drops the new rows that would count the
   * same people again.
   */
  private List<Row> plannersRows() {
    List<Row> given = new ArrayList<>(old(Owner.PLANNER));
    Predicate<Row> hasNewRow = inTimeOfNewRows();
    Predicate<Row> isPast =
        row -> row.key().time() != null && regrid.isNowHistory(row.key().time());
    List<Row> overtaken =
        given.stream()
            .filter(
                row ->
                    kind == TableKind.VITAL_EVENTS
                        && isPast.test(row)
                        && hasNewRow.test(regrid.moved(row)))
            .toList();
    overtaken.forEach(
        row ->
            list.add(
                Fate.NOT_CARRIED,
                row,
                "its years are now history, and the agency has reported them"));
    given.removeAll(overtaken);
    given.forEach(row -> listFate(row, isPast.test(row)));
    List<Row> rows = regrid.assumptions(kind, given);
    Set<String> agencysKinds =
        old(Owner.AGENCY).stream()
            .map(row -> row.key().text(Dimension.KIND))
            .collect(Collectors.toSet());
    for (Row row : rows) {
      Row displaced = fresh.remove(key(row));
      if (kind == TableKind.PAST_TOTALS && isNowCounted(row.key().year())) {
        list.add(
            Fate.NOT_CARRIED,
            row,
            "its year now has a population by age, which counts instead. The row is still on its"
                + " sheet");
      } else if (displaced != null && !values(displaced).equals(values(row))) {
        list.add(
            Fate.KEPT,
            row,
            "your figure stands. The agency has " + String.join(" and ", values(displaced)));
      }
      if (SERIES.contains(kind) && !agencysKinds.contains(row.key().text(Dimension.KIND))) {
        fresh
            .keySet()
            .removeIf(key -> key.text(Dimension.KIND).equals(row.key().text(Dimension.KIND)));
      }
    }
    return rows;
  }

  /** A test for whether a row's year or period is that of any new row. */
  private Predicate<Row> inTimeOfNewRows() {
    Set<Optional<Time>> times =
        fresh.keySet().stream()
            .map(key -> Optional.ofNullable(key.time()))
            .collect(Collectors.toSet());
    return row -> times.contains(Optional.ofNullable(row.key().time()));
  }

  /** Whether the year has become one of the model's own past years. */
  private boolean isNowCounted(int year) {
    return regrid.nearest(year) == year
        && year <= regrid.base()
        && (regrid.moves() || year > regrid.oldBase());
  }

  /** Tells the planner if a row of theirs has become history, or moves to another period. */
  private void listFate(Row row, boolean isPast) {
    Time time = row.key().time();
    if (time == null) {
      return;
    }
    if (kind == TableKind.LABOR_MIGRATION) {
      int past = Math.min(regrid.base(), time.to()) - time.from();
      if (past > 0 && row.datum().value() != 0) {
        list.add(
            Fate.NOT_CARRIED,
            row,
            past == time.years()
                ? "its years are now history"
                : "%s of its %s years %s now history, so only the rest of these migrants count"
                    .formatted(past, time.years(), past == 1 ? "is" : "are"));
      }
    } else if (isPast
        && (PLANS.contains(kind) || kind == TableKind.GIVEN_MIGRATION)
        && (time.to() <= regrid.base() || !time.isYear())) {
      list.add(
          Fate.NOT_CARRIED,
          row,
          "its year is now history"
              + (PLANS.contains(kind)
                  ? ". It is still on its sheet, but no longer leads the forecast"
                  : ""));
    } else if (!regrid.moved(row).key().equals(row.key())) {
      list.add(Fate.MOVED, row, "it now stands for " + regrid.moved(row).key().time());
    }
  }

  /** A table that the user gives takes the place of all that the workbook has for its years. */
  private List<Row> withTyped() {
    Predicate<Row> isReplaced = inTimeOfNewRows();
    List<Row> rows = new ArrayList<>(keptRows(isReplaced.negate()));
    for (Row row : old.values().stream().flatMap(List::stream).filter(isReplaced).toList()) {
      if (fresh.containsKey(key(row))
          && values(requireNonNull(fresh.get(key(row)))).equals(values(row))) {
        fresh.put(key(row), row);
      } else {
        listCorrection(row, Fate.NOT_CARRIED, "the table that you gave has that year");
      }
    }
    old(Owner.PLANNER).removeIf(isReplaced);
    List<Row> given = List.copyOf(fresh.values());
    fresh.clear();
    rows.addAll(plannersRows());
    rows.addAll(given);
    return rows;
  }
}
