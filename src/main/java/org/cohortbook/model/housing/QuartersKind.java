package org.cohortbook.model.housing;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cohortbook.demography.Age;
import org.cohortbook.parallel.Memo;

/**
 * What a kind of group quarters is, going by its name. Agencies count their people in bands as wide
 * as 18-64, and this says at which ages within the band they live. The weights are rough, and only
 * their ratios matter.
 */
enum QuartersKind {
  CAMPUS("college|campus|student|dorm|universit", Map.of(0, 0.005, 15, 1.0, 20, 0.35, 25, 0.005)),
  BASE(
      "military|barrack|army|nav(y|al)|air force|\\b(base|fort|afb)\\b",
      Map.of(0, 0.02, 15, 1.0, 25, 0.2, 35, 0.02)),
  PRISON(
      "correction|prison|jail|penitentiar|inmate|detention",
      Map.of(0, 0.02, 15, 0.4, 20, 1.0, 40, 0.7, 50, 0.4, 55, 0.2, 65, 0.05)),
  NURSING_HOME("nursing", Map.of(0, 0.05, 45, 0.3, 65, 1.0, 75, 3.0, 85, 11.0)),
  OTHER("", Map.of(0, 1.0));

  private static final Pattern ALL_KINDS =
      Pattern.compile("(?i)|(all|any|total)\\b.*|gq|group.?quarters");
  private static final Pattern INSTITUTIONAL = Pattern.compile("(?i)(non.?)?institution");

  private static final Memo<String, QuartersKind> BY_NAME =
      new Memo<>(
          name ->
              Arrays.stream(values())
                  .filter(each -> each.words.matcher(name).find())
                  .findFirst()
                  .orElseThrow());

  private final Pattern words;

  @SuppressWarnings("ImmutableEnumChecker") // Nothing changes it.
  private final AgeSteps weights;

  QuartersKind(String words, Map<Integer, Double> fromAge) {
    this.words = Pattern.compile(words, Pattern.CASE_INSENSITIVE);
    weights = new AgeSteps(fromAge);
  }

  static QuartersKind of(String name) {
    return BY_NAME.of(name);
  }

  /**
   * Whether it is only a guess that a row counts a special population: the row has a known kind,
   * but the special population's name does not say which kind it is.
   */
  static boolean isGuess(String row, String special) {
    return of(special) == OTHER && of(row) != OTHER;
  }

  /** How likely a person of this age is to live there, against those of other ages. */
  double weight(Age age) {
    return weights.at(age);
  }

  /**
   * Whether a row of group quarters may count the people of a special population, going by the
   * names of their kinds. It may unless they are known to differ, as a college and a prison do.
   */
  static boolean mayCount(String row, String special) {
    QuartersKind kind = of(special);
    if (kind == OTHER || of(row) != OTHER) {
      return kind == OTHER || of(row) == kind;
    }
    // The census divides group quarters into the institutional and the rest.
    Matcher division = INSTITUTIONAL.matcher(row);
    boolean isRest = row.strip().toLowerCase(Locale.ROOT).startsWith("other");
    return (division.find() && !isRest)
        ? (division.group(1) == null) == (kind == PRISON || kind == NURSING_HOME)
        : ALL_KINDS.matcher(row).matches();
  }
}
