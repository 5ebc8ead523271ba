package org.cohortbook.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.math3.analysis.solvers.SecantSolver;
import org.cohortbook.agency.Start;
import org.cohortbook.agency.shipped.ShippedCounties;
import org.cohortbook.csv.CsvReader;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.engine.Engine;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.projection.Totals;
import org.cohortbook.run.Source;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.InputOptions;
import org.cohortbook.workbook.Models;

/** Rebuilds the county figures that ship with the program, from a folder of published tables. */
public final class ShipCounties {
  public static final Path SHIPPED = Path.of("src/main/resources/org/cohortbook/counties");

  private static final Path REFERENCE = SHIPPED.resolveSibling("us-rates/reference-population.csv");

  /** The years of history that a forecast uses. */
  private static final int HISTORY = 20;

  private static final List<String> YEARLY =
      List.of("code", "year", "population", "births", "deaths", "group_quarters");

  private final Path tables;
  private final Path out;

  private ShipCounties(Path tables, Path out) {
    this.tables = tables;
    this.out = out;
  }

  /**
   * Takes the folder of tables. The credits in edition.properties are kept, and its figures are
   * worked out anew.
   */
  public static void main(String[] arguments) throws IOException {
    ShipCounties tool = new ShipCounties(Path.of(arguments[0]), SHIPPED);
    tool.writeReference(REFERENCE);
    tool.compareWithTheNation(tool.writeFigures());
    System.out.print(Files.readString(SHIPPED.resolve("edition.properties")));
  }

  /** Writes the figures alone into a folder. */
  public static void writeFigures(Path tables, Path out) throws IOException {
    new ShipCounties(tables, out).writeFigures();
  }

  private List<CSVRecord> read(String name) throws IOException {
    Path zipped = tables.resolve(name + ".csv.gz");
    try (Reader in =
        new InputStreamReader(
            Files.exists(zipped)
                ? new GZIPInputStream(Files.newInputStream(zipped))
                : Files.newInputStream(tables.resolve(name + ".csv")),
            UTF_8)) {
      return CSVFormat.RFC4180.builder().setHeader().get().parse(in).getRecords();
    }
  }

  private void write(String name, List<String> header, List<List<String>> rows) throws IOException {
    try (CSVPrinter csv =
        CSVFormat.RFC4180.print(
            new OutputStreamWriter(
                new GZIPOutputStream(Files.newOutputStream(out.resolve(name + ".csv.gz"))),
                UTF_8))) {
      csv.printRecord(header);
      csv.printRecords(rows);
    }
  }

  /** The latest census that the table of housing has. */
  private static int censusYear(List<CSVRecord> housing) {
    return housing.get(0).toMap().keySet().stream()
        .filter(column -> column.matches("households_\\d{4}"))
        .mapToInt(column -> Integer.parseInt(column.substring(column.length() - 4)))
        .max()
        .orElseThrow();
  }

  /** Gives the last year that has totals. */
  private int writeFigures() throws IOException {
    List<CSVRecord> totals = read("totals");
    int last =
        totals.stream().mapToInt(line -> Integer.parseInt(line.get("year"))).max().orElseThrow();
    Map<String, CSVRecord> ages =
        read("ages").stream()
            .collect(
                Collectors.toMap(
                    line -> line.get("code") + line.get("year") + line.get("sex"), line -> line));
    Map<String, List<List<String>>> states = new TreeMap<>();
    Map<String, String> latest = new HashMap<>();
    for (CSVRecord line : totals) {
      if (Integer.parseInt(line.get("year")) >= last / 5 * 5 - HISTORY) {
        List<String> row = new ArrayList<>(YEARLY.stream().map(line::get).toList());
        for (Sex sex : Sex.BOTH) {
          CSVRecord ofSex = ages.get(line.get("code") + line.get("year") + sex);
          Age.GROUPS.forEach(age -> row.add(ofSex == null ? "" : ofSex.get(age.toString())));
        }
        states
            .computeIfAbsent(line.get("code").substring(0, 2), absent -> new ArrayList<>())
            .add(row);
        latest.put(line.get("code"), line.get("population"));
      }
    }
    List<String> header =
        Stream.concat(
                YEARLY.stream(),
                Sex.BOTH.stream().flatMap(sex -> Age.GROUPS.stream().map(age -> sex + " " + age)))
            .toList();
    for (Map.Entry<String, List<List<String>>> state : states.entrySet()) {
      write(state.getKey(), header, state.getValue());
    }
    writeCounties(latest);
    return last;
  }

  private void writeCounties(Map<String, String> populations) throws IOException {
    List<CSVRecord> housing = read("housing");
    int census = censusYear(housing);
    Map<String, CSVRecord> byCode =
        housing.stream().collect(Collectors.toMap(line -> line.get("code"), line -> line));
    List<String> names = List.of("code", "county", "metro_code", "metro", "metro_kind");
    List<String> counts =
        Stream.concat(Stream.of("households", "housing_units"), ShippedCounties.KINDS.stream())
            .toList();
    write(
        "counties",
        Stream.of(names, List.of("population"), counts).flatMap(List::stream).toList(),
        read("counties").stream()
            .map(
                line ->
                    Stream.of(
                            names.stream().map(line::get),
                            Stream.of(populations.get(line.get("code"))),
                            counts.stream()
                                .map(
                                    name ->
                                        byCode
                                            .get(line.get("code"))
                                            .get(name.replace(' ', '_') + "_" + census)))
                        .flatMap(cells -> cells)
                        .toList())
            .toList());
  }

  /**
   * The nation's ages: the counties' sum up to the first year of the projection, and from there its
   * growth at each age. A county that lacks a year takes the next that it has.
   */
  private void writeReference(Path file) throws IOException {
    Map<String, NavigableMap<Integer, CSVRecord>> counties = new HashMap<>();
    read("ages")
        .forEach(
            line ->
                counties
                    .computeIfAbsent(
                        line.get("sex") + " " + line.get("code"), absent -> new TreeMap<>())
                    .put(Integer.valueOf(line.get("year")), line));
    Map<String, CSVRecord> projection =
        read("national-projection").stream()
            .collect(Collectors.toMap(line -> line.get("sex") + line.get("year"), line -> line));
    IntSummaryStatistics years =
        projection.values().stream()
            .mapToInt(line -> Integer.parseInt(line.get("year")))
            .summaryStatistics();
    int first = counties.values().stream().mapToInt(NavigableMap::firstKey).min().orElseThrow();
    StringBuilder text =
        new StringBuilder("sex,year," + String.join(",", Age.labels(Age.GROUPS)) + "\n");
    for (Sex sex : Sex.BOTH) {
      for (int year = first; year <= years.getMax(); year += 5) {
        int counted = Math.min(year, years.getMin());
        text.append(sex).append(',').append(year);
        for (String age : Age.labels(Age.GROUPS)) {
          double people =
              counties.entrySet().stream()
                  .filter(county -> county.getKey().startsWith(sex + " "))
                  .mapToDouble(
                      county ->
                          Double.parseDouble(
                              county.getValue().ceilingEntry(counted).getValue().get(age)))
                  .sum();
          double growth =
              year == counted
                  ? 1
                  : Double.parseDouble(projection.get(sex + "" + year).get(age))
                      / Double.parseDouble(projection.get(sex + "" + counted).get(age));
          text.append(',').append(Math.round(people * growth));
        }
        text.append('\n');
      }
    }
    Files.writeString(file, text);
  }

  /**
   * Forecasts all counties, and finds the migration_shift under which they grow as the national
   * projection does.
   */
  private void compareWithTheNation(int last) throws IOException {
    set("census_year", censusYear(read("housing")));
    Map<Integer, Double> nation =
        read("national-projection").stream()
            .collect(
                Collectors.toMap(
                    line -> Integer.valueOf(line.get("year")),
                    line ->
                        Age.GROUPS.stream()
                            .mapToDouble(age -> Double.parseDouble(line.get(age.toString())))
                            .sum(),
                    Double::sum));
    int base = last / 5 * 5;
    int horizon = Collections.max(nation.keySet());
    double projected = nation.get(horizon) / nation.get(base);
    TableSources nationwide =
        new Start(
                new ShippedCounties(name -> Files.newInputStream(out.resolve(name))),
                Optional.empty())
            .of(Start.named("United States"))
            .sources();
    Map<String, Grid> grids = new HashMap<>();
    grids.put("reference-population", CsvReader.read(REFERENCE));
    DoubleUnaryOperator growth =
        shift -> {
          Grid scenarios = Grid.ofText("scenarios", ',');
          scenarios.setRow(0, Content.row(List.of("scenario", "migration_shift")));
          scenarios.setRow(1, Content.row(List.of("baseline", shift)));
          grids.put("scenarios", scenarios);
          Totals totals =
              Engine.runUntraced(
                      Source.inMemory("nation", nationwide)
                          .folder(
                              new InputOptions(
                                  Models.BUILT_IN,
                                  Map.of("last_year", Integer.toString(horizon)),
                                  grids,
                                  List.of())),
                      Map.of())
                  .totals()
                  .get(0);
          return totals.population().get(horizon).value() / totals.population().get(base).value();
        };
    double usual = growth.applyAsDouble(0);
    double shift =
        new SecantSolver(0.005)
            .solve(
                10,
                each -> each == 0 ? usual - projected : growth.applyAsDouble(each) - projected,
                -10,
                0);
    set("horizon", horizon);
    set("growth", Math.round(1000 * (usual - 1)) / 10.0);
    set("projected_growth", Math.round(1000 * (projected - 1)) / 10.0);
    set("migration_shift", Math.round(100 * shift) / 100.0);
  }

  private void set(String name, Object value) throws IOException {
    Path file = out.resolve("edition.properties");
    Files.writeString(
        file, Files.readString(file).replaceFirst("(?m)^" + name + " = .*", name + " = " + value));
  }
}
