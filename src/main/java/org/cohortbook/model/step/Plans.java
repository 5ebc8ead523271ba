package org.cohortbook.model.step;

import java.util.List;
import java.util.function.Function;

/**
 * Decides whether a scenario meets the planned homes and controls itself, or takes the migrants of
 * a {@link Basis}.
 */
public interface Plans {
  /** The scenario meets them itself. */
  Plans MET = (part, areas, stage) -> stage.apply(AreaStep::move);

  /** Runs the stage, or replaces it, and returns the areas after that. */
  List<AreaStep> through(
      MigrationPart part, List<AreaStep> areas, Function<Mover, List<AreaStep>> stage);
}
