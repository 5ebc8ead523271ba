package org.cohortbook.derived;

import java.util.ArrayList;
import java.util.List;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.model.Chart;
import org.cohortbook.model.Context;
import org.cohortbook.model.Topics;
import org.cohortbook.projection.Trajectory;

/** The chart of ages by sex: the last year against the base year. */
final class Pyramid {
  static final Topic TOPIC = new Topic("Age structure", "The figures behind the pyramid.");
  private static final Rule BY_AGE =
      Quantity.of("population by age", Unit.PERSONS, TOPIC)
          .across(Quantity.Across.OWN_TIME)
          .rule(
              "Population by age",
              "The sum over all groups, in five-year ages; linear between the model's own years.",
              "");
  private static final Rule MIRRORED =
      Quantity.of("left side of the pyramid", Unit.MIRRORED, TOPIC)
          .across(Quantity.Across.OWN_TIME)
          .rule(
              "Left side of the pyramid",
              "The males with a minus sign, so that the chart draws them to the left.",
              "");

  private Pyramid() {}

  static void chart(Context context, Subject subject, List<Trajectory> areas) {
    List<Age> ages = context.scope().ages();
    int base = context.scope().baseYear();
    int last = context.scope().horizon();
    int open = ages.get(ages.size() - 1).from();
    List<Age> bands = open < 5 ? ages : Age.bands(5, open - open % 5);
    List<Chart.Line> lines = new ArrayList<>();
    for (int year : List.of(last, base)) {
      for (Sex sex : Sex.BOTH) {
        Expr counts =
            context
                .calculation()
                .kept(
                    new RoundYears(context)
                        .ages(
                            subject.sex(sex).in(year),
                            known ->
                                Expr.sumOf(
                                    areas.stream()
                                        .flatMap(area -> area.in(known).stream())
                                        .toList(),
                                    state -> state.population().get(sex).ages())));
        List<Expr> sums = new ArrayList<>();
        for (Age band : bands) {
          int[] rows = band.positionsAmong(ages);
          sums.add(counts.rows(rows[0], rows[rows.length - 1] + 1).sum());
        }
        Subject ofSex = subject.sex(sex).in(year);
        Column side =
            context.calculation().define(BY_AGE, ofSex, Age.labels(bands), Expr.stack(sums));
        if (sex == Sex.MALE) {
          side = context.calculation().define(MIRRORED, ofSex, side.labels(), side.negated());
        }
        lines.add(
            new Chart.Line(
                year + " " + sex,
                year == last ? Chart.Mark.BAR : Chart.Mark.OUTLINE,
                side.cells()));
      }
    }
    String title = Subject.join(", ", "Age and sex", subject.scenario(), last + " against " + base);
    for (Topic topic : List.of(Topics.SUMMARY, Topics.TOTALS)) {
      context.commentary().add(new Chart(topic, title, Chart.Kind.PYRAMID, Unit.MIRRORED, lines));
    }
  }
}
