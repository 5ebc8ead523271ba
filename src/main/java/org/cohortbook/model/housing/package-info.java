/**
 * Households and the homes that they need, for any model, and the migration that planned homes
 * bring.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.model.housing;

import org.jspecify.annotations.NullMarked;
