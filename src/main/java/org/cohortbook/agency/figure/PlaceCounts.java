package org.cohortbook.agency.figure;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * What one file has of one place, under the code and the name that the file gives it.
 *
 * @param profile null unless the file is a table of a census or a survey
 */
public record PlaceCounts(Locality place, Vintage vintage, @Nullable Profile profile) {
  public PlaceCounts(Locality place, Vintage vintage) {
    this(place, vintage, null);
  }

  public int firstDate() {
    return vintage.counts().firstKey();
  }

  public int lastDate() {
    return vintage.counts().lastKey();
  }

  /** All its people on one of its dates. */
  public double total(int date) {
    return Headcount.total(requireNonNull(vintage.counts().get(date)));
  }
}
