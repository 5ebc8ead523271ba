/**
 * Scores a projection against what was observed.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.evaluate;

import org.jspecify.annotations.NullMarked;
