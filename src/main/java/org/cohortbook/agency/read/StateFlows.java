package org.cohortbook.agency.read;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cohortbook.agency.figure.Notes;
import org.cohortbook.agency.place.State;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;

/**
 * The American Community Survey's state-to-state flows, as probabilities of moving in a year.
 *
 * @param probabilities by origin, and then by destination
 */
public record StateFlows(int year, Map<String, Map<String, Double>> probabilities) {
  private static final Pattern DATASET = Pattern.compile("(?i)(\\d{4}) American Community Survey");
  private static final String CURRENT = "CURRENT_RESIDENCE\\w*";
  private static final String EARLIER = "RESIDENCE_1_YEAR_AGO\\d*";
  private static final String SAME_HOME = ".*SAME_(HOUSE|RESIDENCE)_1_YEAR_AGO";
  private static final String SAME_STATE = ".*SAME_STATE(_OF_RESIDENCE)?(_1_YEAR_AGO)?";

  /** Stands for a flow that rests on too few households to be published. */
  private static final double WITHHELD = Double.NaN;

  /**
   * Up to 2023 the flows are a matrix. From 2024 they are a list, with the stayers on another
   * sheet.
   */
  static boolean fits(Heading heading) {
    return heading.matches(CURRENT)
        && (heading.matches(EARLIER) || heading.matches("DIFFERENT_STATE\\w*"));
  }

  static StateFlows read(
      AgencyTable table, Heading heading, List<AgencyTable> sheets, Notes notes) {
    Grid sheet = table.whole();
    Matcher dataset = DATASET.matcher(String.join(" | ", table.titles(heading.row())));
    RateTables.expect(dataset.find(), sheet, "the survey's year in its title");
    int year = Integer.parseInt(dataset.group(1));
    Map<String, Map<String, Double>> movers =
        heading.matches(EARLIER) ? list(sheet, heading) : matrix(sheet, heading);
    Totals totals =
        heading.matches(EARLIER)
            ? supplement(table, sheets)
            : new Totals(sheet, heading, heading.column(CURRENT));
    Set<String> states = totals.rows().keySet();
    movers.keySet().retainAll(states);
    movers.forEach(
        (origin, flows) ->
            flows
                .keySet()
                .removeIf(
                    destination -> destination.equals(origin) || !states.contains(destination)));
    RateTables.expect(
        !movers.isEmpty()
            && movers.size() == states.size()
            && movers.values().stream().allMatch(flows -> flows.size() == states.size() - 1),
        sheet,
        "a flow from each state to each other. It may be cut short, so download it again");
    long withheld =
        movers.values().stream()
            .flatMap(flows -> flows.values().stream())
            .filter(flow -> flow.isNaN())
            .count();
    if (withheld > 0) {
      notes.assume(
          "The survey of %s withholds %s flows between states, as too small to measure. %s"
              .formatted(
                  year,
                  withheld,
                  totals.hasLeavers()
                      ? "What a state's other flows leave of all its leavers is shared among them,"
                          + " as those states share all movers."
                      : "They are taken as 0."));
    }
    Map<String, Double> arrivals = new HashMap<>();
    movers
        .values()
        .forEach(
            flows ->
                flows.forEach(
                    (destination, flow) ->
                        arrivals.merge(destination, flow.isNaN() ? 0 : flow, Double::sum)));
    movers.forEach(
        (origin, flows) -> {
          fill(flows, totals.hasLeavers() ? totals.of(origin, Totals.LEAVERS) : 0, arrivals);
          // Those who were there a year ago: in the same house, elsewhere in the state, or gone.
          double atRisk =
              totals.of(origin, SAME_HOME)
                  + totals.of(origin, SAME_STATE)
                  + flows.values().stream().mapToDouble(count -> count).sum();
          RateTables.expect(atRisk > 0, sheet, "people in " + origin);
          flows.replaceAll((destination, count) -> count / atRisk);
        });
    return new StateFlows(year, movers);
  }

  /**
   * Shares the {@code leavers} that the known flows do not account for among the withheld flows, in
   * proportion to each destination's arrivals. The leavers do not include those to Puerto Rico.
   */
  private static void fill(
      Map<String, Double> flows, double leavers, Map<String, Double> arrivals) {
    ToDoubleFunction<String> weight =
        destination ->
            State.find(destination).isPresent() ? arrivals.getOrDefault(destination, 0.0) : 0;
    double known =
        flows.entrySet().stream()
            .filter(flow -> !flow.getValue().isNaN() && State.find(flow.getKey()).isPresent())
            .mapToDouble(Map.Entry::getValue)
            .sum();
    double weights =
        flows.keySet().stream()
            .filter(destination -> requireNonNull(flows.get(destination)).isNaN())
            .mapToDouble(weight)
            .sum();
    flows.replaceAll(
        (destination, flow) ->
            flow.isNaN()
                ? Math.max(0, leavers - known)
                    * weight.applyAsDouble(destination)
                    / Math.max(1, weights)
                : flow);
  }

  /**
   * The part of a sheet that has each state's stayers and leavers. {@code rows} gives the row of
   * each state.
   */
  private record Totals(Grid sheet, Heading heading, Map<String, Integer> rows) {
    static final String LEAVERS = ".*TO_DIFFERENT_STATE\\d*";

    Totals(Grid sheet, Heading heading, int names) {
      this(sheet, heading, new LinkedHashMap<>());
      RateTables.expect(
          heading.matches(SAME_HOME) && heading.matches(SAME_STATE),
          sheet,
          "those who stayed in their house, and in their state");
      IntStream.range(heading.row() + 1, sheet.height())
          .filter(
              row ->
                  !sheet.text(row, names).isEmpty()
                      && !sheet.text(row, names).startsWith("United States")
                      && RateTables.isFigure(sheet.text(row, heading.column(SAME_HOME))))
          .forEach(row -> rows.put(sheet.text(row, names), row));
    }

    boolean hasLeavers() {
      return heading.matches(LEAVERS);
    }

    double of(String state, String column) {
      return RateTables.count(sheet, requireNonNull(rows.get(state)), heading.column(column));
    }
  }

  private static Totals supplement(AgencyTable table, List<AgencyTable> sheets) {
    return sheets.stream()
        .flatMap(
            sheet ->
                sheet
                    .heading(heading -> heading.matches(EARLIER) && heading.matches(SAME_HOME))
                    .map(heading -> new Totals(sheet.whole(), heading, heading.column(EARLIER)))
                    .stream())
        .findFirst()
        .orElseThrow(
            () ->
                InvalidInput.at(
                    table.origin(),
                    "these flows lack the people who stayed; expected the whole workbook, with its"
                        + " sheet \"Supplemental - Res 1 Year Ago\""));
  }

  /** The row below the heading that marks the columns of estimates. */
  private static Heading estimates(Grid sheet, Heading heading) {
    Optional<Heading> marks =
        IntStream.range(heading.row(), sheet.height())
            .mapToObj(row -> Heading.of(sheet, row))
            .filter(row -> row.has("ESTIMATE"))
            .findFirst();
    RateTables.expect(marks.isPresent(), sheet, "columns of estimates");
    return marks.orElseThrow();
  }

  private static Map<String, Map<String, Double>> list(Grid sheet, Heading heading) {
    Heading marks = estimates(sheet, heading);
    int origin = heading.column(EARLIER);
    int destination = heading.column(CURRENT);
    int count = marks.column("ESTIMATE");
    Map<String, Map<String, Double>> movers = new LinkedHashMap<>();
    for (int row = marks.row() + 1; row < sheet.height(); row++) {
      add(movers, sheet.text(row, origin), sheet.text(row, destination), sheet, row, count);
    }
    return movers;
  }

  /** Rows are where people live now, and columns where they lived a year ago. */
  private static Map<String, Map<String, Double>> matrix(Grid sheet, Heading heading) {
    Heading marks = estimates(sheet, heading);
    Map<String, Map<String, Double>> movers = new LinkedHashMap<>();
    Map<String, Integer> states = new Totals(sheet, heading, heading.column(CURRENT)).rows();
    IntStream.range(0, marks.names().size())
        .filter(
            column ->
                marks.names().get(column).equals("ESTIMATE")
                    && states.containsKey(sheet.text(marks.row() - 1, column)))
        .forEach(
            column ->
                states.forEach(
                    (destination, row) ->
                        add(
                            movers,
                            sheet.text(marks.row() - 1, column),
                            destination,
                            sheet,
                            row,
                            column)));
    return movers;
  }

  private static void add(
      Map<String, Map<String, Double>> movers,
      String origin,
      String destination,
      Grid sheet,
      int row,
      int column) {
    if (!origin.isEmpty()
        && !destination.isEmpty()
        && !origin.equals(destination)
        && !sheet.text(row, column).isEmpty()) {
      movers
          .computeIfAbsent(origin, absent -> new LinkedHashMap<>())
          .put(
              destination,
              sheet.text(row, column).matches("N|N/A|X|\\(X\\)|-")
                  ? WITHHELD
                  : RateTables.count(sheet, row, column));
    }
  }
}
