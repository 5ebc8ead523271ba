/**
 * Evaluates spreadsheet formulas as Excel does, or says that it cannot.
 *
 * <p>It works from a list of what is known to be right. A function is here only if the tests
 * compare it with LibreOffice, and any argument on which Excel and LibreOffice differ, or which the
 * tests do not cover, throws {@link org.cohortbook.workbook.formula.Unproven}. POI's evaluator has
 * no way to decline, and its parser reads -A1^2 otherwise than Excel, so neither is used.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.workbook.formula;

import org.jspecify.annotations.NullMarked;
