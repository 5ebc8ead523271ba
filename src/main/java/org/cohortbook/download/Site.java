package org.cohortbook.download;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import org.cohortbook.download.Transfer.Cause;
import org.cohortbook.output.Renames;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Stages;
import org.jspecify.annotations.Nullable;

/**
 * The files under one address, each fetched once and then kept. A published file does not change.
 */
public final class Site {
  /** A file that could not be had, and why. */
  public record Miss(URI address, String reason, boolean isAbsent) {}

  private final URI root;
  private final Path cache;
  private final Transfer.Bounds limits;
  private final Connections connections;
  private final Consumer<String> progress;
  private final List<Miss> misses = new ArrayList<>();
  private @Nullable String offline;
  private boolean isBlocked;

  /**
   * Each address has a folder of its own in the cache, so that a mirror's files never pass for the
   * original's.
   */
  public Site(
      URI root,
      Path cache,
      Transfer.Bounds limits,
      Map<String, String> environment,
      Consumer<String> progress) {
    if (!Set.of("http", "https").contains(String.valueOf(root.getScheme()))
        || root.getHost() == null
        || root.getRawQuery() != null
        || root.getRawFragment() != null
        || root.getRawUserInfo() != null) {
      throw InvalidInput.at(
          "--source",
          "\""
              + root
              + "\" is not the address of a folder; expected one that starts with https:// or"
              + " http://");
    }
    this.root = root.toString().endsWith("/") ? root : URI.create(root + "/");
    this.cache =
        cache.resolve(
            root.getHost().replaceAll("[^\\w.-]", "_")
                + "-"
                + UUID.nameUUIDFromBytes(this.root.toString().getBytes(UTF_8))
                    .toString()
                    .substring(0, 8));
    this.limits = limits;
    connections = new Connections(environment, limits.silence());
    this.progress = progress;
  }

  /** Where this system keeps such files, unless COHORTBOOK_CACHE names a folder. */
  public static Path usualCache(Map<String, String> environment) {
    Path home = Path.of(System.getProperty("user.home"));
    Function<String, Optional<Path>> named =
        name ->
            Optional.ofNullable(environment.get(name))
                .filter(value -> !value.isBlank())
                .map(Path::of);
    Path system =
        named
            .apply("XDG_CACHE_HOME")
            .or(() -> named.apply("LOCALAPPDATA"))
            .orElse(
                home.resolve(
                    System.getProperty("os.name").startsWith("Mac") ? "Library/Caches" : ".cache"));
    return named.apply("COHORTBOOK_CACHE").orElse(system.resolve("cohortbook"));
  }

  public URI address(String path) {
    return root.resolve(path);
  }

  /** Why the site cannot be reached, once that has been found. */
  public Optional<String> offline() {
    return Optional.ofNullable(offline);
  }

  /** Whether a certificate or a proxy blocks the site, so that trying later will not help. */
  public boolean isBlocked() {
    return isBlocked;
  }

  public List<Miss> misses() {
    return List.copyOf(misses);
  }

  /**
   * The file, from the cache or else from the site. If it cannot be had, the result is empty, and
   * {@link #misses} says why.
   *
   * @param check refuses a file that is not what it should be, which is then never kept
   */
  public Optional<Path> get(String path, Consumer<Path> check) {
    Path kept = cache.resolve(path);
    String name = String.valueOf(kept.getFileName());
    if (Files.isRegularFile(kept) && isIntact(kept)) {
      progress.accept("using " + name + " from the cache");
      return Optional.of(kept);
    }
    for (int attempt = 1; offline == null; attempt++) {
      try {
        progress.accept("downloading " + name + (attempt > 1 ? ", attempt " + attempt : ""));
        fetch(address(path), kept, check);
        return Optional.of(kept);
      } catch (Transfer.Failure failure) {
        Cause cause = failure.kind();
        if (cause == Cause.BLOCKED || (cause == Cause.OFFLINE && attempt > 1)) {
          isBlocked = cause == Cause.BLOCKED;
          offline = failure.getMessage();
        } else if (attempt >= limits.attempts()
            || cause == Cause.ABSENT
            || cause == Cause.LASTING) {
          misses.add(
              new Miss(address(path), String.valueOf(failure.getMessage()), cause == Cause.ABSENT));
          return Optional.empty();
        } else {
          LockSupport.parkNanos(limits.pause().toNanos() << (attempt - 1));
          Stages.stopIfInterrupted();
        }
      }
    }
    misses.add(
        new Miss(
            address(path),
            isBlocked ? String.valueOf(offline) : "the site cannot be reached",
            false));
    return Optional.empty();
  }

  private static Path checksumFile(Path kept) {
    return kept.resolveSibling(kept.getFileName() + ".sha256");
  }

  /** Whether a kept file is still the one that was checked. */
  private static boolean isIntact(Path kept) {
    try {
      return Files.readString(checksumFile(kept)).equals(Checksum.of(kept));
    } catch (IOException missing) {
      return false;
    }
  }

  /**
   * The file gets its name only when it is whole and checked, so that a run that is stopped leaves
   * nothing half done.
   */
  private void fetch(URI address, Path kept, Consumer<Path> check) throws Transfer.Failure {
    try {
      Path folder = Files.createDirectories(requireNonNull(kept.getParent()));
      Path part = Files.createTempFile(folder, "download", ".part");
      try {
        Transfer.copy(
            connections.open(address),
            part,
            limits,
            done -> progress.accept("downloading " + kept.getFileName() + ", " + done));
        check(part, check);
        Files.writeString(checksumFile(kept), Checksum.of(part));
        Renames.move(part, kept);
      } finally {
        Files.deleteIfExists(part);
      }
    } catch (IOException failure) {
      throw InvalidInput.at(
              cache,
              "the downloads cannot be kept here: "
                  + InvalidInput.reason(failure)
                  + "; name another folder in COHORTBOOK_CACHE")
          .causedBy(failure);
    }
  }

  private static void check(Path part, Consumer<Path> check) throws Transfer.Failure {
    try {
      check.accept(part);
    } catch (InvalidInput wrong) {
      throw new Transfer.Failure(
          Cause.PASSING, "what came is not that file: " + wrong.errors().get(0).message(), wrong);
    }
  }
}
