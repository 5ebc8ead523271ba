package org.cohortbook.agency.place;

import java.util.List;
import java.util.stream.IntStream;

/**
 * How to take a word in the middle of a list that is both a state and a county of it, as New York
 * is in "Kings, New York, Queens".
 */
public enum StateOrCounty {
  STATE,
  COUNTY,
  /** It is taken as the state, and the user is told. */
  UNCLEAR;

  /**
   * For the word at this position among those that commas separate. The last word is always the
   * state.
   */
  public static StateOrCounty of(List<String> words, int position) {
    String word = words.get(position);
    String last = words.get(words.size() - 1);
    boolean inPairs =
        words.size() % 2 == 0
            && position % 2 == 1
            && IntStream.range(0, words.size() / 2)
                .allMatch(pair -> State.find(words.get(2 * pair + 1)).isPresent());
    boolean endsWithSame = State.find(last).equals(State.find(word));
    if (position == words.size() - 1
        || (inPairs && (!endsWithSame || last.equalsIgnoreCase(word)))) {
      return STATE;
    }
    return endsWithSame ? COUNTY : UNCLEAR;
  }

  /** What to say where it is {@link #UNCLEAR}. */
  public static String doubt(String word) {
    return "\"%s\" in the list is read as the state of the name before it. If you mean the county, write \"%s County\"."
        .formatted(word, word);
  }
}
