package org.cohortbook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.poi.ss.usermodel.CellStyle;
import org.apache.poi.ss.util.CellRangeAddress;
import org.cohortbook.support.Examples;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.cohortbook.table.read.TableSources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class MemoryInputTest {
  private static final Path REGION = Path.of("workbooks/sample-groups.xlsx");
  private static final InputTable JOBS =
      InputTable.of("Labor market", "year", "jobs").row(1990, 560_000).row("2020", "700,000");

  @TempDir Path temp;

  private static InputTable inMemory(Folder folder, String name) {
    List<List<String>> lines =
        folder.text(name).lines().map(line -> List.of(line.split(",", -1))).toList();
    return InputTable.of(name, lines.get(0).toArray(String[]::new))
        .rows(lines.subList(1, lines.size()));
  }

  private static Cohortbook longIsland() {
    Folder folder = new Folder(Folder.LONG_ISLAND);
    return Cohortbook.ofTables(
        TableSources.list(folder.path()).stream()
            .map(file -> inMemory(folder, file.getFileName().toString().replace(".csv", "")))
            .toArray(InputTable[]::new));
  }

  @Test
  void tablesInMemoryGiveTheGoldenWorkbook() {
    Path out = longIsland().run().writeWorkbook(temp.resolve("memory.xlsx")).get(0);
    assertThat(Comparison.of(Workbooks.GOLDEN, out).isSame()).isTrue();
  }

  @Test
  void aBadCellIsNamedByItsTableAndLine() {
    InputTable events =
        InputTable.of("vital-events", "period", "births")
            .row("1970-1975", 1)
            .row("1975-1980", Double.NaN);
    assertThatThrownBy(longIsland().with(events)::run)
        .hasMessageContaining("table vital-events line 3: births is NaN");
    assertThatThrownBy(longIsland().with(InputTable.of("survivl", "age", "rate"))::run)
        .hasMessageContaining("did you mean \"survival\"");
    assertThatThrownBy(() -> events.row("1980-1985"))
        .hasMessage("row 3 of the table vital-events has 1 cells; expected 2");
    assertThatThrownBy(longIsland().with(InputTable.of("jobs", "year"))::run)
        .hasMessageContaining("has no table of that name");
    assertThatThrownBy(Cohortbook.of(REGION).with(JOBS.row(2030, "many"))::run)
        .hasMessageContaining("table Labor market line 4");
    assertThatThrownBy(Cohortbook.ofTables()::run).hasMessageContaining("there is no population");
  }

  @Test
  void aLoadedModelRunsWithoutItsFiles() throws IOException {
    Folder folder = Folder.copyOf(Folder.LONG_ISLAND, temp);
    Path workbook = Files.copy(Workbooks.LONG_ISLAND, temp.resolve("gone.xlsx"));
    List<Cohortbook> loaded =
        List.of(Cohortbook.of(folder.path()).load(), Cohortbook.of(workbook).load());
    TableSources.list(folder.path()).forEach(file -> folder.remove(file.getFileName().toString()));
    Files.delete(workbook);
    double standard =
        Cohortbook.of(Folder.LONG_ISLAND).with("method", "standard").run().total(2020);
    for (Cohortbook model : loaded) {
      assertThat(model.run().total(2020)).isCloseTo(1_819_269, within(0.5));
      assertThat(model.with("method", "standard").run().total(2020)).isEqualTo(standard);
    }
    assertThatThrownBy(() -> loaded.get(1).run().writeWorkbook(temp.resolve("out.xlsx")))
        .isInstanceOf(CohortbookException.class)
        .hasMessageContaining("gone.xlsx");
  }

  @Test
  void aModelThatIsNotLoadedSeesItsFilesChange() {
    Folder folder = Folder.copyOf(Folder.LONG_ISLAND, temp);
    Cohortbook model = Cohortbook.of(folder.path());
    assertThat(model.run().years()).endsWith(2020);
    folder.edit("settings", text -> text.replace("2020", "2010"));
    assertThat(model.run().years()).endsWith(2010);
  }

  @Slow
  @Test
  void aTableReplacesAFileAsItDoesASheetAndTheResultHoldsIt() {
    Folder tables = new Folder(Examples.tables("sample-groups", temp));
    double given = Cohortbook.of(tables.path()).with(JOBS).run().total(2020);
    tables.write("labor-market", "year,jobs", "1990,560000", "2020,700000");
    assertThat(given).isEqualTo(Cohortbook.of(tables.path()).run().total(2020));
    Forecast forecast = Cohortbook.of(Path.of("golden/sample-groups.xlsx")).with(JOBS).run();
    assertThat(forecast.total(2020)).isEqualTo(given);
    Path out = forecast.writeWorkbook(temp.resolve("jobs.xlsx")).get(0);
    assertThat(Cohortbook.of(out).run().total(2020)).isEqualTo(given);
    Workbooks.assertSameResults(out, Programs.recalculated(out, temp));
  }

  @Test
  void aTableThatTheWorkbookLacksGetsASheet() {
    InputTable more =
        InputTable.of("adjustments", "component", "period", "factor")
            .row("fertility", "2015-2020", 2);
    Forecast forecast = Cohortbook.of(Workbooks.GOLDEN).with(more).run();
    List<Forecast.Components> plain = Cohortbook.of(Folder.LONG_ISLAND).run().components();
    assertThat(forecast.components().get(9).births())
        .isCloseTo(2 * plain.get(9).births(), within(1e-6));
    Path out = forecast.writeWorkbook(temp.resolve("more.xlsx")).get(0);
    assertThat(Cohortbook.of(out).run().total(2020)).isEqualTo(forecast.total(2020));
  }

  @Test
  void aSheetThatTheUserReadsIsNotReplaced() {
    Path read =
        Workbooks.edit(REGION, temp, own -> Workbooks.type(own, "Mine!A1", "='labor-market'!C3"));
    assertThatThrownBy(Cohortbook.of(read).with(JOBS)::run)
        .hasMessageContaining("Mine!A1: this reads the sheet labor-market");
    Path indirect =
        Workbooks.edit(
            REGION,
            temp,
            own -> Workbooks.type(own, "Mine!A1", "=INDIRECT(\"'labor-market'!C3\")"));
    assertThatThrownBy(Cohortbook.of(indirect).with(JOBS)::run)
        .hasMessageContaining("Mine!A1: this reads");
  }

  static Stream<InputTable> tablesThatAGroupsSheetHolds() {
    Folder folder = new Folder(Folder.LONG_ISLAND);
    List<List<String>> census =
        folder
            .text("population")
            .replace("1990,72601", "1990,90000")
            .lines()
            .map(line -> List.of(line.split(",", -1)))
            .toList();
    return Stream.of(
        InputTable.of("fertility", "age", "births_per_1000").row("15-44", 100),
        InputTable.of("survival", "age", "rate").row(null, 0.9),
        InputTable.of("labor-migration", "period", "persons"),
        InputTable.of("vital-events", "period", "births", "deaths")
            .row("1975-1980", 1e5, 9e4)
            .row("1980-1985", 1e5, 9e4)
            .row("1985-1990", 1e5, 9e4)
            .row("1990-1995", 1e5, 9e4),
        InputTable.of("population", census.get(0).toArray(String[]::new))
            .rows(census.subList(1, census.size())));
  }

  @Slow
  @ParameterizedTest
  @MethodSource("tablesThatAGroupsSheetHolds")
  void aTableReplacesWhatIsTypedOnAGroupsSheet(InputTable table) {
    double expected = Cohortbook.of(Folder.LONG_ISLAND).with(table).run().total(2020);
    assertThat(Math.abs(expected - 1_819_269)).isGreaterThan(1000);
    for (Path input : List.of(Workbooks.LONG_ISLAND, Workbooks.GOLDEN)) {
      Forecast forecast = Cohortbook.of(input).with(table).run();
      assertThat(forecast.total(2020)).isCloseTo(expected, within(1e-6));
      Path out = forecast.writeWorkbook(temp.resolve("replaced.xlsx")).get(0);
      assertThat(Cohortbook.of(out).run().total(2020)).isCloseTo(expected, within(1e-6));
      assertThat(Audit.of(out).findings()).isEmpty();
    }
  }

  @Slow
  @Test
  void aReplacedSheetKeepsNoMergeOrFormatAndSaysWhatGoesWithIt() {
    Path input =
        Workbooks.edit(
            REGION,
            temp,
            own -> {
              own.getSheet("labor-market").addMergedRegion(CellRangeAddress.valueOf("A2:A5"));
              CellStyle date = own.createCellStyle();
              date.setDataFormat(own.createDataFormat().getFormat("d-mmm"));
              Workbooks.cell(own, "'labor-market'!B2").setCellStyle(date);
              Workbooks.type(own, "'labor-market'!J1", "a note");
            });
    Forecast forecast = Cohortbook.of(input).with(JOBS).run();
    assertThat(forecast.warnings())
        .anyMatch(
            warning ->
                warning.endsWith(
                    "so the result lacks what you typed in J1. The input still has that"));
    Path out = forecast.writeWorkbook(temp.resolve("fresh.xlsx")).get(0);
    assertThat(Workbooks.skim(out).getSheet("labor-market").getMergedRegions()).isEmpty();
    assertThat(Cohortbook.of(out).run().total(2020)).isEqualTo(forecast.total(2020));
  }

  @Test
  void theLastSettingWinsHoweverItIsSpelt() {
    assertThat(
            longIsland()
                .with("last_year", "2000")
                .with("Last Year", "2010")
                .with("last_year", "2005")
                .run()
                .years())
        .endsWith(2005);
  }

  @Test
  void aFormulaThatATableReplacesIsNoted() {
    Path input =
        Workbooks.edit(
            Workbooks.LONG_ISLAND, temp, own -> Workbooks.type(own, "White!AK14", "=2*50"));
    Forecast forecast =
        Cohortbook.of(input).with(InputTable.of("labor-migration", "period", "persons")).run();
    assertThat(forecast.warnings())
        .anyMatch(warning -> warning.endsWith("your formulas in White!AK14"));
  }
}
