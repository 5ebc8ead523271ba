package org.cohortbook.model.fertility;

import org.cohortbook.table.Choice;

/** How fertility is projected. */
enum FertilityMethod {
  CONVERGENCE,
  LINEAR,
  LEE_CARTER,
  LEE_CARTER_REFERENCE,
  /** Each of the others that the input allows. */
  ALL;

  static final Choice<FertilityMethod> SETTING =
      Choice.of("method", FertilityMethod.class, "How fertility is projected.");

  @Override
  public String toString() {
    return Choice.word(this);
  }
}
