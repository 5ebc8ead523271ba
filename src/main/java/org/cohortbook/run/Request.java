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

  public Tables tables() {
    return source.tables(options);
  }
}
