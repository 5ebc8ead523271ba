/** Internal. The command line: flags, exit codes and what is printed. */
@NullMarked
package org.cohortbook.cli;

import org.jspecify.annotations.NullMarked;
