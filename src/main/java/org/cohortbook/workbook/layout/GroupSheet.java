package org.cohortbook.workbook.layout;

import java.util.Optional;
import java.util.stream.IntStream;
import org.cohortbook.calc.Subject;
import org.cohortbook.grid.Grid;
import org.cohortbook.table.Tables;
import org.jspecify.annotations.Nullable;

/**
 * The area and group that a sheet in a model's own layout is for.
 *
 * @param area null in a workbook of one area
 */
public record GroupSheet(@Nullable String area, String group) {
  /** Separates the area from the group in a page's name. No place's name contains it. */
  private static final String BETWEEN = " \u2016 ";

  private static final int LONGEST_NAME = 31;
  private static final int LONGEST_GROUP = 14;

  /** From the name of its page. */
  public static GroupSheet of(String page) {
    int split = page.indexOf(BETWEEN);
    return split < 0
        ? new GroupSheet(null, page)
        : new GroupSheet(page.substring(0, split), page.substring(split + BETWEEN.length()));
  }

  /** The name of its page, by which a later run knows it whatever its tab says. */
  public String page() {
    return area == null ? group : area + BETWEEN + group;
  }

  /**
   * What its tab should say. If that is too long, the area's state is dropped and then its name is
   * cut, so that the group still shows.
   */
  public String tab() {
    if (area == null) {
      return group;
    }
    String end = group.equals(Tables.ALL) ? "" : ", " + start(group, LONGEST_GROUP);
    int room = LONGEST_NAME - end.length();
    return start(area.length() > room ? area.replaceFirst("(?s)(?<=.),.*", "") : area, room) + end;
  }

  private static String start(String text, int most) {
    return text.length() <= most
        ? text
        : text.substring(0, Character.isHighSurrogate(text.charAt(most - 1)) ? most - 1 : most)
            .strip();
  }

  /** The line at its head. */
  public String title() {
    return Subject.join(": ", area, group);
  }

  /** The area that the title of a group's sheet names. */
  public static Optional<String> areaInTitle(Grid sheet, String group) {
    String end = ": " + group;
    return IntStream.range(0, Math.min(sheet.height(), 10))
        .boxed()
        .flatMap(row -> sheet.texts(row).stream())
        .filter(text -> text.endsWith(end))
        .map(text -> text.substring(0, text.length() - end.length()))
        .findFirst();
  }
}
