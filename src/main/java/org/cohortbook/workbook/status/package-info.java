/**
 * The live formula that says whether a workbook has to be run again, and why.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.workbook.status;

import org.jspecify.annotations.NullMarked;
