package org.cohortbook.workbook.layout;

import org.cohortbook.model.DropDown;

/** The names that a run defines besides that of the status. */
public enum DefinedName {
  SCENARIO("Scenario"),
  SCENARIOS("ScenarioList"),
  AREAS("AreaList"),
  TOTAL("ForecastTotal");

  private final String name;

  DefinedName(String name) {
    this.name = name;
  }

  /** The name of the range that lists a drop-down's choices. */
  public static DefinedName listOf(DropDown.Kind kind) {
    return kind == DropDown.Kind.SCENARIO ? SCENARIOS : AREAS;
  }

  @Override
  public String toString() {
    return name;
  }
}
