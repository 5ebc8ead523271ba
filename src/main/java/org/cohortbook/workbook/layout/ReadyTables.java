package org.cohortbook.workbook.layout;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/**
 * The common assumptions that a new workbook has no rows for, as empty sheets with a hint above
 * their headings.
 */
public final class ReadyTables {
  private static final String LEAD = "Fill in a row, and run the workbook again. ";

  private static final List<Map.Entry<TableKind, String>> HINTS =
      List.of(
          Map.entry(
              TableKind.SCENARIOS,
              "A row for each variant, such as low with a migration_shift of -3 (net migrants a"
                  + " year for 1,000 residents). A blank changes nothing."),
          Map.entry(
              TableKind.CONTROLS,
              "A total that the forecast must meet, such as the state's. A year and a population"
                  + " are enough; a blank is all."),
          Map.entry(TableKind.HOUSEHOLDS, "Your latest count of households and homes."),
          Map.entry(
              TableKind.HOUSING,
              "All the homes that are planned by a year, not just the new ones. People follow them"
                  + " if housing_response on About is above 0."),
          Map.entry(
              TableKind.LABOR_MARKET,
              "Jobs in the base year, and in a later one. People move for the difference, at the"
                  + " rates on the sheet participation."),
          Map.entry(
              TableKind.PARTICIPATION,
              "The share of each age that works or looks for work, such as 0.81 at 20-54."),
          Map.entry(
              TableKind.SPECIAL_POPULATIONS,
              "A prison, a campus or a base, by sex and an age such as 20-49. Give the base year"
                  + " too, with 0 if it opens later."));

  private ReadyTables() {}

  /** None for a model without scenarios. A key that could have only one value is left out. */
  public static List<Page> of(Tables tables) {
    List<TableKind> kinds = tables.schema().tables();
    if (!kinds.contains(TableKind.SCENARIOS) || !tables.has(TableKind.POPULATION)) {
      return List.of();
    }
    Predicate<Dimension> varies =
        key ->
            (key != Dimension.AREA || tables.areas().size() > 1)
                && (key != Dimension.GROUP || tables.groups().size() > 1);
    return HINTS.stream()
        .filter(hint -> kinds.contains(hint.getKey()) && !tables.has(hint.getKey()))
        .map(hint -> TablePages.ready(hint.getKey(), varies, LEAD + hint.getValue()))
        .toList();
  }

  /** Whether a cell's text is one of the hints, and so no note of the user's. */
  public static boolean isHint(String text) {
    return text.startsWith(LEAD);
  }
}
