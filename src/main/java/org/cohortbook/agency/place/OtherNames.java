package org.cohortbook.agency.place;

import java.util.List;
import java.util.Map;
import org.cohortbook.problem.Spelling;

/** The names that counties have had, or go by, beside the Census Bureau's. */
public final class OtherNames {
  public static final String CONNECTICUT =
      "Since 2022, the Census Bureau estimates Connecticut's nine planning regions in the place of"
          + " its eight counties. They do not match, so the counties' figures end in 2021, and"
          + " those of the regions start in 2020.";

  /** A name, and the codes of the counties that it stands for today. */
  record Name(String name, List<String> codes) {
    Name(String name, String... codes) {
      this(name, List.of(codes));
    }
  }

  static final List<String> NEW_YORK_CITY = List.of("36005", "36047", "36061", "36081", "36085");

  /** Boroughs and cities that cover whole counties. */
  static final List<Name> CURRENT =
      List.of(
          new Name("Brooklyn", "36047"),
          new Name("Manhattan", "36061"),
          new Name("Staten Island", "36085"),
          new Name("The Bronx", "36005"),
          new Name("New York City", NEW_YORK_CITY),
          new Name("NYC", NEW_YORK_CITY),
          new Name("City of New York", NEW_YORK_CITY),
          new Name("New Orleans", "22071"),
          new Name("Washington DC", "11001"));

  /** What New York's and Washington's metropolitan areas are also called, by their codes. */
  static final Map<String, List<String>> METROS =
      Map.of("35620", List.of("New York City", "NYC"), "47900", List.of("Washington DC", "DC"));

  /** They are matched as the names of counties are. */
  static final List<Name> FORMER =
      List.of(
          new Name("Dade County", "12086"),
          new Name("Shannon County", "46102"),
          new Name("Wade Hampton Census Area", "02158"),
          new Name("Valdez-Cordova Census Area", "02063", "02066"));

  /** The codes that went with a former name: Miami-Dade's, Kusilvak's and Oglala Lakota's. */
  public static final Map<String, String> FORMER_CODES =
      Map.of("12025", "12086", "02270", "02158", "46113", "46102");

  /** In the order of their codes, from 09001 in steps of two. */
  static final List<String> CONNECTICUT_COUNTIES =
      List.of(
          "Fairfield",
          "Hartford",
          "Litchfield",
          "Middlesex",
          "New Haven",
          "New London",
          "Tolland",
          "Windham");

  private OtherNames() {}

  public static boolean isCountyOfConnecticut(String name) {
    return CONNECTICUT_COUNTIES.stream()
        .anyMatch(
            county ->
                Spelling.squeeze(name)
                    .replaceFirst("county$", "")
                    .equals(Spelling.squeeze(county)));
  }
}
