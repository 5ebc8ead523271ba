/**
 * Fetching files over HTTP, and keeping them. Nothing else in the program uses the network to fetch
 * anything.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.download;

import org.jspecify.annotations.NullMarked;
