package org.cohortbook.agency.read;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cohortbook.agency.figure.Vintage;
import org.cohortbook.demography.Time;

/**
 * The time that a table of a census or a survey is for.
 *
 * @param years that a survey was taken over, up to {@code lastYear}; 0 for a census
 */
record ExportDate(int lastYear, int years) {
  private static final Pattern SURVEY =
      Pattern.compile("(?i)ACS\\p{Alpha}*(?<span>[135])Y(?<year>\\d{4})");
  private static final Pattern FACTFINDER_SURVEY =
      Pattern.compile("(?i)ACS_(?<year>\\d\\d)_(?<span>[135])YR");
  private static final Pattern SURVEY_IN_WORDS =
      Pattern.compile(
          "(?i)(?<!\\d)(?<year>20\\d\\d):? (?:ACS|American Community Survey),?"
              + " (?<span>[135])-Year");
  private static final Pattern SURVEY_OF_API =
      Pattern.compile(
          "(?i)(?<!\\d)(?<year>20\\d\\d)[\\W_]+(?:acs[\\W_]+)?acs(?<span>[135])(?!\\d)");
  private static final Pattern CENSUS =
      Pattern.compile("(?i)DECENNIAL[a-z]*\\d??(\\d{3}0)(?!\\d)|DEC_(\\d0)_");
  private static final Pattern CENSUS_IN_WORDS =
      Pattern.compile(
          "(?i)(?<!\\d)(20\\d0):? (?:Decennial|Census|DEC )|Census (?:of )?(20\\d0)(?!\\d)");
  private static final Pattern YEAR = Pattern.compile("(?<!\\d)(?:19|20)\\d\\d(?!\\d)");

  /**
   * Takes the date from the first of these that gives one: what the file says of itself, the
   * Bureau's name for it, codes that only 2020 has, or any year in its name.
   *
   * @param inside its titles, and the table's id from a sheet beside it
   */
  static Optional<ExportDate> find(
      String inside, String name, Heading heading, boolean hasMargins) {
    boolean isSurvey = hasMargins || heading.matches("(B01001|S0101)_.*");
    return stated(inside)
        .or(() -> stated(name))
        .or(
            () ->
                heading.matches("DP1_\\d{4}C|P12_\\d{3}N")
                    ? Optional.of(new ExportDate(2020, 0))
                    : Optional.empty())
        .or(() -> anyYear(name, isSurvey));
  }

  static Optional<ExportDate> stated(String text) {
    for (Pattern pattern : List.of(SURVEY, FACTFINDER_SURVEY, SURVEY_IN_WORDS, SURVEY_OF_API)) {
      Matcher survey = pattern.matcher(text);
      if (survey.find()) {
        return Optional.of(
            new ExportDate(year(survey.group("year")), Integer.parseInt(survey.group("span"))));
      }
    }
    return Stream.of(CENSUS, CENSUS_IN_WORDS)
        .map(pattern -> pattern.matcher(text))
        .filter(Matcher::find)
        .findFirst()
        .map(
            census ->
                new ExportDate(
                    year(Objects.requireNonNullElse(census.group(1), census.group(2))), 0));
  }

  private static int year(String digits) {
    return Integer.parseInt(digits) + (digits.length() == 2 ? 2000 : 0);
  }

  /**
   * Takes a year from a file's name, but not from a date of download in it. A survey that is named
   * for two years, such as 2018-2022, ends with the second.
   */
  private static Optional<ExportDate> anyYear(String name, boolean isSurvey) {
    List<Integer> years =
        YEAR.matcher(name.replaceAll("\\d{4}-\\d\\d-\\d\\d", ""))
            .results()
            .map(year -> year(year.group()))
            .toList();
    return years.stream()
        .findFirst()
        .filter(year -> isSurvey || year % 10 == 0)
        .map(
            year ->
                isSurvey
                    ? new ExportDate(years.contains(year + 4) ? year + 4 : year, 5)
                    : new ExportDate(year, 0));
  }

  boolean isSurvey() {
    return years > 0;
  }

  /** A survey stands for its middle year. */
  int date() {
    return isSurvey() ? Vintage.july(lastYear - years / 2) : Vintage.april(lastYear);
  }

  @Override
  public String toString() {
    return isSurvey()
        ? "The American Community Survey of %s by age and sex, taken to stand for %s."
            .formatted(new Time(lastYear - years + 1, lastYear), Vintage.words(date()))
        : "The census of April " + lastYear + " by age and sex.";
  }
}
