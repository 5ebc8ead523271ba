/** Internal. What the four models share: their results, scenarios and life tables. */
@NullMarked
package org.cohortbook.model;

import org.jspecify.annotations.NullMarked;
