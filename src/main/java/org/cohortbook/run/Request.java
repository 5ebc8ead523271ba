package org.cohortbook.run;

import java.util.Map;
import org.cohortbook.table.Tables;
import org.cohortbook.workbook.InputOptions;

/** What to run. */
public record Request(Source source, InputOptions options, boolean resetOverrides) {
  /** The source as it is, with no options. */
  public static Request of(Source source) {
    return new Request(source, InputOptions.of(Map.of()), false);
  }

  public Request with(InputOptions others) {
    return new Request(source, others, resetOverrides);
  }

  public Request with(Source other) {
    return new Request(other, options, resetOverrides);
  }

  /** The same request with this scenario picked, if the workbook has a drop-down of them. */
  public Request showing(String scenario) {
    return with(options.showing(options.shown().under(scenario)));
  }

  public Tables tables() {
    return source.tables(options);
  }
}
