/**
 * Sharing work among the cores, with the same outcome as on one.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.parallel;

import org.jspecify.annotations.NullMarked;
