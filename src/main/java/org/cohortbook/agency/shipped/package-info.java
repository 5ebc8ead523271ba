/**
 * Reads the figures of every US county that ship with the program.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.agency.shipped;

import org.jspecify.annotations.NullMarked;
