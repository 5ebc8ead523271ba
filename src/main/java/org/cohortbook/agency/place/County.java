package org.cohortbook.agency.place;

import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A county, or what stands for one, such as a parish or an independent city.
 *
 * @param code its five-digit FIPS code
 * @param metro null outside any metropolitan or micropolitan area
 * @param population a recent one, by which suggestions are ordered
 */
public record County(
    String code, String name, State state, @Nullable Metro metro, double population) {
  private static final Pattern KIND =
      Pattern.compile(
          " (County|Parish|City and Borough|Borough|Census Area|Municipality|Planning"
              + " Region|Municipio|city|town|township|village|borough|CDP)$");

  /** A name without the word for its kind. */
  public static String brief(String name) {
    return KIND.matcher(name).replaceFirst("");
  }

  /** The states of these counties, in the order of their codes. */
  public static List<State> statesOf(Stream<County> counties) {
    return counties
        .map(County::state)
        .distinct()
        .sorted(Comparator.comparing(State::code))
        .toList();
  }

  @Override
  public String toString() {
    return name + ", " + state.name();
  }
}
