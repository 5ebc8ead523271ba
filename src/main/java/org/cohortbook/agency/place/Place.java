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

  /** What it is made of, so that a reader can tell that the right place was taken. */
  public String describe() {
    if (county != null) {
      return (name.equals(county.toString()) ? name : name + ", which is " + county)
          + " ("
          + county.code()
          + ")";
    }
    return name
        + ", with "
        + Unit.PERSONS.show((double) counties().size())
        + " counties: "
        + parts.stream()
            .limit(40)
            .map(
                part ->
                    part.county == null || part.name.equals(part.county.toString())
                        ? part.name
                        : part.name + " (" + part.county + ")")
            .collect(Collectors.joining("; "))
        + (parts.size() > 40 ? "; and " + (parts.size() - 40) + " more" : "");
  }
}
