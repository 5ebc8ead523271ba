package org.cohortbook.model.cohort;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Precedence;
import org.cohortbook.table.Row;
import org.cohortbook.table.Series;
import org.cohortbook.table.Table;
import org.jspecify.annotations.Nullable;

/** One life table. Survivors and person-years that it does not give are built from q(x). */
public final class LifeTable {
  private static final String TOPIC = "Life table workings";
  private static final double RADIX = 100_000;
  private static final double LIVED_BY_INFANTS = 0.1;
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

  private final Context context;
  private final Subject subject;
  private final List<Row> rows;

  private final boolean complete;
  private final List<Expr> lived = new ArrayList<>();

  private LifeTable(Context context, Subject subject, List<Row> rows) {
    this.context = context;
    this.subject = subject;
    this.rows = rows;

    complete =
        rows.get(0).find(Field.SURVIVORS) != null
            && rows.stream().allMatch(row -> row.find(Field.PERSON_YEARS) != null);
    for (int i = 0; i < rows.size(); i++) {
      int expected = i == 0 ? 0 : age(i - 1).to() + 1;
      if (age(i).from() != expected) {
        context.error(
            rows.get(i).origin(),
            "the life table goes on with age " + age(i) + "; expected age " + expected);
      }
    }
  }

  /** The rows of the life-tables table, ready to be looked up. */
  public static Precedence index(Table table, Function<String, @Nullable String> parents) {
    return new Precedence(table.where(key -> key.age() != null).rows(), parents);
  }

  /** The most specific life tables for the key, by year. One for a period stands at its middle. */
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
          tables.put(year, new LifeTable(context, subject.in(year), rows));
        });
    return tables;
  }

  /** A rate for a year, interpolated between the nearest tables. Others are not looked at. */
  public static Expr interpolate(
      NavigableMap<Integer, LifeTable> tables, int year, Function<LifeTable, Expr> rate) {
    return Series.interpolate(
        tables.navigableKeySet(), year, known -> rate.apply(requireNonNull(tables.get(known))));
  }

  public Subject subject() {
    return subject;
  }

  /** The age at which the last row starts. */
  public int lastAge() {
    return age(rows.size() - 1).from();
  }

  /** q(x) for one year of age. */
  public Expr deathProbability(int age) {
    int row = start(age);
    return age(row).width() == 1
        ? rows.get(row).datum()
        : lacking("a row for the single age " + age);
  }

  /** The births that the table starts from, l(0). */
  public Expr radix() {
    return complete ? requireNonNull(rows.get(0).find(Field.SURVIVORS)) : Expr.of(RADIX);
  }

  /** The person-years lived at ages {@code from} to {@code to}. */
  public Expr lived(int from, int to) {
    return sum(start(from), start(to + 1));
  }

  /** T(x): the person-years lived from this age on. */
  public Expr remaining(int from) {
    int row = start(from);
    Datum given = rows.get(row).find(Field.YEARS_REMAINING);
    return complete && given != null ? given : sum(row, rows.size());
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
      Datum q = rows.get(i).datum();
      if (complete) {
        Datum given = requireNonNull(rows.get(i).find(Field.PERSON_YEARS));
        Datum rest = rows.get(i).find(Field.YEARS_REMAINING);
        lived.add(i < last || age(i).isOpen() ? given : rest != null ? rest : given.over(q, given));
        continue;
      }
      List<String> label = List.of(age(i).toString());
      Column survivors = context.define(SURVIVORS, subject, label, alive);
      if (i < last) {
        double lost = age(i).equals(Age.of(0)) ? 1 - LIVED_BY_INFANTS : 0.5;
        lived.add(
            context.define(
                LIVED,
                subject,
                label,
                survivors.times(age(i).width()).times(Expr.ONE.minus(q.times(lost)))));
      } else {
        int source = i > 0 && (age(i).isOpen() || q.value() == 1) ? i - 1 : i;
        Expr years = Expr.ONE.over(rows.get(source).datum(), Expr.ONE).minus(Expr.of(0.5));
        lived.add(
            context.define(
                TAIL, subject, label, survivors.times(age(source).width()).times(years)));
      }
      alive = survivors.times(Expr.ONE.minus(q));
    }
  }

  private int start(int age) {
    for (int i = 0; i < rows.size(); i++) {
      if (age(i).from() == age) {
        return i;
      }
    }
    lacking("a row that starts at age " + age);
    return 0;
  }

  private Expr lacking(String expected) {
    context.error(
        rows.get(0).origin(),
        "the life table that starts here is too short or too coarse; expected " + expected);
    return Expr.ZERO;
  }

  private Age age(int row) {
    return requireNonNull(rows.get(row).key().age());
  }
}
