package org.cohortbook.calc;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.Objects;
import java.util.StringJoiner;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.jspecify.annotations.Nullable;

/**
 * Whom and when a column is about. A null part means all, or that it does not apply.
 *
 * @param part a part of the area that is no group, such as a county or a kind of group quarters
 */
public record Subject(
    @Nullable String scenario,
    @Nullable String area,
    @Nullable String part,
    @Nullable String group,
    @Nullable Sex sex,
    @Nullable Time time) {
  public static final Subject ALL = new Subject(null, null, null, null, null, null);

  /** By the end of their time, and then by its start. Those without a time come first. */
  public static final Comparator<Subject> BY_TIME =
      Comparator.comparing(
          Subject::time,
          Comparator.nullsFirst(Comparator.comparingInt(Time::to).thenComparingInt(Time::from)));

  /** Joins the parts that are neither null nor empty. */
  public static String join(String separator, @Nullable String... parts) {
    StringJoiner joined = new StringJoiner(separator);
    for (String part : parts) {
      if (part != null && !part.isEmpty()) {
        joined.add(part);
      }
    }
    return joined.toString();
  }

  public static String capitalize(String text) {
    return text.isEmpty() ? text : Character.toUpperCase(text.charAt(0)) + text.substring(1);
  }

  public Subject scenario(@Nullable String name) {
    return new Subject(name, area, part, group, sex, time);
  }

  public Subject area(@Nullable String name) {
    return new Subject(scenario, name, part, group, sex, time);
  }

  public Subject part(@Nullable String name) {
    return new Subject(scenario, area, name, group, sex, time);
  }

  public Subject group(@Nullable String name) {
    return new Subject(scenario, area, part, name, sex, time);
  }

  public Subject sex(@Nullable Sex which) {
    return new Subject(scenario, area, part, group, which, time);
  }

  public Subject during(@Nullable Time when) {
    return new Subject(scenario, area, part, group, sex, when);
  }

  public Subject in(int year) {
    return during(Time.of(year));
  }

  /** The year of a subject that must have a time; for a period, the year in which that ends. */
  public int year() {
    return requireNonNull(time).to();
  }

  public String who() {
    String people = join(" ", join(", ", part, group), Objects.toString(sex, ""));
    return join(", ", scenario, area, people);
  }

  public String when() {
    return Objects.toString(time, "");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Subject that
            && sex == that.sex
            && Objects.equals(time, that.time)
            && Objects.equals(group, that.group)
            && Objects.equals(area, that.area)
            && Objects.equals(part, that.part)
            && Objects.equals(scenario, that.scenario));
  }

  @Override
  public int hashCode() {
    int hash = Objects.hashCode(scenario) * 31 + Objects.hashCode(area);
    hash = (hash * 31 + Objects.hashCode(part)) * 31 + Objects.hashCode(group);
    hash = hash * 31 + (sex == null ? 0 : sex.toString().hashCode());
    return hash * 1_000_003 + Objects.hashCode(time);
  }
}
