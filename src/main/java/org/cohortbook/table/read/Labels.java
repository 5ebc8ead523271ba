package org.cohortbook.table.read;

import java.time.Month;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.problem.Limits;
import org.cohortbook.problem.Spelling;

/** Reads ages, sexes, years and periods as people type them, and as Excel mangles them. */
public final class Labels {
  private static final Pattern DASH =
      Pattern.compile("\\s*(?:[-\u2010-\u2015\u2212/]|\\b(?:to|through|thru)\\b)\\s*");
  private static final Pattern AGE_WORDS =
      Pattern.compile("\\b(?:aged?|ages|old|of)\\b|(?<![a-z])(?:years?|yrs?|y)\\b\\.?|^[.']+");

  /** Programs write 0_4 or age0to4 where people write 0-4. */
  private static final Pattern JOINED_NUMBERS = Pattern.compile("(?<=\\d)(?:_|to)(?=\\d)");

  private static final Pattern JOINED_WORDS = Pattern.compile("_|(?<=^ages?)(?=\\d)");
  private static final Pattern SINGLE = Pattern.compile("(\\d{1,3})(?:[.,]0+)?");
  private static final Pattern BAND = Pattern.compile("(\\d{1,3})-(\\d{1,3})");
  private static final Pattern PAIR = Pattern.compile("(\\d{1,3}) ?(?:and|&) ?(\\d{1,3})");
  private static final Pattern UNDER =
      Pattern.compile("(?:under|less than|lt|below|<) ?(\\d{1,3})");
  private static final Pattern OVER =
      Pattern.compile(
          "(\\d{1,3}) ?(?:\\+|plus|p|(?:and|&|or)? ?(?:over|older|above|up|more))|(?:>=|\u2265)"
              + " ?(\\d{1,3})");
  private static final Pattern YEARS = Pattern.compile("(\\d{4})(?:[.,]0+|-(\\d{4}|\\d{2}))?");
  private static final Pattern DATE =
      Pattern.compile("(\\w{1,9})[-. ]+(\\w{1,9})\\.?(?:[-. ]+(\\d{1,4}))?(?:[ t]0?0:00(?::00)?)?");
  private static final Pattern TOTAL =
      Pattern.compile(
          "(?:grand|sub)?totals?(?:population|allages)?|sum|all(?:ages|sexes|groups|races|areas|counties|persons)?|both(?:sexes)?");

  /** The usual bands that read as dates, and then those that end at the next one's start. */
  private static final List<Age> MANGLED =
      Stream.concat(
              Stream.of(
                  new Age(1, 4),
                  new Age(5, 9),
                  new Age(10, 14),
                  new Age(1, 5),
                  new Age(5, 10),
                  new Age(10, 15)),
              IntStream.rangeClosed(1, 12).mapToObj(age -> new Age(age, age + 1)))
          .toList();

  private static final Pattern STATISTIC =
      Pattern.compile(
          "(?:weighted|overall)?(?:mean|average|avg|median)(?:age|rate)?|tfr|totalfertility(?:rate)?");

  private Labels() {}

  /** Whether the label is that of a mean, or of another figure that is no sum of the rows. */
  static boolean isStatistic(String label) {
    return STATISTIC.matcher(Spelling.squeeze(label)).matches();
  }

  /** Whether the label stands for the sum of the others, or for all of them. */
  public static boolean isTotal(String label) {
    return TOTAL.matcher(Spelling.squeeze(label)).matches();
  }

  public static Optional<Sex> sex(String label) {
    return switch (Spelling.squeeze(label)) {
      case "m", "male", "males", "man", "men" -> Optional.of(Sex.MALE);
      case "f", "female", "females", "woman", "women" -> Optional.of(Sex.FEMALE);
      default -> Optional.empty();
    };
  }

  public static Optional<Age> age(String label) {
    String spaced =
        JOINED_WORDS
            .matcher(
                JOINED_NUMBERS
                    .matcher(Spelling.fold(label))
                    .replaceAll("-")
                    .replaceFirst("(?<=\\d)_$", "+"))
            .replaceAll(" ");
    String text = Spelling.fold(AGE_WORDS.matcher(spaced).replaceAll(" "));
    text = DASH.matcher(text).replaceAll("-");
    if (text.equals("births") || text.equals("birth") || text.equals("newborns")) {
      return Optional.of(Age.BIRTHS);
    }
    Matcher pair = PAIR.matcher(text);
    if (pair.matches() && number(pair, 2) == number(pair, 1) + 1) {
      return band(number(pair, 1), number(pair, 2));
    }
    Matcher match = SINGLE.matcher(text);
    if (match.matches()) {
      return band(number(match, 1), number(match, 1));
    }
    if (match.usePattern(BAND).matches()) {
      return band(number(match, 1), number(match, 2));
    }
    if (match.usePattern(UNDER).matches()) {
      return band(0, number(match, 1) - 1);
    }
    if (match.usePattern(OVER).matches()) {
      return band(number(match, match.group(1) == null ? 2 : 1), Age.OPEN);
    }
    return Optional.empty();
  }

  /** An age as it was typed, or as the date that Excel turned it into. */
  public static Optional<Age> ageOrDate(String label) {
    return age(label).or(() -> ageFromDate(label));
  }

  /** The age band that Excel took for this date, whichever of day and month came first. */
  public static Optional<Age> ageFromDate(String label) {
    List<Integer> parts = dateParts(label);
    if (parts.size() == 3) {
      boolean yearFirst = parts.get(0) > 31;
      int year = parts.get(yearFirst ? 0 : 2) % 100;
      List<Integer> rest = yearFirst ? parts.subList(1, 3) : parts.subList(0, 2);
      // Where the day comes first, 10-14 cannot be a day and month, and becomes 1 October 2014.
      parts =
          MANGLED.stream()
              .filter(
                  age ->
                      age.to() == year
                          && year > 12
                          && rest.contains(1)
                          && rest.contains(age.from()))
              .findFirst()
              .map(age -> List.of(age.from(), year))
              .orElse(rest);
    }
    List<Integer> pair =
        parts.stream().map(part -> part > 2012 && part <= 2015 ? part % 100 : part).toList();
    return MANGLED.stream()
        .filter(age -> pair.contains(age.from()) && pair.contains(age.to()))
        .findFirst();
  }

  /** A year or a period, also one like 2005-10 that Excel took for October 2005. */
  public static Optional<Time> time(String label) {
    String text = DASH.matcher(Spelling.fold(label)).replaceAll("-");
    Matcher match =
        YEARS.matcher(text.replaceFirst("^'", "").replaceFirst("^([12])[, ](\\d{3})$", "$1$2"));
    if (!match.matches()) {
      return periodFromDate(text);
    }
    int from = number(match, 1);
    int to = match.group(2) == null ? from : number(match, 2);
    if (to < 100) {
      to = from + Math.floorMod(to - from, 100);
    }
    boolean sound = from >= 1500 && to <= 2500 && (to > from || match.group(2) == null);
    return sound ? Optional.of(new Time(from, to)) : Optional.empty();
  }

  private static Optional<Time> periodFromDate(String text) {
    List<Integer> parts = dateParts(text);
    if (parts.size() == 3 && parts.get(0) >= 2000 && parts.get(2) == 1) {
      int span = parts.get(1) - parts.get(0) % 100;
      if (parts.get(0) < 2012 && (span == 1 || span == 5)) {
        return Optional.of(new Time(parts.get(0), parts.get(0) + span));
      }
    }
    return Optional.empty();
  }

  private static List<Integer> dateParts(String label) {
    Matcher match = DATE.matcher(DASH.matcher(Spelling.fold(label)).replaceAll("-"));
    List<Integer> parts = new ArrayList<>();
    for (int group = 1; group <= 3 && match.matches() && match.group(group) != null; group++) {
      String part = match.group(group);
      parts.add(part.chars().allMatch(Character::isDigit) ? Integer.parseInt(part) : month(part));
    }
    return parts;
  }

  private static int month(String name) {
    String english = name.replace("mai", "may").replace("okt", "oct").toUpperCase(Locale.ROOT);
    return Arrays.stream(Month.values())
        .filter(month -> english.length() >= 3 && month.name().startsWith(english))
        .mapToInt(Month::getValue)
        .findFirst()
        .orElse(-1);
  }

  private static Optional<Age> band(int from, int to) {
    boolean sound = from <= to && from <= Limits.AGE && (to <= Limits.AGE || to == Age.OPEN);
    return sound ? Optional.of(new Age(from, to)) : Optional.empty();
  }

  private static int number(Matcher match, int group) {
    return Integer.parseInt(match.group(group));
  }
}
