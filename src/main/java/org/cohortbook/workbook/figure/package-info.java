/**
 * The five-year model's sheet for a group, laid out as Figure 4 of the memorandum: writing it,
 * finding it, and reading its inputs.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.workbook.figure;

import org.jspecify.annotations.NullMarked;
