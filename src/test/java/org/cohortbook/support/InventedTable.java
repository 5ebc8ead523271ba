package org.cohortbook.support;

import com.google.gson.Gson;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.poi.xssf.usermodel.XSSFCell;
import org.apache.poi.xssf.usermodel.XSSFRow;
import org.apache.poi.xssf.usermodel.XSSFSheet;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.cohortbook.demography.Age;

/**
 * A census table of invented places, which can be written in each form that the Census Bureau
 * gives.
 */
public final class InventedTable {
  private static final List<String> AGES =
      Age.GROUPS.stream()
          .map(
              age ->
                  age.from() == 0
                      ? "Under 5 years"
                      : age.isOpen()
                          ? "85 years and over"
                          : age.from() + " to " + age.to() + " years")
          .toList();

  private record Line(int number, List<String> label) {}

  private record Place(String id, String name, Map<Integer, Integer> figures) {}

  /** The lines of the profile of 2020 that a forecast uses. */
  private final List<Line> lines = new ArrayList<>();

  private final List<Place> places = new ArrayList<>();

  public InventedTable() {
    Map.of(25, "Male population", 49, "Female population")
        .forEach(
            (total, sex) -> {
              lines.add(new Line(total, List.of(sex)));
              IntStream.range(0, 18)
                  .forEach(
                      age -> lines.add(new Line(total + 1 + age, List.of(sex, AGES.get(age)))));
            });
    lines.add(new Line(125, List.of("In group quarters")));
    Map.of(126, "Institutionalized population:", 129, "Noninstitutionalized population:")
        .forEach(
            (total, kind) -> {
              lines.add(new Line(total, List.of(kind)));
              lines.add(new Line(total + 1, List.of(kind, "Male")));
              lines.add(new Line(total + 2, List.of(kind, "Female")));
            });
    lines.add(new Line(132, List.of("Total households")));
    lines.add(new Line(147, List.of("Total housing units")));
    lines.sort(Comparator.comparingInt(Line::number));
  }

  /** A place with so many people of each sex and age, all in households of three. */
  public InventedTable place(String id, String name, int each) {
    return place(id, name, each, age -> 0);
  }

  /** The same, with a prison that has so many more men of each five-year age. */
  public InventedTable place(String id, String name, int each, IntUnaryOperator prisoners) {
    int held = IntStream.range(0, 18).map(prisoners).sum();
    Map<Integer, Integer> figures =
        new HashMap<>(
            Map.of(
                25,
                18 * each + held,
                49,
                18 * each,
                125,
                held,
                126,
                held,
                127,
                held,
                132,
                12 * each,
                147,
                13 * each));
    IntStream.range(0, 18)
        .forEach(
            age ->
                figures.putAll(Map.of(26 + age, each + prisoners.applyAsInt(age), 50 + age, each)));
    places.add(new Place(id, name, figures));
    return this;
  }

  private List<String> row(String first, String second, Function<Line, Object> cell) {
    return Stream.concat(Stream.of(first, second), lines.stream().map(cell).map(String::valueOf))
        .toList();
  }

  /** As in the zip file: codes, labels, and a row for each place. */
  public List<List<String>> download() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("GEO_ID", "NAME", line -> "DP1_%04dC".formatted(line.number())));
    rows.add(
        row(
            "Geography",
            "Geographic Area Name",
            line -> "Count!!" + String.join("!!", line.label())));
    places.forEach(
        place ->
            rows.add(
                row(
                    place.id(),
                    place.name(),
                    line -> place.figures().getOrDefault(line.number(), 0))));
    return rows;
  }

  /** As the API gives it, with codes alone. */
  public String json() {
    List<List<String>> rows = download();
    rows.remove(1);
    return new Gson().toJson(rows);
  }

  /**
   * As the site shows it, with a count and a percent for each place. Excel's form stacks the
   * heading.
   */
  public List<List<String>> view(boolean isStacked) {
    List<List<String>> rows = new ArrayList<>();
    BiConsumer<String, Function<Place, Stream<String>>> add =
        (label, cells) ->
            rows.add(Stream.concat(Stream.of(label), places.stream().flatMap(cells)).toList());
    if (isStacked) {
      add.accept("", place -> Stream.of(place.name(), ""));
      add.accept("Label", place -> Stream.of("Count", "Percent"));
    } else {
      add.accept(
          "Label (Grouping)",
          place -> Stream.of(place.name() + "!!Count", place.name() + "!!Percent"));
    }
    lines.forEach(
        line ->
            add.accept(
                "\u00a0".repeat(4 * line.label().size())
                    + line.label().get(line.label().size() - 1),
                place ->
                    Stream.of(
                        String.format(
                            Locale.US, "%,d", place.figures().getOrDefault(line.number(), 0)),
                        "1.0%")));
    return rows;
  }

  public static String csv(List<List<String>> rows) {
    return rows.stream()
        .map(row -> row.stream().map(cell -> '"' + cell + '"').collect(Collectors.joining(",")))
        .collect(Collectors.joining("\n", "", "\n"));
  }

  /** A workbook of these sheets, in which digits are numbers, as after a save in Excel. */
  public static byte[] workbook(Map<String, List<List<String>>> sheets) {
    try (XSSFWorkbook book = new XSSFWorkbook();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream()) {
      new TreeMap<>(sheets)
          .forEach(
              (name, rows) -> {
                XSSFSheet sheet = book.createSheet(name);
                for (List<String> cells : rows) {
                  XSSFRow row = sheet.createRow(sheet.getPhysicalNumberOfRows());
                  for (String cell : cells) {
                    XSSFCell made = row.createCell(row.getPhysicalNumberOfCells());
                    if (cell.matches("\\d+")) {
                      made.setCellValue(Double.parseDouble(cell));
                    } else {
                      made.setCellValue(cell);
                    }
                  }
                }
              });
      book.write(bytes);
      return bytes.toByteArray();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public static byte[] zip(Map<String, byte[]> files) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> file : new TreeMap<>(files).entrySet()) {
        zip.putNextEntry(new ZipEntry(file.getKey()));
        zip.write(file.getValue());
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return bytes.toByteArray();
  }
}
