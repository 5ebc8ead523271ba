package org.cohortbook.problem;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Matches names as people type them, and suggests what a misspelt one meant. */
public final class Spelling {
  private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]+");
  private static final int LONGEST_COMPARED = 200;

  private Spelling() {}

  /** A name with letter case, spacing and the encoding of accents evened out. */
  public static String fold(String name) {
    String even =
        isPlain(name) && !name.contains("  ")
            ? name
            : SPACES.matcher(Normalizer.normalize(name, Normalizer.Form.NFC)).replaceAll(" ");
    return even.strip().toLowerCase(Locale.ROOT);
  }

  /** Whether it has only the printing characters of ASCII, as nearly all names do. */
  private static boolean isPlain(String name) {
    for (int i = 0; i < name.length(); i++) {
      if (name.charAt(i) < ' ' || name.charAt(i) > '~') {
        return false;
      }
    }
    return true;
  }

  /** Only the letters and digits, so that "Births per 1,000" is births_per_1000. */
  public static String squeeze(String name) {
    if (!isPlain(name)) {
      return PUNCTUATION.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
    }
    char[] kept = name.toCharArray();
    int length = 0;
    for (char each : kept) {
      if (Character.isLetterOrDigit(each)) {
        kept[length++] = Character.toLowerCase(each);
      }
    }
    return new String(kept, 0, length);
  }

  public static String withoutAccents(String name) {
    return isPlain(name)
        ? name
        : Normalizer.normalize(name, Normalizer.Form.NFD).replaceAll("\\p{M}", "");
  }

  /** The known name that is a slip or two of the finger away, if there is one. */
  public static Optional<String> findNear(String name, Collection<String> known) {
    String typed = squeeze(name);
    if (typed.length() > LONGEST_COMPARED) {
      return Optional.empty();
    }
    String best = null;
    int least = typed.length() <= 2 ? 1 : typed.length() <= 5 ? 2 : 3;
    for (String candidate : known) {
      String meant = squeeze(candidate);
      if (Math.abs(meant.length() - typed.length()) < least) {
        int distance = distance(typed, meant);
        if (distance < least) {
          best = candidate;
          least = distance;
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /** The end of a message about an unknown name: the likely one, or else the choices. */
  public static String hint(String name, Collection<String> known) {
    return findNear(name, known)
        .map(near -> "did you mean \"" + near + "\"?")
        .orElseGet(() -> "expected one of " + some(known));
  }

  /** The first few of a list, and how many more there are. */
  public static String some(Collection<?> items) {
    String first = items.stream().limit(12).map(String::valueOf).collect(Collectors.joining(", "));
    return items.size() > 12 ? first + " and " + (items.size() - 12) + " more" : first;
  }

  /** Edit distance, in which swapping two neighbouring letters is one edit. */
  public static int distance(String a, String b) {
    int[][] d = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          d[i][j] = i + j;
          continue;
        }
        int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
        d[i][j] = Math.min(d[i - 1][j - 1] + change, 1 + Math.min(d[i - 1][j], d[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
        }
      }
    }
    return d[a.length()][b.length()];
  }
}
