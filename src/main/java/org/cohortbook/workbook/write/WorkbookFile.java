package org.cohortbook.workbook.write;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.output.OutputFiles;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.ooxml.Seal;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.BookReader;
import org.cohortbook.workbook.reconcile.SheetEdit;

/** A workbook to be written as one of a command's output files. */
public final class WorkbookFile implements OutputFiles.Body {
  private final Book book;
  private final List<SheetEdit> edits;
  private final Map<Address, Content> values;
  private final Seal seal;
  private Set<String> changedParts = Set.of();

  /**
   * A copy of {@code book} with the edits made.
   *
   * @param values new values for cells of the user's; a formula there stays
   */
  public WorkbookFile(Book book, List<SheetEdit> edits, Map<Address, Content> values, Seal seal) {
    this.book = book;
    this.edits = edits;
    this.values = values;
    this.seal = seal;
  }

  /** A new workbook that has only these pages. */
  public static WorkbookFile ofReport(List<Page> pages) {
    return new WorkbookFile(
        Book.empty(), pages.stream().map(SheetEdit::of).toList(), Map.of(), Seal.RESULT);
  }

  /** Whether a file is a result or a report that nobody has saved since it was written. */
  public static boolean isUneditedResult(Path file) {
    return Seal.of(file).equals(Optional.of(Seal.RESULT));
  }

  @Override
  public void writeTo(OutputStream out) throws IOException {
    changedParts = BookWriter.write(book, edits, values, seal, out);
  }

  @Override
  public void verify(Path written) throws IOException {
    BookReader.verify(written, changedParts);
  }
}
