package org.cohortbook.workbook.read;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cohortbook.grid.Content;
import org.cohortbook.problem.Limits;
import org.cohortbook.workbook.ooxml.Xml;
import org.cohortbook.workbook.ooxml.XmlParser;

/** Reads the list of texts that the cells of an .xlsx file refer to by number. */
final class SharedStrings implements XmlParser.Handler {
  private final Path file;
  private final List<Content> contents = new ArrayList<>();
  private final StringBuilder runs = new StringBuilder();
  private boolean inText;
  private boolean inPhonetics;

  SharedStrings(Path file) {
    this.file = file;
  }

  List<Content> contents() {
    return contents;
  }

  @Override
  public void start(String name, XmlParser.Tag tag) {
    inPhonetics |= name.equals("rPh");
    inText = name.equals("t") && !inPhonetics;
  }

  @Override
  public void text(char[] characters, int start, int length) {
    if (inText) {
      SheetHandler.append(runs, characters, start, length);
    }
  }

  @Override
  public void end(String name) {
    inText = false;
    inPhonetics &= !name.equals("rPh");
    if (name.equals("si")) {
      contents.add(Content.ofCell(Xml.decode(runs.toString())));
      Limits.checkCells(contents.size(), file);
      runs.setLength(0);
    }
  }
}
