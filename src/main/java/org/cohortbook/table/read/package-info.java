/** Internal. Turns grids of cells, as people really save and type them, into tables. */
@NullMarked
package org.cohortbook.table.read;

import org.jspecify.annotations.NullMarked;
