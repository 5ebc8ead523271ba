package org.cohortbook.table;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.jspecify.annotations.Nullable;

/** What a row is about. A null part was absent or blank. */
public record Key(
    @Nullable String area,
    @Nullable String first,
    @Nullable String second,
    @Nullable String group,
    @Nullable Sex sex,
    @Nullable Age age,
    @Nullable Time time) {
  public static final Key ANY = new Key(null, null, null, null, null, null, null);

  public static Key of(@Nullable String area, @Nullable String group, @Nullable Sex sex) {
    return new Key(area, null, null, group, sex, null, null);
  }

  /** The key with the parts that a function gives, each of its dimension's type. */
  public static Key of(Function<Dimension, @Nullable Object> parts) {
    return new Key(
        (String) parts.apply(Dimension.AREA),
        (String) parts.apply(Dimension.FIRST),
        (String) parts.apply(Dimension.SECOND),
        (String) parts.apply(Dimension.GROUP),
        (Sex) parts.apply(Dimension.SEX),
        (Age) parts.apply(Dimension.AGE),
        (Time) parts.apply(Dimension.TIME));
  }

  public @Nullable Object get(Dimension dimension) {
    return switch (dimension) {
      case AREA -> area;
      case FIRST -> first;
      case SECOND -> second;
      case GROUP -> group;
      case SEX -> sex;
      case AGE -> age;
      case TIME -> time;
    };
  }

  public Key with(Dimension dimension, @Nullable Object part) {
    return of(each -> each == dimension ? part : get(each));
  }

  public Key aged(@Nullable Age band) {
    return new Key(area, first, second, group, sex, band, time);
  }

  public Key at(@Nullable Time when) {
    return new Key(area, first, second, group, sex, age, when);
  }

  public Key in(int year) {
    return at(Time.of(year));
  }

  /** One part as text; empty where it is blank. */
  public String text(Dimension dimension) {
    return Objects.toString(get(dimension), "");
  }

  @Override
  public String toString() {
    return Subject.join(
        ", ", Arrays.stream(Dimension.values()).map(this::text).toArray(String[]::new));
  }
}
