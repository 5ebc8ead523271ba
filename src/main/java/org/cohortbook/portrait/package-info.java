/**
 * The figures of one area under one scenario, as the page and the report show them.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.portrait;

import org.jspecify.annotations.NullMarked;
