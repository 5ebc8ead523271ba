package org.cohortbook.agency;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.csv.Listing;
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
import org.cohortbook.table.Row;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.table.read.Labels;
import org.cohortbook.table.read.Numbers;
import org.cohortbook.table.read.UsRates;
import org.jspecify.annotations.Nullable;

/**
 * National rates from NCHS, BLS and Congressional Budget Office files. Those that ship with the
 * program fill the years that the files leave.
 */
final class NationalRates {
  private static final List<String> LIFE_TABLE =
      List.of(
          "group",
          "sex",
          "age",
          "year",
          "death_probability",
          "survivors",
          "person_years",
          "person_years_remaining");

  static final List<String> PARTICIPATION = List.of("group", "sex", "age", "year", "rate");

  private static final Pattern LIFE_TITLE =
      Pattern.compile("(?is).*life table for (.*?):.*?(\\d{4})\\D*");
  private static final Pattern YEAR = Pattern.compile("(?s)(\\d{4})(?!\\d).*");

  /** Shipped rates give way to any that a file has within this many years of them. */
  private static final int NEAR = 5;

  /**
   * One age of a life table.
   *
   * @param columns the survivors, person-years and person-years remaining; none where only the
   *     probability is known
   */
  record LifeRow(double probability, List<Double> columns) {
    /** The years lived in the age for each person who reaches it. */
    OptionalDouble yearsEach() {
      return columns.isEmpty()
          ? OptionalDouble.empty()
          : OptionalDouble.of(columns.get(1) / columns.get(0));
    }
  }

  private final Map<Key, LifeRow> lifeTables = new LinkedHashMap<>();
  private final Map<Key, Double> fertility = new LinkedHashMap<>();
  private final Map<Key, Double> participation = new LinkedHashMap<>();
  private final Map<Key, LifeRow> projectedDeaths = new LinkedHashMap<>();
  private final Map<Key, Double> projectedBirths = new LinkedHashMap<>();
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

  static Key key(String group, @Nullable Sex sex, Age age, int year) {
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
            new LifeRow(
                number(sheet, line, 1),
                IntStream.of(2, 4, 5).mapToObj(column -> number(sheet, line, column)).toList()));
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
            + " include Hispanics. They give the labor force, and move no one unless you add a"
            + " labor-market table.");
  }

  static double number(Grid sheet, int row, int column) {
    Problems problems = new Problems();
    Numbers numbers = new Numbers(new Field("the value", Field.Type.COUNT, 0, 1e12, false), '\0');
    double value =
        numbers.read(sheet.get(row, column), sheet.origin(row, column), problems).value();
    problems.throwIfAny();
    return value;
  }

  static void expect(boolean found, Grid sheet, String expected) {
    if (!found) {
      throw InvalidInput.at(
          sheet.origin(),
          "the table is not laid out as the agency publishes it; expected " + expected);
    }
  }

  /** Adds a projected rate, which gives way to an observed one. */
  void project(Key key, double rate) {
    if (key.sex() == null) {
      projectedBirths.put(key, rate);
    } else {
      projectedDeaths.put(key, new LifeRow(rate, List.of()));
    }
  }

  private Map<Key, LifeRow> lifeTables(String group, Sex sex) {
    if (!lifeTables.isEmpty()) {
      notes.accept(
          "A group's own NCHS life table stays as it was in its last year. Those of 2020 to 2022"
              + " include the deaths of the pandemic.");
    }
    return joined(
        best("life tables", lifeTables.keySet(), group, sex),
        lifeTables,
        projectedDeaths,
        sex,
        TableKind.LIFE_TABLES,
        probability -> new LifeRow(probability, List.of()));
  }

  /** Births a year for 1,000 women, by age and year. */
  Map<Key, Double> fertility(String group) {
    return joined(
        best("birth rates", fertility.keySet(), group, null),
        fertility,
        projectedBirths,
        null,
        TableKind.FERTILITY,
        rate -> rate);
  }

  /**
   * The observed rates, then projected ones after them, and the shipped ones outside both. A
   * group's own are not mixed with the nation's.
   */
  private <T> Map<Key, T> joined(
      List<Key> own,
      Map<Key, T> observed,
      Map<Key, T> projected,
      @Nullable Sex sex,
      TableKind kind,
      Function<Double, T> shipped) {
    Map<Key, T> rates = new TreeMap<>(Comparator.comparingInt(Key::year).thenComparing(Key::ages));
    own.forEach(key -> rates.put(key, requireNonNull(observed.get(key))));
    if (own.stream().anyMatch(key -> key.group() != null)) {
      return rates;
    }
    int last = own.stream().mapToInt(Key::year).max().orElse(0);
    projected.keySet().stream()
        .filter(key -> key.sex() == sex && key.year() > last)
        .forEach(key -> rates.put(key, requireNonNull(projected.get(key))));
    IntSummaryStatistics years = rates.keySet().stream().mapToInt(Key::year).summaryStatistics();
    List<Row> rest =
        UsRates.of(kind)
            .where(
                key ->
                    key.sex() == sex
                        && (years.getCount() == 0
                            || key.year() <= years.getMin() - NEAR
                            || key.year() >= years.getMax() + NEAR))
            .rows();
    rest.forEach(row -> rates.put(row.key(), shipped.apply(row.datum().value())));
    if (!rest.isEmpty()) {
      notes.accept(
          (years.getCount() == 0 ? "" : "For the years that the files leave: ")
              + (kind == TableKind.FERTILITY ? UsRates.FERTILITY : UsRates.LIFE_TABLES));
    }
    return rates;
  }

  /**
   * The nation's life table that is nearest to the year, by age. One from a file goes before one
   * that ships.
   */
  NavigableMap<Age, LifeRow> lifeTable(Sex sex, int year) {
    Map<Key, LifeRow> all = lifeTables(Tables.ALL, sex);
    int nearest =
        Collections.min(
                all.keySet(),
                Comparator.<Key, Boolean>comparing(key -> !lifeTables.containsKey(key))
                    .thenComparingInt(key -> Math.abs(key.year() - year)))
            .year();
    return all.keySet().stream()
        .filter(key -> key.year() == nearest)
        .collect(
            Collectors.toMap(
                Key::ages, key -> requireNonNull(all.get(key)), (one, same) -> one, TreeMap::new));
  }

  /**
   * The groups to write rates for: each of them if a file has any by group, and else a blank for
   * all.
   */
  private static List<String> named(List<String> groups, Map<Key, ?> observed) {
    return observed.isEmpty() ? List.of("") : groups;
  }

  List<String> fertilityGroups(List<String> groups) {
    return named(groups, fertility);
  }

  /** The keys of the years that a run needs: from the last that is not after its first. */
  static List<Key> needed(Set<Key> keys, int first) {
    NavigableSet<Integer> years =
        keys.stream().map(Key::year).collect(Collectors.toCollection(TreeSet::new));
    int from = Objects.requireNonNullElse(years.floor(first), 0);
    return keys.stream().filter(key -> key.year() >= from).toList();
  }

  void addLifeTables(List<String> groups, int first, Imported tables) {
    Listing rows =
        tables.table(
            "life-tables",
            String.join(",", lifeTables.isEmpty() ? LIFE_TABLE.subList(0, 5) : LIFE_TABLE));
    for (String group : named(groups, lifeTables)) {
      for (Sex sex : Sex.BOTH) {
        Map<Key, LifeRow> own = lifeTables(group.isEmpty() ? Tables.ALL : group, sex);
        for (Key key : needed(own.keySet(), first)) {
          LifeRow row = requireNonNull(own.get(key));
          Stream<Object> more =
              row.columns().isEmpty()
                  ? Stream.generate(() -> "")
                  : row.columns().stream().map(Object.class::cast);
          rows.add(
              Stream.concat(
                      Stream.<Object>of(group, sex, key.ages(), key.year(), row.probability()),
                      more)
                  .limit(rows.header().size())
                  .toArray());
        }
      }
    }
  }

  List<List<Object>> participation(List<String> groups) {
    List<List<Object>> rows = new ArrayList<>();
    for (String group : groups) {
      for (Sex sex : Sex.BOTH) {
        for (Key key : best("participation rates", participation.keySet(), group, sex)) {
          Object rate = requireNonNull(participation.get(key));
          rows.add(
              List.of(group, key.text(Dimension.SEX), key.text(Dimension.AGE), key.year(), rate));
        }
      }
    }
    return rows;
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
}
