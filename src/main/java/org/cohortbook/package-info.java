/**
 * The public Java API: {@link org.cohortbook.Cohortbook} and the types that it takes and gives.
 * Every package below this one is internal, and may change in any release.
 */
@NullMarked
package org.cohortbook;

import org.jspecify.annotations.NullMarked;
