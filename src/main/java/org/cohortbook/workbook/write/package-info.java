/** Internal. Carries edits out on an Excel workbook: cells, styles, print setup and charts. */
@NullMarked
package org.cohortbook.workbook.write;

import org.jspecify.annotations.NullMarked;
