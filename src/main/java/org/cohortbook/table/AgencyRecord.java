package org.cohortbook.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.parallel.Cores;
import org.cohortbook.parallel.Memo;
import org.cohortbook.problem.Spelling;

/**
 * Records which inputs came from an agency, with a checksum of each, in the table agency-record. An
 * update uses it to replace those inputs, and to recognize one that the planner has corrected.
 *
 * <p>A row that is named after a table has nine letters for each figure of one area: five for its
 * key, and four for its value. Any other row is a {@link Fact}.
 */
public final class AgencyRecord {
  /** What an update needs to know besides. */
  public enum Fact {
    /** Of an area: the codes of its places, joined with +. */
    PLACES,
    /**
     * Of an area: the first and the last year that the files had ages for, and the last with a
     * total.
     */
    FIRST_AGES,
    LAST_AGES,
    LAST_TOTAL,
    /** Present if the shipped figures filled what the files lacked. */
    SHIPPED,
    /** Present if the model was put on round years. */
    ROUND_YEARS,
    /** The tables of rates that came from files, and not with the program. */
    RATES_FROM_FILES,
    /** The scenario that the last update explained. */
    SCENARIO
  }

  /** Whose a figure is. */
  public enum Owner {
    AGENCY,
    CORRECTED,
    PLANNER
  }

  private static final String LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
  private static final int KEY = 5;
  private static final int VALUE = 4;

  /** The most letters in one row, which must fit into a spreadsheet's cell. */
  private static final int IN_A_ROW = 3000 * (KEY + VALUE);

  private static final Origin ORIGIN = Origin.of("the record of agency figures");

  private static final Memo<Key, String> KEYS =
      new Memo<>(
          key ->
              Spelling.fold(
                  (Tables.ALL.equals(key.group()) ? key.with(Dimension.GROUP, null) : key)
                      .toString()));

  private record Line(String area, String name) {}

  /** The code of each figure's value, by that of its key. */
  private final Map<Line, Map<String, String>> figures = new LinkedHashMap<>();

  private final Map<Line, String> facts = new LinkedHashMap<>();

  /**
   * Reads the record from its table. A row of codes with the wrong length has been typed over, and
   * is ignored.
   */
  public static AgencyRecord of(Table table) {
    AgencyRecord record = new AgencyRecord();
    for (Row row : table.rows()) {
      String name = row.key().text(Dimension.NAME).replaceFirst(" \\d+$", "");
      Line line = new Line(row.key().text(Dimension.AREA), name);
      String text = row.datum().text();
      if (TableKind.find(name).isEmpty()) {
        record.facts.put(line, text);
      } else if (text.length() % (KEY + VALUE) == 0) {
        Map<String, String> codes =
            record.figures.computeIfAbsent(line, absent -> new LinkedHashMap<>());
        for (int at = 0; at < text.length(); at += KEY + VALUE) {
          codes.put(text.substring(at, at + KEY), text.substring(at + KEY, at + KEY + VALUE));
        }
      }
    }
    return record;
  }

  public Table table() {
    List<Row> rows = new ArrayList<>();
    facts.forEach((line, text) -> rows.add(row(line, line.name(), text)));
    figures.forEach(
        (line, codes) -> {
          StringBuilder all = new StringBuilder();
          codes.forEach((key, value) -> all.append(key).append(value));
          for (int from = 0; from < all.length(); from += IN_A_ROW) {
            rows.add(
                row(
                    line,
                    line.name() + " " + (from / IN_A_ROW + 1),
                    all.substring(from, Math.min(all.length(), from + IN_A_ROW))));
          }
        });
    return Table.of(TableKind.AGENCY_RECORD, ORIGIN, rows);
  }

  private static Row row(Line line, String name, String text) {
    return new Row(
        TableKind.AGENCY_RECORD,
        Key.of(line.area(), null, null).with(Dimension.NAME, name),
        Datum.of(text, ORIGIN));
  }

  public boolean isEmpty() {
    return figures.isEmpty();
  }

  /** {@code area} is empty for a fact about all. */
  public void put(String area, Fact fact, Object value) {
    facts.put(new Line(area, Choice.word(fact)), value.toString());
  }

  public Optional<String> find(String area, Fact fact) {
    return Optional.ofNullable(facts.get(new Line(area, Choice.word(fact))));
  }

  public Optional<Integer> year(String area, Fact fact) {
    return find(area, fact).filter(text -> text.matches("\\d{4}")).map(Integer::valueOf);
  }

  /** Takes another record's facts about these areas. */
  public void takeFacts(AgencyRecord other, Predicate<String> areas) {
    other.facts.forEach(
        (line, text) -> {
          if (areas.test(line.area())) {
            facts.put(line, text);
          }
        });
  }

  /** Records that the agency gave the row as it is. */
  public void add(Row row) {
    put(row, AgencyRecord::codeOf, codes(line(row)));
  }

  /** As {@link #add}, for many rows. */
  public void addAll(List<Row> rows) {
    Map<Line, List<Row>> byLine = new LinkedHashMap<>();
    rows.forEach(row -> byLine.computeIfAbsent(line(row), absent -> new ArrayList<>()).add(row));
    // Each line gets its map here, so that the cores share nothing that changes.
    List<Map<String, String>> codes = byLine.keySet().stream().map(this::codes).toList();
    List<List<Row>> lines = List.copyOf(byLine.values());
    Cores.forEach(
        lines.size(),
        i -> lines.get(i).forEach(row -> put(row, AgencyRecord::codeOf, codes.get(i))));
  }

  /** Records that the agency gave this row, with other figures. */
  public void addCorrected(Row row) {
    put(row, datum -> LETTERS.substring(0, VALUE), codes(line(row)));
  }

  private Map<String, String> codes(Line line) {
    return figures.computeIfAbsent(line, absent -> new LinkedHashMap<>());
  }

  private static void put(Row row, Function<Datum, String> value, Map<String, String> codes) {
    String key = keyOf(row);
    for (Field field : row.kind().fields()) {
      Datum datum = row.find(field);
      if (datum != null) {
        codes.put(code(key + field.name(), KEY), value.apply(datum));
      }
    }
  }

  /** Whether the agency gave any row of the table for the area. */
  public boolean has(TableKind kind, String area) {
    return figures.containsKey(new Line(area, kind.toString()));
  }

  /** Who owns one figure of the row. A blank field belongs to the planner. */
  public Owner ownerOf(Row row, Field field) {
    Datum datum = row.find(field);
    if (datum == null) {
      return Owner.PLANNER;
    }
    String recorded =
        figures.getOrDefault(line(row), Map.of()).get(code(keyOf(row) + field.name(), KEY));
    if (recorded == null) {
      return Owner.PLANNER;
    }
    return recorded.equals(codeOf(datum)) ? Owner.AGENCY : Owner.CORRECTED;
  }

  /** A row that the agency gave counts as corrected if any of its figures is changed or added. */
  public Owner ownerOf(Row row) {
    Set<Owner> owners =
        row.kind().fields().stream()
            .filter(field -> row.find(field) != null)
            .map(field -> ownerOf(row, field))
            .collect(Collectors.toSet());
    return owners.size() > 1 ? Owner.CORRECTED : owners.stream().findFirst().orElse(Owner.PLANNER);
  }

  private static Line line(Row row) {
    return new Line(row.key().text(Dimension.AREA), row.kind().toString());
  }

  /** The only group may be named or left blank. */
  private static String keyOf(Row row) {
    return KEYS.of(row.key().with(Dimension.AREA, null));
  }

  /**
   * A number is coded from the digits that every spreadsheet program keeps, so that saving changes
   * no code.
   */
  private static String codeOf(Datum datum) {
    return code(datum.isText() ? datum.text() : FormulaText.canonical(datum.value()), VALUE);
  }

  private static String code(String text, int length) {
    CRC32 sum = new CRC32();
    sum.update(text.getBytes(UTF_8));
    char[] code = new char[length];
    long rest = sum.getValue();
    for (int i = 0; i < length; i++, rest /= LETTERS.length()) {
      code[i] = LETTERS.charAt((int) (rest % LETTERS.length()));
    }
    return new String(code);
  }
}
