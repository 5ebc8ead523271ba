package org.cohortbook.model.step;

import java.util.List;
import java.util.function.UnaryOperator;

/** How a scenario goes through the stages that follow the planner's homes and controls. */
public interface Plans {
  /** The scenario meets them itself. */
  Plans MET = (part, areas, stage) -> stage.apply(areas);

  /** The areas after a stage, or after what takes its place. */
  List<AreaStep> through(
      MigrationPart part, List<AreaStep> areas, UnaryOperator<List<AreaStep>> stage);
}
