/** Internal. One run from an input file or folder to its workbooks and output tables. */
@NullMarked
package org.cohortbook.run;

import org.jspecify.annotations.NullMarked;
