/**
 * Fits pages to a workbook that may already hold them, along with the user's own work.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.workbook.reconcile;

import org.jspecify.annotations.NullMarked;
