package org.cohortbook.model.step;

import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.projection.Change;

/** The part of net migration that each shared stage accounts for. */
public enum MigrationPart {
  SPECIAL(
      Change.BY_AREA,
      "change in special populations",
      "The special populations at the period's end - those at its start."),
  ANCHOR(
      Change.BY_AREA,
      "age anchor",
      "The migrants who keep the ages near the area's profile. Over all its ages and groups, they"
          + " sum to 0."),
  LATEST_TOTAL(
      Change.BY_AREA,
      "adjustment to the latest total",
      "The population after the latest total in past-totals is met - that before."),
  HOMES(
      Change.BY_AREA,
      "migration for homes",
      "The population after migration for homes - that before it."),
  PARENT(
      Change.BY_AREA, "control adjustment", "The population after the control - that before it."),
  CONTROLS(
      Change.BY_AREA,
      "adjustment to control totals",
      "The population after the control totals - that before them."),
  /** No sheet shows it, since typing over a cell must not change the layout. */
  OVERRIDES(Topic.NONE, "overrides", "The people whom cells that are typed over have added.");

  @SuppressWarnings("ImmutableEnumChecker") // A rule is a record of texts and enums.
  private final Rule rule;

  MigrationPart(Topic topic, String name, String statement) {

    rule =
        Quantity.of(name, Unit.PERSONS, topic).rule(statement + " It counts as net migration.", "");
  }

  public Rule rule() {
    return rule;
  }
}
