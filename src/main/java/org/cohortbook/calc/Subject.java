package org.cohortbook.calc;

import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Whom and when a column is about. An empty part, or a year of 0, means all or not applicable. A
 * single year has {@code from == to}.
 */
public record Subject(String scenario, String area, String group, String sex, int from, int to) {
  public static final Subject ALL = new Subject("", "", "", "", 0, 0);

  /** Joins the parts that are not empty. */
  public static String join(String separator, String... parts) {
    StringJoiner joined = new StringJoiner(separator);
    for (String part : parts) {
      if (!part.isEmpty()) {
        joined.add(part);
      }
    }
    return joined.toString();
  }

  public static String capitalize(String text) {
    return text.isEmpty() ? text : Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }

  public Subject scenario(String name) {
    return new Subject(name, area, group, sex, from, to);
  }

  public Subject area(String name) {
    return new Subject(scenario, name, group, sex, from, to);
  }

  public Subject group(String name) {
    return new Subject(scenario, area, name, sex, from, to);
  }

  public Subject sex(String name) {
    return new Subject(scenario, area, group, name, from, to);
  }

  /** One sex in one year. */
  public Subject in(int year, String name) {
    return new Subject(scenario, area, group, name, year, year);
  }

  public Subject in(int year) {
    return during(year, year);
  }

  public Subject during(int start, int end) {
    return new Subject(scenario, area, group, sex, start, end);
  }

  public String who() {
    return join(", ", scenario, area, join(" ", group, sex));
  }

  public String when() {
    return to == 0 ? "" : from == to ? Integer.toString(to) : from + "-" + to;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Subject that
            && from == that.from
            && to == that.to
            && sex.equals(that.sex)
            && group.equals(that.group)
            && area.equals(that.area)
            && scenario.equals(that.scenario));
  }

  @Override
  public int hashCode() {
    return (((scenario.hashCode() * 31 + area.hashCode()) * 31 + group.hashCode()) * 31
                + sex.hashCode())
            * 1_000_003
        + from * 1009
        + to;
  }
}
