/**
 * Why one forecast of a place differs from an earlier one.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.revision;

import org.jspecify.annotations.NullMarked;
