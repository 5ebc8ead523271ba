/**
 * Internal. Columns of numbers defined by expressions, from which a value, a formula and a trace
 * all follow. Knows no cell addresses.
 */
@NullMarked
package org.cohortbook.calc;

import org.jspecify.annotations.NullMarked;
