package org.cohortbook.workbook.formula;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Texts in which * stands for any characters, ? for one, and ~ takes that meaning away. */
final class Wildcards {
  private static final int ANY = -1;
  private static final int ONE = -2;

  private final int[] pattern;

  Wildcards(String text) {
    IntStream.Builder signs = IntStream.builder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '~') {
        Unproven.unless(
            ++i < text.length() && "*?~".indexOf(text.charAt(i)) >= 0, "a ~ before no wildcard");
        signs.add(text.charAt(i));
      } else {
        signs.add(c == '*' ? ANY : c == '?' ? ONE : fold(c));
      }
    }
    pattern = signs.build().toArray();
  }

  static boolean areIn(String text) {
    return text.chars().anyMatch(c -> c == '*' || c == '?' || c == '~');
  }

  private static char fold(char c) {
    return Character.toLowerCase(Character.toUpperCase(c));
  }

  /**
   * Whether the whole text fits, in any letter case. After a mismatch it goes back only to the
   * latest *.
   */
  boolean matches(String text) {
    int sign = 0;
    int afterStar = -1;
    int swallowed = 0;
    for (int at = 0; at < text.length(); ) {
      if (sign < pattern.length && pattern[sign] == ANY) {
        afterStar = ++sign;
        swallowed = at;
      } else if (sign < pattern.length
          && (pattern[sign] == ONE || pattern[sign] == fold(text.charAt(at)))) {
        sign++;
        at++;
      } else if (afterStar >= 0) {
        sign = afterStar;
        at = ++swallowed;
      } else {
        return false;
      }
    }
    return Arrays.stream(pattern, sign, pattern.length).allMatch(rest -> rest == ANY);
  }
}
