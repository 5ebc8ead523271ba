/**
 * Internal. Explains, compares and audits workbooks, and scores projections against what happened.
 */
@NullMarked
package org.cohortbook.audit;

import org.jspecify.annotations.NullMarked;
