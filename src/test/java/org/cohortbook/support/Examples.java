package org.cohortbook.support;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.cohortbook.CensusBureau;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Tolerance;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.InputOptions;
import org.cohortbook.workbook.Inputs;
import org.cohortbook.workbook.Models;
import org.cohortbook.workbook.NewWorkbook;
import org.cohortbook.workbook.layout.AboutPage;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.BookReader;
import org.cohortbook.workbook.reconcile.Survey;

/** Builds the files of templates/, workbooks/ and golden/ from their sources in text. */
public final class Examples {
  private static final String NYMTC =
      "New York Metropolitan Transportation Council, Technical Memorandum 8.2, Population Model"
          + " (1999)";
  private static final String NATIONAL_RATES =
      "The life tables and birth rates are those of the United States: from the National Center for"
          + " Health Statistics, and as projected by the Congressional Budget Office.";
  private static final String STAND_INS =
      "The report prints no national life tables. Those of the "
          + NYMTC
          + " for 2000 and 2050 stand in.";
  private static final Map<String, List<String>> EXAMPLES =
      new TreeMap<>(
          Map.of(
              "long-island",
              List.of(
                  "Long Island, non-Hispanic White, 1970-2020",
                  "The inputs are those of Figure 4 of the " + NYMTC + "."),
              "sample-county",
              List.of(
                  "An invented county, for the examples of the manual",
                  "The population, births and deaths are invented. They describe no real place.",
                  NATIONAL_RATES),
              "sample-region",
              List.of(
                  "An invented region, with counties, towns and scenarios",
                  "The areas, population, births, deaths, participation rates, households, homes"
                      + " and the regional total are invented. They describe no real place.",
                  NATIONAL_RATES),
              "sample-groups",
              List.of(
                  "An invented area of four groups",
                  "The population, births, deaths, jobs, participation rates, counties, households"
                      + " and homes are invented. They describe no real place.",
                  "The life tables, survival rates and birth rates are the national ones in the "
                      + NYMTC
                      + ". The migration adjustments are inferred from its Table 9."),
              "texas-2014",
              List.of(
                  "Texas, 2010-2050, in three migration scenarios",
                  "The inputs are those of the Texas State Data Center's projections of November"
                      + " 2014, Appendices A to D.",
                  STAND_INS),
              "texas-2018",
              List.of(
                  "Texas, 2010-2050",
                  "The inputs are those of the Texas Demographic Center's 2018 projections,"
                      + " Appendices A to D. The first row of each table was missing from the copy"
                      + " used, and is filled in from the 2014 report or from the next age.",
                  STAND_INS),
              "sample-estimates",
              List.of(
                  "Estimates for three invented areas",
                  "Every number here is invented, and describes no real place."),
              "fertility-by-nativity",
              List.of(
                  "US fertility by nativity and Hispanic origin",
                  "The inputs are from Table 1 of the US Census Bureau's 2014 paper on fertility by"
                      + " nativity, by Ortman, Colby and Armstrong.")));

  /**
   * The table of areas that the example of the same name is started from. Its result is too large
   * to keep among the golden ones.
   */
  public static final Path NEW_YORK = Path.of("workbooks/new-york-region.csv");

  private Examples() {}

  /** Each example comes before its golden result. */
  public static List<Path> files() {
    List<Path> files = new ArrayList<>();
    Models.BUILT_IN.names().forEach(model -> files.add(Path.of("templates", model + ".xlsx")));
    EXAMPLES
        .keySet()
        .forEach(
            name ->
                files.addAll(
                    List.of(
                        Path.of("workbooks", name + ".xlsx"), Path.of("golden", name + ".xlsx"))));
    files.add(Path.of("workbooks/new-york-region.xlsx"));
    return files;
  }

  /** Makes one of the {@link #files} afresh, in a scratch folder. */
  public static Path build(Path file, Path scratch) throws IOException {
    String name = file.getFileName().toString().replace(".xlsx", "");
    Path out = Folder.in(scratch).path().resolve(file.getFileName());
    if (name.equals("new-york-region")) {
      CensusBureau.OFFLINE.modelOfAreas(NEW_YORK).writeInputs(out, false);
      return out;
    }
    switch (file.getParent().toString()) {
      case "templates" -> Cli.ok("new", out, "--model", name);
      case "golden" -> Cli.ok("run", Path.of("workbooks").resolve(file.getFileName()), "-o", out);
      default -> {
        List<String> about = EXAMPLES.get(name);
        try (OutputStream stream = Files.newOutputStream(out)) {
          NewWorkbook.of(
                  Inputs.ofFolder(tables(name, scratch), InputOptions.of(Map.of())),
                  Models.BUILT_IN)
              .describedAs(about.get(0), about.subList(1, about.size()))
              .file()
              .writeTo(stream);
        }
      }
    }
    return out;
  }

  /** The folder of tables behind an example. */
  public static Path tables(String name, Path scratch) {
    if (name.equals("sample-county") || name.equals("sample-region")) {
      Path rates = Path.of("src/main/resources/org/cohortbook/us-rates");
      return Folder.copyOf(Folder.RESOURCES.resolve("invented").resolve(name), scratch)
          .copy(rates.resolve("life-tables.csv"))
          .copy(rates.resolve("fertility.csv"))
          .path();
    }
    if (!name.equals("sample-groups")) {
      return Folder.RESOURCES
          .resolve(name.startsWith("sample") ? "invented" : "published")
          .resolve(name);
    }
    Folder folder = Folder.copyOf(Folder.RESOURCES.resolve("invented/sample-groups"), scratch);
    TableSources.list(Folder.NYMTC).forEach(folder::copy);
    return folder.edit("life-tables", text -> text.replaceAll("American Indian.*\r?\n", "")).path();
  }

  /** The cells whose formulas or stored values differ, apart from the program's version. */
  public static List<String> differences(Path kept, Path fresh) {
    if (!Files.exists(kept)) {
      return List.of(kept + " is missing");
    }
    List<Map<Address, Content>> books = new ArrayList<>();
    for (Path file : List.of(kept, fresh)) {
      Map<Address, Content> cells = new HashMap<>();
      Book book = BookReader.read(file);
      Survey survey = new Survey(book, Models.BUILT_IN);
      book.forEach(
          (cell, content) -> {
            if (!survey.isRewritten(cell.sheet())
                && !AboutPage.isVersion(
                    book.find(cell.sheet()).orElseThrow(), cell.row(), cell.column())) {
              cells.put(cell, content);
            }
          });
      books.add(cells);
    }
    return books.stream()
        .flatMap(cells -> cells.keySet().stream())
        .filter(
            cell -> {
              Content a = books.get(0).getOrDefault(cell, Content.BLANK);
              Content b = books.get(1).getOrDefault(cell, Content.BLANK);
              return !Objects.equals(a.formula(), b.formula())
                  || a.kind() != b.kind()
                  || !a.text().equals(b.text())
                  || !Tolerance.EXACT.agrees(a.number(), b.number());
            })
        .limit(10)
        .map(Address::toString)
        .toList();
  }
}
