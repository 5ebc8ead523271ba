/**
 * Writes a report as a Word document.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.report.word;

import org.jspecify.annotations.NullMarked;
