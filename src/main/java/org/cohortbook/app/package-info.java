/**
 * The page in the browser, and the server on the loopback address that it talks to. It presents the
 * public API, as the command line does.
 *
 * <p>Internal: it may change in any release.
 */
@NullMarked
package org.cohortbook.app;

import org.jspecify.annotations.NullMarked;
