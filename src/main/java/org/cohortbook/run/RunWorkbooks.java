package org.cohortbook.run;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.cohortbook.engine.RunParts;
import org.cohortbook.workbook.ResultWorkbook;
import org.cohortbook.workbook.read.Book;

/**
 * The workbooks that a run can be written as: one for all its areas and scenarios, or a folder with
 * one for each. Each is laid out only when it is asked for.
 *
 * @param isUsuallyOne whether it is one workbook where the user names neither a file nor a folder
 */
record RunWorkbooks(
    Supplier<ResultWorkbook> one,
    Supplier<Folder> folder,
    boolean isUsuallyOne,
    Book.Format format) {
  /** A workbook for each part, and one for the region if there are several. */
  record Folder(
      List<RunParts.RunInput> parts,
      IntFunction<ResultWorkbook> workbooks,
      Supplier<ResultWorkbook> region) {}

  /**
   * For a run that cannot be split: it has one area and scenario, or its model keeps all together.
   */
  static RunWorkbooks only(
      RunParts.RunInput part, Supplier<ResultWorkbook> workbook, Book.Format format) {
    return new RunWorkbooks(
        workbook, () -> new Folder(List.of(part), i -> workbook.get(), workbook), true, format);
  }

  String extension() {
    return format == Book.Format.XLSM ? ".xlsm" : ".xlsx";
  }
}
