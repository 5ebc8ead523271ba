package org.cohortbook;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.cohortbook.agency.Imported;
import org.cohortbook.agency.figure.Notes;
import org.jspecify.annotations.Nullable;

/**
 * Tables made from files as the Census Bureau, NCHS and BLS publish them.
 *
 * @param tables the names of the tables written
 * @param notes what was assumed, as in the folder's NOTES.txt. A warning starts with "warning: "
 */
public record AgencyImport(List<String> tables, List<String> notes) {
  /**
   * Reads the files, or folders of them, and writes the tables. Where {@code folder} is named like
   * an .xlsx file, it runs them instead, and writes that one workbook.
   *
   * @param areas as {@code import --area} takes them; none for every county
   * @param model as {@code import --model} takes it; null chooses by the files
   * @param replace whether to replace tables that the folder has already
   * @throws CohortbookException if the files cannot be used, or the folder cannot be written
   */
  public static AgencyImport write(
      List<Path> files, List<String> areas, @Nullable String model, Path folder, boolean replace) {
    return write(files, areas, model, folder, replace, false);
  }

  /**
   * The same. With {@code roundYears}, the model's years end in 0 and 5.
   *
   * @throws CohortbookException if the files cannot be used, or the folder cannot be written
   */
  public static AgencyImport write(
      List<Path> files,
      List<String> areas,
      @Nullable String model,
      Path folder,
      boolean replace,
      boolean roundYears) {
    return CohortbookException.translating(
        () -> {
          Imported imported = Imported.of(files, areas, model, roundYears);
          if (String.valueOf(folder.getFileName()).toLowerCase(Locale.ROOT).endsWith(".xlsx")
              && !Files.isDirectory(folder)) {
            Output output = Output.NONE.oneWorkbook(folder);
            List<String> warnings =
                Cohortbook.imported(imported)
                    .run()
                    .write(replace ? output.force() : output)
                    .warnings();
            return new AgencyImport(
                imported.names(),
                Stream.concat(
                        imported.notes().stream(),
                        warnings.stream().map(warning -> Notes.WARNING + warning))
                    .distinct()
                    .sorted(Comparator.comparing(note -> !note.startsWith(Notes.WARNING)))
                    .toList());
          }
          return new AgencyImport(imported.write(folder, replace), List.copyOf(imported.notes()));
        });
  }
}
