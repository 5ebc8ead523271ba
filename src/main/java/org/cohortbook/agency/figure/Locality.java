package org.cohortbook.agency.figure;

import java.text.Normalizer;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cohortbook.agency.place.County;
import org.cohortbook.agency.place.Gazetteer;
import org.cohortbook.agency.place.State;
import org.cohortbook.calc.Subject;
import org.cohortbook.problem.Spelling;

/**
 * A place that the Census Bureau counts.
 *
 * @param code its FIPS code: two digits for a state, and five for a county. Any other place has its
 *     summary level, US and its code, as in 160US1271625
 * @param state what it lies in, as the file words that; empty for a state
 */
public record Locality(String code, String name, String state) {
  /** The code of Puerto Rico, whose municipios stand for counties. */
  public static final int PUERTO_RICO = 72;

  /**
   * Connecticut's towns, tracts and block groups, whose county became a planning region in 2022.
   * Water has no code of its own.
   */
  private static final Pattern IN_CONNECTICUT =
      Pattern.compile("((?:060|140|150)US09)\\d{3}(?!00000$|99\\d{4,5}$)(\\d+)");

  private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");
  private static final Pattern GEO_ID = Pattern.compile("(\\d{3})\\w*US(\\w*)");

  public Locality {
    name = plain(name);
    state = plain(state);
  }

  /** With accents and spaces in their usual form. */
  private static String plain(String text) {
    return SPACES.matcher(Normalizer.normalize(text, Normalizer.Form.NFC)).replaceAll(" ");
  }

  public static Locality of(County county) {
    return new Locality(county.code(), county.name(), county.state().name());
  }

  /**
   * A place of an export, by its id such as 0500000US06001. Without an id, its name stands for its
   * code.
   */
  public static Locality exported(String id, String fullName) {
    String plain = fullName.replace("; ", ", ").strip();
    String[] parts = plain.split(", ", 2);
    Matcher known = GEO_ID.matcher(id);
    String code =
        !known.matches()
            ? State.find(plain).map(State::code).orElse(plain)
            : Set.of("040", "050").contains(known.group(1))
                ? ChangedCounties.current(known.group(2))
                : known.group(1) + "US" + known.group(2);
    return new Locality(code, parts[0], parts.length > 1 ? parts[1] : "");
  }

  /**
   * A key that stays the same through time: its code, or its name if it has none. In Connecticut,
   * the county is left out of the code.
   */
  public String identity() {
    return code.contains("US09")
        ? IN_CONNECTICUT.matcher(code).replaceFirst("$1$2")
        : level().isEmpty() ? spelling() : code;
  }

  /**
   * A key for matching it with a file that has no codes: its name in full. In Connecticut, the
   * county is left out.
   */
  public String spelling() {
    return Spelling.squeeze(
        name + state.replaceFirst(".* (County|Planning Region), Connecticut$", "Connecticut"));
  }

  /** Its code as users see it, without the summary level. */
  public String digits() {
    return code.replaceFirst("^\\d{3}US", "");
  }

  /** Its name without the word for its kind. */
  public String brief() {
    return County.brief(name);
  }

  public boolean isInPuertoRico() {
    return digits().startsWith(Integer.toString(PUERTO_RICO));
  }

  public boolean isState() {
    return code.matches("\\d{2}");
  }

  public boolean isCounty() {
    return code.matches("\\d{5}");
  }

  public boolean isCountyOrState() {
    return isCounty() || isState();
  }

  /** Whether it is one of the regions that replaced Connecticut's counties. */
  public boolean isPlanningRegion() {
    return code.matches("091\\d0");
  }

  /** Whether it is a city, a village or the like, whose code has no county in it. */
  public boolean isCity() {
    return level().equals("160");
  }

  /** Whether this is a county, and the other a town, a tract or a block group of it. */
  public boolean holds(Locality other) {
    return isCounty()
        && (other.code.matches("(060|140|150)US" + code + ".+")
            || (", " + other.state).endsWith(", " + this));
  }

  /**
   * The Bureau's summary level, such as 050 for a county; empty if it has no code. Places of one
   * level do not overlap.
   */
  public String level() {
    return code.matches("\\d+")
        ? isState() ? "040" : "050"
        : code.matches("\\d{3}US.*") ? code.substring(0, 3) : "";
  }

  /** Whether it lies in the state that a user's words name. */
  public boolean isIn(String words) {
    return !state.isEmpty()
        && stateNames().stream()
            .anyMatch(
                each ->
                    Spelling.squeeze(each).equals(Spelling.squeeze(words))
                        || State.find(words)
                            .filter(found -> found.name().equals(each))
                            .isPresent());
  }

  /** The name of its state, and its postal code. */
  private List<String> stateNames() {
    String last = state.replaceFirst(".*, ", "");
    return List.of(
        last, last.equals("Puerto Rico") ? "PR" : State.find(last).map(State::postal).orElse(last));
  }

  /** Whether a user's words name it: by code, in full, or without "County" or the state. */
  public boolean isCalled(String words) {
    if (words.matches("\\d+")) {
      return Stream.of(words, "0" + words)
          .anyMatch(digits -> code.equals(digits) || code.endsWith("US" + digits));
    }
    List<String> states = Stream.concat(Stream.of("", state), stateNames().stream()).toList();
    String typed = Gazetteer.key(words);
    return (isState() && State.find(words).filter(each -> each.code().equals(code)).isPresent())
        || Stream.of(name, brief(), name.endsWith(" city") ? "City of " + brief() : name)
            .anyMatch(
                spelling ->
                    states.stream()
                        .anyMatch(where -> Gazetteer.key(spelling + where).equals(typed)));
  }

  @Override
  public String toString() {
    return Subject.join(", ", name, state);
  }
}
