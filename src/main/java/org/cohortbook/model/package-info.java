/**
 * The contract of a model, and what one works with in a run. Each model has a package below this
 * one.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.model;

import org.jspecify.annotations.NullMarked;
