/**
 * Reads each agency file into figures. It does not join them.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.agency.read;

import org.jspecify.annotations.NullMarked;
