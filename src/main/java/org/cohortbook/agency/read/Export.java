package org.cohortbook.agency.read;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.agency.figure.Notes;
import org.cohortbook.agency.figure.PlaceCounts;
import org.cohortbook.agency.figure.SourceFile;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Spelling;

/**
 * A table of sex by age from data.census.gov, its API or FactFinder, for any kind of place: P12,
 * DP1, S0101 or B01001.
 */
final class Export {
  private static final Pattern ONE_RACE =
      Pattern.compile("(?i)(?<![a-z])(P0?12|B01001)[A-Z]{1,2}(?![a-z])");

  /** These have the same labels, for the people in households or in group quarters alone. */
  private static final Pattern SOME_PEOPLE = Pattern.compile("(?i)(?<![a-z])(PCT0?13|PCO\\d)");

  private Export() {}

  static boolean fits(Heading heading) {
    return ExportRows.fits(heading) || ExportView.fits(heading);
  }

  /**
   * {@code sheets} are all of its file. The Excel download has the table's id on one of the others.
   */
  static List<PlaceCounts> read(
      AgencyTable table, Heading heading, List<AgencyTable> sheets, Notes notes) {
    SourceFile source = table.source();
    Grid grid = table.whole();
    String inside =
        Stream.of(
                table.titles(heading.row()).stream(),
                Stream.of(grid.name()),
                sheets.stream().flatMap(Export::ids))
            .flatMap(texts -> texts)
            .collect(Collectors.joining(" | "));
    String names =
        String.join(
            " ",
            inside,
            source.name(),
            ExportRows.fits(heading) ? String.join(" ", heading.names()) : "");
    if (ONE_RACE.matcher(names).find()) {
      throw InvalidInput.at(
          grid.origin(),
          "this table is for one race; expected P12 or B01001, with no letter after it");
    }
    if (SOME_PEOPLE.matcher(names).find()) {
      throw InvalidInput.at(
          grid.origin(),
          "this table is only of the people in households, or in group quarters; expected P12 or"
              + " DP1, which have everyone");
    }
    Map<Locality, ExportFigures> places =
        ExportRows.fits(heading) ? ExportRows.read(grid, heading) : ExportView.read(grid, heading);
    if (places.values().stream().noneMatch(place -> place.isWithheld() || place.hasAllAges())) {
      throw InvalidInput.at(
          grid.origin(),
          "this export does not have every five-year age of each sex, with their labels; expected"
              + " the table P12, DP1, S0101 or B01001");
    }
    ExportDate date =
        ExportDate.find(
                inside,
                grid.name() + " " + source.name(),
                heading,
                places.values().stream().anyMatch(ExportFigures::hasMargins))
            .orElseThrow(
                () ->
                    InvalidInput.at(
                        grid.origin(),
                        "an export does not say which year it is for; expected its own name, such"
                            + " as DECENNIALSF12010.P12-Data.csv, or any name with the year in"
                            + " it"));
    notes.read(source, date.toString());
    if (ExportDate.stated(source.name()).filter(named -> !named.equals(date)).isPresent()) {
      notes.warn(
          "",
          "The name of "
              + source.name()
              + " gives another year or survey than the file itself does. It is read as the file"
              + " says.");
    }
    List<Locality> withheld =
        places.keySet().stream()
            .filter(place -> requireNonNull(places.get(place)).isWithheld())
            .toList();
    if (!withheld.isEmpty()) {
      notes.read(source, "It has no figures for " + Spelling.some(withheld) + ".");
    }
    return places.entrySet().stream()
        .filter(place -> !place.getValue().isWithheld())
        .map(place -> place.getValue().counts(place.getKey(), date, source, grid.origin()))
        .toList();
  }

  private static Stream<String> ids(AgencyTable sheet) {
    Grid grid = sheet.start();
    return IntStream.range(0, Math.min(grid.height(), 50))
        .filter(row -> Heading.name(grid.text(row, 0)).matches("TABLE_ID|DATASET"))
        .mapToObj(row -> grid.text(row, 1));
  }
}
