package org.cohortbook.derived;

import java.util.List;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Totals;

/**
 * A result that is computed from a projection, whichever model made it. It is constructed before
 * the model runs, so that problems in its own tables are reported together with the model's.
 */
public interface Derivation {
  /**
   * Defines its columns, and adds its charts and output tables to the run's commentary. Returns the
   * projection with whatever it adds to that.
   */
  Projection derive(Projection projection, List<Totals> totals);
}
