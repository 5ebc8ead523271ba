/**
 * Reconciles freshly laid-out pages with a workbook that may already hold them, so that none of the
 * user's work is lost.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.workbook.reconcile;

import org.jspecify.annotations.NullMarked;
