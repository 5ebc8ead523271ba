/** Internal. Reads the cells of a workbook file of any supported kind into memory. */
@NullMarked
package org.cohortbook.workbook.read;

import org.jspecify.annotations.NullMarked;
