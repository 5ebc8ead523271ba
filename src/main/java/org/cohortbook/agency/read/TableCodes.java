package org.cohortbook.agency.read;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cohortbook.agency.figure.Profile.Topic;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;

/**
 * What the Census Bureau's codes of variables stand for, where a table comes without its labels.
 */
final class TableCodes {
  /** P12 of 2000 and 2010, P12 of 2020, and B01001 have the same lines. */
  private static final Pattern SEX_BY_AGE =
      Pattern.compile("(?:P0120?|P12_|B01001_)(\\d{3})([NEM]?)");

  private static final Pattern PROFILE = Pattern.compile("DP1_(\\d{4})C");
  private static final Pattern SUBJECT = Pattern.compile("S0101_C0(\\d)_(\\d{3})([EM])");

  /** The first age of each of those lines. */
  private static final List<Integer> STARTS =
      List.of(
          0, 5, 10, 15, 18, 20, 21, 22, 25, 30, 35, 40, 45, 50, 55, 60, 62, 65, 67, 70, 75, 80, 85);

  private static final List<Age> LINES =
      IntStream.range(0, STARTS.size())
          .mapToObj(
              i -> new Age(STARTS.get(i), i + 1 < STARTS.size() ? STARTS.get(i + 1) - 1 : Age.OPEN))
          .toList();

  /** The lines of the profile of 2020. */
  private static final Map<Integer, Topic> PROFILE_COUNTS =
      Map.of(
          125,
          Topic.GROUP_QUARTERS,
          127,
          Topic.MEN_IN_INSTITUTIONS,
          128,
          Topic.WOMEN_IN_INSTITUTIONS,
          130,
          Topic.MEN_IN_OTHER_QUARTERS,
          131,
          Topic.WOMEN_IN_OTHER_QUARTERS,
          132,
          Topic.HOUSEHOLDS,
          147,
          Topic.HOMES);

  private TableCodes() {}

  /** Empty for a figure that is of no use. {@code heading} has all the codes of the table. */
  static Optional<ExportLabel> of(String code, Heading heading) {
    Matcher match = SEX_BY_AGE.matcher(code);
    if (match.matches()) {
      return people(Integer.parseInt(match.group(1)), 2, 26, LINES, match.group(2).equals("M"));
    }
    if (match.usePattern(PROFILE).matches()) {
      int line = Integer.parseInt(match.group(1));
      return Optional.ofNullable(PROFILE_COUNTS.get(line))
          .map(topic -> new ExportLabel(topic, false, null, null))
          .or(() -> people(line, 25, 49, Age.GROUPS, false));
    }
    if (match.usePattern(SUBJECT).matches()) {
      // Since 2017, columns of percents move men from column 2 to 3, and women from 3 to 5.
      boolean isRecent = heading.matches("S0101_C0[4-6]_.*");
      boolean isMargin = match.group(3).equals("M");
      int column = Integer.parseInt(match.group(1));
      int line = Integer.parseInt(match.group(2));
      return column == (isRecent ? 3 : 2)
          ? ofSex(Sex.MALE, line - 1, Age.GROUPS, isMargin)
          : column == (isRecent ? 5 : 3)
              ? ofSex(Sex.FEMALE, line - 1, Age.GROUPS, isMargin)
              : Optional.empty();
    }
    return Optional.empty();
  }

  /** {@code men} and {@code women} are the lines of their totals, which their ages follow. */
  private static Optional<ExportLabel> people(
      int line, int men, int women, List<Age> ages, boolean isMargin) {
    return line < women
        ? ofSex(Sex.MALE, line - men, ages, isMargin)
        : ofSex(Sex.FEMALE, line - women, ages, isMargin);
  }

  private static Optional<ExportLabel> ofSex(
      Sex sex, int linesBelowTotal, List<Age> ages, boolean isMargin) {
    return linesBelowTotal < 0 || linesBelowTotal > ages.size()
        ? Optional.empty()
        : Optional.of(
            new ExportLabel(
                Topic.PEOPLE,
                isMargin,
                sex,
                linesBelowTotal == 0 ? null : ages.get(linesBelowTotal - 1)));
  }
}
