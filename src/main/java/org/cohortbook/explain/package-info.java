/**
 * Explains why a cell has its value, level by level down to the inputs.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.explain;

import org.jspecify.annotations.NullMarked;
