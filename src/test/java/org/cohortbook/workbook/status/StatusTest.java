package org.cohortbook.workbook.status;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.poi.xssf.usermodel.XSSFName;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.cohortbook.grid.Address;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.BookReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** After any edit, a result either agrees with a fresh run or says that it must be run again. */
class StatusTest {
  /** More edits can be tried with -Dedits=N. */
  private static final int EDITS = Integer.getInteger("edits", 4);

  private static final Map<String, Function<Path, Folder>> MODELS =
      Map.of(
          "county",
          Invented::county,
          "long-run",
          parent ->
              Invented.county(parent)
                  .write("settings", "name,value", "last_year,2030", "migration_method,long-run")
                  .write("past-totals", "year,population", "1995,20000", "2005,24000")
                  .write("controls", "group,year,population", ",2025,36000", "South,2025,10000")
                  .write(
                      "special-populations",
                      "group,sex,age,year,population",
                      "North,male,18-24,2010,100",
                      "North,male,18-24,2020,300"),
          "region",
          Invented::region,
          "planned",
          Invented::planned,
          "state",
          Invented::state,
          "counties",
          Invented::counties,
          "residual",
          Invented::residual,
          "estimates",
          Invented::estimates,
          "raked",
          parent ->
              Invented.estimates(parent)
                  .write("controls", "area,year,population", "A,2011,5100", "Bb,2011,10000"),
          "fertility",
          Invented::fertility);

  @TempDir Path temp;

  private Path result(Folder tables, Object... more) {
    return Cli.results(tables.path(), temp, "result-" + UUID.randomUUID(), more);
  }

  private Path recalculated(Path result, Consumer<XSSFWorkbook> edit) {
    return Programs.recalculated(Workbooks.edit(result, temp, edit), temp);
  }

  private static String status(Path workbook) {
    return Workbooks.content(workbook, "Summary!A3").text();
  }

  /** The numbers on the sheets of totals, by their rows' labels and their columns. */
  private static Map<String, Double> totals(Path workbook) {
    Map<String, Double> totals = new HashMap<>();
    Book book = BookReader.read(workbook);
    book.forEach(
        (cell, content) -> {
          if (Set.of("Summary", "By area", "Counties", "Side by side", "All areas")
                  .contains(cell.sheet())
              && content.isNumber()) {
            totals.put(
                cell + " " + book.get(new Address(cell.sheet(), cell.row(), 0)).shown(),
                content.number());
          }
        });
    return totals;
  }

  private void assertAgreesWithAFreshRun(Path recalculated, String edit) {
    Path fresh = temp.resolve("fresh-" + UUID.randomUUID() + ".xlsx");
    Cli run = Cli.run("run", recalculated, "-o", fresh);
    assertThat(run.code()).as(edit + ": " + run.err()).isZero();
    Map<String, Double> expected = totals(fresh);
    Map<String, Double> shown = totals(recalculated);
    assertThat(shown.keySet()).as(edit).isNotEmpty().isEqualTo(expected.keySet());
    shown.forEach(
        (cell, value) ->
            assertThat(value).as(edit + ": " + cell).isCloseTo(expected.get(cell), within(1e-5)));
  }

  @Slow
  @ParameterizedTest
  @ValueSource(
      strings = {
        "county",
        "long-run",
        "region",
        "planned",
        "state",
        "counties",
        "residual",
        "estimates",
        "raked",
        "fertility"
      })
  void aRandomEditIsFollowedOrFlagged(String model) {
    Path result =
        result(
            MODELS.get(model).apply(temp),
            model.equals("fertility")
                ? new Object[] {"--set", "convergence_year=2008"}
                : new Object[0]);
    assertThat(status(Programs.recalculated(result, temp))).isEqualTo("Up to date");
    for (int seed = 0; seed < EDITS; seed++) {
      long own = new SplittableRandom(model.hashCode() + seed).nextLong();
      String[] edit = {""};
      Path edited =
          recalculated(result, workbook -> edit[0] = RandomEdit.make(workbook, new Random(own)));
      if (status(edited).equals("Up to date")) {
        assertAgreesWithAFreshRun(edited, edit[0]);
      } else {
        assertThat(status(edited)).as(edit[0]).matches("Run again: .+");
      }
    }
  }

  @Slow
  @Test
  void ordinaryEditsAndFilledBlanksAreLive() {
    Path result = result(Invented.region(temp), "--set", "migration_drift=-0.02");
    String drift = Workbooks.beside(result, "About", "migration_drift", 1);
    Path edited =
        recalculated(
            result,
            workbook -> {
              Workbooks.type(workbook, "fertility!B3", 80);
              Workbooks.type(workbook, "North!B12", 1000);
              Workbooks.type(workbook, "'labor-market'!D3", 600);
              List.of("C2", "C3", "C4")
                  .forEach(
                      cell ->
                          Workbooks.type(
                              workbook, "'labor-market'!" + cell, cell.equals("C4") ? 1.1 : 1.05));
              Workbooks.type(workbook, "scenarios!C2", 1.2);
              Workbooks.type(workbook, drift, 0);
              Workbooks.type(workbook, "scenarios!H4", "a note beside the table");
              Workbooks.type(workbook, "Mine!A1", 5);
            });
    assertThat(status(edited)).isEqualTo("Up to date");
    assertThat(totals(edited)).isNotEqualTo(totals(result));
    assertAgreesWithAFreshRun(edited, "ordinary edits");
  }

  @Slow
  @Test
  void aSortIsShownInRedOnEverySheetUntilTheNextRun() {
    Path result = result(Invented.annual(temp, "X"));
    Path sorted =
        recalculated(
            result,
            workbook -> {
              Workbooks.type(workbook, "migration!A2", "6+");
              Workbooks.type(workbook, "migration!B2", -0.02);
              Workbooks.type(workbook, "migration!A3", "0-5");
              Workbooks.type(workbook, "migration!B3", 0.01);
            });
    String reason =
        "Run again: the rows or headings of the sheet migration were sorted, added, deleted or"
            + " changed";
    for (String sheet : List.of("Summary", "Checks", "Projection", "About")) {
      assertThat(String.join("\n", Workbooks.lines(sorted, sheet))).contains("Cohortbook status");
    }
    assertThat(List.of(status(sorted), Workbooks.content(sorted, "Checks!C1").text()))
        .containsOnly(reason);
    Path again = Cli.results(sorted, temp, "again");
    assertThat(status(Programs.recalculated(again, temp))).isEqualTo("Up to date");
    XSSFWorkbook workbook = Workbooks.open(again);
    assertThat(workbook.getName("Status").getRefersToFormula()).isEqualTo("Summary!$A$3");
    assertThat(
            workbook
                .getSheet("Summary")
                .getSheetConditionalFormatting()
                .getNumConditionalFormattings())
        .isEqualTo(1);
    assertThat(
            workbook
                .getSheet("Summary")
                .getSheetConditionalFormatting()
                .getConditionalFormattingAt(0)
                .getRule(0)
                .getFontFormatting()
                .getFontColor()
                .getARGBHex())
        .isEqualTo("FFC00000");
  }

  @Slow
  @ParameterizedTest
  @CsvSource({
    "counties, migration!B2, -0.05, a screened migration rate has changed",
    "county, North!D76, 1400, a reported figure was typed into North!D76",
    "county, North!E20, , a computed cell on the sheet North is empty or no number",
    "county, North!B20, -4, 'population on the sheet North is empty, out of range or no number'",
    "county, adjustments!A1, 1, the table adjustments was added",
    "county, fertility!B9, 3, 'the rows or headings of the sheet fertility were sorted, added,"
        + " deleted or changed'",
    "state, 'special-populations!D2', 7, an edit may change whether special populations reach"
        + " special_threshold"
  })
  void saysWhy(String model, String cell, Double value, String reason) {
    Path edited =
        recalculated(
            result(MODELS.get(model).apply(temp)),
            workbook -> Workbooks.type(workbook, cell.replaceFirst("^(.*-.*)!", "'$1'!"), value));
    assertThat(status(edited)).isEqualTo("Run again: " + reason);
  }

  @Test
  void aNameOfTheUsersIsKept() {
    Path input =
        Workbooks.edit(
            Workbooks.LONG_ISLAND,
            temp,
            workbook -> {
              Workbooks.type(workbook, "Mine!A1", "draft");
              XSSFName name = workbook.createName();
              name.setNameName("Status");
              name.setRefersToFormula("Mine!$A$1");
            });
    Path out = temp.resolve("named.xlsx");
    assertThat(Cli.ok("run", input, "-o", out).err()).contains("The name Status is one of yours");
    assertThat(Workbooks.skim(out).getName("Status").getRefersToFormula()).isEqualTo("Mine!$A$1");
  }
}
