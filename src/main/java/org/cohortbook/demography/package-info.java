/** Internal. Ages, periods, raking, curve fits and error measures. Knows no spreadsheets. */
@NullMarked
package org.cohortbook.demography;

import org.jspecify.annotations.NullMarked;
