package org.cohortbook.agency.read;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;

/** The American Community Survey's state-to-state flows, as probabilities of moving in a year. */
public record StateFlows(int year, Map<String, Map<String, Double>> probabilities) {
  private static final Pattern DATASET =
      Pattern.compile("(?is).*?(\\d{4}) American Community Survey.*");

  static boolean fits(Grid sheet) {
    return IntStream.range(0, 5)
        .anyMatch(row -> sheet.text(row, 0).contains("State-to-State Migration"));
  }

  /** Rows are where people live now, and columns where they lived a year ago. */
  static StateFlows read(Grid sheet) {
    int header =
        IntStream.range(0, sheet.height())
                .filter(row -> sheet.text(row, 1).equals("Estimate"))
                .findFirst()
                .orElse(0)
            - 1;
    int year =
        IntStream.range(0, 5)
            .mapToObj(row -> DATASET.matcher(sheet.text(row, 0)))
            .filter(Matcher::matches)
            .mapToInt(match -> Integer.parseInt(match.group(1)))
            .findFirst()
            .orElse(0);
    if (header < 0 || year == 0) {
      throw InvalidInput.at(
          sheet.origin(),
          "the flows are not laid out as the Census Bureau publishes them; expected the survey's"
              + " year, and a column of estimates under each state");
    }
    Map<String, Integer> rows = new LinkedHashMap<>();
    IntStream.range(header + 2, sheet.height())
        .filter(
            row -> sheet.get(row, 1).isNumber() && !sheet.text(row, 0).startsWith("United States"))
        .forEach(row -> rows.put(sheet.text(row, 0), row));
    Map<String, Map<String, Double>> probabilities = new LinkedHashMap<>();
    for (int column :
        IntStream.range(0, sheet.width(header))
            .filter(column -> rows.containsKey(sheet.text(header, column)))
            .toArray()) {
      String origin = sheet.text(header, column);
      Map<String, Double> movers = new LinkedHashMap<>();
      rows.forEach((destination, row) -> movers.put(destination, sheet.get(row, column).number()));
      movers.remove(origin);
      int originRow = requireNonNull(rows.get(origin));
      // Those who were there a year ago: in the same house, elsewhere in the state, or gone.
      double atRisk =
          sheet.get(originRow, 3).number()
              + sheet.get(originRow, 5).number()
              + movers.values().stream().mapToDouble(count -> count).sum();
      movers.replaceAll((destination, count) -> count / atRisk);
      probabilities.put(origin, movers);
    }
    return new StateFlows(year, probabilities);
  }
}
