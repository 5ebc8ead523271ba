/**
 * Finds counties, metropolitan areas and states by the names that people give them.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.agency.place;

import org.jspecify.annotations.NullMarked;
