package org.cohortbook.model.step;

import java.util.List;
import java.util.function.Function;

/** How a scenario goes through the stages that follow the planner's homes and controls. */
public interface Plans {
  /** The scenario meets them itself. */
  Plans MET = (part, areas, stage) -> stage.apply(AreaStep::move);

  /** The areas after a stage, or after what takes its place. */
  List<AreaStep> through(
      MigrationPart part, List<AreaStep> areas, Function<Mover, List<AreaStep>> stage);
}
