/** Internal. Turns Census, NCHS and BLS downloads into a folder of tables that runs. */
@NullMarked
package org.cohortbook.agency;

import org.jspecify.annotations.NullMarked;
