package org.cohortbook.workbook.layout;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.Map;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Unit;
import org.jspecify.annotations.Nullable;

/** The part that a cell plays, and its number format. */
public record Style(Role role, String format) {
  public static final Style TITLE = of(Role.TITLE);
  public static final Style REMARK = of(Role.REMARK);
  public static final Style SECTION = of(Role.SECTION);
  public static final Style HEADING = of(Role.HEADING);
  public static final Style HEADING_LEFT = of(Role.HEADING_LEFT);
  public static final Style LABEL = new Style(Role.LABEL, "@");
  public static final Style TOTAL_LABEL = new Style(Role.TOTAL, "@");
  public static final Style KEY = of(Role.LABEL);
  public static final Style PROSE = of(Role.PROSE);
  public static final Style LINK = of(Role.LINK);

  private static final Map<Unit, Style> TOTALS = byUnit(Role.TOTAL);
  private static final Map<Unit, Style> COMPUTED = byUnit(Role.COMPUTED);

  /** What decides a cell's font, fill and border. */
  public enum Role {
    TITLE,
    ANSWER,
    REMARK,
    SECTION,
    HEADING,
    HEADING_LEFT,
    LABEL,
    PROSE,
    LINK,
    INPUT,
    SETTING,
    COMPUTED,
    TOTAL,
    MARKED,
    STATUS
  }

  public static Style of(Role role) {
    return new Style(role, "General");
  }

  public static Style of(Cell cell) {
    boolean total = cell.column().labels().equals(Column.TOTAL);
    return requireNonNull((total ? TOTALS : COMPUTED).get(cell.column().quantity().unit()));
  }

  private static Map<Unit, Style> byUnit(Role role) {
    Map<Unit, Style> styles = new EnumMap<>(Unit.class);
    for (Unit unit : Unit.values()) {
      styles.put(unit, new Style(role, unit.format()));
    }
    return styles;
  }

  public Style as(Role other) {
    return new Style(other, format);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Style that && role == that.role && format.equals(that.format));
  }

  @Override
  public int hashCode() {
    return format.hashCode() * 31 + role.name().hashCode();
  }
}
