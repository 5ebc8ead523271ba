package org.cohortbook.run;

import org.cohortbook.table.Tables;
import org.cohortbook.workbook.InputOptions;

/** What to run. */
public record Request(Source source, InputOptions options, boolean resetOverrides) {
  public Request with(InputOptions others) {
    return new Request(source, others, resetOverrides);
  }

  public Request with(Source other) {
    return new Request(other, options, resetOverrides);
  }

  /** With a scenario picked in any drop-down. */
  public Request showing(String scenario) {
    return with(options.showing(options.shown().under(scenario)));
  }

  public Tables tables() {
    return source.tables(options);
  }
}
