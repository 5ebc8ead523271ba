package org.cohortbook.model.estimates;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Rates;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/**
 * Moves people between the areas, by origin and destination or through pools. The flows sum to 0
 * over all areas.
 */
final class DomesticMigration {
  private static final Topic TOPIC = Topic.step("Domestic migration");
  private static final String NATION = "nation";
  private static final Rule OUT =
      Quantity.of("domestic out-migrants", Unit.PERSONS, TOPIC)
          .rule(
              "The people at the start x the sum of their probabilities of moving out.",
              EstimatesModel.SOURCE);
  private static final Rule POOL =
      Quantity.of("migrants to the pool", Unit.PERSONS, TOPIC)
          .rule(
              "The sum over the origins of people x the probability of moving to the region or the"
                  + " nation.",
              EstimatesModel.SOURCE);
  private static final Rule IN =
      Quantity.of("domestic in-migrants", Unit.PERSONS, TOPIC)
          .rule(
              "The sum over the origins of people x the probability of moving here, + each pool x"
                  + " this area's in-migration proportion / those of all the pool's areas.",
              EstimatesModel.SOURCE);

  /** Those who leave and those who come, for one area, group and sex. */
  record Flow(Column out, Column in) {}

  private final Scope scope;
  private final Calculation calculation;
  private final Problems problems;
  private final Table table;
  private final Rates probabilities;
  private final Rates newborns;
  private final Rates proportions;
  private final boolean byAge;
  private final Map<String, Set<String>> destinations = new HashMap<>();
  private final Map<String, List<String>> pools = new LinkedHashMap<>();

  DomesticMigration(Context context) {
    scope = context.scope();
    calculation = context.calculation();
    problems = context.problems();
    Tables tables = context.tables();
    Table all = tables.get(TableKind.OUT_MIGRATION);
    all.requireTime(
        time -> !time.isYear(),
        "a period such as " + scope.baseYear() + "-" + (scope.baseYear() + 1),
        problems);
    table =
        all.where(
            key -> !Objects.equals(key.get(Dimension.ORIGIN), key.get(Dimension.DESTINATION)));
    if (table.rows().size() < all.rows().size()) {
      problems.note(
          all.origin(), "rows from an area to itself were not used, since those people stay");
    }
    probabilities = Rates.of(table.where(key -> !Age.BIRTHS.equals(key.age())));
    newborns = Rates.of(table.where(key -> Age.BIRTHS.equals(key.age())));
    proportions = Rates.of(tables.get(TableKind.IN_MIGRATION));
    byAge = !table.ages().isEmpty();
    Set<String> areas = Set.copyOf(scope.areas());
    for (Row row : table.rows()) {
      String origin = row.key().text(Dimension.ORIGIN);
      if (!areas.contains(origin)) {
        problems.error(
            row.origin(),
            "the origin \"%s\" has no population to move; %s"
                .formatted(origin, Spelling.hint(origin, scope.areas())));
      }
      String destination = row.key().text(Dimension.DESTINATION);
      destinations.computeIfAbsent(origin, absent -> new LinkedHashSet<>()).add(destination);
      if (!areas.contains(destination)) {
        pools.computeIfAbsent(
            destination, absent -> members(row, destination, tables.get(TableKind.AREAS)));
      }
    }
  }

  private List<String> members(Row row, String pool, Table regions) {
    Map<String, List<String>> known = new LinkedHashMap<>(Map.of(NATION, scope.areas()));
    for (Row area : regions.where(key -> scope.areas().contains(key.text(Dimension.AREA))).rows()) {
      Stream.of(area.find(Field.PARENT), area.find(Field.REGION))
          .filter(Objects::nonNull)
          .map(name -> Spelling.fold(name.text()))
          .distinct()
          .filter(name -> !name.equals(NATION))
          .forEach(
              name ->
                  known
                      .computeIfAbsent(name, absent -> new ArrayList<>())
                      .add(area.key().text(Dimension.AREA)));
    }
    List<String> members = known.get(Spelling.fold(pool));
    if (members == null) {
      problems.error(
          row.origin(),
          "the destination \"%s\" is no area, no region and not the nation; %s"
              .formatted(
                  pool,
                  Spelling.hint(
                      pool,
                      Stream.concat(known.keySet().stream(), scope.areas().stream()).toList())));
    } else if (proportions.isEmpty()) {
      problems.error(
          row.origin(),
          "migrants to "
              + pool
              + " must be shared among its areas; expected an in-migration table");
    }
    return members == null ? List.of() : members;
  }

  /** Only rows for the age "births" move those born in a step. */
  boolean movesNewborns() {
    return !newborns.isEmpty();
  }

  boolean isEmpty() {
    return table.isEmpty();
  }

  /**
   * The flows of one group and sex in the step that ends in {@code year}, by area.
   *
   * @param people by area: the newborns, if {@code ofNewborns}; else each age at the start
   */
  Map<String, Flow> flows(Key cohort, int year, Map<String, Expr> people, boolean ofNewborns) {
    List<Age> ages = ofNewborns ? List.of(Age.BIRTHS) : scope.ages();
    List<String> labels = Age.labels(ages);
    Time step = Time.yearTo(year);
    Function<String, Subject> subject =
        area -> scope.subject(cohort.with(Dimension.AREA, area)).during(step);
    Map<String, List<Expr>> arriving = new HashMap<>();
    Map<String, Column> leaving = new HashMap<>();
    for (String origin : scope.areas()) {
      Expr atOrigin = requireNonNull(people.get(origin));
      List<Expr> chances = new ArrayList<>();
      for (String destination : destinations.getOrDefault(origin, Set.of())) {
        Key route = cohort.with(Dimension.ORIGIN, origin).with(Dimension.DESTINATION, destination);
        Expr chance =
            lookUp(
                ofNewborns ? newborns : probabilities,
                route,
                byAge ? ages : List.of(Age.andOver(0)),
                step);
        chances.add(chance);
        arriving
            .computeIfAbsent(destination, absent -> new ArrayList<>())
            .add(atOrigin.times(chance));
      }
      Expr all = Expr.sumOf(chances);
      if (calculation.decides(
          "whether the probabilities of leaving add up to more than 1",
          Expr.of(1 + 1e-9).minus(all).isNegative())) {
        problems.error(
            table.origin(),
            "the probabilities of leaving %s in %s add up to more than 1; expected at most 1"
                .formatted(origin, step));
      } else if (!ofNewborns
          && !chances.isEmpty()
          && chances.stream().allMatch(chance -> chance == Expr.ZERO)) {
        problems.note(
            table.origin(),
            "no row applies to " + step + " for some origins, so no one leaves them then");
      }
      leaving.put(
          origin, calculation.define(OUT, subject.apply(origin), labels, atOrigin.times(all)));
    }
    for (String pool : pools.keySet()) {
      Column migrants =
          calculation.define(
              POOL,
              subject.apply(pool).area(pool),
              labels,
              Expr.sumOf(arriving.getOrDefault(pool, List.of())));
      shareOut(pool, migrants, cohort, ages, step)
          .forEach(
              (area, share) ->
                  arriving.computeIfAbsent(area, absent -> new ArrayList<>()).add(share));
    }
    Map<String, Flow> flows = new HashMap<>();
    for (String area : scope.areas()) {
      Expr come = Expr.sumOf(arriving.getOrDefault(area, List.of()));
      Column in = calculation.define(IN, subject.apply(area), labels, come);
      flows.put(area, new Flow(requireNonNull(leaving.get(area)), in));
    }
    return flows;
  }

  /** Shares a pool's migrants among its areas, by their in-migration proportions. */
  private Map<String, Expr> shareOut(
      String pool, Column migrants, Key cohort, List<Age> ages, Time step) {
    Map<String, Expr> shares = new LinkedHashMap<>();
    for (String area : requireNonNull(pools.get(pool))) {
      shares.put(area, lookUp(proportions, cohort.with(Dimension.AREA, area), ages, step));
    }
    Expr all = Expr.sumOf(List.copyOf(shares.values()));
    if (calculation.decides(
        "whether a pool's migrants have an area to go to", all.ifZero(migrants, Expr.ZERO))) {
      problems.error(
          proportions.table().origin(),
          "no area of %s has an in-migration proportion for some of %s; expected one wherever people move there"
              .formatted(pool, cohort.at(step)));
    }
    shares.replaceAll((area, proportion) -> migrants.times(proportion).over(all, Expr.ZERO));
    return shares;
  }

  private Expr lookUp(Rates rates, Key key, List<Age> ages, Time step) {
    return rates.schedule(key, ages, problems).orElse(step, step.to(), Expr.ZERO);
  }
}
