/**
 * Compares two workbooks: the causes of their differences, and the effect of each cause.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.compare;

import org.jspecify.annotations.NullMarked;
