package org.cohortbook.cli;

import java.net.URI;
import java.nio.file.Path;
import org.cohortbook.CensusBureau;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the commands that can download. */
final class SourceOptions {
  @Option(
      names = "--source",
      paramLabel = "URL",
      description = "The address that stands for the Bureau's programs-surveys/popest/datasets/.")
  private @Nullable URI source;

  @Option(
      names = "--cache",
      paramLabel = "DIR",
      description =
          "Where downloads are kept. Default: COHORTBOOK_CACHE, or else the user's cache folder.")
  private @Nullable Path cache;

  CensusBureau bureau() {
    CensusBureau bureau = source == null ? CensusBureau.ONLINE : CensusBureau.ONLINE.at(source);
    return cache == null ? bureau : bureau.cachedIn(cache);
  }
}
