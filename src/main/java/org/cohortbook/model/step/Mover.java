package org.cohortbook.model.step;

import java.util.function.BiFunction;
import org.cohortbook.demography.Sex;

/**
 * Applies the moves of a shared stage to an area. A scenario with a {@link Basis} applies that
 * one's migrants instead.
 */
@FunctionalInterface
public interface Mover {
  /** The area after these moves in each group, or after what its scenario puts in their place. */
  AreaStep move(AreaStep step, MigrationPart part, BiFunction<GroupStep, Sex, Move> moves);
}
