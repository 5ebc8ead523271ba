package org.cohortbook.model.fertility;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.model.Topics;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Counts;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Rates;
import org.cohortbook.table.Row;
import org.cohortbook.table.Series;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** Reads each group's past: from rates, from births and women, or from totals alone. */
final class Histories {
  private static final Topic TOPIC = Topic.step("History");
  static final Quantity RATE =
      Quantity.of("observed births per 1,000 women", Unit.PER_THOUSAND, TOPIC);
  private static final Rule GIVEN =
      RATE.rule("Rates as given", "Births a year for 1,000 women.", "");
  private static final Rule DERIVED =
      RATE.rule(
          "Rates from births",
          "1,000 x births / women; 0 if there are no women. Births to mothers of unknown birthplace"
              + " count as native.",
          History.SOURCE);
  private static final Rule WOMEN =
      Quantity.of("women", Unit.PERSONS, TOPIC)
          .rule(
              "As given, linear between years. The foreign-born are linear between their censuses,"
                  + " and the native-born are the rest.",
              History.SOURCE);
  static final Rule TOTAL =
      Quantity.of("observed total fertility rate", Unit.SHORT_RATE, Topics.SUMMARY)
          .rule("As given, or the sum of each rate x the years of its age / 1,000.", "");

  private final Context context;
  private final Calculation calculation;
  private final Problems problems;
  private final Map<String, History> histories = new LinkedHashMap<>();
  private final Time span;

  private Histories(Context context) {
    this.context = context;
    calculation = context.calculation();
    problems = context.problems();

    span = new Time(context.scope().timeline().first(), context.scope().baseYear());
  }

  static List<History> of(Context context) {
    Histories all = new Histories(context);
    all.fromRates();
    all.fromBirths();
    all.fromTotals();
    if (all.histories.isEmpty()) {
      all.problems.error(
          context.settings().where(Setting.BASE_YEAR),
          "there is no history from first_year to base_year; expected rates for " + all.span);
    }
    all.problems.throwIfAny();
    return List.copyOf(all.histories.values());
  }

  /** The rows of the years of history, by group. */
  private Map<String, Table> historyByGroup(TableKind kind) {
    return byGroup(
        context.table(kind).where(key -> key.time() != null && span.contains(key.time())));
  }

  /** The women of every year, by group. */
  private Map<String, Table> womenByGroup(TableKind kind) {
    return byGroup(context.table(kind).where(key -> key.time() != null && key.sex() != Sex.MALE));
  }

  private static Map<String, Table> byGroup(Table table) {
    Map<String, List<Row>> rows = new LinkedHashMap<>();
    for (Row row : table.rows()) {
      Key key =
          row.key()
              .with(Dimension.AREA, null)
              .with(Dimension.SEX, null)
              .with(Dimension.GROUP, null);
      rows.computeIfAbsent(
              Objects.requireNonNullElse(row.key().group(), Tables.ALL),
              absent -> new ArrayList<>())
          .add(row.withKey(key));
    }
    Map<String, Table> tables = new LinkedHashMap<>();
    rows.forEach((group, ofGroup) -> tables.put(group, table.withRows(ofGroup)));
    return tables;
  }

  private List<Age> ages(Table table) {
    table.require(Dimension.AGE, problems);
    List<Age> ages = table.ages().stream().sorted().toList();
    for (int i = 0; i < ages.size(); i++) {
      if (ages.get(i).isOpen()
          || ages.get(i).from() < 0
          || (i > 0 && ages.get(i).overlaps(ages.get(i - 1)))) {
        problems.error(
            table.origin(),
            "age "
                + ages.get(i)
                + " is open or overlaps another; expected the same closed bands in every year, such"
                + " as 45-49");
      }
    }
    problems.throwIfAny();
    return ages;
  }

  private void fromRates() {
    Map<String, Table> all = womenByGroup(TableKind.POPULATION);
    for (Map.Entry<String, Table> group : historyByGroup(TableKind.FERTILITY).entrySet()) {
      List<Age> ages = ages(group.getValue());
      IntFunction<Expr> rates =
          year -> {
            Rates ofGroup =
                Rates.fertility(ofYear(group.getKey(), group.getValue(), ages, year), 1000);
            return ofGroup.schedule(Key.ANY, ages, problems).orElse(Time.of(year), year, Expr.ZERO);
          };
      History history = add(group.getKey(), group.getValue(), ages, GIVEN, rates);
      if (context
              .settings()
              .find(FertilityModel.REFERENCE_GROUP)
              .filter(name -> ReferenceGroup.isSeveral(name.text()))
              .isPresent()
          && all.containsKey(group.getKey())) {
        IntFunction<Expr> women = women(all, group.getKey(), TableKind.POPULATION, ages);
        history.rates().keySet().forEach(year -> history.women().put(year, women.apply(year)));
      }
    }
  }

  /** The rows of one year. Each age that has none is reported. */
  private Table ofYear(String group, Table table, List<Age> ages, int year) {
    Table inYear = table.where(key -> Time.of(year).equals(key.time()));
    List<Age> missing = new ArrayList<>(ages);
    missing.removeAll(inYear.ages());
    table.reportMissing(Key.of(null, group, null).in(year), missing, problems);
    return inYear;
  }

  private void fromBirths() {
    Map<String, Table> women = womenByGroup(TableKind.POPULATION);
    Map<String, Table> foreign = womenByGroup(TableKind.FOREIGN_BORN);
    for (Map.Entry<String, Table> entry : historyByGroup(TableKind.BIRTHS).entrySet()) {
      String group = entry.getKey();
      Table births = entry.getValue();
      List<Age> ages = ages(births);
      IntFunction<Expr> all = women(women, group, TableKind.POPULATION, ages);
      Table toForeign = births.withRows(births.rows().stream().filter(this::isForeign).toList());
      if (toForeign.isEmpty() && foreign.isEmpty()) {
        derive(group, births, births, ages, all);
        continue;
      }
      refuseTotals(births);
      IntFunction<Expr> abroad = women(foreign, group, TableKind.FOREIGN_BORN, ages);
      String name = group.equals(Tables.ALL) ? "" : " " + group;
      Table toNative =
          births.withRows(births.rows().stream().filter(row -> !isForeign(row)).toList());
      derive(
          "Native" + name,
          births,
          toNative,
          ages,
          year -> all.apply(year).minus(abroad.apply(year)));
      derive("Foreign-born" + name, births, toForeign, ages, abroad);
    }
  }

  /**
   * Reports rows with a blank nativity that equal the sum of the others. They are totals, but a
   * blank means unknown, so those births would be counted again as native.
   */
  private void refuseTotals(Table births) {
    Map<Key, Double> named = new HashMap<>();
    births
        .where(key -> key.get(Dimension.NATIVITY) != null)
        .rows()
        .forEach(
            row ->
                named.merge(
                    row.key().with(Dimension.NATIVITY, null), row.datum().value(), Double::sum));
    List<Row> blank = births.where(key -> key.get(Dimension.NATIVITY) == null).rows();
    if (!blank.isEmpty()
        && blank.stream()
            .allMatch(
                row ->
                    row.datum().value() > 0
                        && row.datum().value() == named.getOrDefault(row.key(), 0.0))) {
      problems.error(
          blank.get(0).origin(),
          "the rows with a blank nativity equal the sum of the others; expected Total there for a"
              + " total, or unknown");
    }
  }

  private boolean isForeign(Row row) {
    String nativity = Spelling.squeeze(row.key().text(Dimension.NATIVITY)).replace("born", "");
    if (!Set.of("", "native", "foreign", "unknown").contains(nativity)) {
      problems.error(
          row.origin(),
          "the nativity is \""
              + row.key().text(Dimension.NATIVITY)
              + "\"; expected native, foreign-born or unknown");
    }
    return nativity.equals("foreign");
  }

  private IntFunction<Expr> women(
      Map<String, Table> tables, String group, TableKind kind, List<Age> ages) {
    Table table = tables.get(group);
    if (table == null) {
      throw problems.fatal(
          context.table(kind).origin(),
          "the %s table has no women of %s; expected them by age, to set the births against"
              .formatted(kind, group));
    }
    Counts counts = new Counts(table);
    NavigableMap<Integer, Expr> known = new TreeMap<>();
    table.years().forEach(year -> known.put(year, counts.column(Key.ANY.in(year), ages, problems)));
    if (known.firstKey() > span.from() || known.lastKey() < span.to()) {
      problems.note(
          table.origin(),
          "the women of %s are held constant outside %s"
              .formatted(group, new Time(known.firstKey(), known.lastKey())));
    }
    return year -> Series.interpolate(known, year);
  }

  private void derive(
      String group, Table all, Table births, List<Age> ages, IntFunction<Expr> women) {
    Map<Integer, Column> atRisk = new HashMap<>();
    IntFunction<Column> define =
        year ->
            calculation.define(
                WOMEN, Subject.ALL.group(group).in(year), Age.labels(ages), women.apply(year));
    add(
            group,
            all,
            ages,
            DERIVED,
            year -> rates(group, births, ages, atRisk.computeIfAbsent(year, define::apply), year))
        .women()
        .putAll(atRisk);
  }

  private Expr rates(String group, Table births, List<Age> ages, Column atRisk, int year) {
    if (calculation.decides(
        "whether the foreign-born outnumber all women", atRisk.isNegative().sum())) {
      problems.error(
          context.table(TableKind.FOREIGN_BORN).origin(),
          ("the foreign-born outnumber all women at some age in %s, leaving fewer than none"
                  + " for %s; expected a part of the population")
              .formatted(year, group));
    }
    Table inYear = ofYear(group, births, ages, year);
    Expr born =
        Expr.byRow(
            ages.size(),
            i -> Expr.sumOf(inYear.where(key -> ages.get(i).equals(key.age())).rows(), Row::datum));
    if (!calculation.decides(
        "whether there are births without women", atRisk.ifZero(born, Expr.ZERO).sum().isZero())) {
      problems.error(
          births.origin(),
          "%s has births in %s at an age with no women; expected women wherever there are births"
              .formatted(group, year));
    }
    return born.times(1000).over(atRisk, Expr.ZERO);
  }

  private History add(
      String group, Table table, List<Age> ages, Rule rule, IntFunction<Expr> rates) {
    if (histories.containsKey(group)) {
      throw problems.fatal(
          table.origin(), group + " has both births and fertility rates; expected one of them");
    }
    History history = new History(group, ages);
    for (int year : table.years()) {
      Column column =
          calculation.define(
              rule, history.subject(null).in(year), Age.labels(ages), rates.apply(year));
      history.rates().put(year, column);
      history
          .totals()
          .put(year, calculation.define(TOTAL, column.subject(), History.total(column, ages)));
    }
    keep(history, table);
    return history;
  }

  private void fromTotals() {
    historyByGroup(TableKind.TOTAL_FERTILITY)
        .forEach(
            (group, table) -> {
              if (histories.containsKey(group)) {
                problems.note(
                    table.origin(),
                    "the totals of " + group + " were not used, since it has rates by age");
                return;
              }
              History history = new History(group, List.of());
              for (Row row : table.rows()) {
                int year = row.key().year();
                history
                    .totals()
                    .put(
                        year,
                        calculation.define(TOTAL, history.subject(null).in(year), row.datum()));
              }
              keep(history, table);
            });
  }

  private void keep(History history, Table table) {
    if (history.base() != span.to()) {
      problems.error(
          table.origin(),
          "the history of %s ends in %s; expected it to reach base_year %s"
              .formatted(history.group(), history.base(), span.to()));
    }
    histories.put(history.group(), history);
  }
}
