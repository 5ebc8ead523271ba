/**
 * The figures that agencies publish, apart from the form of any file.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.agency.figure;

import org.jspecify.annotations.NullMarked;
