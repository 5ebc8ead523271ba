package org.cohortbook.agency;

import java.util.List;
import java.util.OptionalInt;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.agency.figure.PlaceCounts;
import org.cohortbook.agency.figure.Vintage;

/**
 * A place that the user chose for an area.
 *
 * @param year if present, only the files with a count of that year are used, since the code stands
 *     for another place in the others
 */
record AreaPart(Locality place, OptionalInt year) {
  AreaPart(Locality place) {
    this(place, OptionalInt.empty());
  }

  /** What each of those files has of the place, in the order of their dates. */
  List<PlaceCounts> counts(Downloads downloads) {
    return downloads.listed(place).stream()
        .filter(
            each ->
                year.isEmpty()
                    || each.vintage().counts().keySet().stream()
                        .anyMatch(date -> Vintage.year(date) == year.getAsInt()))
        .toList();
  }

  /** Whether the two have any people in common. */
  boolean overlaps(AreaPart other) {
    return place.equals(other.place)
        && (year.isEmpty() || other.year.isEmpty() || year.equals(other.year));
  }
}
