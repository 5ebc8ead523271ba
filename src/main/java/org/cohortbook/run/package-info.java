/**
 * One run, from an input on disk or in memory to its workbooks and output tables.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.run;

import org.jspecify.annotations.NullMarked;
