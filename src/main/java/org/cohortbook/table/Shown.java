package org.cohortbook.table;

import java.util.Map;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Meaning;
import org.jspecify.annotations.Nullable;

/**
 * What a workbook shows of its tables.
 *
 * @param whole whether all areas and scenarios share the workbook
 * @param live whether it has sheets of formulas already, which must stay so whatever their size
 * @param scenario the choice in its drop-down of scenarios; null for the usual one
 * @param area the same for its areas
 * @param inputsUnder the inputs under other scenarios, where the user's formulas make them differ
 * @param modelYears whether its results stay in the model's years where those are not round, as
 *     format 1 has them
 */
public record Shown(
    boolean whole,
    boolean live,
    @Nullable Datum scenario,
    @Nullable Datum area,
    Map<String, Evaluated> inputsUnder,
    boolean modelYears) {
  /** The inputs and overrides, as the user's formulas give them under one scenario. */
  public record Evaluated(Tables tables, Map<Meaning, Double> overrides) {}

  /** The defaults, for a run that no workbook's choices affect. */
  public static final Shown USUAL = new Shown(false, false, null, null, Map.of(), false);

  public Shown asWhole() {
    return new Shown(true, live, scenario, area, inputsUnder, modelYears);
  }

  public Shown withInputs(Map<String, Evaluated> byScenario) {
    return new Shown(whole, live, scenario, area, Map.copyOf(byScenario), modelYears);
  }

  public Shown inRoundYears() {
    return new Shown(whole, live, scenario, area, inputsUnder, false);
  }

  /** With this scenario picked. */
  public Shown under(String name) {
    return new Shown(whole, live, Datum.of(name, Settings.DEFAULT), area, inputsUnder, modelYears);
  }
}
