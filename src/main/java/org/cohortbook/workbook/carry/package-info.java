/**
 * Lays a workbook out for new years, and takes the user's formulas, notes and charts along.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.workbook.carry;

import org.jspecify.annotations.NullMarked;
