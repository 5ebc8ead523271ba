/**
 * A forecast in words, tables and charts, for a board.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.report;

import org.jspecify.annotations.NullMarked;
