package org.cohortbook.support;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.cohortbook.calc.Origin;

/** Figure 4 as the memorandum prints it: its own headings, values only, and no About sheet. */
public final class Memorandum {
  private Memorandum() {}

  /** With {@code asTranscribed}, thirteen cells have the wrong values of a transcription. */
  public static Path figure4(Path folder, boolean asTranscribed) {
    XSSFWorkbook workbook = new XSSFWorkbook();
    BiConsumer<String, Object> type =
        (cell, value) -> Workbooks.type(workbook, "White!" + cell, value);
    for (int top : List.of(6, 31)) {
      type.accept("A" + top, (top == 6 ? "MALE" : "FEMALE") + " WHITE NONH");
      type.accept("A" + (top + 1), "POPULATION");
      type.accept("A" + (top + 3), "Births");
      for (int age = 0; age <= 85; age += 5) {
        type.accept(
            "A" + (top + 4 + age / 5),
            age == 0 ? "Under 5" : age == 85 ? "85 & Over" : age + " - " + (age + 4));
      }
      type.accept("A" + (top + 23), "Total");
      List<String> headings = headings();
      for (int i = 0; i < headings.size(); i++) {
        type.accept(Origin.letters(i + 1) + top, headings.get(i).split(" ", 2)[0]);
        type.accept(Origin.letters(i + 1) + (top + 1), headings.get(i).split(" ", 2)[1]);
      }
    }
    IntStream.range(0, 8)
        .forEach(i -> type.accept("A" + (65 + i), (10 + 5 * i) + " - " + (14 + 5 * i)));
    Map.of(
            "B4",
            "Historical Section ----->",
            "AD4",
            "Forecast Section ----->",
            "A56",
            "POPULATION",
            "AG58",
            "15 YR:",
            "A62",
            "FEMALE",
            "A63",
            "POPULATION",
            "A74",
            "Total",
            "A76",
            "Actual",
            "A77",
            "Adj Factor")
        .forEach(type);
    for (Map<String, String> row :
        new Folder(Folder.PUBLISHED.resolve("expected")).rows("figure-4")) {
      type.accept(
          row.get("cell"),
          Double.valueOf(
              row.get(
                  asTranscribed && !row.get("transcribed_as").isEmpty()
                      ? "transcribed_as"
                      : "value")));
    }
    return Workbooks.save(
        workbook, folder.resolve(asTranscribed ? "transcribed.xlsx" : "corrected.xlsx"));
  }

  private static List<String> headings() {
    List<String> headings = new ArrayList<>();
    for (int year = 1970; year < 2020; year += 5) {
      String period = year + "-" + String.valueOf(year + 5).substring(2);
      headings.add(
          year > 1990 ? year + " OPEN" : year % 10 == 0 ? year + " CENSUS" : year + "e MIDPOINT");
      headings.addAll(
          List.of(
              "SURV RATE",
              (year + 5) + "e CLOSED",
              "EST DEATHS",
              "ADJ DEATHS",
              (year + 5) + "r CLOSED"));
      (year < 1990 ? Stream.of(period) : Stream.of(period + "e", "+" + period, period + "r"))
          .forEach(name -> headings.add(name + " NET MIGR"));
    }
    headings.add("2020 OPEN");
    return headings;
  }
}
