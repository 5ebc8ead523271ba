package org.cohortbook.agency.read;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.agency.figure.LifeRow;
import org.cohortbook.agency.figure.Notes;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Key;
import org.cohortbook.table.read.Labels;
import org.jspecify.annotations.Nullable;

/** Reads the life tables and birth rates of NCHS, and the participation rates of BLS. */
public final class ObservedRates {
  private static final Pattern LIFE_TITLE =
      Pattern.compile("(?is).*life table for (.*?):.*?(\\d{4})\\D*");
  private static final int TITLE_ROWS = 20;
  private static final List<String> USUAL_SYMBOLS = List.of("x", "qx", "lx", "dx", "Lx", "Tx");
  private static final Pattern YEAR = Pattern.compile("(?s)(\\d{4})(?!\\d).*");

  private final Map<Key, LifeRow> lifeTables = new LinkedHashMap<>();
  private final Map<Key, Double> fertility = new LinkedHashMap<>();
  private final Map<Key, Double> participation = new LinkedHashMap<>();
  private final Notes notes;

  ObservedRates(Notes notes) {
    this.notes = notes;
  }

  public Map<Key, LifeRow> lifeTables() {
    return Collections.unmodifiableMap(lifeTables);
  }

  public Map<Key, Double> fertility() {
    return Collections.unmodifiableMap(fertility);
  }

  public Map<Key, Double> participation() {
    return Collections.unmodifiableMap(participation);
  }

  /** Reads the table if a title shows it to be one of the three kinds, and says whether it was. */
  boolean read(AgencyTable table) {
    for (String text : table.titles(TITLE_ROWS)) {
      String title = Spelling.fold(text);
      Matcher life = LIFE_TITLE.matcher(title);
      if (life.matches()) {
        readLifeTable(table, life.group(1), Integer.parseInt(life.group(2)));
      } else if (title.contains("birth rates, by age")) {
        readBirthRates(table.whole(), column(table, "RACE_HISPANIC_ORIGIN_AND_YEAR"));
      } else if (title.contains(
          "employment status of the civilian noninstitutional population by age, sex")) {
        readParticipation(table);
      } else {
        continue;
      }
      return true;
    }
    return false;
  }

  /** The column of labels: that with such a heading, or else the first. */
  private static int column(AgencyTable table, String pattern) {
    return table
        .heading(heading -> heading.matches(pattern))
        .map(heading -> heading.column(pattern))
        .orElse(0);
  }

  /** The group that a heading is about: empty for everyone, and null for none of ours. */
  private static @Nullable String group(String heading) {
    if (heading.contains("indian") || heading.contains("hawaiian")) {
      return null;
    }
    Optional<String> race =
        Stream.of("White", "Black", "Asian")
            .filter(name -> heading.contains(name.toLowerCase(Locale.ROOT)))
            .findFirst();
    return race.orElse(heading.contains("hispanic") ? "Hispanic" : "");
  }

  /** NCHS labels the year from exact age 5 to 6 as 5-6. */
  private void readLifeTable(AgencyTable table, String who, int year) {
    Grid sheet = table.whole();
    String group = group(who);
    if (group == null) {
      notes.assume(sheet.origin().source() + " was not used, since no group here is " + who + ".");
      return;
    }
    Sex sex = who.contains("female") ? Sex.FEMALE : who.contains("male") ? Sex.MALE : null;
    // The symbols differ only in their case.
    List<String> symbols =
        table
            .heading(heading -> heading.has("QX"))
            .map(heading -> sheet.texts(heading.row()))
            .orElse(USUAL_SYMBOLS);
    int ages = column(table, "AGE(_YEARS)?");
    RateTables.expect(
        symbols.containsAll(List.of("qx", "lx", "Lx", "Tx")),
        sheet,
        "the columns qx, lx, Lx and Tx");
    int next = 0;
    for (int row = 0; row < sheet.height(); row++) {
      String text = sheet.text(row, ages);
      Age label = Labels.ageOrDate(text).orElse(null);
      if (label != null) {
        int line = row;
        Age age =
            label.isOpen() ? label : new Age(label.from(), Math.max(label.from(), label.to() - 1));
        lifeTables.put(
            RateTables.key(group, sex, age, year),
            new LifeRow(
                RateTables.number(sheet, line, symbols.indexOf("qx")),
                Stream.of("lx", "Lx", "Tx")
                    .map(symbol -> RateTables.number(sheet, line, symbols.indexOf(symbol)))
                    .toList()));
        RateTables.expect(age.from() == next, sheet, "age " + next + " in row " + (row + 1));
        next = age.isOpen() ? -1 : age.to() + 1;
      }
    }
    RateTables.expect(next < 0, sheet, "rows of all ages, up to one such as 100 and over");
  }

  private void readBirthRates(Grid sheet, int labels) {
    Map<Integer, Age> columns = new TreeMap<>();
    String group = null;
    for (int row = 0; row < sheet.height(); row++) {
      String label = Spelling.fold(sheet.text(row, labels));
      Matcher year = YEAR.matcher(label);
      if (!year.matches()) {
        for (int column :
            IntStream.range(0, sheet.width(row)).filter(each -> each != labels).toArray()) {
          // The last band is headed 45-54, but its rate is for women of 45-49.
          Labels.age(sheet.text(row, column).replaceFirst("\\\\.*", ""))
              .filter(age -> age.from() % 5 == 0 && age.width() >= 5)
              .ifPresent(age -> columns.put(column, new Age(age.from(), age.from() + 4)));
        }
        boolean ours =
            label.startsWith("all races")
                || label.startsWith("hispanic")
                || label.contains("not hispanic");
        group = label.isEmpty() ? group : ours ? group(label) : null;
      } else if (group != null) {
        for (Map.Entry<Integer, Age> column : columns.entrySet()) {
          // A star stands for too few births to give a rate.
          String text = sheet.text(row, column.getKey()).replace(',', '.');
          if (text.matches("\\*|\\*?(\\d+\\.?\\d*|\\.\\d+)")) {
            fertility.put(
                RateTables.key(group, null, column.getValue(), Integer.parseInt(year.group(1))),
                text.equals("*") ? 0 : Double.parseDouble(text.replace("*", "")));
          }
        }
      }
    }
    RateTables.expect(!fertility.isEmpty(), sheet, "rates by age of mother and year");
    notes.assume(
        "NCHS birth rates: 45-54 is read as 45-49, and a rate withheld as too small as 0.");
  }

  private void readParticipation(AgencyTable table) {
    Grid sheet = table.whole();
    int labels = column(table, "AGE_SEX_AND_RACE");
    // One such column is the labor force's. The other is of the employed, who are fewer.
    int[] percents =
        IntStream.range(0, TITLE_ROWS)
            .mapToObj(row -> Heading.of(sheet, row))
            .flatMapToInt(
                heading ->
                    IntStream.range(0, heading.names().size())
                        .filter(
                            column -> heading.names().get(column).equals("PERCENT_OF_POPULATION")))
            .toArray();
    RateTables.expect(percents.length == 2, sheet, "two columns headed Percent of population");
    int year = 0;
    String group = "";
    Sex sex = null;
    for (int row = 0; row < sheet.height(); row++) {
      String label = Spelling.fold(sheet.text(row, labels));
      Age age = Labels.age(label).orElse(null);
      year =
          year == 0 && age == null
              ? sheet.texts(row).stream()
                  .filter(text -> text.matches("\\d{4}"))
                  .mapToInt(Integer::parseInt)
                  .findFirst()
                  .orElse(0)
              : year;
      if (age == null && !label.isEmpty()) {
        sex = Labels.sex(label).orElse(null);
        group = sex == null ? group(label) : group;
      } else if (age != null
          && sex != null
          && group != null
          && (age.width() == 5 || age.equals(new Age(16, 19)) || age.equals(Age.andOver(75)))) {
        participation.put(
            RateTables.key(group, sex, age, year),
            BigDecimal.valueOf(
                    Math.max(
                        RateTables.number(sheet, row, percents[0]),
                        RateTables.number(sheet, row, percents[1])))
                .movePointLeft(2)
                .doubleValue());
      }
    }
    RateTables.expect(
        !participation.isEmpty() && year > 0, sheet, "a year, and rows for Men and Women by age");
    notes.assume(
        "BLS participation rates are of the civilian noninstitutional population, and its races"
            + " include Hispanics. They give the labor force, and move no one unless you add a"
            + " labor-market table.");
  }
}
