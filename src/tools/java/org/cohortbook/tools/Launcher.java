package org.cohortbook.tools;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.cohortbook.support.Distribution;
import org.cohortbook.support.Folder;

/**
 * An unpacked distribution, started as a user starts it.
 *
 * @param out takes its results and its archives of classes
 */
record Launcher(Path home, Path out) {
  static Launcher unpack(Path zip, Path scratch) throws IOException {
    return new Launcher(
        Distribution.unpack(zip, Folder.in(scratch).path()), Folder.in(scratch).path());
  }

  /** Builds a commit of this repository. */
  static Launcher ofCommit(String commit, Path scratch) throws IOException {
    Path source = Folder.in(scratch).path();
    Path archive = scratch.resolve(commit + ".tar");
    Timed.of(List.of("git", "archive", "-o", archive.toString(), commit));
    Timed.of(List.of("tar", "-xf", archive.toString(), "-C", source.toString()));
    Timed.of(List.of("mvn", "-q", "-f", source.toString(), "package", "-Dmaven.test.skip"));
    return unpack(source.resolve("target/cohortbook.zip"), scratch);
  }

  /**
   * The arguments are split at spaces, and an underscore stands for a space within a place's name.
   * $HOME, $OUT and $DATA stand for the distribution, its results and the public data.
   */
  List<String> command(String javaOptions, String arguments) {
    return Stream.concat(
            Stream.of(
                "env",
                "XDG_CACHE_HOME=" + out,
                "JAVA_OPTS=" + javaOptions,
                home.resolve("bin/cohortbook").toString()),
            Arrays.stream(arguments.split(" ", -1))
                .map(
                    word ->
                        (word.contains("/") ? word : word.replace('_', ' '))
                            .replace("$HOME", home.toString())
                            .replace("$OUT", out.toString())
                            .replace("$DATA", Folder.PUBLIC.toString())))
        .toList();
  }

  Timed run(String javaOptions, String arguments) {
    return Timed.of(command(javaOptions, arguments));
  }

  /** The size of a file or a folder among its results. */
  double megabytes(String name) {
    return FileUtils.sizeOf(out.resolve(name).toFile()) / (double) (1 << 20);
  }
}
