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

  /** The sum of this place and another of the same span, under this one's name. */
  public PlaceCounts plus(PlaceCounts other) {
    return new PlaceCounts(
        place,
        vintage.plus(other.vintage),
        profile == null || other.profile == null ? null : profile.plus(other.profile));
  }

  /**
   * Fills in what another table of the same place and span has and this one lacks: groups, or
   * counts of the profile.
   */
  public PlaceCounts filledFrom(PlaceCounts other) {
    return new PlaceCounts(
        place,
        other.vintage.width() > vintage.width() ? other.vintage : vintage,
        profile == null || other.profile == null ? profile : profile.filledFrom(other.profile));
  }
}
