package org.cohortbook;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cohortbook.model.Results;
import org.cohortbook.output.OutputFiles;
import org.cohortbook.projection.AgeProfile;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.run.Run;

/** The results of {@link Cohortbook#run}. */
public final class Forecast {
  private final Run run;
  private final List<String> kept = new CopyOnWriteArrayList<>();

  Forecast(Run run) {
    this.run = run;
  }

  /** The finest cells of one year, with no totals among them. Empty if there is no such year. */
  public List<Population> population(int year) {
    List<Population> cells = new ArrayList<>();
    for (Results results : run.results()) {
      for (Trajectory area : results.projection().leaves()) {
        for (AgeProfile profile :
            area.population(area.timeline().years().contains(year) ? List.of(year) : List.of())) {
          profile
              .people()
              .columns()
              .forEach(
                  column ->
                      column
                          .cells()
                          .forEach(
                              cell ->
                                  cells.add(
                                      new Population(
                                          profile.scenario(),
                                          profile.area(),
                                          profile.group(),
                                          profile.sex().toString(),
                                          cell.label(),
                                          year,
                                          cell.value()))));
        }
      }
    }
    return Collections.unmodifiableList(cells);
  }

  /**
   * The population of all areas and groups in one year.
   *
   * @throws IllegalArgumentException if the forecast has no such year
   * @throws IllegalStateException if it has several scenarios; run one, or use {@link #population}
   */
  public double total(int year) {
    List<Population> cells = population(year);
    if (cells.isEmpty()) {
      throw new IllegalArgumentException("the forecast has no population for " + year);
    }
    if (cells.stream().map(Population::scenario).distinct().count() > 1) {
      throw new IllegalStateException(
          "the forecast has several scenarios; choose one with the setting \"scenario\"");
    }
    return cells.stream().mapToDouble(Population::persons).sum();
  }

  /**
   * What was assumed, repaired or found doubtful, in words for a user. Writing files may add to it.
   */
  public List<String> warnings() {
    return Stream.concat(run.warnings().stream(), kept.stream()).toList();
  }

  /**
   * Writes the result workbook or, where there are several, a folder of them. A file in the way
   * that is not an unedited result is kept as NAME.backup.xlsx, and {@link #warnings} says so.
   *
   * @return the files written
   * @throws CohortbookException if they cannot be written, or would replace the input
   */
  public List<Path> writeWorkbook(Path out) {
    return write(files -> run.writeWorkbooks(out, files, progress -> {}));
  }

  /**
   * Writes the output tables as CSV files, as {@code --csv} does. An edited file in the way is
   * kept, as by {@link #writeWorkbook}.
   *
   * @return the files written
   * @throws CohortbookException if they cannot be written, or would replace the input
   */
  public List<Path> writeCsv(Path folder) {
    return write(files -> run.writeTables(folder, files));
  }

  private List<Path> write(Function<OutputFiles, List<Path>> writer) {
    return CohortbookException.translating(
        () -> {
          try (OutputFiles files = new OutputFiles(false)) {
            List<Path> written = writer.apply(files);
            kept.addAll(files.commit());
            return List.copyOf(written);
          }
        });
  }
}
