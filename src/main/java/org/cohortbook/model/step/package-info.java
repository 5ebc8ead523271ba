/**
 * The forecast step that the five-year and annual models share. Start at {@link
 * org.cohortbook.model.step.Step}.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.model.step;

import org.jspecify.annotations.NullMarked;
