package org.cohortbook.agency.figure;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.cohortbook.agency.place.OtherNames;

/**
 * The counties whose code or boundaries have changed since 2000, so that no file has all of their
 * past.
 */
public final class ChangedCounties {

  private static final String ALASKA =
      "Several of Alaska's boroughs and census areas were divided or redrawn in 2007, 2008 and"
          + " 2019, so their figures before and after do not match.";
  private static final String BEDFORD =
      "Bedford city, Virginia, became a part of Bedford County in 2013, so the county's earlier"
          + " figures leave it out.";

  private static final Set<String> REDRAWN =
      Set.of(
          "02063", "02066", "02105", "02195", "02198", "02201", "02230", "02232", "02261", "02275",
          "02280");

  private ChangedCounties() {}

  /** The present code of a county that was renumbered; any other code as it is. */
  public static String current(String code) {
    return OtherNames.FORMER_CODES.getOrDefault(code, code);
  }

  /** Whether it is one of Connecticut's eight counties. */
  public static boolean isAbolished(Locality place) {
    return place.code().matches("090\\d\\d");
  }

  /** What happened to the place, if it has changed. */
  public static Optional<String> explain(Locality place) {
    String code = place.code();
    return Optional.ofNullable(
        code.matches("09\\d{3}")
            ? OtherNames.CONNECTICUT
            : REDRAWN.contains(code)
                ? ALASKA
                : Set.of("51019", "51515").contains(code) ? BEDFORD : null);
  }

  /**
   * Explains Connecticut's change of counties, if that may be why the user's words fit none of
   * these places.
   */
  public static Optional<String> explainMissing(String words, List<Locality> places) {
    List<String> regions =
        places.stream().filter(Locality::isPlanningRegion).map(Locality::brief).toList();
    boolean isAsked =
        words.matches("0?90\\d\\d")
            || (OtherNames.isCountyOfConnecticut(words.replaceFirst(",.*", ""))
                && (words.matches("(?i).*, *(CT|Connecticut)")
                    || places.stream().anyMatch(place -> place.isIn("CT"))));
    return regions.isEmpty()
        ? Optional.of(OtherNames.CONNECTICUT).filter(why -> isAsked)
        : Optional.of(OtherNames.CONNECTICUT + " The regions are " + String.join(", ", regions));
  }
}
