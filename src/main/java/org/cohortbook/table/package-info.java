/**
 * Internal. Input tables with the origin of every value, the settings, and the look-ups that models
 * make in them.
 */
@NullMarked
package org.cohortbook.table;

import org.jspecify.annotations.NullMarked;
