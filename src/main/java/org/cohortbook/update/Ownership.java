package org.cohortbook.update;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Provenance;
import org.cohortbook.table.AgencyRecord;
import org.cohortbook.table.AgencyRecord.Fact;
import org.cohortbook.table.AgencyRecord.Owner;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Setting;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.table.read.UsRates;
import org.cohortbook.workbook.carry.CarryList;
import org.cohortbook.workbook.carry.Opened;

/**
 * Tells which inputs of a workbook are the agency's, which the planner's, and which the planner has
 * corrected. A workbook that release 2 imported has no agency record, so one is inferred.
 */
final class Ownership {
  private static final Pattern OF_IMPORT = Pattern.compile("(File|Source|Assumption|Warning) \\d+");

  private final Opened old;
  private final Tables tables;
  private final AgencyRecord record;
  private final int base;

  Ownership(Opened old, int base, CarryList list) {
    this.old = old;
    this.base = base;
    tables = old.tables();
    record = AgencyRecord.of(tables.get(TableKind.AGENCY_RECORD));
    if (record.isEmpty()
        && tables.get(TableKind.PROVENANCE).rows().stream()
            .anyMatch(
                row ->
                    row.find(Field.CHECKSUM) != null
                        && OF_IMPORT.matcher(row.key().text(Dimension.NAME)).matches())) {
      infer();
      list.add(
          CarryList.Fate.CHECK,
          "All history",
          "any number that you typed over an agency's",
          "",
          "this workbook has no record of the agency's figures, so its populations, totals, births"
              + " and deaths up to "
              + base
              + " were all taken for the agency's, and replaced. The new one has such a record");
      listMismatches(list);
    }
  }

  AgencyRecord record() {
    return record;
  }

  /** An agency's row that holds a formula counts as corrected, even if the value is the same. */
  Owner of(Row row) {
    Owner owner = record.ownerOf(row);
    return owner == Owner.AGENCY && row.data().stream().anyMatch(old::isFormula)
        ? Owner.CORRECTED
        : owner;
  }

  boolean isAgencys(Row row, Field field) {
    Datum datum = row.find(field);
    return datum != null && record.ownerOf(row, field) == Owner.AGENCY && !old.isFormula(datum);
  }

  /** The last year that an area has ages for, as published. */
  int lastAges(String area) {
    return record
        .year(area, Fact.LAST_AGES)
        .orElseGet(() -> years(TableKind.POPULATION, area).last());
  }

  int lastTotal(String area) {
    return record.year(area, Fact.LAST_TOTAL).orElseGet(() -> lastAges(area));
  }

  /** The first year whose ages were counted, and not worked back from later ones. */
  int firstAges(String area) {
    return record
        .year(area, Fact.FIRST_AGES)
        .orElseGet(() -> years(TableKind.POPULATION, area).first());
  }

  private NavigableSet<Integer> years(TableKind kind, String area) {
    return tables.get(kind).where(key -> area.equals(key.area())).years();
  }

  /** Records as the agency's those rows that an import of release 2 would have written. */
  private void infer() {
    String provenance =
        Provenance.of(tables).stream().map(Provenance::text).collect(Collectors.joining(" "));
    Map<TableKind, Predicate<Row>> imported = new LinkedHashMap<>();
    Predicate<Row> isPast = row -> row.key().time() != null && row.key().year() <= base;
    Stream.of(TableKind.POPULATION, TableKind.PAST_TOTALS, TableKind.COUNTY_HISTORY)
        .forEach(kind -> imported.put(kind, isPast));
    imported.put(
        TableKind.VITAL_EVENTS,
        row ->
            provenance.contains("births and deaths for 2")
                && (isPast.test(row) || row.key().year() == base + Timeline.ROUND)
                && (isPast.test(row) || tables.get(TableKind.POPULATION).years().size() == 1));
    imported.put(
        TableKind.GROUP_QUARTERS,
        isPast.and(
            row ->
                row.key().text(Dimension.KIND).isEmpty()
                    && row.key().text(Dimension.AGE).equals("18+")));
    imported.put(
        TableKind.HOUSEHOLDS,
        isPast.and(row -> provenance.contains("The census of April " + row.key().year())));
    imported.put(
        TableKind.GIVEN_MIGRATION,
        row ->
            provenance.contains("migration is the Bureau's net migration")
                && row.key().year() == base + Timeline.ROUND);
    imported.put(
        TableKind.PROVENANCE, row -> OF_IMPORT.matcher(row.key().text(Dimension.NAME)).matches());
    int last = SettingsUpdate.usualLastYear(base);
    imported.put(
        TableKind.SETTINGS,
        row ->
            Map.of(
                        Setting.BASE_YEAR.key(),
                        base,
                        Setting.FIRST_YEAR.key(),
                        tables.get(TableKind.POPULATION).years().first(),
                        Setting.LAST_YEAR.key(),
                        last)
                    .getOrDefault(row.key(), -1)
                == row.datum().value());
    for (TableKind kind : List.of(TableKind.LIFE_TABLES, TableKind.FERTILITY)) {
      Map<Key, Double> shipped =
          UsRates.of(kind).rows().stream()
              .collect(Collectors.toMap(Row::key, row -> row.datum().value()));
      boolean isShipped =
          tables.get(kind).rows().stream()
              .allMatch(row -> Objects.equals(shipped.get(row.key()), row.datum().value()));
      imported.put(kind, row -> isShipped);
    }
    imported.forEach(
        (kind, isImported) ->
            tables.get(kind).rows().stream().filter(isImported).forEach(record::add));
    tables
        .areas()
        .forEach(
            area ->
                years(TableKind.PAST_TOTALS, area).stream()
                    .findFirst()
                    .ifPresent(
                        year ->
                            record.put(
                                area,
                                Fact.FIRST_AGES,
                                Math.max(year, years(TableKind.POPULATION, area).first()))));
  }

  /**
   * Import made each year's ages add up to its total, so where they do not, someone has corrected
   * one of them.
   */
  private void listMismatches(CarryList list) {
    Map<Key, Double> sums = NewFigures.totals(tables.get(TableKind.POPULATION).rows());
    for (Row total : tables.get(TableKind.PAST_TOTALS).rows()) {
      double sum = sums.getOrDefault(total.key(), total.datum().value());
      if (Math.abs(sum - total.datum().value()) >= 1) {
        list.add(
            CarryList.Fate.NOT_CARRIED,
            total,
            "the ages of that year add up to "
                + Unit.PERSONS.show(sum)
                + ", so one of these figures was corrected. Look in the old workbook, and correct"
                + " it again if need be");
      }
    }
  }
}
