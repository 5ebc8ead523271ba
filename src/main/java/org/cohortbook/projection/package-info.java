/**
 * What a model's run gives: people by scenario, area, group, sex, age and year, and how they
 * changed. It holds columns and not numbers, so what is derived from it has live formulas too.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.projection;

import org.jspecify.annotations.NullMarked;
