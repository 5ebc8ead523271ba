package org.cohortbook;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.function.Consumer;
import org.cohortbook.agency.Start;
import org.cohortbook.download.Site;
import org.cohortbook.download.Transfer;
import org.jspecify.annotations.Nullable;

/**
 * The Census Bureau's site, from which a county's model is downloaded. It is the only class that
 * uses the network. Instances are immutable.
 *
 * <pre>{@code
 * Forecast forecast = CensusBureau.ONLINE.model("Sumter County, Florida").run();
 * }</pre>
 */
public final class CensusBureau {
  /** The Bureau's own site, with the user's usual cache. */
  public static final CensusBureau ONLINE = new CensusBureau(Start.BUREAU, null, step -> {});

  private final URI source;
  private final @Nullable Path cache;
  private final Consumer<String> progress;

  private CensusBureau(URI source, @Nullable Path cache, Consumer<String> progress) {
    this.source = source;
    this.cache = cache;
    this.progress = progress;
  }

  /**
   * With another address in the place of the Bureau's {@code programs-surveys/popest/datasets/}.
   */
  public CensusBureau at(URI address) {
    return new CensusBureau(requireNonNull(address), cache, progress);
  }

  /** Keeping the downloads in this folder. */
  public CensusBureau cachedIn(Path folder) {
    return new CensusBureau(source, requireNonNull(folder), progress);
  }

  /** Telling a listener what is being downloaded. */
  public CensusBureau onProgress(Consumer<String> listener) {
    return new CensusBureau(source, cache, requireNonNull(listener));
  }

  /**
   * Downloads what the place needs, unless the cache has it, and imports it.
   *
   * @param place a county with its state, several joined with +, or a state for each of its
   *     counties
   * @throws CohortbookException if there is no such place, or its files cannot be had. It then
   *     lists their addresses
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public Cohortbook model(String place) {
    return CohortbookException.translating(
        () -> {
          Site site =
              new Site(
                  source,
                  cache != null ? cache : Site.usualCache(System.getenv()),
                  Transfer.Bounds.USUAL,
                  System.getenv(),
                  progress);
          return Cohortbook.imported(Start.of(place, site, LocalDate.now(ZoneOffset.UTC)));
        });
  }
}
