/** Internal. Chooses the model for a set of tables, and splits the work into independent runs. */
@NullMarked
package org.cohortbook.engine;

import org.jspecify.annotations.NullMarked;
