package org.cohortbook.workbook.layout;

import java.nio.charset.Charset;
import java.util.Collection;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.cohortbook.problem.Spelling;

/** Hands out names that are safe and distinct, for sheets or for files. */
public final class SafeNames {
  private static final Pattern NOT_IN_SHEETS = Pattern.compile("[\\\\/?*\\[\\]:\\p{Cntrl}]|^'|'$");
  private static final Pattern NOT_IN_FILES =
      Pattern.compile("[\\\\/?*:\"<>|\\p{Cntrl}]|^[-.~=+@]|\\.$");
  private static final Pattern DEVICE =
      Pattern.compile("(?i)(con|prn|aux|nul|com\\d|lpt\\d)(\\..*)?");

  private final Pattern forbidden;
  private final int longest;
  private final Set<String> taken = new HashSet<>();

  private SafeNames(Pattern forbidden, int longest) {
    this.forbidden = forbidden;
    this.longest = longest;
  }

  /** Excel keeps the name History for itself. */
  public static SafeNames ofSheets(Collection<String> existing) {
    SafeNames names = new SafeNames(NOT_IN_SHEETS, 31);
    names.reserve("History");
    existing.forEach(names::reserve);
    return names;
  }

  /** For names without their extension. */
  public static SafeNames ofFiles() {
    return new SafeNames(NOT_IN_FILES, 80);
  }

  private void reserve(String name) {
    taken.add(name.toLowerCase(Locale.ROOT));
  }

  public String claim(String wish) {
    String whole = forbidden == NOT_IN_FILES ? forFileSystem(wish) : wish;
    for (int number = 1; ; number++) {
      String suffix = number == 1 ? "" : " (" + number + ")";
      int end = Math.min(whole.length(), longest - suffix.length());
      end -= end > 0 && Character.isHighSurrogate(whole.charAt(end - 1)) ? 1 : 0;
      String name = forbidden.matcher(whole.substring(0, end).strip()).replaceAll("_") + suffix;
      if (taken.add(name.toLowerCase(Locale.ROOT))) {
        return name;
      }
    }
  }

  /** Avoids Windows' device names, and letters that this system cannot put in a file name. */
  private static String forFileSystem(String wish) {
    Charset system = Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"));
    String name =
        system.newEncoder().canEncode(wish)
            ? wish
            : Spelling.withoutAccents(wish).replaceAll("\\P{ASCII}", "_");
    return DEVICE.matcher(name).matches() ? "_" + name : name;
  }
}
