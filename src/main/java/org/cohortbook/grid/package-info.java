/**
 * Internal. Rectangles of cells as a CSV file or a sheet holds them, and the problems found in
 * them.
 */
@NullMarked
package org.cohortbook.grid;

import org.jspecify.annotations.NullMarked;
