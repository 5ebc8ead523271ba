package org.cohortbook.agency;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.cohortbook.support.InventedTable.csv;
import static org.cohortbook.support.InventedTable.workbook;
import static org.cohortbook.support.InventedTable.zip;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.cohortbook.agency.figure.Notes;
import org.cohortbook.agency.figure.SourceFile;
import org.cohortbook.agency.read.AgencyFiles;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.InventedFiles;
import org.cohortbook.support.InventedTable;
import org.cohortbook.support.Slow;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The same figures give the same tables in any form, and what cannot be read is called what it is.
 */
class FormsTest {
  private static final String DATA = "DECENNIALDP2020.DP1-Data.csv";
  private static final InventedTable TABLE =
      new InventedTable()
          .place(
              "1600000US5099999", "Oak town, Vermont", 70, age -> age >= 4 && age < 10 ? 1100 : 0)
          .place("1600000US5099998", "Elm town, Vermont", 1200);

  @TempDir Path temp;

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  private static List<List<String>> reversed(List<List<String>> rows) {
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, row.size()).mapToObj(i -> row.get(row.size() - 1 - i)).toList())
        .toList();
  }

  static Stream<Named<Map<String, ?>>> forms() {
    String plain = csv(TABLE.download());
    byte[] zipped =
        zip(
            Map.of(
                DATA,
                bytes(plain),
                "DECENNIALDP2020.DP1-Column-Metadata.csv",
                bytes("Column Name,Label\n"),
                "DECENNIALDP2020.DP1-Table-Notes.txt",
                bytes("notes"),
                "__MACOSX/._" + DATA,
                new byte[] {0, 5}));
    return Stream.of(
        Named.of("a zip file", Map.of("download.zip", zipped)),
        Named.of(
            "a zip file in another",
            Map.of("all.zip", zip(Map.of("../town/download.zip", zipped)))),
        Named.of(
            "a zip file beside its files",
            Map.of("download.zip", zipped, DATA, plain, "minutes.txt", "Present: all")),
        Named.of("the API's answer", Map.of("answer.json", TABLE.json())),
        Named.of(
            "the view",
            Map.of("DECENNIALDP2020.DP1-2026-01-05T101500.csv", csv(TABLE.view(false)))),
        Named.of(
            "Excel's form",
            Map.of(
                "town.xlsx",
                workbook(
                    Map.of(
                        "Data",
                        TABLE.view(true),
                        "Information",
                        List.of(List.of("DATASET:", "DECENNIALDP2020")))))),
        Named.of("Excel's form as CSV", Map.of("town 2020.csv", csv(TABLE.view(true)))),
        Named.of(
            "titles and a footnote",
            Map.of(DATA, "sep=,\nOur towns\n\n" + plain + "\nSource: the Census Bureau\n")),
        Named.of("columns reordered", Map.of(DATA, csv(reversed(TABLE.download())))),
        Named.of("no codes", Map.of(DATA, csv(TABLE.download().subList(1, 4)))),
        Named.of(
            "saved in Excel", Map.of("towns.xlsx", workbook(Map.of("Sheet1", TABLE.download())))));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void everyFormGivesTheSameTables(Map<String, ?> files) {
    Folder expected = new Imports(temp).of(Map.of(DATA, csv(TABLE.download())));
    Folder actual = new Imports(temp).of(files);
    assertThat(expected.population("year=2020")).isEqualTo(36 * 70 + 6 * 1100 + 36 * 1200);
    for (String table :
        List.of("population", "households", "group-quarters", "special-populations", "settings")) {
      assertThat(actual.text(table)).as(table).isEqualTo(expected.text(table));
    }
  }

  @Test
  void theYearInsideAFilePrevailsOverItsName() {
    Folder tables =
        new Imports(temp)
            .of(
                Map.of(
                    "DECENNIALDP2020.DP1.xlsx",
                    workbook(
                        Map.of(
                            "Data",
                            TABLE.view(true),
                            "Information",
                            List.of(List.of("DATASET:", "DECENNIALSF12010"))))));
    assertThat(tables.sums("population", "population", "year")).containsOnlyKeys("2010");
    assertThat(Imports.warnings(tables)).contains("gives another year");
  }

  /** The lines of P12 and B01001 split the five-year ages 15-19, 20-24, 60-64 and 65-69. */
  @ParameterizedTest
  @CsvSource({
    "P012%03d, census 2010.json, 2010",
    "P12_%03dN, answer.json, 2020",
    "B01001_%03dE, 2022_acs5.json, 2020",
    "B01001_%03dE, acs1 survey 2019-2023.json, 2021",
    "B01001_%03dE, 2023_acs_acs1.json, 2023"
  })
  void readsTheApisCodesAndPlaces(String code, String name, int year) {
    String codes =
        IntStream.rangeClosed(1, 49)
            .mapToObj(line -> '"' + String.format(Locale.ROOT, code, line) + '"')
            .collect(Collectors.joining(","));
    String counts =
        IntStream.rangeClosed(1, 49)
            .mapToObj(
                line ->
                    line == 1
                        ? "690"
                        : line == 2 ? "230" : line == 26 ? "460" : line < 26 ? "10" : "20")
            .collect(Collectors.joining(","));
    Folder tables =
        new Imports(temp)
            .of(
                Map.of(
                    name,
                    "[[\"NAME\",%s,\"state\",\"county\",\"tract\"],\n[\"Census Tract 1; Ash County; Vermont\",%s,\"50\",\"001\",\"000100\"]]"
                        .formatted(codes, counts)),
                "50001000100");
    assertThat(tables.population("year=" + year)).isEqualTo(690);
    assertThat(
            Stream.of("10-14", "15-19", "20-24", "60-64", "65-69", "85+")
                .map(age -> tables.population("sex=female", "age=" + age)))
        .containsExactly(20.0, 40.0, 60.0, 40.0, 40.0, 20.0);
  }

  @ParameterizedTest
  @CsvSource({"2016, 2, 3, 3", "2023, 3, 5, 6"})
  void findsTheSexesOfS0101InEitherLayout(int year, int men, int women, int columns) {
    List<String> codes = new ArrayList<>(List.of("NAME"));
    List<String> counts = new ArrayList<>(List.of("Oak town, Vermont"));
    for (int column = 1; column <= columns; column++) {
      for (int line = 1; line <= 19; line++) {
        codes.add(String.format(Locale.ROOT, "S0101_C%02d_%03dE", column, line));
        counts.add(
            Integer.toString(
                (line == 1 ? 18 : 1) * (column == men ? 10 : column == women ? 20 : 7)));
      }
    }
    Folder tables = new Imports(temp).of(Map.of(year + "_acs1.csv", csv(List.of(codes, counts))));
    assertThat(tables.sums("population", "population", "sex"))
        .containsOnly(Map.entry("male", 180.0), Map.entry("female", 360.0));
  }

  @Test
  void readsACountyFileBelowTitlesInAnyOrderAndFromAWorkbook() {
    String plain = InventedFiles.ages(6, code -> 1000 + 10 * code);
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("Vintage 2024 estimates"), List.of("")));
    rows.addAll(reversed(plain.lines().map(line -> List.of(line.split(",", -1))).toList()));
    rows.add(List.of("Source: the Census Bureau"));
    String expected =
        new Imports(temp).of(Map.of("cc-est2024-alldata-50.csv", plain)).text("population");
    assertThat(
            new Imports(temp)
                .of(Map.of("ours.xlsx", workbook(Map.of("Ages", rows))))
                .text("population"))
        .isEqualTo(expected);
    assertThat(
            new Imports(temp)
                .of(Map.of("ours.csv", csv(rows).replaceAll("\"1(\\d{3})\"", "\"1,$1\"")))
                .text("population"))
        .isEqualTo(expected);
  }

  static Stream<Arguments> unreadable() {
    byte[] whole = zip(Map.of(DATA, bytes(csv(TABLE.download()))));
    return Stream.of(
        Arguments.of("a.csv", bytes("%PDF-1.7"), "a.csv: this is a PDF document"),
        Arguments.of("a.csv", bytes("\n<!DOCTYPE html><html>"), "a web page"),
        Arguments.of("a.csv", new byte[0], "an empty file"),
        Arguments.of(
            "a.7z", "7z\u00bc\u00af'".getBytes(ISO_8859_1), "7z or RAR archive; unpack it"),
        Arguments.of("a.docx", zip(Map.of("word/document.xml", bytes("<a/>"))), "a Word document"),
        Arguments.of(
            "a.zip",
            Arrays.copyOf(whole, whole.length / 2),
            "this zip file is damaged or cut short"),
        Arguments.of(
            "a.zip", zip(Map.of("tracts.shp", new byte[9])), "holds no table that import knows"),
        Arguments.of(
            "a.zip",
            zip(Map.of("b.csv", bytes("%PDF-1.7"))),
            "error: b.csv in a.zip: this is a PDF document"),
        Arguments.of(
            "a.zip",
            zip(
                IntStream.range(0, 501)
                    .boxed()
                    .collect(Collectors.toMap(i -> i + ".csv", i -> bytes("a")))),
            "the limit of 500 data files"),
        Arguments.of("a.json", bytes("{\"error\": 1}"), "not as the Census Bureau's API gives it"),
        Arguments.of(
            "a.json", bytes(TABLE.json().substring(0, 900)), "this JSON is damaged or cut short"),
        Arguments.of(
            "DECENNIALDHC2020.PCT13-Data.csv",
            bytes(csv(TABLE.download())),
            "only of the people in households"));
  }

  @ParameterizedTest(name = "{2}")
  @MethodSource("unreadable")
  void callsAFileWhatItIs(String name, byte[] content, String message) {
    assertThat(new Imports(temp).refused(Folder.in(temp).write(name, content).file(name)))
        .contains(message)
        .doesNotContain("workbook is damaged");
  }

  @Test
  void aZipFileIsNoWorkbook() {
    assertThat(
            Cli.refused(
                "run", Folder.in(temp).write("a.zip", zip(Map.of(DATA, bytes("a")))).file("a.zip")))
        .contains("but a zip file", "give it to import");
  }

  @Slow
  @Test
  void aSmallZipFileCannotUnpackWithoutLimit() throws IOException {
    Path file = temp.resolve("large.zip");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.setLevel(1);
      zip.putNextEntry(new ZipEntry("zeros.csv"));
      byte[] megabyte = new byte[1 << 20];
      for (int i = 0; i <= 500; i++) {
        zip.write(megabyte);
      }
    }
    assertThat(new Imports(temp).refused(file)).contains("zeros.csv in", "the limit of 500 MB");
  }

  private static Map<String, List<List<String>>> flows() {
    List<List<String>> list =
        new ArrayList<>(
            List.of(
                List.of("Table 1. State-to-State Migration Flows: 2024 American Community Survey"),
                List.of("Current residence", "Residence 1 year ago2", "Movers"),
                List.of("", "", "Estimate")));
    List<List<String>> stayers =
        new ArrayList<>(
            List.of(
                List.of(
                    "Residence 1 year ago",
                    "With same residence 1 year ago",
                    "Movers within same state",
                    "Movers to different state2")));
    List<String> states = List.of("Maine", "Ohio", "Utah");
    for (String origin : states) {
      stayers.add(List.of(origin, "8000", "1500", "500"));
      states.forEach(
          to ->
              list.add(
                  List.of(
                      to,
                      origin,
                      to.equals(origin)
                          ? "X"
                          : (origin + to).equals("MaineUtah")
                              ? "N"
                              : origin.equals("Maine") ? "400" : "250")));
    }
    return Map.of("Table", list, "Z", stayers);
  }

  @Test
  void aWithheldFlowIsWhatTheOthersLeave() {
    Notes notes = new Notes();
    Path file = Folder.in(temp).write("flows.xlsx", workbook(flows())).file("flows.xlsx");
    // Of Maine's 10,000 people, 500 left, and 400 of those for Ohio.
    assertThat(
            new AgencyFiles(List.of(new SourceFile(file, "")), notes)
                .flows()
                .get(2024)
                .probabilities()
                .get("Maine"))
        .containsOnly(Map.entry("Ohio", 0.04), Map.entry("Utah", 0.01));
    assertThat(notes.lines().toString()).contains("withholds 1 flows");
    assertThat(
            new Imports(temp)
                .refused(new Imports(temp).files(Map.of("flows.csv", csv(flows().get("Table"))))))
        .contains("lack the people who stayed");
  }

  /** Whatever is done to a file in one of these forms, it is read or refused. */
  @Property(seed = "29", tries = 400)
  void aDamagedDownloadIsNoDefect(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] content =
        switch (random.nextInt(6)) {
          case 0 -> damaged(bytes(TABLE.json()), random);
          case 1 -> damaged(zip(Map.of(DATA, bytes(csv(TABLE.download())))), random);
          case 2 -> bytes(csv(damaged(TABLE.download(), random)));
          case 3 -> bytes(csv(damaged(TABLE.view(random.nextBoolean()), random)));
          case 4 ->
              workbook(
                  Map.of(
                      "Table",
                      damaged(flows().get("Table"), random),
                      "Z",
                      damaged(flows().get("Z"), random)));
          default -> bytes(csv(damaged(WonderTest.export(true, 60), random)));
        };
    Path file = Files.write(Files.createTempFile("DECENNIALDP2020.", ".dat"), content);
    try {
      Downloads downloads = new Downloads(List.of(new SourceFile(file, "")));
      assertThat(downloads.notes().lines()).isNotEmpty();
      downloads
          .places()
          .forEach(
              place ->
                  assertThat(downloads.listed(place).get(0).total(downloads.latest(place)))
                      .isNotNegative()
                      .isFinite());
    } catch (InvalidInput refused) {
      assertThat(refused.errors()).isNotEmpty();
    } finally {
      Files.delete(file);
    }
  }

  private static byte[] damaged(byte[] whole, Random random) {
    byte[] content =
        random.nextInt(5) == 0 ? Arrays.copyOf(whole, 1 + random.nextInt(whole.length)) : whole;
    IntStream.range(0, random.nextInt(4))
        .forEach(
            edit ->
                content[random.nextInt(content.length)] =
                    (byte)
                        (random.nextBoolean()
                            ? random.nextInt(256)
                            : "[]{},\"0-".charAt(random.nextInt(8))));
    return content;
  }

  private static List<List<String>> damaged(List<List<String>> whole, Random random) {
    List<List<String>> rows =
        whole.stream()
            .<List<String>>map(ArrayList::new)
            .collect(Collectors.toCollection(ArrayList::new));
    for (int edits = random.nextInt(4); edits > 0; edits--) {
      List<String> row =
          rows.get(random.nextInt(random.nextBoolean() ? Math.min(3, rows.size()) : rows.size()));
      int column = random.nextInt(row.size());
      switch (random.nextInt(4)) {
        case 0 -> rows.add(random.nextInt(rows.size()), new ArrayList<>(row));
        case 1 -> row.add(column, "");
        case 2 -> row.subList(column + 1, row.size()).clear();
        default ->
            row.set(
                column,
                List.of("", "-1", "N", "99999999999999", "1e9", "Total", "Male", "!!", "0", "5-Sep")
                    .get(random.nextInt(10)));
      }
    }
    return rows;
  }
}
