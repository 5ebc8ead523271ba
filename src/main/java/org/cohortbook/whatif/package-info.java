/**
 * A change that a planner tries out, as rows of the ordinary tables.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.whatif;

import org.jspecify.annotations.NullMarked;
