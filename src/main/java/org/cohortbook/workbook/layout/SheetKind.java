package org.cohortbook.workbook.layout;

import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.derived.Counties;
import org.cohortbook.table.Choice;

/** What a sheet is to its reader. The list of sheets names it, and the tab has its color. */
public enum SheetKind {
  RESULT("FF2F6DB5"),
  MODEL("FF3F9B5B"),
  INPUT("FFF2C230"),
  WORKINGS("FFBFBFBF"),
  RECORD("FF7F7F7F");

  private final String color;

  SheetKind(String color) {
    this.color = color;
  }

  public static SheetKind of(Page page) {
    return switch (page.kind()) {
      case FIGURE -> MODEL;
      case INPUT -> INPUT;
      case REPORT, HIDDEN -> RECORD;
      case TABULAR ->
          page.topic().equals(Topic.NONE)
              ? INPUT
              : TopicPages.isResult(page) || page.topic().equals(Counties.TOPIC)
                  ? RESULT
                  : WORKINGS;
    };
  }

  /** As alpha, red, green and blue, in hexadecimal. */
  public String color() {
    return color;
  }

  @Override
  public String toString() {
    return Subject.capitalize(Choice.word(this));
  }
}
