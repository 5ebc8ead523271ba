package org.cohortbook.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Tables;

/** The output tables and the summary of a model that steps a year at a time. */
public final class Yearly {
  static final String AREAS = "By area";
  private static final Rule AREA =
      Quantity.of("population of the area", Unit.PERSONS, AREAS)
          .rule("The sum over all groups, sexes and ages.", "");

  /**
   * One group of one area in one year, with the events of the step that ends then.
   *
   * @param parts named parts of the change besides births and deaths
   */
  public record State(
      BySex<ByAge> population, Expr total, Expr births, Expr deaths, Map<Rule, Expr> parts) {}

  /** One area: for each year from the base year on, the state of each group. */
  public record Path(String area, boolean isRoot, boolean isLeaf, List<List<State>> years) {}

  private final Results results;
  private final Calculation calculation;
  private final List<String> groups;
  private final List<Age> ages;
  private final int base;
  private final boolean whole;
  private final List<Chart.Line> lines = new ArrayList<>();
  private Runnable pyramid = () -> {};

  public Yearly(Results results, List<String> groups, List<Age> ages, int base, boolean whole) {
    this.results = results;
    this.groups = groups;
    this.ages = ages;
    this.base = base;
    this.whole = whole;
    calculation = results.calculation();
  }

  /** A run's title, led by the name of its only area or by the number of its areas. */
  public static String title(List<String> areas, String what) {
    String where = areas.size() > 1 ? areas.size() + " areas" : areas.get(0);
    return Subject.join(", ", where.equals(Tables.ALL) ? "" : where, what);
  }

  /** A part of net migration, shown for each area. */
  public static Rule part(String name, String statement) {
    return Quantity.of(name, Unit.PERSONS, AREAS).rule(statement, "");
  }

  /** Defines the total of each sex, and gives their sum. */
  public static Expr total(Calculation calculation, BySex<ByAge> people) {
    BySex<Column> totals =
        people.map(
            own ->
                calculation.total(
                    own.columns().get(0).quantity(),
                    own.columns().get(0).subject(),
                    own.ages().sum()));
    return calculation.kept(totals.male().plus(totals.female()));
  }

  /** Lists and sums up one scenario. {@code subject} names it if there are several. */
  public void add(String scenario, Subject subject, List<Path> paths) {
    paths.forEach(path -> list(scenario, path));
    List<Path> roots = paths.stream().filter(Path::isRoot).toList();
    int count = roots.get(0).years().size();
    List<Column> totals = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      totals.add(
          calculation.define(Totals.POPULATION, subject.in(base + i), sum(roots, i, State::total)));
    }
    results.conclude(totals.get(count - 1));
    lines.add(
        Chart.Line.of(subject.scenario().isEmpty() ? "Total" : scenario, Chart.Mark.LINE, totals));
    for (int group = 0; group < groups.size() && groups.size() > 1; group++) {
      List<Column> own = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        List<Expr> parts = new ArrayList<>();
        for (Path root : roots) {
          parts.add(root.years().get(i).get(group).total());
        }
        own.add(
            calculation.define(
                Totals.POPULATION,
                subject.group(groups.get(group)).in(base + i),
                Expr.sumOf(parts)));
      }
      if (subject.scenario().isEmpty()) {
        lines.add(Chart.Line.of(groups.get(group), Chart.Mark.LINE, own));
      }
    }
    for (int i = 1; i < count; i++) {
      Subject step = subject.during(base + i - 1, base + i);
      Column births = calculation.define(Totals.BIRTHS, step, sum(roots, i, State::births));
      Column deaths = calculation.define(Totals.DEATHS, step, sum(roots, i, State::deaths));
      calculation.define(
          Totals.MIGRATION, step, netMigration(totals.get(i - 1), totals.get(i), births, deaths));
    }
    paths.forEach(
        path ->
            byArea(
                paths.size() == 1 ? subject : subject.area(path.area()), path, paths.size() > 1));
    pyramid =
        () ->
            Totals.pyramid(
                results,
                subject,
                ages,
                base,
                base + count - 1,
                (year, sex) ->
                    sum(roots, year - base, state -> state.population().get(sex).ages()));
  }

  /** Charts the scenarios, and the ages of the last. */
  public void finish() {
    results.add(new Chart(Results.SUMMARY, "Population", Chart.Kind.TIME, Unit.PERSONS, lines));
    pyramid.run();
    if (!calculation.isTraced()) {
      results.remark(
          Results.SUMMARY,
          "This run is too large for live formulas, so these are values. --csv writes the detail,"
              + " and explain traces any cohort.");
    }
  }

  private void byArea(Subject subject, Path path, boolean several) {
    for (int i = 0; i < path.years().size(); i++) {
      List<State> states = path.years().get(i);
      if (several) {
        calculation.define(AREA, subject.in(base + i), Expr.sumOf(states, State::total));
      }
      Map<Rule, List<Expr>> parts = new LinkedHashMap<>();
      states.forEach(
          state ->
              state
                  .parts()
                  .forEach(
                      (rule, part) ->
                          parts.computeIfAbsent(rule, absent -> new ArrayList<>()).add(part)));
      Subject step = subject.during(base + i - 1, base + i);
      parts.forEach((rule, own) -> calculation.define(rule, step, Expr.sumOf(own).denoised()));
    }
  }

  private static Expr netMigration(Expr before, Expr after, Expr births, Expr deaths) {
    return after.minus(before).minus(births).plus(deaths).denoised();
  }

  private static Expr sum(List<Path> paths, int year, Function<State, Expr> part) {
    return Expr.sumOf(
        paths.stream().flatMap(path -> path.years().get(year).stream()).toList(), part);
  }

  private void list(String scenario, Path path) {
    results
        .population(path.isLeaf() ? "population" : "control-population")
        .addLazily(listing -> listPopulation(scenario, path, listing));
    if (!path.isLeaf()) {
      return;
    }
    results
        .components()
        .addLazily(
            listing ->
                forEachStep(
                    path,
                    (key, before, state) -> {
                      double births =
                          whole ? Math.rint(state.births().value()) : state.births().value();
                      double deaths =
                          whole ? Math.rint(state.deaths().value()) : state.deaths().value();
                      double net =
                          netMigration(
                                  before.total(), state.total(), Expr.of(births), Expr.of(deaths))
                              .value();
                      listing.add(
                          scenario,
                          path.area(),
                          key.text(Dimension.GROUP),
                          key.text(Dimension.TIME),
                          births,
                          deaths,
                          net,
                          0);
                    }));
    if (path.years().get(1).stream().anyMatch(state -> !state.parts().isEmpty())) {
      results
          .listing("migration-parts", "scenario,area,group,period,part,persons")
          .addLazily(
              listing ->
                  forEachStep(
                      path,
                      (key, before, state) ->
                          state
                              .parts()
                              .forEach(
                                  (rule, part) ->
                                      listing.add(
                                          scenario,
                                          path.area(),
                                          key.text(Dimension.GROUP),
                                          key.text(Dimension.TIME),
                                          rule.quantity().name(),
                                          part.value()))));
    }
  }

  private void listPopulation(String scenario, Path path, Listing listing) {
    for (int group = 0; group < groups.size(); group++) {
      for (Sex sex : Sex.BOTH) {
        for (int i = 0; i < path.years().size(); i++) {
          for (Column column : path.years().get(i).get(group).population().get(sex).columns()) {
            listing.add(
                scenario, path.area(), groups.get(group), sex, Listing.LABEL, base + i, column);
          }
        }
      }
    }
  }

  @FunctionalInterface
  private interface StepVisitor {
    void visit(Key key, State before, State after);
  }

  private void forEachStep(Path path, StepVisitor visitor) {
    for (int group = 0; group < groups.size(); group++) {
      for (int i = 1; i < path.years().size(); i++) {
        visitor.visit(
            Key.of(null, groups.get(group), null).at(new Time(base + i - 1, base + i)),
            path.years().get(i - 1).get(group),
            path.years().get(i).get(group));
      }
    }
  }
}
