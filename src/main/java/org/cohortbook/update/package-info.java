/**
 * Brings newer figures into a workbook, and keeps all that is the planner's.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.update;

import org.jspecify.annotations.NullMarked;
