package org.cohortbook.model.cohort;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Precedence;
import org.cohortbook.table.Row;
import org.cohortbook.table.Series;
import org.cohortbook.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * One life table, from death probabilities, death rates or survivors. It computes the survivors and
 * person-years where the rows do not give them.
 */
public final class LifeTable {
  private static final Topic TOPIC =
      new Topic("Life table workings", "The life tables, completed from what was given.");
  private static final double RADIX = 100_000;
  private static final double LIVED_BY_INFANTS = 0.1;

  /** How fast the logarithm of the death rate rises with each year of old age. */
  private static final double SENESCENCE = 0.11;

  /** So few reach this age that the rise after it does not matter. */
  private static final int OLDEST = 95;

  private static final Rule SURVIVORS =
      Quantity.of("survivors l(x)", Unit.PERSONS, TOPIC)
          .rule(
              "Survivors",
              "100,000 at birth; then the survivors of the age before x (1 - its death"
                  + " probability).",
              Rule.OWN);
  private static final Rule LIVED =
      Quantity.of("person-years L(x)", Unit.PERSONS, TOPIC)
          .rule(
              "Person-years",
              "Survivors x years in the age x (1 - half the death probability). Infants who die"
                  + " live a tenth of the year.",
              Rule.OWN);
  private static final Rule TAIL =
      LIVED
          .quantity()
          .rule(
              "Person-years at the last age",
              "All the years left, if the last death probability below 1 held for ever: survivors x"
                  + " years in the age x (1 / q - 1/2).",
              Rule.OWN);

  private static final Rule OPEN_RATE =
      LIVED
          .quantity()
          .rule("Person-years in the open age", "Survivors / the death rate.", Rule.OWN);
  private static final Rule GOMPERTZ =
      LIVED
          .quantity()
          .rule(
              "Person-years in the open age, extrapolated",
              "All the years left, if the death rate of the age before rose by 11% a year"
                  + " (Gompertz's law): survivors x (ln(1 + 1 / z) + ln(1 + 2 / z) / 2) / 0.22,"
                  + " where z is the rate at the open age's start / 0.11.",
              Rule.OWN);

  private final Calculation calculation;
  private final Problems problems;
  private final Commentary commentary;
  private final Subject subject;
  private final List<Row> rows;

  /** Whether the rows give survivors and person-years, so that neither has to be built. */
  private final boolean complete;

  private final List<Expr> lived = new ArrayList<>();
  private final List<Expr> survivors = new ArrayList<>();

  private LifeTable(Context context, Subject subject, List<Row> rows) {
    calculation = context.calculation();
    problems = context.problems();
    commentary = context.commentary();
    this.subject = subject;
    this.rows = rows;

    complete =
        rows.get(0).find(Field.SURVIVORS) != null
            && rows.stream().allMatch(row -> row.find(Field.PERSON_YEARS) != null);
    for (int i = 0; i < rows.size(); i++) {
      int expected = i == 0 ? 0 : age(i - 1).to() + 1;
      if (age(i).from() != expected) {
        problems.error(
            rows.get(i).origin(),
            "the life table goes on with age " + age(i) + "; expected age " + expected);
      }
      checkSurvivorsFall(i);
    }
  }

  /** The rows of the life-tables table, ready to be looked up. */
  public static Precedence index(Table table, Function<String, @Nullable String> parents) {
    return new Precedence(table.where(key -> key.age() != null).rows(), parents);
  }

  /**
   * The most specific life tables for the key, by year. A table for a period counts for its middle
   * year.
   */
  public static NavigableMap<Integer, LifeTable> byYear(
      Precedence all, Key key, Subject subject, Context context) {
    NavigableMap<Integer, List<Row>> years = new TreeMap<>();
    for (Row row : all.candidates(key).stream().findFirst().orElse(List.of())) {
      Time time = row.key().time();
      years
          .computeIfAbsent(
              time == null ? 0 : (time.from() + time.to()) / 2, year -> new ArrayList<>())
          .add(row);
    }
    NavigableMap<Integer, LifeTable> tables = new TreeMap<>();
    years.forEach(
        (year, rows) -> {
          rows.sort(Comparator.comparing(row -> requireNonNull(row.key().age())));
          tables.put(year, new LifeTable(context, year == 0 ? subject : subject.in(year), rows));
        });
    return tables;
  }

  /**
   * A rate for a year, interpolated between the nearest tables. It is not computed for the other
   * tables.
   */
  public static Expr interpolate(
      NavigableMap<Integer, LifeTable> tables, int year, Function<LifeTable, Expr> rate) {
    return Series.interpolate(
        tables.navigableKeySet(), year, known -> rate.apply(requireNonNull(tables.get(known))));
  }

  /** Where its first row was read. */
  public Origin origin() {
    return rows.get(0).origin();
  }

  public Subject subject() {
    return subject;
  }

  /** The age at which the last row starts. */
  public int lastAge() {
    return age(rows.size() - 1).from();
  }

  /** Whether a row starts at this age. */
  public boolean startsAt(int age) {
    return age(rowOf(age)).from() == age;
  }

  /** q(x) for one year of age. Within a wider row, it is the same at each age. */
  public Expr deathProbability(int age) {
    int row = rowOf(age);
    return age(row).width() == 1
        ? probability(row)
        : Expr.ONE.minus(Expr.ONE.minus(probability(row)).power(Expr.ONE.over(age(row).width())));
  }

  private void checkSurvivorsFall(int row) {
    Datum alive = rows.get(row).find(Field.SURVIVORS);
    Datum next = row + 1 < rows.size() ? rows.get(row + 1).find(Field.SURVIVORS) : null;
    if (alive != null && next != null && next.value() > alive.value()) {
      problems.error(
          next.origin(),
          "the survivors rise from "
              + alive.text()
              + " to "
              + next.text()
              + "; expected fewer at each age");
    }
  }

  /**
   * The probability of dying within a row's ages; for the last row, if it has none, that of the row
   * before.
   */
  private Expr probability(int row) {
    Datum given = rows.get(row).find(Field.DEATH_PROBABILITY);
    Datum rate = rows.get(row).find(Field.DEATH_RATE);
    Datum alive = rows.get(row).find(Field.SURVIVORS);
    boolean last = row == rows.size() - 1;
    Datum next = last ? null : rows.get(row + 1).find(Field.SURVIVORS);
    if (given != null) {
      return given;
    }
    if (alive != null && next != null) {
      return Expr.ONE.minus(next.over(alive, Expr.ZERO));
    }
    if (rate != null) {
      Expr deaths = rate.times(age(row).width());
      return deaths.over(Expr.ONE.plus(deaths.times(shareNotLived(row)))).atMost(Expr.ONE);
    }
    if (!last) {
      problems.error(
          rows.get(row).origin(),
          "the row does not say how many die; expected death_probability, death_rate, or survivors"
              + " here and in the next row");
    }
    return last && row > 0 ? probability(row - 1) : Expr.ONE;
  }

  /** The share of a row's years that those who die in it do not live. */
  private double shareNotLived(int row) {
    return age(row).equals(Age.of(0)) ? 1 - LIVED_BY_INFANTS : 0.5;
  }

  /** The births that the table starts from, l(0). */
  public Expr radix() {
    return complete ? requireNonNull(rows.get(0).find(Field.SURVIVORS)) : Expr.of(RADIX);
  }

  /** The person-years lived at ages {@code from} to {@code to}. */
  public Expr lived(int from, int to) {
    return startsAt(from) && startsAt(to + 1)
        ? sum(rowOf(from), rowOf(to + 1))
        : remaining(from).minus(remaining(to + 1));
  }

  /** T(x): the person-years lived from this age on. Within a row, its deaths are spread evenly. */
  public Expr remaining(int from) {
    int row = rowOf(from);
    Age band = age(row);
    if (band.from() < from && from <= band.to() && row < rows.size() - 1) {
      double past = (from - band.from()) / (double) band.width();
      Expr q = probability(row);
      Expr share =
          Expr.ONE.minus(q.times((1 + past) / 2)).times(1 - past).over(Expr.ONE.minus(q.over(2)));
      return sum(row, row + 1).times(share).plus(remaining(band.to() + 1));
    }
    Datum given = rows.get(requireRowAt(from)).find(Field.YEARS_REMAINING);
    return complete && given != null ? given : sum(row, rows.size());
  }

  /**
   * e(x): the years left to those who reach this age; empty unless a row starts there with its
   * survivors.
   */
  Optional<Expr> expectancy(int from) {
    if (!startsAt(from)) {
      return Optional.empty();
    }
    Expr years = remaining(from);
    return Optional.<Expr>ofNullable(
            complete ? rows.get(rowOf(from)).find(Field.SURVIVORS) : survivors.get(rowOf(from)))
        .map(alive -> years.over(alive, Expr.ZERO));
  }

  private Expr sum(int from, int to) {
    if (lived.isEmpty()) {
      build();
    }
    return from < to ? Expr.stack(lived.subList(from, to)).sum() : Expr.ONE;
  }

  private void build() {
    Expr alive = Expr.of(RADIX);
    int last = rows.size() - 1;
    for (int i = 0; i <= last; i++) {
      Expr q = probability(i);
      if (complete) {
        Datum given = requireNonNull(rows.get(i).find(Field.PERSON_YEARS));
        Datum rest = rows.get(i).find(Field.YEARS_REMAINING);
        lived.add(i < last || age(i).isOpen() ? given : rest != null ? rest : given.over(q, given));
        continue;
      }
      List<String> label = List.of(age(i).toString());
      Column reaching = calculation.define(SURVIVORS, subject, label, alive);
      survivors.add(reaching);
      lived.add(
          i == last
              ? tail(reaching)
              : calculation.define(
                  LIVED,
                  subject,
                  label,
                  reaching.times(age(i).width()).times(Expr.ONE.minus(q.times(shareNotLived(i))))));
      alive = reaching.times(Expr.ONE.minus(q));
    }
  }

  /** The person-years that those who reach the last row have left to live. */
  private Column tail(Column alive) {
    int last = rows.size() - 1;
    Datum rate = rows.get(last).find(Field.DEATH_RATE);
    if (rate != null && age(last).isOpen()) {
      return calculation.define(OPEN_RATE, subject, alive.labels(), alive.over(rate, Expr.ZERO));
    }
    Expr lastProbability = probability(last);
    boolean open =
        last > 0
            && (age(last).isOpen()
                || calculation.decides(
                    "whether a life table ends with certain death",
                    Expr.ONE.minus(lastProbability).isZero()));
    int source = open ? last - 1 : last;
    int width = age(source).width();
    Expr years = Expr.ONE.over(probability(source), Expr.ONE).minus(Expr.of(0.5));
    if (!open || lastAge() >= OLDEST) {
      return calculation.define(TAIL, subject, alive.labels(), alive.times(width).times(years));
    }
    Expr inverse = years.times(width * SENESCENCE / Math.exp(SENESCENCE * width / 2));
    Expr left =
        Expr.ONE
            .plus(inverse)
            .ln()
            .plus(Expr.ONE.plus(inverse.times(2)).ln().over(2))
            .over(2 * SENESCENCE);
    Column column = calculation.define(GOMPERTZ, subject, alive.labels(), alive.times(left));
    commentary.check(
        Check.Kind.ASSUMPTION,
        "%s: the table does not say how long people live from %s on, so its last death rate is taken to rise by 11%% a year. Give death_rate for the open age"
            .formatted(column.cell(0).meaning(), lastAge()),
        column.cell(0));
    return column;
  }

  private int rowOf(int age) {
    int row = 0;
    while (row + 1 < rows.size() && age(row + 1).from() <= age) {
      row++;
    }
    return row;
  }

  private int requireRowAt(int age) {
    if (!startsAt(age)) {
      problems.error(
          rows.get(0).origin(),
          "the life table that starts here is too short or too coarse; expected a row that starts"
              + " at age "
              + age);
    }
    return rowOf(age);
  }

  private Age age(int row) {
    return requireNonNull(rows.get(row).key().age());
  }
}
