package org.cohortbook.agency.place;

import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Unit;
import org.jspecify.annotations.Nullable;

/**
 * A place that was chosen, as the areas of its forecast.
 *
 * @param county null for a place that is made of others
 */
public record Place(String name, @Nullable County county, List<Place> parts) {
  private static final int MOST_NAMED = 60;

  public static Place of(County county) {
    return new Place(county.toString(), county, List.of());
  }

  /** A place of one part is that part. */
  static Place of(String name, List<Place> parts) {
    return parts.size() == 1 ? parts.get(0) : new Place(name, null, List.copyOf(parts));
  }

  Place named(String other) {
    return new Place(other, county, parts);
  }

  /** This place and all that lie in it, each before its parts. */
  public Stream<Place> all() {
    return Stream.concat(Stream.of(this), parts.stream().flatMap(Place::all));
  }

  public List<County> counties() {
    return all().map(Place::county).filter(Objects::nonNull).toList();
  }

  private boolean isRenamed() {
    return county != null && !name.equals(county.toString());
  }

  /** What it is made of, so that a reader can tell that the right place was taken. */
  public String describe() {
    if (county != null) {
      return (isRenamed() ? name + ", which is " + county : name) + " (" + county.code() + ")";
    }
    List<String> named =
        (counties().size() > MOST_NAMED
                ? parts.stream()
                : all().filter(part -> part.county != null))
            .map(Place::name)
            .toList();
    return name
        + ", with "
        + Unit.PERSONS.show((double) counties().size())
        + " counties: "
        + String.join("; ", named.stream().limit(MOST_NAMED).toList())
        + (named.size() > MOST_NAMED ? "; and " + (named.size() - MOST_NAMED) + " more" : "")
        + all()
            .filter(Place::isRenamed)
            .map(part -> ". " + part.name + " is " + part.county)
            .collect(Collectors.joining());
  }
}
