package org.cohortbook.problem;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cohortbook.calc.Origin;

/** Turns a list of problems into one in which many with the same cause are one line. */
public final class Digest {
  /** Up to this many problems of a cause are listed one by one. */
  private static final int FEW = 5;

  private static final Pattern NUMBER = Pattern.compile("-?\\d[\\d.,]*");

  private Digest() {}

  public static List<String> of(List<Problems.Problem> problems) {
    Map<String, List<Problems.Problem>> causes =
        problems.stream()
            .collect(Collectors.groupingBy(Digest::cause, LinkedHashMap::new, Collectors.toList()));
    Set<String> lines = new LinkedHashSet<>();
    for (List<Problems.Problem> alike : causes.values()) {
      if (alike.size() <= FEW) {
        alike.forEach(problem -> lines.add(problem.toString()));
      } else {
        List<String> places =
            places(alike.stream().map(Problems.Problem::place).distinct().toList());
        lines.add(
            alike.get(0)
                + (alike.get(0).message().endsWith("?") ? "" : ".")
                + " There are "
                + alike.size()
                + " like this"
                + (places.isEmpty() ? "" : ", in " + Spelling.some(places)));
      }
    }
    return List.copyOf(lines);
  }

  /**
   * A key that problems of one kind share: their file, the first words of the message, and the
   * first words after "expected". Numbers are ignored.
   */
  private static String cause(Problems.Problem problem) {
    String[] parts = NUMBER.matcher(problem.message()).replaceAll("0").split("; expected ", 2);
    return problem.place().source()
        + "|"
        + words(parts[0], 3)
        + "|"
        + (parts.length > 1 ? words(parts[1], 2) : parts[0]);
  }

  private static String words(String text, int count) {
    return Arrays.stream(text.split(" ", -1)).limit(count).collect(Collectors.joining(" "));
  }

  /** The cells or lines, with those that follow one another joined into a range. */
  private static List<String> places(List<Origin> all) {
    List<Origin> places =
        all.stream()
            .filter(place -> place.row() >= 0)
            .sorted(
                Comparator.comparing(Origin::sheet)
                    .thenComparingInt(Digest::column)
                    .thenComparingInt(Origin::row))
            .toList();
    List<String> ranges = new ArrayList<>();
    for (int first = 0, last; first < places.size(); first = last + 1) {
      last = first;
      while (last + 1 < places.size() && follows(places.get(last + 1), places.get(last))) {
        last++;
      }
      ranges.add(range(places.get(first), places.get(last).row()));
    }
    return ranges;
  }

  private static int column(Origin place) {
    return place.isCell() ? place.column() : -1;
  }

  private static boolean follows(Origin next, Origin place) {
    return next.sheet().equals(place.sheet())
        && column(next) == column(place)
        && next.row() <= place.row() + 1;
  }

  private static String range(Origin first, int lastRow) {
    if (first.isCell()) {
      String letters = Origin.letters(first.column());
      return first.sheet()
          + "!"
          + letters
          + (first.row() + 1)
          + (lastRow == first.row() ? "" : ":" + letters + (lastRow + 1));
    }
    String noun = first.sheet().isEmpty() ? "line" : first.sheet() + " row";
    return lastRow == first.row()
        ? noun + " " + (lastRow + 1)
        : noun + "s " + (first.row() + 1) + "-" + (lastRow + 1);
  }
}
