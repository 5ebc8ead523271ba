/**
 * Runs a model and what is derived from it, and splits areas and scenarios into independent runs.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.engine;

import org.jspecify.annotations.NullMarked;
