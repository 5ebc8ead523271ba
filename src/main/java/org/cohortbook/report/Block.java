package org.cohortbook.report;

import java.util.List;

/** One part of a report, independent of the file format. */
public sealed interface Block {
  /** A paragraph. */
  record Text(Role role, String text) implements Block {}

  /** The part that a paragraph plays. */
  enum Role {
    TITLE,
    SUBTITLE,
    ANSWER,
    CHAPTER,
    CHAPTER_ON_NEW_PAGE,
    SECTION,
    BODY,
    BULLET,
    NOTE
  }

  /**
   * A table. Its first column has labels, and the others figures. A label is indented by a level
   * for each tab that it starts with.
   */
  record Grid(String caption, List<String> headings, List<List<String>> rows) implements Block {}

  /** A chart. Each series has a value for each category, or NaN for none. */
  record Figure(String caption, Shape shape, List<String> categories, List<Series> series)
      implements Block {}

  /** How a chart draws its series. The categories of lines are years. */
  enum Shape {
    LINES,
    COLUMNS
  }

  /**
   * One line, or one set of columns. A {@code faint} one is drawn in grey, as a background to the
   * others.
   */
  record Series(String name, List<Double> values, boolean faint) {}
}
