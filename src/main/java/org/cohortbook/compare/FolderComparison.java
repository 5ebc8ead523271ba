package org.cohortbook.compare;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cohortbook.grid.Tolerance;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.reconcile.Catalog;

/**
 * The comparison of two workbooks, or of the workbooks with the same names in two folders.
 *
 * @param missing workbooks that only the expected folder has
 * @param added workbooks that only the actual folder has
 */
public record FolderComparison(
    List<WorkbookComparison> pairs, List<String> missing, List<String> added) {
  public static FolderComparison of(
      Path expected, Path actual, Tolerance tolerance, Catalog catalog) {
    if (!Files.isDirectory(expected) || !Files.isDirectory(actual)) {
      return new FolderComparison(
          List.of(new WorkbookComparison(expected, actual, tolerance, catalog)),
          List.of(),
          List.of());
    }
    List<String> before = workbooks(expected, "");
    List<String> after = workbooks(actual, "");
    if (before.isEmpty() && after.isEmpty()) {
      throw InvalidInput.at(
          expected, "neither folder holds a workbook; expected .xlsx, .xlsm or .xls files");
    }
    return new FolderComparison(
        before.stream()
            .filter(after::contains)
            .map(
                name ->
                    new WorkbookComparison(
                        expected.resolve(name), actual.resolve(name), tolerance, catalog))
            .toList(),
        before.stream().filter(name -> !after.contains(name)).toList(),
        after.stream().filter(name -> !before.contains(name)).toList());
  }

  private static List<String> workbooks(Path folder, String prefix) {
    List<String> names = new ArrayList<>();
    for (Path file : TableSources.list(folder)) {
      String name = prefix + file.getFileName();
      if (Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)) {
        names.addAll(workbooks(file, name + "/"));
      } else if (name.matches("(?i).*\\.xls[xm]?")) {
        names.add(name);
      }
    }
    return names;
  }

  public boolean areSame() {
    return missing.isEmpty()
        && added.isEmpty()
        && pairs.stream().allMatch(pair -> pair.differences().isEmpty());
  }
}
