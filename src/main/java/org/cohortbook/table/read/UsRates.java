package org.cohortbook.table.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.NavigableSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/** The national rates that ship with the program, for a planner who has none. */
public final class UsRates {
  public static final String LIFE_TABLES =
      "Mortality is the nation's, for all groups: the NCHS life tables of 2000, 2010 and 2023,"
          + " improving to 2055 as the Congressional Budget Office projected in September 2025.";
  public static final String FERTILITY =
      "Birth rates are the nation's, for all groups: those of NCHS for 2000, 2010 and 2019, and the"
          + " Congressional Budget Office's projection of September 2025 for 2025 and 2055.";

  public static final String PARTICIPATION =
      "The labor force is at the nation's participation rates of 2023 by age and sex (Bureau of"
          + " Labor Statistics, Current Population Survey). They apply to all but special"
          + " populations. Put your area's rates into the table participation.";

  public static final String REFERENCE =
      "Ages are drawn towards the area's own profile, aged as the nation ages: by the Census"
          + " Bureau's figures up to 2020, and the Congressional Budget Office's projection of"
          + " September 2025 from there to 2055.";

  private static final Map<TableKind, Table> READ = new ConcurrentHashMap<>();

  private UsRates() {}

  /** Whether the nation's ages ship for a base year, and for years after it. */
  public static boolean hasReferenceFrom(int base) {
    NavigableSet<Integer> years = of(TableKind.REFERENCE_POPULATION).years();
    return years.first() <= base && base < years.last();
  }

  /** Whether a table has just the nation's participation rates. */
  public static boolean isParticipation(Table table) {
    Function<Table, Map<Key, Double>> rates =
        each ->
            each.rows().stream()
                .collect(
                    Collectors.toMap(Row::key, row -> row.datum().value(), (one, other) -> one));
    return !table.isEmpty() && rates.apply(table).equals(rates.apply(of(TableKind.PARTICIPATION)));
  }

  /** {@code kind} is life-tables, fertility, participation or reference-population. */
  public static Table of(TableKind kind) {
    return READ.computeIfAbsent(kind, UsRates::read);
  }

  private static Table read(TableKind kind) {
    Grid grid = Grid.ofText("the national " + kind, ',');
    try (Reader in =
        new InputStreamReader(
            requireNonNull(
                UsRates.class.getResourceAsStream("/org/cohortbook/us-rates/" + kind + ".csv")),
            UTF_8)) {
      CSVFormat.RFC4180
          .parse(in)
          .forEach(
              line ->
                  grid.setRow(
                      grid.height(), line.stream().map(Content::of).toArray(Content[]::new)));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return TableReader.read(grid, kind, new Problems());
  }
}
