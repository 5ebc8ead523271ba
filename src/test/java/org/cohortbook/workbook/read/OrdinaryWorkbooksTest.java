package org.cohortbook.workbook.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.cohortbook.support.Workbooks.GOLDEN;
import static org.cohortbook.support.Workbooks.type;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.apache.poi.poifs.crypt.EncryptionInfo;
import org.apache.poi.poifs.crypt.EncryptionMode;
import org.apache.poi.poifs.crypt.Encryptor;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;
import org.apache.poi.ss.util.CellRangeAddress;
import org.apache.poi.xssf.usermodel.XSSFCellStyle;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.Problems;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Memorandum;
import org.cohortbook.support.Parts;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.TableReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OrdinaryWorkbooksTest {
  @TempDir Path temp;

  /** Also that nothing was taken for an override, which would give the same numbers. */
  private void assertClean(Path workbook) {
    Path result = temp.resolve("result-" + UUID.randomUUID() + ".xlsx");
    assertThat(Cli.ok("run", workbook, "-o", result).err()).doesNotContain("typed over");
    Cli.ok("compare", GOLDEN, result);
  }

  /** A copy of a workbook with the text of some parts changed. */
  private Path repacked(Path workbook, String part, UnaryOperator<String> change) {
    return new Parts(workbook).edit(part, change).saveIn(temp);
  }

  @Slow
  @ParameterizedTest
  @ValueSource(strings = {"xlsx", "xls"})
  void savedByLibreOffice(String format) {
    assertClean(Programs.savedByLibreOffice(GOLDEN, format, temp));
  }

  @Slow
  @ParameterizedTest
  @CsvSource({"xlsx2,saved.xlsx", "excel_biff8,saved.xls", "excel_biff7,saved.xls"})
  void savedByGnumeric(String exporter, String name) {
    assertClean(Programs.savedByGnumeric(GOLDEN, exporter, temp.resolve(name)));
  }

  @Slow
  @Test
  void theMemorandumsOwnWorkbookInExcel95() {
    Path old =
        Programs.savedByGnumeric(
            Memorandum.figure4(temp, false), "excel_biff7", temp.resolve("delivered.xls"));
    assertThat(BookReader.read(old).format()).isEqualTo(Book.Format.EXCEL_95);
    assertThat(Workbooks.number(Cli.results(old, temp, "converted"), "White!CF56"))
        .isCloseTo(1_819_238, within(31.0));
  }

  @Test
  void hiddenRowsMergedHeadingsTextNumbersDatesAndUncomputedFormulas() {
    assertClean(
        Workbooks.edit(
            Workbooks.LONG_ISLAND,
            temp,
            workbook -> {
              workbook.getSheet("White").getRow(12).setZeroHeight(true);
              type(workbook, "White!B6", "1970\nCENSUS");
              type(workbook, "White!B7", null);
              workbook.getSheet("White").addMergedRegion(CellRangeAddress.valueOf("B6:B7"));
              XSSFCellStyle date = workbook.createCellStyle();
              date.setDataFormat(16);
              Map.of("White!A11", LocalDate.of(2024, 9, 5), "White!A37", LocalDate.of(2024, 10, 14))
                  .forEach(
                      (cell, day) -> {
                        Workbooks.cell(workbook, cell).setCellValue(day);
                        Workbooks.cell(workbook, cell).setCellStyle(date);
                      });
            }));
    Path uncomputed =
        Workbooks.edit(
            Workbooks.LONG_ISLAND, temp, workbook -> type(workbook, "White!B11", "=129000+111"));
    assertThat(Cli.tables(uncomputed, temp).text("population"))
        .isEqualTo(Cli.tables(GOLDEN, temp).text("population"));
  }

  @Test
  void aNumberStoredAsTextBecomesANumberSoThatExcelSumsIt() {
    Path result =
        Cli.results(
            Workbooks.edit(GOLDEN, temp, workbook -> type(workbook, "White!B10", "97,629")),
            temp,
            "text");
    assertThat(Workbooks.number(result, "White!B10")).isEqualTo(97_629);
  }

  @Test
  void mergedKeysAndSexesAcrossOnATableSheet() {
    Grid grid = Grid.ofSheet("book.xlsx", "population");
    List<String> lines =
        List.of("Area,Year,Age,Males,Females,Total", "X,2020,0-4,1,2,3", ",,5+,3,4,7");
    IntStream.range(0, 3)
        .forEach(
            row ->
                grid.setRow(
                    row,
                    Arrays.stream(lines.get(row).split(",", -1))
                        .map(Content::of)
                        .toArray(Content[]::new)));
    List.of(0, 1).forEach(column -> grid.merge(new Grid.Merge(1, 2, column, column)));
    Problems problems = new Problems();
    assertThat(TableReader.read(grid, TableKind.POPULATION, problems).rows())
        .map(row -> row.key() + ": " + row.datum().text())
        .containsExactly(
            "X, male, 0-4, 2020: 1",
            "X, female, 0-4, 2020: 2",
            "X, male, 5+, 2020: 3",
            "X, female, 5+, 2020: 4");
    assertThat(problems.errors()).isEmpty();
  }

  @Test
  void formulasThatExcelSharedDownAColumn() {
    assertClean(
        repacked(
            GOLDEN,
            "xl/worksheets/.*",
            text ->
                text.replace(
                        "<f>MIN(AP11*$AH$58,AM10)</f>",
                        "<f t=\"shared\" ref=\"AQ11:AQ12\" si=\"0\">MIN(AP11*$AH$58,AM10)</f>")
                    .replace("<f>MIN(AP12*$AH$58,AM11)</f>", "<f t=\"shared\" si=\"0\"/>")));
  }

  @Test
  void goesByContentWhateverTheExtension() throws IOException {
    assertClean(Files.copy(GOLDEN, temp.resolve("model.xls")));
    assertThat(Cli.refused("run", Files.writeString(temp.resolve("table.xlsx"), "a,b\n1,2\n")))
        .contains("not a workbook", "give the folder");
  }

  @Slow
  @Test
  void saysHowToSaveWhatItCannotRead() throws Exception {
    assertThat(
            Cli.refused(
                "run",
                repacked(
                    GOLDEN,
                    "_rels/.rels",
                    text ->
                        text.replace(
                            "schemas.openxmlformats.org/officeDocument/2006",
                            "purl.oclc.org/ooxml/officeDocument"))))
        .contains("Strict", "save it as");
    assertThat(
            Cli.refused(
                "run",
                repacked(
                    GOLDEN, "_rels/.rels", text -> text.replace("workbook.xml", "workbook.bin"))))
        .contains(".xlsb", "save it as");
    try (POIFSFileSystem container = new POIFSFileSystem();
        OutputStream file = Files.newOutputStream(temp.resolve("locked.xlsx"))) {
      Encryptor encryptor = new EncryptionInfo(EncryptionMode.agile).getEncryptor();
      encryptor.confirmPassword("secret");
      try (OutputStream inside = encryptor.getDataStream(container)) {
        Files.copy(Workbooks.LONG_ISLAND, inside);
      }
      container.writeFilesystem(file);
    }
    assertThat(Cli.refused("run", temp.resolve("locked.xlsx"))).contains("password");
    assertThat(Cli.refused("run", Programs.savedByLibreOffice(Workbooks.LONG_ISLAND, "ods", temp)))
        .contains(".ods", "save it as");
  }

  @Test
  void neverExpandsAnEntity() throws IOException {
    Path secret = Files.writeString(temp.resolve("secret.txt"), "hidden words");
    Path workbook =
        repacked(
            Workbooks.LONG_ISLAND,
            "xl/worksheets/.*",
            text ->
                text.replaceFirst(
                        "<worksheet",
                        "<!DOCTYPE w [<!ENTITY e SYSTEM \"" + secret.toUri() + "\">]><worksheet")
                    .replace("Under 5", "&e;"));
    assertThat(Cli.refused("run", workbook)).contains("damaged").doesNotContain("hidden words");
  }

  @Slow
  @Test
  void damagedFilesAreRefused() throws IOException {
    // Without its seal, a damaged copy is not taken for a file that the program wrote.
    Parts unsealed =
        new Parts(Workbooks.LONG_ISLAND)
            .edit("xl/workbook.xml", xml -> xml.replaceAll("<!--.*-->", ""));
    byte[] whole = Files.readAllBytes(unsealed.saveIn(temp));
    Random random = new Random(8);
    for (int i = 0; i < 30; i++) {
      byte[] bytes = Arrays.copyOf(whole, i % 2 == 0 ? random.nextInt(whole.length) : whole.length);
      if (i % 2 == 1) {
        bytes[whole.length / 4 + random.nextInt(whole.length / 2)] ^= 0x55;
      }
      Cli cli =
          Cli.run(
              "run",
              Files.write(temp.resolve("damaged.xlsx"), bytes),
              "--csv",
              temp.resolve("out"));
      assertThat(cli.code() == 2 || cli.out().contains("1,819,269")).as(cli.err()).isTrue();
    }
  }

  @Slow
  @Test
  void refusesWhatIsPastTheLimitsUnderASmallHeap() throws IOException {
    byte[] megabyte = "1,1\n".repeat(1 << 18).getBytes(UTF_8);
    ByteArrayOutputStream member = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(member)) {
      gzip.write(megabyte);
    }
    for (int size : List.of(100, 1100)) {
      Folder tables = Folder.copyOf(Folder.LONG_ISLAND, temp).remove("population");
      try (OutputStream out = Files.newOutputStream(tables.file("population.csv.gz"))) {
        for (int i = 0; i < size; i++) {
          member.writeTo(out);
        }
      }
      Cli cli = Programs.withOption("-Xmx256m", "run", tables.path(), "--csv", temp.resolve("out"));
      assertThat(cli.code()).isEqualTo(2);
      assertThat(cli.out()).contains(size > 1024 ? "limit of 1 GB" : "-Xmx");
    }
    assertThat(Cli.refused("run", Folder.LONG_ISLAND, "--set", "last_year=2400"))
        .contains("limit of 300 years");
  }
}
