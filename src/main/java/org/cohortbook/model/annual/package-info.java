/** Internal. The annual single-year model of the Texas state and county projections. */
@NullMarked
package org.cohortbook.model.annual;

import org.jspecify.annotations.NullMarked;
