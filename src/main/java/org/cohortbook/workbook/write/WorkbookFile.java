package org.cohortbook.workbook.write;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.output.OutputFiles;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.ooxml.Seal;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.BookReader;
import org.cohortbook.workbook.reconcile.Naming;
import org.cohortbook.workbook.reconcile.SheetEdit;

/** A workbook to be written as one of a command's output files. */
public final class WorkbookFile implements OutputFiles.Body {
  private final Book book;
  private final List<SheetEdit> edits;
  private final Map<Address, Content> values;
  private final Naming naming;
  private final Seal seal;
  private Patches patches = Patches.NONE;
  private Set<String> changedParts = Set.of();

  /**
   * A copy of {@code book} with the edits made.
   *
   * @param values new values for cells of the user's; a formula there stays
   */
  public WorkbookFile(
      Book book, List<SheetEdit> edits, Map<Address, Content> values, Naming naming, Seal seal) {
    this.naming = naming;
    this.book = book;
    this.edits = edits;
    this.values = values;
    this.seal = seal;
  }

  /** This file, with changes to the user's work as well. */
  public WorkbookFile patched(Patches changes) {
    WorkbookFile file = new WorkbookFile(book, edits, values, naming, seal);
    file.patches = changes;
    return file;
  }

  /** Refuses a name for a new workbook that Excel would not open it by. */
  public static void checkName(Path file) {
    if (!file.toString().toLowerCase(Locale.ROOT).endsWith(".xlsx")) {
      throw InvalidInput.at(file, "expected a name that ends in .xlsx");
    }
  }

  /**
   * Writes a workbook of these pages, though never over one of the {@code inputs}. Gives notes on a
   * file that was in the way.
   */
  public static List<String> writeReport(
      List<Page> pages, Path file, List<Path> inputs, boolean force) {
    checkName(file);
    if (inputs.stream().anyMatch(input -> OutputFiles.isSame(file, input))) {
      throw InvalidInput.at(
          file, "the report would replace one of the workbooks read; choose another name");
    }
    try (OutputFiles files = new OutputFiles(force)) {
      List<SheetEdit> sheets = pages.stream().map(SheetEdit::of).toList();
      files.write(
          file,
          new WorkbookFile(Book.empty(), sheets, Map.of(), Naming.NONE, Seal.RESULT),
          WorkbookFile::isUneditedResult);
      return List.copyOf(files.commit());
    }
  }

  /** Whether a file is a result or a report that nobody has saved since it was written. */
  public static boolean isUneditedResult(Path file) {
    return Seal.of(file).equals(Optional.of(Seal.RESULT));
  }

  @Override
  public void writeTo(OutputStream out) throws IOException {
    changedParts = BookWriter.write(book, edits, values, patches, naming, seal, out);
  }

  @Override
  public void verify(Path written) throws IOException {
    BookReader.verify(written, changedParts);
  }
}
