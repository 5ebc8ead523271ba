package org.cohortbook.evaluate;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.csv.CsvReader;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Field;
import org.cohortbook.table.read.Labels;
import org.cohortbook.table.read.Numbers;
import org.jspecify.annotations.Nullable;

/** A CSV file of keys and one value, streamed, since a projection may have millions of rows. */
final class KeyedFile {
  private static final List<String> KEYS =
      List.of("scenario", "method", "area", "county", "group", "sex", "age", "year", "period");
  private static final List<String> COUNTS =
      List.of("population", "labor_force", "births", "deaths", "net_migration", "persons");
  private static final List<String> RATES =
      List.of("tfr", "births_per_1000", "births_per_woman", "rate");
  private static final List<String> VALUES =
      Stream.concat(COUNTS.stream(), RATES.stream()).toList();
  private static final int ROWS_SAMPLED = 20_000;

  private final Path file;
  private final Problems problems;
  private final Grid sample;
  private final int header;
  private final List<String> columns;
  private final String field;
  private final Numbers numbers;
  private final Map<String, String> spellings = new HashMap<>();

  /** Reads the {@code wanted} value column or, if that is null, the first that it knows. */
  KeyedFile(Path file, @Nullable String wanted, Problems problems) {
    this.file = file;
    this.problems = problems;
    sample = CsvReader.sample(file, ROWS_SAMPLED);
    List<String> values = wanted == null ? VALUES : List.of(wanted);
    IntPredicate isHeader =
        row ->
            Stream.of(values, KEYS)
                .noneMatch(some -> Collections.disjoint(headings(sample, row), some));
    header = IntStream.range(0, sample.height()).filter(isHeader).findFirst().orElse(-1);
    if (header < 0) {
      throw problems.fatal(
          sample.origin(),
          "there is no header row; expected key columns such as area and year, and a value column: "
              + Spelling.some(values));
    }
    columns = headings(sample, header);
    field = values.stream().filter(columns::contains).findFirst().orElseThrow();
    Field.Type type = COUNTS.contains(field) ? Field.Type.COUNT : Field.Type.RATIO;
    numbers = new Numbers(new Field(field, type, -1e12, 1e12, false), sample.delimiter());
    for (int row = header + 1; row < sample.height(); row++) {
      numbers.observe(sample.get(row, columns.indexOf(field)));
    }
  }

  private static List<String> headings(Grid grid, int row) {
    return grid.texts(row).stream().map(text -> Spelling.fold(text).replace(' ', '_')).toList();
  }

  Origin header() {
    return sample.origin(header, -1);
  }

  List<String> keys() {
    return columns.stream().filter(KEYS::contains).toList();
  }

  /** The columns that are neither keys nor the value. */
  List<String> others() {
    return columns.stream()
        .filter(name -> !name.isEmpty() && !KEYS.contains(name) && !name.equals(field))
        .toList();
  }

  String field() {
    return field;
  }

  boolean isAdditive() {
    return COUNTS.contains(field);
  }

  /** A name as the file first spelt it. */
  String spelling(String label) {
    return spellings.getOrDefault(label, label);
  }

  long distinct(String key) {
    Set<List<String>> seen = new HashSet<>();
    forEach(List.of(key), (row, value) -> seen.add(row));
    return seen.size();
  }

  /** Visits each row's value with these keys, normalized so that two files' can be compared. */
  void forEach(List<String> keys, BiConsumer<List<String>, Datum> visitor) {
    int[] positions = keys.stream().mapToInt(columns::indexOf).toArray();
    List<Map<String, String>> known =
        keys.stream().<Map<String, String>>map(key -> new HashMap<>()).toList();
    int value = columns.indexOf(field);
    CsvReader.scan(
        file,
        (line, cells) -> {
          IntFunction<Content> cell =
              column -> column < cells.length ? cells[column] : Content.BLANK;
          long filled = Arrays.stream(cells).filter(each -> !each.isBlank()).limit(2).count();
          boolean footnote =
              filled == 1
                  && (cells.length < columns.size()
                      || cells[0].text().matches("(?is)(source|note)s?\\b.*"));
          if (line > header && filled > 0 && !footnote) {
            String[] row = new String[positions.length];
            Arrays.setAll(
                row,
                i ->
                    known
                        .get(i)
                        .computeIfAbsent(
                            cell.apply(positions[i]).text(),
                            label -> normalize(keys.get(i), label)));
            visitor.accept(
                Arrays.asList(row),
                numbers.read(cell.apply(value), sample.origin(line, value), problems));
          }
          return true;
        });
  }

  private String normalize(String key, String label) {
    Optional<?> parsed =
        switch (key) {
          case "sex" -> Labels.sex(label);
          case "age" -> Labels.ageOrDate(label);
          case "year", "period" -> Labels.time(label);
          default -> Optional.empty();
        };
    String normal = parsed.map(String::valueOf).orElseGet(() -> Spelling.fold(label));
    spellings.putIfAbsent(normal, parsed.isPresent() ? normal : label);
    return normal;
  }
}
