package org.cohortbook.model.housing;

import java.util.Arrays;
import java.util.Map;
import java.util.regex.Pattern;
import org.cohortbook.demography.Age;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;

/**
 * What a kind of group quarters is, going by its name. Agencies count their people in bands as wide
 * as 18-64, and this says at which ages within the band they live. The weights are rough, and only
 * their ratios matter.
 */
enum Institution {
  CAMPUS("college|campus|student|dorm|universit", Map.of(0, 0.005, 15, 1.0, 20, 0.35, 25, 0.005)),
  BASE("military|barrack|\\bbase\\b", Map.of(0, 0.02, 15, 1.0, 25, 0.2, 35, 0.02)),
  PRISON(
      "correction|prison|jail",
      Map.of(0, 0.02, 15, 0.4, 20, 1.0, 40, 0.7, 50, 0.4, 55, 0.2, 65, 0.05)),
  NURSING_HOME("nursing", Map.of(0, 0.05, 45, 0.3, 65, 1.0, 75, 3.0, 85, 11.0)),
  OTHER("", Map.of(0, 1.0));

  private final Pattern words;

  @SuppressWarnings("ImmutableEnumChecker") // Nothing changes it.
  private final AgeSteps weights;

  Institution(String words, Map<Integer, Double> fromAge) {
    this.words = Pattern.compile(words, Pattern.CASE_INSENSITIVE);
    weights = new AgeSteps(fromAge);
  }

  static Institution of(Key key) {
    return Arrays.stream(values())
        .filter(each -> each.words.matcher(key.text(Dimension.KIND)).find())
        .findFirst()
        .orElseThrow();
  }

  /** How likely a person of this age is to live there, against those of other ages. */
  double weight(Age age) {
    return weights.at(age);
  }
}
