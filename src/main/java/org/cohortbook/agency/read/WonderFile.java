package org.cohortbook.agency.read;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cohortbook.agency.figure.ChangedCounties;
import org.cohortbook.agency.figure.LocalBirths;
import org.cohortbook.agency.figure.LocalBirths.Events;
import org.cohortbook.demography.Age;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.table.read.Labels;

/**
 * An export of births from CDC WONDER.
 *
 * <p>WONDER suppresses any row of 1 to 9 births, and unless it is asked to, it does not even list
 * them. The more that the results are grouped by, the more births vanish. So each count comes with
 * the most that it may lack.
 */
final class WonderFile {
  private static final Pattern YEAR = Pattern.compile("(?<!\\d)(19|20)\\d\\d(?!\\d)");
  private static final int MOST_SUPPRESSED = 9;
  private static final String AGE = "(AGE_OF_MOTHER|MOTHER_S_(SINGLE_YEAR_)?AGE).*";

  /** The parameters of a query that leave no births out of a county, an age and a year. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          "TITLE|GROUP_BY|SHOW_.*|CALCULATE_.*|RATE_OPTIONS|YEARS?|.*(STATE|COUNT(Y|IES)|REGION|DIVISION|URBANIZATION).*|"
              + AGE);

  private final Grid grid;
  private final Heading heading;
  private final int county;
  private final int age;

  /** The columns that the results are grouped by, beside the county and the age. */
  private final List<Integer> further;

  /** The lines of text around the table. */
  private final List<String> notes;

  WonderFile(Grid grid, Heading heading) {
    this.grid = grid;
    this.heading = heading;
    county = heading.column("COUNTY.*_CODE");
    age = heading.column("(?!.*_CODE$)" + AGE);
    RateTables.expect(
        county >= 0 && age >= 0, grid, "results grouped by county and by the age of the mother");
    further =
        IntStream.range(0, heading.names().size())
            .filter(
                column ->
                    heading.has(heading.names().get(column) + "_CODE")
                        && column != age
                        && !heading
                            .names()
                            .get(column)
                            .matches("(COUNTY|STATE|.*REGION|.*DIVISION|.*URBANIZATION).*"))
            .boxed()
            .toList();
    notes =
        IntStream.range(0, grid.height())
            .filter(row -> !grid.text(row, county).matches("\\d+"))
            .mapToObj(this::note)
            .toList();
  }

  static boolean fits(Heading heading) {
    return heading.has("BIRTHS") && heading.matches(".*MOTHER.*");
  }

  LocalBirths read() {
    requireAllBirths();
    // A row of totals leaves what it sums over blank.
    List<Integer> rows =
        IntStream.range(heading.row() + 1, grid.height())
            .filter(
                row ->
                    grid.text(row, county).matches("\\d{4,5}")
                        && group(row).isPresent()
                        && further.stream().noneMatch(column -> grid.text(row, column).isEmpty()))
            .boxed()
            .toList();
    NavigableSet<Integer> years = years(rows);
    RateTables.expect(
        !years.isEmpty() && !rows.isEmpty(),
        grid,
        "births by county, and the notes at the end that give their years");
    double kinds =
        further.stream()
            .mapToDouble(
                column ->
                    (double) rows.stream().map(row -> grid.text(row, column)).distinct().count())
            .reduce(1, (one, other) -> one * other);
    boolean hidesRows =
        notes.stream().noneMatch(note -> note.equalsIgnoreCase("Show Suppressed: True"));
    Map<String, Map<Age, Events>> counties = new HashMap<>();
    rows.stream()
        .collect(
            Collectors.groupingBy(
                row ->
                    ChangedCounties.current(
                        String.format(
                            Locale.ROOT, "%05d", Integer.parseInt(grid.text(row, county)))),
                Collectors.groupingBy(row -> group(row).orElseThrow())))
        .forEach(
            (code, ages) ->
                ages.forEach(
                    (mothers, listed) -> {
                      double all =
                          kinds
                              * Math.max(
                                  1,
                                  mothers.width()
                                      / Labels.age(grid.text(listed.get(0), age))
                                          .orElse(mothers)
                                          .width());
                      Events hidden =
                          new Events(
                              0,
                              hidesRows ? MOST_SUPPRESSED * Math.max(0, all - listed.size()) : 0,
                              0);
                      counties
                          .computeIfAbsent(code, absent -> new TreeMap<>())
                          .put(
                              mothers,
                              listed.stream().map(this::events).reduce(hidden, Events::plus));
                    }));
    return new LocalBirths(counties, years);
  }

  /** A query for some mothers or some births only would pass for low fertility. */
  private void requireAllBirths() {
    notes.stream()
        .dropWhile(note -> !note.startsWith("Query Parameters"))
        .takeWhile(note -> !note.equals("---"))
        .filter(
            note ->
                note.matches("[^;:]+: .+")
                    && !HARMLESS
                        .matcher(Heading.name(note.substring(0, note.indexOf(':'))))
                        .matches())
        .findFirst()
        .ifPresent(
            limit -> {
              throw InvalidInput.at(
                  grid.origin(),
                  "this export has only some of the births ("
                      + limit
                      + "). "
                      + LocalBirths.HOW_TO_EXPORT);
            });
  }

  /** Where commas or semicolons separate the columns, they may have split the note too. */
  private String note(int row) {
    return grid.texts(row).stream()
        .dropWhile(text -> !text.contains(":") && !text.equals("---"))
        .takeWhile(text -> !text.isEmpty())
        .collect(Collectors.joining("; "));
  }

  private Optional<Age> group(int row) {
    return Labels.age(grid.text(row, age))
        .map(band -> band.to() < 15 ? new Age(10, 14) : band)
        .flatMap(band -> Age.GROUPS.stream().filter(group -> group.contains(band)).findFirst());
  }

  private Events events(int row) {
    int column = heading.column("BIRTHS");
    double births = count(row, column);
    double women = count(row, heading.column("FEMALE_POPULATION"));
    return Double.isNaN(births)
        ? new Events(
            0,
            grid.text(row, column).equalsIgnoreCase("suppressed")
                ? MOST_SUPPRESSED
                : Double.POSITIVE_INFINITY,
            women)
        : new Events(births, 0, women);
  }

  private double count(int row, int column) {
    return grid.text(row, column).matches("(?i)suppressed|not (available|applicable)|missing.*|")
        ? Double.NaN
        : RateTables.count(grid, row, column);
  }

  /** The years that its rows or its query name, or else all the years of the dataset. */
  private NavigableSet<Integer> years(List<Integer> rows) {
    NavigableSet<Integer> years = new TreeSet<>();
    int column = heading.column("YEAR");
    rows.forEach(row -> years.addAll(years(grid.text(row, column))));
    notes.stream()
        .filter(note -> note.startsWith("Year:"))
        .forEach(note -> years.addAll(years(note)));
    if (years.isEmpty()) {
      notes.stream()
          .filter(note -> note.startsWith("Dataset:"))
          .map(WonderFile::years)
          .filter(span -> span.size() == 2)
          .forEach(span -> IntStream.rangeClosed(span.get(0), span.get(1)).forEach(years::add));
    }
    return years;
  }

  private static List<Integer> years(String text) {
    return YEAR.matcher(text).results().map(year -> Integer.parseInt(year.group())).toList();
  }
}
