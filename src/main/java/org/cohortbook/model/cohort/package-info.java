/**
 * The equations that several models share: ageing, life tables, migrants given in persons, and
 * reported births and deaths.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.model.cohort;

import org.jspecify.annotations.NullMarked;
