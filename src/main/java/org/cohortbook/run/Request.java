package org.cohortbook.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.cohortbook.problem.Stages;
import org.cohortbook.table.Tables;
import org.cohortbook.workbook.InputOptions;
import org.cohortbook.workbook.InputWorkbook;
import org.cohortbook.workbook.Inputs;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.BookReader;

/**
 * What to run.
 *
 * @param input a workbook or a folder of tables
 */
public record Request(Path input, InputOptions options, boolean resetOverrides) {
  public static Request of(Path input, Map<String, String> settings) {
    return new Request(input, InputOptions.of(settings), false);
  }

  public boolean isFolder() {
    return Files.isDirectory(input);
  }

  /** The input's name without its extension. */
  public String name() {
    String name = Objects.toString(input.toAbsolutePath().normalize().getFileName(), "cohortbook");
    return isFolder() ? name : name.replaceFirst("(?<=.)\\.\\w+$", "");
  }

  /** The input as tables, without any overrides that a workbook has. */
  public Tables tables() {
    return isFolder()
        ? Stages.time("read " + input, () -> Inputs.ofFolder(input, options))
        : workbook().tables();
  }

  InputWorkbook workbook() {
    Book book = Stages.time("read " + input, () -> BookReader.read(input));
    return Stages.time(
        "survey the sheets and evaluate the user's formulas",
        () -> new InputWorkbook(book, options));
  }
}
