package org.cohortbook.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.cohortbook.table.read.TableSources;
import org.junit.jupiter.api.Assumptions;

/** A folder of CSV tables, to write before a run or to read after it. */
public record Folder(Path path) {
  public static final Path RESOURCES = Path.of("src/test/resources");
  public static final Path PUBLISHED = RESOURCES.resolve("published");
  public static final Path LONG_ISLAND = PUBLISHED.resolve("long-island");
  public static final Path NYMTC = PUBLISHED.resolve("nymtc-rates");
  public static final Path PUBLIC = Path.of("../shared/data/public");

  /** A new, empty folder under {@code parent}. */
  public static Folder in(Path parent) {
    try {
      return new Folder(Files.createTempDirectory(parent, "tables"));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public static Folder copyOf(Path source, Path parent) {
    Folder folder = in(parent);
    TableSources.list(source).forEach(folder::copy);
    return folder;
  }

  /**
   * Public agency data, which is not part of the project. Skips the test where it is absent, except
   * in a CI run that has the shared folder: there, missing data would hide tests.
   */
  public static Path publicData(String name) {
    if (Programs.isInCi() && Files.exists(Path.of("../shared"))) {
      assertThat(PUBLIC.resolve(name)).as("the public data must be there in CI").exists();
    }
    Assumptions.assumeTrue(
        Files.exists(PUBLIC.resolve(name)), "skipped: needs the public data in " + PUBLIC);
    return PUBLIC.resolve(name);
  }

  public Path file(String table) {
    return path.resolve(table.contains(".") ? table : table + ".csv");
  }

  public Folder copy(Path file) {
    try {
      return write(file.getFileName().toString(), Files.readAllBytes(file));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public Folder write(String table, byte[] bytes) {
    try {
      Files.write(file(table), bytes);
      return this;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public Folder write(String table, String... lines) {
    return write(table, (String.join("\n", lines) + "\n").getBytes(UTF_8));
  }

  public Folder write(String table, String header, Stream<String> lines) {
    return write(table, Stream.concat(Stream.of(header), lines).toArray(String[]::new));
  }

  public Folder edit(String table, UnaryOperator<String> change) {
    String before = text(table);
    String after = change.apply(before);
    assertThat(after).as("the edit of " + table).isNotEqualTo(before);
    return write(table, after.getBytes(UTF_8));
  }

  /** Adds rows to a table that is there. */
  public Folder add(String table, String... lines) {
    return edit(table, text -> text + String.join("\n", lines) + "\n");
  }

  public Folder remove(String table) {
    assertThat(file(table).toFile().delete()).isTrue();
    return this;
  }

  public String text(String table) {
    try {
      return Files.readString(file(table));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** The rows that meet each condition, such as "year=2020". */
  public List<Map<String, String>> rows(String table, String... conditions) {
    try (CSVParser parser =
        CSVParser.parse(text(table), CSVFormat.RFC4180.builder().setHeader().get())) {
      return parser.stream()
          .filter(
              row ->
                  Arrays.stream(conditions)
                      .map(each -> each.split("=", 2))
                      .allMatch(each -> row.get(each[0]).equals(each[1])))
          .map(CSVRecord::toMap)
          .toList();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public double sum(String table, String column, String... conditions) {
    List<Map<String, String>> rows = rows(table, conditions);
    assertThat(rows).as("%s where %s", table, List.of(conditions)).isNotEmpty();
    return rows.stream().mapToDouble(row -> Double.parseDouble(row.get(column))).sum();
  }

  public double population(String... conditions) {
    return sum("population", "population", conditions);
  }

  /** The population of all areas in any calendar year. */
  public double yearly(int year) {
    return sum("yearly", "population", "year=" + year);
  }

  /** The sums of a column by some keys, joined with commas. */
  public Map<String, Double> sums(String table, String column, String... keys) {
    Map<String, Double> sums = new LinkedHashMap<>();
    rows(table)
        .forEach(
            row ->
                sums.merge(
                    Arrays.stream(keys).map(row::get).collect(Collectors.joining(",")),
                    Double.parseDouble(row.get(column)),
                    Double::sum));
    return sums;
  }
}
