package org.cohortbook;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.cohortbook.output.OutputFiles;
import org.cohortbook.problem.Meter;
import org.cohortbook.run.Run;
import org.cohortbook.run.RunFiles;
import org.jspecify.annotations.Nullable;

/**
 * Where {@link Forecast#write} puts results. All the files are written, or none. Instances are
 * immutable.
 *
 * <pre>{@code
 * forecast.write(Output.NONE.workbook(Path.of("results.xlsx")).csv(Path.of("results")));
 * }</pre>
 */
public final class Output {
  /** No files yet. */
  public static final Output NONE = new Output(null, Form.BY_NAME, null, false, Meter.NONE);

  /**
   * What was written.
   *
   * @param backup where the input went, if it was replaced
   * @param warnings about files that were in the way, or are left from an earlier run
   */
  public record Written(
      List<Path> workbooks, List<Path> tables, Optional<Path> backup, List<String> warnings) {}

  private enum Form {
    BY_NAME,
    ONE,
    IN_PLACE
  }

  private final @Nullable Path workbook;
  private final Form form;
  private final @Nullable Path csv;
  private final boolean force;
  private final Meter progress;

  private Output(
      @Nullable Path workbook, Form form, @Nullable Path csv, boolean force, Meter progress) {
    this.workbook = workbook;
    this.form = form;
    this.csv = csv;
    this.force = force;
    this.progress = progress;
  }

  /**
   * With one result workbook, if this is named like one, and else a folder with one for each area
   * and scenario.
   */
  public Output workbook(Path out) {
    return new Output(out, Form.BY_NAME, csv, force, progress);
  }

  /**
   * With a single workbook, which has all areas and scenarios. Its name must be that of a workbook.
   */
  public Output oneWorkbook(Path out) {
    return new Output(out, Form.ONE, csv, force, progress);
  }

  /** With the result workbook in the place of the input, and a backup of that beside it. */
  public Output inPlace() {
    return new Output(null, Form.IN_PLACE, csv, force, progress);
  }

  /** With the output tables, as CSV files in this folder. */
  public Output csv(Path folder) {
    return new Output(workbook, form, folder, force, progress);
  }

  /** Replacing files in the way that someone has edited. Otherwise they are kept as backups. */
  public Output force() {
    return new Output(workbook, form, csv, true, progress);
  }

  /** Telling a listener, from any thread, what is being written. */
  public Output onProgress(Consumer<String> listener) {
    return onCount(
        each -> {
          if (each.done() % 50 == 0) {
            listener.accept(each.toString());
          }
        });
  }

  /**
   * As {@link #onProgress}, with the numbers for a progress bar. It takes the place of any other
   * listener.
   */
  public Output onCount(Consumer<Progress> listener) {
    return new Output(workbook, form, csv, force, Progress.to(listener));
  }

  Written write(Run run) {
    try (OutputFiles files = new OutputFiles(force)) {
      progress.start("writing workbooks", 0);
      RunFiles writer = new RunFiles(run, files, progress);
      Optional<Path> backup = Optional.empty();
      List<Path> workbooks = List.of();
      if (form == Form.IN_PLACE) {
        backup = Optional.of(writer.writeInPlace());
        workbooks = List.of(run.input());
      } else if (workbook != null) {
        workbooks = form == Form.ONE ? writer.writeOne(workbook) : writer.writeWorkbooks(workbook);
      }
      List<Path> tables = csv == null ? List.of() : writer.writeTables(csv);
      return new Written(List.copyOf(workbooks), tables, backup, List.copyOf(files.commit()));
    }
  }
}
