package org.cohortbook;

import static java.util.Objects.requireNonNull;

import java.net.URI;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.cohortbook.agency.Imported;
import org.cohortbook.agency.Start;
import org.cohortbook.agency.shipped.ShippedCounties;
import org.cohortbook.download.Site;
import org.cohortbook.download.Transfer;
import org.jspecify.annotations.Nullable;

/**
 * The Census Bureau's figures for every US county: those that ship with the program, and newer ones
 * from its site. It is the only class that uses the network. Instances are immutable.
 *
 * <pre>{@code
 * Forecast forecast = CensusBureau.OFFLINE.model("Sumter County, Florida").run();
 * }</pre>
 */
public final class CensusBureau {
  /** The Bureau's own site, with the user's usual cache. */
  public static final CensusBureau ONLINE = new CensusBureau(Start.BUREAU, null, step -> {});

  /** The figures that ship with the program alone. It never uses the network or the cache. */
  public static final CensusBureau OFFLINE = new CensusBureau(null, null, step -> {});

  private static final int SUGGESTIONS = 8;

  private final @Nullable URI source;
  private final @Nullable Path cache;
  private final Consumer<String> progress;

  private CensusBureau(@Nullable URI source, @Nullable Path cache, Consumer<String> progress) {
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

  /** Telling a listener what is being downloaded, and which places were chosen. */
  public CensusBureau onProgress(Consumer<String> listener) {
    return new CensusBureau(source, cache, requireNonNull(listener));
  }

  /**
   * The model of a place, on round years. Online, it downloads what the cache lacks. Whatever the
   * downloads lack comes from the shipped figures, and so does everything if the download fails;
   * the forecast's warnings then say so.
   *
   * <p>The model has the scenarios baseline, national, low and high, but runs only baseline. To run
   * another, name it in the setting {@code scenario}; an empty text runs all.
   *
   * @param place a county, a metropolitan area, a state or the nation, or several joined with +
   * @throws CohortbookException if a name fits no place, or several
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public Cohortbook model(String place) {
    return CohortbookException.translating(() -> start(Start.named(place)));
  }

  /**
   * As {@link #model}, for the places of a table with the columns area and parent, whose finest
   * areas are counties.
   *
   * @throws CohortbookException if the table cannot be read, or a name in it fits no place or
   *     several
   */
  public Cohortbook modelOfAreas(Path table) {
    return CohortbookException.translating(() -> start(Start.listed(table)));
  }

  /**
   * A few place names that complete what has been typed, the largest place first. Each is valid for
   * {@link #model}.
   */
  public static List<String> suggestions(String typed) {
    return ShippedCounties.get().gazetteer().suggestions(typed, SUGGESTIONS);
  }

  Optional<Start.Download> download() {
    return Optional.ofNullable(source)
        .map(
            address ->
                new Start.Download(
                    new Site(
                        address,
                        cache != null ? cache : Site.usualCache(System.getenv()),
                        Transfer.Bounds.USUAL,
                        System.getenv(),
                        progress),
                    LocalDate.now(ZoneOffset.UTC)));
  }

  private Cohortbook start(Start.Choice choice) {
    Imported imported = new Start(ShippedCounties.get(), download()).of(choice);
    imported.chosen().forEach(place -> progress.accept("forecasting " + place));
    return Cohortbook.imported(imported);
  }
}
