package org.cohortbook.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.cohortbook.Cohortbook;
import org.cohortbook.Output;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that runs a model. */
final class RunOptions {
  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description =
          "A setting, such as last_year=2050, in the place of the input's. May be repeated.")
  private Map<String, String> settings = new LinkedHashMap<>();

  @Option(
      names = "--force",
      description =
          "Replace outputs that have been edited. Otherwise they are kept as NAME.backup.xlsx.")
  private boolean force;

  Cohortbook set(Cohortbook model) {
    return Main.with(model, settings);
  }

  /** An output with {@code --force} applied, and with the CSV tables if they have a folder. */
  Output output(@Nullable Path csv) {
    Output output = force ? Output.NONE.force() : Output.NONE;
    return csv == null ? output : output.csv(csv);
  }
}
