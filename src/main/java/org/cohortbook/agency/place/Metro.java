package org.cohortbook.agency.place;

import java.util.List;
import java.util.regex.Pattern;

/**
 * A metropolitan or micropolitan area of the Office of Management and Budget.
 *
 * @param title its main cities and its states, as in "Portland-Vancouver-Hillsboro, OR-WA"
 */
public record Metro(String code, String title, boolean isMicro) {
  /** The title without its states. */
  String cities() {
    return title.substring(0, title.lastIndexOf(','));
  }

  /** Each of its cities, the largest first. */
  List<String> eachCity() {
    return List.of(cities().split(cities().contains("--") ? "--" : "[-/]", -1));
  }

  /** The state of the largest city comes first. */
  List<State> states() {
    return Pattern.compile("-")
        .splitAsStream(title.substring(title.lastIndexOf(',') + 1))
        .flatMap(postal -> State.find(postal).stream())
        .toList();
  }

  @Override
  public String toString() {
    return title + (isMicro ? " micropolitan area" : " metro area");
  }
}
