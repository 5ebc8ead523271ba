package org.cohortbook.model.step;

import java.util.function.BiFunction;
import org.cohortbook.demography.Sex;

/** How the moves of a shared stage reach an area. */
@FunctionalInterface
public interface Mover {
  /** The area after these moves in each group, or after what its scenario puts in their place. */
  AreaStep move(AreaStep step, MigrationPart part, BiFunction<GroupStep, Sex, Move> moves);
}
