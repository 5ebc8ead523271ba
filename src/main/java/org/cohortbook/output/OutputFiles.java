package org.cohortbook.output;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import org.cohortbook.csv.CsvWriter;
import org.cohortbook.parallel.Cores;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Spelling;
import org.cohortbook.problem.Stages;

/**
 * The files that one command writes. Each goes to a temporary file beside its target and is checked
 * there. At the end all are moved into place together, so a failure leaves what was there. A file
 * in the way that may hold someone's work is kept under another name.
 */
public final class OutputFiles implements AutoCloseable {
  /** Produces the bytes of a file. */
  @FunctionalInterface
  public interface Body {
    void writeTo(OutputStream out) throws IOException;

    /** Checks the file before it is moved into place. A fault is a defect of the program. */
    default void verify(Path written) throws IOException {}
  }

  private record Pending(Path given, Path temporary, Predicate<Path> isDisposable) {}

  private final boolean force;
  private final Replacement.Mover mover;
  private final Map<Path, Pending> pending = new ConcurrentHashMap<>();
  private final Map<Path, Ledger> ledgers = new ConcurrentHashMap<>();
  private final Set<Path> newFolders = ConcurrentHashMap.newKeySet();
  private final List<String> notes = new ArrayList<>();

  /** With {@code force}, files in the way are replaced whatever they hold. */
  public OutputFiles(boolean force) {
    this(force, Renames::move);
  }

  OutputFiles(boolean force, Replacement.Mover mover) {
    this.force = force;
    this.mover = mover;
  }

  /** Writes a file. Any other file in its way is kept as a backup. */
  public void write(Path file, Body body) {
    write(file, body, present -> false);
  }

  /**
   * Writes a file. Safe to call from several threads.
   *
   * @param isDisposable tells whether a file in the way can be replaced with nothing lost
   */
  public void write(Path file, Body body, Predicate<Path> isDisposable) {
    Stages.run("write and check " + file, () -> writeTemporary(file, body, isDisposable));
  }

  private void writeTemporary(Path file, Body body, Predicate<Path> isDisposable) {
    try {
      Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
      checkWritable(target);
      createFolder(requireNonNull(target.getParent()));
      Path temporary = Replacement.temporaryBeside(target);
      pending.put(target, new Pending(file, temporary, isDisposable));
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(temporary), 1 << 16)) {
        body.writeTo(out);
      }
      verify(body, temporary, file);
      if (Files.exists(target)) {
        keepPermissions(target, temporary);
      }
    } catch (IOException failure) {
      throw unwritable(file, failure);
    } catch (UncheckedIOException failure) {
      throw unwritable(file, requireNonNull(failure.getCause()));
    }
  }

  private void createFolder(Path folder) throws IOException {
    for (Path each = folder;
        each != null && Files.notExists(each, LinkOption.NOFOLLOW_LINKS);
        each = each.getParent()) {
      newFolders.add(each);
    }
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
  }

  private static void verify(Body body, Path written, Path file) {
    try {
      body.verify(written);
    } catch (IOException | RuntimeException fault) {
      throw new IllegalStateException(
          file + " would not have opened (" + fault.getMessage() + "), so no file was replaced",
          fault);
    }
  }

  /** Writes a table of results into the folder, and gives its file. */
  public Path writeCsv(Path folder, String table, Consumer<CsvWriter> rows) {
    String name = table + ".csv";
    Ledger ledger = ledgers.computeIfAbsent(folder, Ledger::new);
    CRC32 sum = new CRC32();
    write(
        folder.resolve(name),
        out -> rows.accept(new CsvWriter(new CheckedOutputStream(out, sum))),
        present -> ledger.isUnedited(name, present));
    ledger.record(name, sum);
    return folder.resolve(name);
  }

  /** Whether two paths lead to one existing file or folder. */
  public static boolean isSame(Path a, Path b) {
    try {
      return Files.exists(a) && Files.isSameFile(a, b);
    } catch (IOException failure) {
      throw InvalidInput.unreadable(a, failure);
    }
  }

  /** The first of NAME.backup.xlsx, NAME.backup-2.xlsx and so on that no file has. */
  public Path backupOf(Path file) {
    String name = String.valueOf(file.getFileName());
    int dot = name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length();
    return IntStream.iterate(1, n -> n + 1)
        .mapToObj(
            n -> name.substring(0, dot) + ".backup" + (n == 1 ? "" : "-" + n) + name.substring(dot))
        .map(file::resolveSibling)
        .filter(
            path -> !Files.exists(path, LinkOption.NOFOLLOW_LINKS) && !pending.containsKey(path))
        .findFirst()
        .orElseThrow();
  }

  /** Tells the user that a folder still holds results that this run does not write. */
  public void noteLeftovers(Path folder, List<String> names) {
    if (!names.isEmpty()) {
      notes.add(
          "%s also holds %s from an earlier run, which this run did not bring up to date"
              .formatted(folder, Spelling.some(names)));
    }
  }

  /**
   * Moves every file into place, or none.
   *
   * @return what the user should know: which files were kept under another name, or left over
   */
  public List<String> commit() {
    ledgers.forEach(
        (folder, ledger) -> {
          noteLeftovers(folder, ledger.leftovers());
          write(folder.resolve(Ledger.FILE), ledger::writeTo, present -> true);
        });
    List<Path> targets = pending.keySet().stream().sorted().toList();
    List<Boolean> needBackups = Cores.map(targets, this::needsBackup);
    List<Replacement.Step> steps = new ArrayList<>();
    for (int i = 0; i < targets.size(); i++) {
      Path target = targets.get(i);
      steps.add(
          new Replacement.Step(
              pending(target).temporary(),
              target,
              needBackups.get(i) ? announcedBackup(target) : null));
    }
    Stages.run("move the files into place", () -> new Replacement(mover).carryOut(steps));
    newFolders.clear();
    return List.copyOf(notes);
  }

  /**
   * Decides whether the file in the way needs a backup. This waits until the commit, since the file
   * may have been opened or saved meanwhile.
   */
  private boolean needsBackup(Path target) {
    Pending file = pending(target);
    try {
      checkWritable(target);
      return !force
          && Files.exists(target)
          && Files.size(target) > 0
          && !file.isDisposable().test(target)
          && Files.mismatch(target, file.temporary()) >= 0;
    } catch (IOException failure) {
      throw unwritable(file.given(), failure);
    }
  }

  private Pending pending(Path target) {
    return requireNonNull(pending.get(target));
  }

  private Path announcedBackup(Path target) {
    Path backup = backupOf(target);
    notes.add(
        ("%s may hold your work, so it is kept as %s. The new file has none of that;"
                + " --force replaces a file without a backup")
            .formatted(pending(target).given(), backup.getFileName()));
    return backup;
  }

  /** Removes the temporary files and the new folders, unless they were committed. */
  @Override
  public void close() {
    pending.values().forEach(file -> file.temporary().toFile().delete());
    newFolders.stream()
        .sorted(Comparator.reverseOrder())
        .forEach(folder -> folder.toFile().delete());
  }

  private static void checkWritable(Path target) throws IOException {
    if (!Files.exists(target)) {
      return;
    }
    if (!Files.isRegularFile(target)) {
      throw InvalidInput.at(target, "this is not a file; give the name of a file to write");
    }
    String name = String.valueOf(target.getFileName());
    for (String lock : List.of("~$" + name, ".~lock." + name + "#")) {
      if (Files.exists(target.resolveSibling(lock))) {
        throw InvalidInput.at(
            target,
            "the file is open in Excel or LibreOffice; close it and run again. If it is not open,"
                + " delete "
                + lock);
      }
    }
    if (!Files.isWritable(target) || isMarkedReadOnly(target)) {
      throw InvalidInput.at(target, "the file is read-only; write to another file");
    }
  }

  /**
   * Whether the file is marked read-only. The mark is honored even for an administrator, who could
   * write anyway.
   */
  private static boolean isMarkedReadOnly(Path file) throws IOException {
    return isPosix(file)
        && Files.getPosixFilePermissions(file).stream().noneMatch(p -> p.name().endsWith("WRITE"));
  }

  private static void keepPermissions(Path from, Path to) throws IOException {
    if (isPosix(from)) {
      Files.setPosixFilePermissions(to, Files.getPosixFilePermissions(from));
    }
  }

  private static boolean isPosix(Path file) {
    return file.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  private static InvalidInput unwritable(Path file, IOException failure) {
    return InvalidInput.at(file, "cannot be written: " + InvalidInput.reason(failure));
  }
}
