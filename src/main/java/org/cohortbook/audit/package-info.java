/**
 * Checks that a workbook's numbers follow from its inputs.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.audit;

import org.jspecify.annotations.NullMarked;
