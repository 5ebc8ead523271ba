package org.cohortbook.projection;

import org.cohortbook.calc.Column;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;

/** The factors by which a group's estimated births and deaths are brought to those reported. */
public record AdjustmentFactors(
    String scenario, String area, String group, Column births, Column deaths) {
  /** The rule of a row that shows the groups' factors side by side, on the sheet of a topic. */
  public static Rule shownAs(String name, Topic topic) {
    return Quantity.of(name, Unit.RATE, topic)
        .under("Adjustment factors")
        .across(Quantity.Across.GROUP)
        .rule("The factor from the group's sheet.", "Memorandum, Table 7");
  }
}
