package org.cohortbook.run;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.cohortbook.calc.Origin;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Stages;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.InputOptions;
import org.cohortbook.workbook.InputWorkbook;
import org.cohortbook.workbook.Inputs;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.BookReader;
import org.jspecify.annotations.Nullable;

/** Where a model's input is: in a workbook, in a folder of tables, or all in memory. */
public final class Source {
  /** No file: every table comes with the options. */
  public static final Source MEMORY = inMemory("cohortbook", TableSources.none());

  private final @Nullable Path path;
  private final @Nullable Book book;
  private final @Nullable TableSources files;
  private final String stamp;
  private final String title;

  private Source(
      @Nullable Path path,
      @Nullable Book book,
      @Nullable TableSources files,
      String stamp,
      String title) {
    this.title = title;
    this.path = path;
    this.book = book;
    this.files = files;
    this.stamp = stamp;
  }

  /** A workbook or a folder, which is read anew for each run. */
  public static Source at(Path path) {
    return new Source(path, null, null, "", "");
  }

  /** Tables in memory, whose results are named after {@code title}. */
  public static Source inMemory(String title, TableSources tables) {
    return new Source(null, null, tables, "", title);
  }

  /** The same input, held in memory from now on. */
  public Source loaded() {
    if (path == null || book != null || files != null) {
      return this;
    }
    String now = stamp();
    return isWorkbook()
        ? new Source(path, read(path), null, now, title)
        : new Source(path, null, Inputs.files(path).loaded(), now, title);
  }

  private static Book read(Path file) {
    return Stages.time("read " + file, () -> BookReader.read(file));
  }

  public boolean isWorkbook() {
    return book != null || (files == null && !Files.isDirectory(requireNonNull(path)));
  }

  public Optional<Path> path() {
    return Optional.ofNullable(path);
  }

  /** The input's name without its extension. */
  String name() {
    if (path == null) {
      return title;
    }
    String name = Objects.toString(path.toAbsolutePath().normalize().getFileName(), "cohortbook");
    return isWorkbook() ? name.replaceFirst("(?<=.)\\.\\w+$", "") : name;
  }

  /**
   * Changes whenever the input is saved. In a folder only the input tables count, so writing
   * results there changes nothing.
   */
  public String stamp() {
    if (path == null || !Files.isDirectory(path)) {
      return path == null ? "" : stamp(path);
    }
    return TableSources.list(path).stream()
        .filter(
            file ->
                TableKind.find(String.valueOf(file.getFileName()).replaceFirst("\\..*", ""))
                    .isPresent())
        .map(file -> file + stamp(file))
        .collect(Collectors.joining(",", "folder ", ""));
  }

  private static String stamp(Path file) {
    return file.toFile().lastModified() + "/" + file.toFile().length();
  }

  /**
   * Fails if the workbook's file has changed since it was loaded, because a result copies parts of
   * that file.
   */
  public void checkUnchanged() {
    if (book != null && !stamp.equals(stamp())) {
      throw InvalidInput.at(
          book.file(),
          "the file was saved or removed during the run, or since it was loaded; run again from the"
              + " file");
    }
  }

  /** The input as tables, without any overrides that a workbook has. */
  public Tables tables(InputOptions options) {
    return isWorkbook() ? workbook(options).tables() : folder(options);
  }

  /** The tables of a folder or in memory. Refuses a file. */
  public Tables folder(InputOptions options) {
    if (path != null && Files.isRegularFile(path)) {
      throw InvalidInput.at(path, "this is a file; expected a folder of tables");
    }
    String name = Objects.toString(path, "the tables given");
    return Stages.time(
        "read " + name,
        () ->
            Inputs.of(
                Origin.of(name),
                files != null ? files : Inputs.files(requireNonNull(path)).loaded(),
                options));
  }

  public InputWorkbook workbook(InputOptions options) {
    Book cells = book != null ? book : read(requireNonNull(path));
    return Stages.time(
        "survey the sheets and evaluate the user's formulas",
        () -> new InputWorkbook(cells, options));
  }
}
