package org.cohortbook.table;

import java.util.Map;
import org.cohortbook.calc.Datum;
import org.jspecify.annotations.Nullable;

/**
 * What a workbook shows of its tables.
 *
 * @param whole whether all areas and scenarios share the workbook
 * @param live whether it has sheets of formulas already, which must stay so whatever their size
 * @param scenario the choice in its drop-down of scenarios; null for the usual one
 * @param area the same for its areas
 * @param inputsUnder the tables as they are under other scenarios, where the user's formulas make
 *     them differ
 */
public record Shown(
    boolean whole,
    boolean live,
    @Nullable Datum scenario,
    @Nullable Datum area,
    Map<String, Tables> inputsUnder) {
  /** Nothing is asked for. */
  public static final Shown USUAL = new Shown(false, false, null, null, Map.of());

  public Shown asWhole() {
    return new Shown(true, live, scenario, area, inputsUnder);
  }

  public Shown withInputs(Map<String, Tables> byScenario) {
    return new Shown(whole, live, scenario, area, Map.copyOf(byScenario));
  }

  /** The whole, with this scenario chosen. */
  public Shown under(String name) {
    return new Shown(true, live, Datum.of(name, Settings.DEFAULT), area, inputsUnder);
  }
}
