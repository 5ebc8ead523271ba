package org.cohortbook.agency;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Precedence;
import org.cohortbook.table.Tables;
import org.cohortbook.table.read.Labels;
import org.cohortbook.table.read.Numbers;
import org.jspecify.annotations.Nullable;

/** National rates from NCHS and BLS workbooks, or else those that ship with the program. */
final class NationalRates {
  static final List<String> LIFE_TABLE =
      List.of(
          "group",
          "sex",
          "age",
          "year",
          "death_probability",
          "survivors",
          "person_years",
          "person_years_remaining");
  static final List<String> FERTILITY = List.of("group", "age", "year", "births_per_1000");
  static final List<String> PARTICIPATION = List.of("group", "sex", "age", "year", "rate");

  private static final Pattern LIFE_TITLE =
      Pattern.compile("(?is).*life table for (.*?):.*?(\\d{4})\\D*");
  private static final Pattern YEAR = Pattern.compile("(?s)(\\d{4})(?!\\d).*");

  private final Map<Key, List<Double>> lifeTables = new LinkedHashMap<>();
  private final Map<Key, Double> fertility = new LinkedHashMap<>();
  private final Map<Key, Double> participation = new LinkedHashMap<>();
  private final Consumer<String> notes;

  NationalRates(Consumer<String> notes) {
    this.notes = notes;
  }

  /** Reads the sheet if it is one of the three kinds, and says whether it was. */
  boolean read(Grid sheet) {
    String title = Spelling.fold(sheet.text(0, 0) + " " + sheet.text(1, 0));
    Matcher life = LIFE_TITLE.matcher(sheet.text(0, 0));
    if (life.matches()) {
      readLifeTable(sheet, Spelling.fold(life.group(1)), Integer.parseInt(life.group(2)));
    } else if (title.contains("birth rates, by age")) {
      readBirthRates(sheet);
    } else if (title.contains(
        "employment status of the civilian noninstitutional population by age, sex")) {
      readParticipation(sheet);
    } else {
      return false;
    }
    return true;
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

  private static Key key(String group, @Nullable Sex sex, Age age, int year) {
    return Key.of(null, group.isEmpty() ? null : group, sex).aged(age).in(year);
  }

  /** NCHS labels the year from exact age 5 to 6 as 5-6. */
  private void readLifeTable(Grid sheet, String who, int year) {
    String group = group(who);
    if (group == null) {
      notes.accept(sheet.origin().source() + " was not used, since no group here is " + who + ".");
      return;
    }
    Sex sex = who.contains("female") ? Sex.FEMALE : who.contains("male") ? Sex.MALE : null;
    int rows = 0;
    for (int row = 0; row < sheet.height(); row++) {
      Age label = Labels.age(sheet.text(row, 0)).orElse(null);
      if (label != null) {
        int line = row;
        Age age =
            label.isOpen() ? label : new Age(label.from(), Math.max(label.from(), label.to() - 1));
        lifeTables.put(
            key(group, sex, age, year),
            IntStream.of(1, 2, 4, 5).mapToObj(column -> number(sheet, line, column)).toList());
        rows++;
      }
    }
    expect(rows > 0, sheet, "rows of ages with qx, lx, dx, Lx and Tx");
  }

  private void readBirthRates(Grid sheet) {
    Map<Integer, Age> columns = new TreeMap<>();
    String group = null;
    for (int row = 0; row < sheet.height(); row++) {
      String label = Spelling.fold(sheet.text(row, 0));
      Matcher year = YEAR.matcher(label);
      if (!year.matches()) {
        for (int column : IntStream.range(1, sheet.width(row)).toArray()) {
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
          String text = sheet.text(row, column.getKey());
          if (text.matches("\\*?[\\d.]*") && !text.isEmpty()) {
            fertility.put(
                key(group, null, column.getValue(), Integer.parseInt(year.group(1))),
                text.equals("*") ? 0 : Double.parseDouble(text.replace("*", "")));
          }
        }
      }
    }
    expect(!fertility.isEmpty(), sheet, "rates by age of mother and year");
    notes.accept(
        "NCHS birth rates: 45-54 is read as 45-49, and a rate withheld as too small as 0.");
  }

  private void readParticipation(Grid sheet) {
    int year = 0;
    String group = "";
    Sex sex = null;
    for (int row = 0; row < sheet.height(); row++) {
      String label = Spelling.fold(sheet.text(row, 0));
      Age age = Labels.age(label).orElse(null);
      year =
          year == 0 && sheet.text(row, 1).matches("\\d{4}")
              ? Integer.parseInt(sheet.text(row, 1))
              : year;
      if (age == null && !label.isEmpty()) {
        sex = Labels.sex(label).orElse(null);
        group = sex == null ? group(label) : group;
      } else if (age != null
          && sex != null
          && group != null
          && (age.width() == 5 || age.equals(new Age(16, 19)) || age.equals(Age.andOver(75)))) {
        participation.put(
            key(group, sex, age, year),
            BigDecimal.valueOf(number(sheet, row, 3)).movePointLeft(2).doubleValue());
      }
    }
    expect(
        !participation.isEmpty() && year > 0, sheet, "a year, and rows for Men and Women by age");
    notes.accept(
        "BLS participation rates are of the civilian noninstitutional population, and its races"
            + " include Hispanics. They take effect once you add a labor-market table.");
  }

  private static double number(Grid sheet, int row, int column) {
    Problems problems = new Problems();
    Numbers numbers = new Numbers(new Field("the value", Field.Type.COUNT, 0, 1e12, false), '\0');
    double value =
        numbers.read(sheet.get(row, column), sheet.origin(row, column), problems).value();
    problems.throwIfAny();
    return value;
  }

  private static void expect(boolean found, Grid sheet, String expected) {
    if (!found) {
      throw InvalidInput.at(
          sheet.origin(),
          "the table is not laid out as the agency publishes it; expected " + expected);
    }
  }

  /** The rows for the groups: their own, or else those of everyone, or else those that ship. */
  List<List<Object>> lifeTables(List<String> groups) {
    List<List<Object>> rows = new ArrayList<>();
    for (String group : groups) {
      for (Sex sex : Sex.BOTH) {
        List<Key> keys = best("life tables", lifeTables.keySet(), group, sex);
        keys.forEach(
            key ->
                rows.add(
                    Stream.<Object>concat(
                            Stream.of(
                                group, sex, key.text(Dimension.AGE), key.text(Dimension.TIME)),
                            requireNonNull(lifeTables.get(key)).stream())
                        .toList()));
        if (keys.isEmpty()) {
          shipped(
                  "life-tables",
                  group,
                  "Census Bureau life tables for 1992, projected in 1993 to 2000 and 2050")
              .filter(row -> row.get(1).equals(sex.toString()))
              .forEach(rows::add);
        }
      }
    }
    if (!lifeTables.isEmpty()) {
      notes.accept(
          "Survival from NCHS life tables stays as it was in the last year given. Those of 2020 to"
              + " 2022 include the deaths of the pandemic.");
    }
    return rows;
  }

  List<List<Object>> fertility(List<String> groups, int from) {
    List<List<Object>> rows = new ArrayList<>();
    for (String group : groups) {
      List<Key> keys = best("birth rates", fertility.keySet(), group, null);
      int start =
          keys.stream().mapToInt(NationalRates::year).filter(year -> year <= from).max().orElse(0);
      for (Key key : keys.stream().filter(each -> year(each) >= start).toList()) {
        Object rate = requireNonNull(fertility.get(key));
        rows.add(List.of(group, key.text(Dimension.AGE), year(key), rate));
      }
      if (keys.isEmpty()) {
        shipped("fertility", group, "Census Bureau birth rates, projected in 1993 to 2018")
            .forEach(rows::add);
      }
    }
    return rows;
  }

  List<List<Object>> participation(List<String> groups) {
    List<List<Object>> rows = new ArrayList<>();
    for (String group : groups) {
      for (Sex sex : Sex.BOTH) {
        for (Key key : best("participation rates", participation.keySet(), group, sex)) {
          Object rate = requireNonNull(participation.get(key));
          rows.add(
              List.of(group, key.text(Dimension.SEX), key.text(Dimension.AGE), year(key), rate));
        }
      }
    }
    return rows;
  }

  private static int year(Key key) {
    return requireNonNull(key.time()).to();
  }

  private List<Key> best(String what, Set<Key> keys, String group, @Nullable Sex sex) {
    for (Key pattern : Precedence.patterns(Key.of(null, group, sex))) {
      List<Key> own = keys.stream().filter(key -> key.aged(null).at(null).equals(pattern)).toList();
      if (!own.isEmpty()) {
        if (pattern.group() == null && !group.equals(Tables.ALL)) {
          notes.accept(
              "%s takes the %s of all races, since the files have none of its own."
                  .formatted(group, what));
        }
        return own;
      }
    }
    return List.of();
  }

  private Stream<List<Object>> shipped(String table, String group, String what) {
    String standIn = Headcount.GROUPS.contains(group) ? group : "White";
    String source = standIn.equals("Asian") || standIn.equals("Other") ? "Asian/Other" : standIn;
    notes.accept(
        "Where no file gives current ones, the rates are the "
            + what
            + ", as printed by NYMTC in 1999. They are over thirty years old; import current NCHS"
            + " tables to replace them.");
    if (!source.equals(group)) {
      notes.accept("Among those old rates, " + group + " takes the ones for " + source + ".");
    }
    try (Reader in =
        new InputStreamReader(
            requireNonNull(NationalRates.class.getResourceAsStream(table + ".csv")), UTF_8)) {
      return CSVFormat.RFC4180.parse(in).getRecords().stream()
          .filter(record -> record.get(0).equals(source))
          .map(record -> Stream.<Object>concat(Stream.of(group), record.stream().skip(1)).toList());
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
