package org.cohortbook.table;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.jspecify.annotations.Nullable;

/**
 * What a row is about. A null part was absent or blank.
 *
 * @param qualifiers the parts that only some tables have, such as a kind or a county. A blank one
 *     has no entry
 */
public record Key(
    @Nullable String area,
    Map<Dimension, String> qualifiers,
    @Nullable String group,
    @Nullable Sex sex,
    @Nullable Age age,
    @Nullable Time time) {
  public static final Key ANY = new Key(null, Map.of(), null, null, null, null);

  private static final int SPREAD = 1_000_003;
  private static final Dimension[] DIMENSIONS = Dimension.values();

  /** An empty area is a blank one. */
  public static Key of(@Nullable String area, @Nullable String group, @Nullable Sex sex) {
    return new Key("".equals(area) ? null : area, Map.of(), group, sex, null, null);
  }

  public @Nullable Object get(Dimension dimension) {
    return switch (dimension) {
      case AREA -> area;
      case GROUP -> group;
      case SEX -> sex;
      case AGE -> age;
      case TIME -> time;
      default -> qualifiers.get(dimension);
    };
  }

  /** The key with one part changed. The part must be of its dimension's type. */
  public Key with(Dimension dimension, @Nullable Object part) {
    return switch (dimension) {
      case AREA -> new Key((String) part, qualifiers, group, sex, age, time);
      case GROUP -> new Key(area, qualifiers, (String) part, sex, age, time);
      case SEX -> new Key(area, qualifiers, group, (Sex) part, age, time);
      case AGE -> aged((Age) part);
      case TIME -> at((Time) part);
      default -> qualified(dimension, (String) part);
    };
  }

  private Key qualified(Dimension dimension, @Nullable String name) {
    if (qualifiers.isEmpty()) {
      return name == null ? this : new Key(area, Map.of(dimension, name), group, sex, age, time);
    }
    Map<Dimension, String> changed = new EnumMap<>(Dimension.class);
    changed.putAll(qualifiers);
    changed.compute(dimension, (same, old) -> name);
    return new Key(area, Map.copyOf(changed), group, sex, age, time);
  }

  /** The ages that the row covers: all of them, where its age is blank. */
  public Age ages() {
    return age == null ? Age.andOver(0) : age;
  }

  public Key aged(@Nullable Age band) {
    return new Key(area, qualifiers, group, sex, band, time);
  }

  public Key at(@Nullable Time when) {
    return new Key(area, qualifiers, group, sex, age, when);
  }

  public Key in(int year) {
    return at(Time.of(year));
  }

  /** The year of a key that must have a time; for a period, the year in which that ends. */
  public int year() {
    return requireNonNull(time).to();
  }

  /** One part as text; empty where it is blank. */
  public String text(Dimension dimension) {
    return Objects.toString(get(dimension), "");
  }

  @Override
  public String toString() {
    StringJoiner parts = new StringJoiner(", ");
    for (Dimension dimension : DIMENSIONS) {
      Object part = get(dimension);
      if (part != null) {
        parts.add(part.toString());
      }
    }
    return parts.toString();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Key that
            && sex == that.sex
            && Objects.equals(age, that.age)
            && Objects.equals(time, that.time)
            && Objects.equals(area, that.area)
            && Objects.equals(group, that.group)
            && qualifiers.equals(that.qualifiers));
  }

  /** Parts such as ages and numbered areas differ by little, so each is spread widely. */
  @Override
  public int hashCode() {
    int hash = area == null ? 0 : area.hashCode();
    if (!qualifiers.isEmpty()) {
      // An enum's own hash differs from run to run, and with it the order of a hash map.
      for (Map.Entry<Dimension, String> each : qualifiers.entrySet()) {
        hash += each.getValue().hashCode() * (2 * each.getKey().name().length() + 1);
      }
    }
    hash = hash * SPREAD + (group == null ? 0 : group.hashCode());
    hash = hash * SPREAD + (sex == null ? 0 : sex.toString().hashCode());
    hash = hash * SPREAD + (time == null ? 0 : time.hashCode());
    return hash * SPREAD + (age == null ? 0 : age.hashCode());
  }
}
