/**
 * Results that follow from any projection: the summary, the counties, a region of several runs, and
 * the output tables.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.derived;

import org.jspecify.annotations.NullMarked;
