package org.cohortbook.model.annual;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.cohort.BirthRows;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Band;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Rates;
import org.cohortbook.table.Row;
import org.cohortbook.table.Schedule;
import org.cohortbook.table.Series;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/**
 * Birth rates by age, given or from births, and the scale that brings their total to its targets.
 */
final class Fertility {
  private static final Topic TOPIC =
      new Topic("Fertility rates", "Births for each woman, by her age.");
  private static final String SOURCE = AnnualModel.SOURCE + ", Projections of Fertility";
  private static final Quantity RATE = Quantity.of("births per woman", Unit.RATE, TOPIC);
  private static final Rule GIVEN =
      RATE.rule(
          "Fertility as given",
          "The rate of the mother's age, for the year reached. An unreasonable rate of a small area"
              + " is replaced by a value; see Replaced rates.",
          SOURCE);
  private static final Rule DERIVED =
      RATE.rule(
          "Fertility from births",
          "Fitted: the mean births of the three years around the base year / the census women"
              + " outside special populations, pooled by county type if so set, with unreasonable"
              + " rates replaced.",
          SOURCE);
  private static final Rule TARGET =
      Quantity.of("total fertility rate", Unit.SHORT_RATE, TOPIC)
          .rule(
              "Linear from the sum of the base year's rates through the targets, and constant after"
                  + " the last.",
              SOURCE);
  private static final Rule SCALE =
      Quantity.of("fertility scale", Unit.RATE, TOPIC)
          .rule(
              "The total fertility rate of the year / the sum of the rates. A county takes its"
                  + " state's scale, and so keeps its ratio to the state.",
              SOURCE);

  private final Context context;
  private final Scope scope;
  private final Calculation calculation;
  private final Problems problems;
  private final Censuses censuses;
  private final Rates given;
  private final Rates targets;
  private final Map<Key, List<Row>> births = new HashMap<>();
  private final SmallAreas smallAreas;
  private final Map<Key, Exposure> exposures = new HashMap<>();
  private final Map<Key, IntFunction<Column>> rates = new HashMap<>();
  private final Map<Subject, Map<Integer, Expr>> scales = new HashMap<>();
  private final Set<Integer> birthYears;

  /** The first age of mothers, and the age after their last. */
  private final int from;

  private final int to;

  Fertility(Context context, Censuses censuses) {
    this.context = context;
    scope = context.scope();
    calculation = context.calculation();
    problems = context.problems();
    this.censuses = censuses;
    given =
        Rates.fertility(context.table(TableKind.FERTILITY), 1)
            .inheriting(scope.geography()::parent);
    Table goals = context.table(TableKind.FERTILITY_TARGETS);
    Table all =
        goals.withRows(
            Stream.concat(
                    goals.rows().stream(), context.table(TableKind.TOTAL_FERTILITY).rows().stream())
                .toList());
    all.requireYears(problems);
    targets = Rates.of(all).inheriting(scope.geography()::parent);
    Table counted = readBirths();
    birthYears = counted.years();
    IntSummaryStatistics ages =
        Stream.concat(given.table().ages().stream(), counted.ages().stream())
            .flatMapToInt(age -> IntStream.of(age.from(), age.to()))
            .summaryStatistics();
    from = ages.getCount() == 0 ? 1 : Math.min(scope.ages().size() - 1, Math.max(1, ages.getMin()));
    to =
        ages.getCount() == 0
            ? scope.ages().size()
            : Math.max(from + 1, Math.min(scope.ages().size(), ages.getMax() + 1));
    smallAreas = new SmallAreas(context, "fertility", this::exposures);
  }

  private Table readBirths() {
    Table table = context.counts(TableKind.BIRTHS);
    table.require(Dimension.AGE, problems);
    table.requireYears(problems);
    Table near =
        table.where(key -> key.age() != null && Math.abs(key.year() - scope.baseYear()) <= 1);
    if (near.isEmpty() && !table.isEmpty()) {
      problems.error(
          table.origin(),
          "no births are for the years around base_year; expected %s to %s"
              .formatted(scope.baseYear() - 1, scope.baseYear() + 1));
    }
    if (!near.isEmpty()) {
      table
          .where(key -> Math.abs(key.year() - scope.baseYear()) > 1)
          .noteUnused("the rates come from the three years around base_year", problems);
    }
    BirthRows.check(near, problems);
    near.where(key -> given.names(key.text(Dimension.AREA)))
        .noteUnused("the area has rows in the fertility table", problems);
    near.rows()
        .forEach(
            row ->
                births
                    .computeIfAbsent(
                        Key.of(row.key().area(), row.key().group(), null),
                        absent -> new ArrayList<>())
                    .add(row));

    return near;
  }

  /** The rows of a column by age that are of childbearing age. */
  Expr mothers(Expr byAge) {
    return byAge.rows(from, to);
  }

  private boolean isDerived(String area) {
    return !births.isEmpty() && !given.names(area) && (given.isEmpty() || hasBirths(area));
  }

  private boolean hasBirths(String area) {
    return scope.groups().stream().anyMatch(group -> births.containsKey(Key.of(area, group, null)))
        || scope.geography().children(area).stream().anyMatch(this::hasBirths);
  }

  private String owner(String area) {
    return isDerived(area) ? area : given.owner(area);
  }

  /** The rates of the mothers' ages by year reached, before any scaling to a target. */
  IntFunction<Column> of(String area, String group) {
    String owner = owner(area);
    return rates.computeIfAbsent(
        Key.of(owner, group, null), key -> build(key, owner, scope.subject(owner, group)));
  }

  private IntFunction<Column> build(Key key, String owner, Subject subject) {
    List<String> labels = scope.labels().subList(from, to);
    boolean derived = !owner.isEmpty() && isDerived(owner);
    boolean screened = smallAreas.method(owner, derived) != SmallAreaMethod.OFF;
    if (derived) {
      boolean pooled =
          context.settings().get(FertilityPooling.SETTING) == FertilityPooling.TYPE
              && !scope.geography().type(owner).isEmpty();
      Exposure exposure = pooled ? smallAreas.ofType(key) : exposures(key);
      Map<Integer, Double> replaced =
          screened ? smallAreas.fertility(key, exposure, from, to, true) : Map.of();
      double[] values = exposure.rates(from, to, replaced);
      Column column =
          calculation.define(
              DERIVED,
              subject,
              labels,
              Expr.fitted(
                  births.getOrDefault(key, List.of()).stream().map(Row::datum).toList(), values));
      context
          .commentary()
          .checkWhere(
              column,
              row ->
                  !replaced.containsKey(from + row)
                      && Double.isNaN(exposure.rate(from + row))
                      && exposure.events(from + row, from + row + 1) > 0,
              "there are births but no women outside special populations, so the rate is 0");
      return year -> column;
    }
    Schedule schedule = schedule(key);
    return new YearlyRates(
        schedule.isConstant(),
        (year, shown) -> {
          Key dated = key.at(shown);
          Map<Integer, Double> replaced =
              screened ? smallAreas.fertility(dated, exposures(dated), from, to, false) : Map.of();
          return calculation.define(
              GIVEN,
              subject.during(shown),
              labels,
              SmallAreas.patch(rates(schedule, year), replaced, from));
        });
  }

  private Schedule schedule(Key key) {
    return given.schedule(key, scope.ages().subList(from, to), problems);
  }

  private Expr rates(Schedule schedule, int year) {
    return schedule.yearly(year, scope.baseYear(), false, problems);
  }

  private Exposure exposures(Key key) {
    if (!exposures.containsKey(key)) {
      exposures.put(
          key, measure(key.at(null), key.time() == null ? scope.baseYear() : key.time().to()));
    }
    return requireNonNull(exposures.get(key));
  }

  private Exposure measure(Key key, int year) {
    String area = key.text(Dimension.AREA);
    String group = key.text(Dimension.GROUP);
    Exposure exposure = new Exposure(scope.ages().size());
    BySex<Expr> people =
        BySex.of(sex -> censuses.fixedOrdinary(area, group, sex, scope.baseYear()));
    double[] women = people.female().values();
    boolean leaf = scope.geography().isLeaf(area);
    if (!isDerived(area) && (leaf || !schedule(key).isEmpty())) {
      double[] all = new double[scope.ages().size()];
      Expr known = rates(schedule(key), year);
      System.arraycopy(
          calculation.fixed("a screened fertility rate", Expr.byRow(to - from, known::row)),
          0,
          all,
          from,
          to - from);
      return Exposure.of(all, women);
    }
    if (!leaf && !births.containsKey(key)) {
      scope
          .geography()
          .children(area)
          .forEach(child -> exposure.add(exposures(key.with(Dimension.AREA, child).in(year))));
      return exposure;
    }
    Set<Integer> missing = new TreeSet<>(birthYears);
    births.getOrDefault(key, List.of()).forEach(row -> missing.remove(row.key().year()));
    if (!missing.isEmpty()) {
      problems.error(
          context.table(TableKind.BIRTHS).origin(),
          "no births for %s in %s; expected them for every area and group, with 0 for none"
              .formatted(key, Spelling.some(missing)));
    }
    IntStream.range(0, scope.ages().size()).forEach(age -> exposure.add(age, 0, women[age]));
    for (Row row : births.getOrDefault(key, List.of())) {
      Band band =
          Band.of(row.withKey(row.key().with(Dimension.SEX, Sex.FEMALE)), scope.ages(), problems);
      Expr yearly = row.datum().over(birthYears.size());
      for (int age = band.from(); age < band.to(); age++) {
        exposure.add(age, band.share(yearly, Sex.FEMALE, age, people).value(), 0);
      }
    }
    return exposure;
  }

  /** The factor on the rates in each year that makes their total follow its targets. */
  IntFunction<Expr> scale(String area, String group) {
    Table ofGroup = targets.table().where(key -> key.group() == null || group.equals(key.group()));
    String targeted = scope.geography().nearest(area, Set.copyOf(ofGroup.areas())::contains);
    String reference = targeted.isEmpty() ? scope.geography().root(area) : targeted;
    NavigableMap<Integer, Expr> path =
        new TreeMap<>(
            targets
                .series(Key.of(targeted, group, null), problems)
                .years()
                .tailMap(scope.baseYear(), true));
    if (path.isEmpty()) {
      return year -> Expr.ONE;
    }
    IntFunction<Column> ratesByYear = of(reference, group);
    path.putIfAbsent(scope.baseYear(), ratesByYear.apply(scope.baseYear()).sum());
    Subject subject = scope.subject(targeted.isEmpty() ? owner(reference) : reference, group);
    Map<Integer, Expr> known = scales.computeIfAbsent(subject, absent -> new HashMap<>());
    return year ->
        known.computeIfAbsent(
            year,
            absent -> {
              Column total =
                  calculation.define(TARGET, subject.in(year), Series.interpolate(path, year));
              return calculation.define(
                  SCALE, subject.in(year), total.over(ratesByYear.apply(year).sum(), Expr.ONE));
            });
  }
}
