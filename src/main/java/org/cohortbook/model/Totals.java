package org.cohortbook.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;

/** The figures on the first sheet that the population models have in common. */
public final class Totals {
  private static final String CHANGE = "Components of change";
  private static final String PYRAMID = "Age structure";

  public static final Rule POPULATION =
      rule("total population", "Population", "The sum over all ages and both sexes.");
  public static final Rule BIRTHS = rule("total births", CHANGE, "The births of the period.");
  public static final Rule DEATHS = rule("total deaths", CHANGE, "The deaths of the period.");
  public static final Rule MIGRATION =
      rule("total net migration", CHANGE, "The net migration of the period.");
  private static final Rule BY_AGE =
      Quantity.of("population by age", Unit.PERSONS, PYRAMID)
          .across(Quantity.Across.OWN_TIME)
          .rule("Population by age", "The sum over all groups, in five-year ages.", "");
  private static final Rule MIRRORED =
      Quantity.of("left side of the pyramid", Unit.MIRRORED, PYRAMID)
          .across(Quantity.Across.OWN_TIME)
          .rule(
              "Left side of the pyramid",
              "The males with a minus sign, so that the chart draws them to the left.",
              "");

  private static final Set<String> KEPT =
      Set.of(Results.SUMMARY, PYRAMID, Yearly.AREAS, "Counties");

  private Totals() {}

  /** Whether a quantity belongs in a workbook that has summaries only. */
  public static boolean isSummary(Quantity quantity) {
    return KEPT.contains(quantity.topic());
  }

  /** A further component of change. */
  public static Rule component(String name, String statement) {
    return rule(name, CHANGE, statement);
  }

  private static Rule rule(String name, String section, String statement) {
    return Quantity.of(name, Unit.PERSONS, Results.SUMMARY).under(section).rule(statement, "");
  }

  /** Charts the ages of the last year against those of the base year, given over {@code ages}. */
  public static void pyramid(
      Results results,
      Subject subject,
      List<Age> ages,
      int base,
      int last,
      BiFunction<Integer, Sex, Expr> population) {
    int open = ages.get(ages.size() - 1).from();
    List<Age> bands = open < 5 ? ages : Age.bands(5, open - open % 5);
    List<Chart.Line> lines = new ArrayList<>();
    for (int year : List.of(last, base)) {
      for (Sex sex : Sex.BOTH) {
        Expr counts = results.calculation().kept(population.apply(year, sex));
        List<Expr> sums = new ArrayList<>();
        for (Age band : bands) {
          int[] rows =
              IntStream.range(0, ages.size()).filter(i -> band.contains(ages.get(i))).toArray();
          sums.add(counts.rows(rows[0], rows[rows.length - 1] + 1).sum());
        }
        Subject own = subject.sex(sex.toString()).in(year);
        Column side =
            results.calculation().define(BY_AGE, own, Age.labels(bands), Expr.stack(sums));
        if (sex == Sex.MALE) {
          side = results.calculation().define(MIRRORED, own, side.labels(), side.negated());
        }
        lines.add(
            new Chart.Line(
                year + " " + sex,
                year == last ? Chart.Mark.BAR : Chart.Mark.OUTLINE,
                side.cells()));
      }
    }
    String title = Subject.join(", ", "Age and sex", subject.scenario(), last + " against " + base);
    results.add(new Chart(Results.SUMMARY, title, Chart.Kind.PYRAMID, Unit.MIRRORED, lines));
  }
}
