package org.cohortbook.derived;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.model.Chart;
import org.cohortbook.model.Context;
import org.cohortbook.model.Results;
import org.cohortbook.model.RevisionCause;
import org.cohortbook.model.Topics;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/**
 * The sheet that explains the last update, from the table update-steps. The planner's own changes
 * are computed as the remainder, so the steps add up after any edit.
 */
public final class WhyItMoved {
  private static final String AFTER = "This forecast";
  private static final Rule STEP =
      quantity("step of the last update", "From the earlier forecast to this one")
          .rule(
              "Step of the last update",
              "The earlier forecast and four causes, as the update found them; this forecast; and"
                  + " your own changes, which are the rest.",
              Rule.OWN);
  private static final Rule BAR =
      quantity("bar of the waterfall", "For the chart")
          .rule(
              "Bar of the waterfall",
              "Each step runs from the sum of those before it to the sum with it. Its parts above"
                  + " and below 0 are drawn apart.",
              Rule.OWN);

  private WhyItMoved() {}

  private static Quantity quantity(String name, String heading) {
    return Quantity.of(name, Unit.PERSONS, Topics.WHY_IT_MOVED)
        .across(Quantity.Across.GROUP)
        .shownAs(heading);
  }

  /** Does nothing unless the table has all the steps of a year that the run reaches. */
  public static void define(Context context, Results results) {
    Table table = context.table(TableKind.UPDATE_STEPS);
    if (table.isEmpty() || results.projection().trajectories().isEmpty()) {
      return;
    }
    UpdatedAreas areas = UpdatedAreas.of(context, results);
    int year = table.years().last();
    Map<String, List<Row>> rows = areas.rows(table);
    Predicate<Trajectory> isExplained =
        area -> rows.getOrDefault(area.area(), List.of()).size() == RevisionCause.values().length;
    if (year > areas.timeline().last()
        || year < areas.timeline().first()
        || !areas.top().stream().allMatch(isExplained)) {
      return;
    }
    List<Column> steps =
        line(
            context,
            areas.top().size() == 1 ? areas.subject(areas.top().get(0)) : Subject.ALL,
            areas.top(),
            rows,
            year);
    areas.all().stream()
        .filter(area -> isExplained.test(area) && !areas.top().equals(List.of(area)))
        .forEach(area -> line(context, areas.subject(area), List.of(area), rows, year));
    chart(context, steps, year);
    context
        .commentary()
        .remark(
            Topics.WHY_IT_MOVED,
            "The population in %s. The launch is %s, and the next three causes are of the years after it.%s"
                .formatted(
                    year,
                    table.years().first(),
                    context.table(TableKind.SCENARIOS).isEmpty()
                        ? ""
                        : " They are for the scenario "
                            + areas.scenario()
                            + "; showing another counts as your own change."));
  }

  /** Defines one line for the sum of some areas, and gives its causes. */
  private static List<Column> line(
      Context context, Subject who, List<Trajectory> areas, Map<String, List<Row>> rows, int year) {
    BiFunction<String, Expr, Column> define =
        (name, persons) -> context.calculation().define(STEP, who.group(name), persons);
    Function<String, Column> recorded =
        name ->
            define.apply(
                name,
                Expr.sumOf(
                    areas.stream()
                        .flatMap(area -> requireNonNull(rows.get(area.area())).stream())
                        .filter(row -> name.equals(row.key().text(Dimension.NAME)))
                        .toList(),
                    Row::datum));
    Column before = recorded.apply(RevisionCause.BEFORE);
    List<Column> causes =
        Arrays.stream(RevisionCause.values())
            .filter(cause -> cause != RevisionCause.PLANNER)
            .map(cause -> recorded.apply(cause.toString()))
            .collect(Collectors.toCollection(ArrayList::new));
    Expr after = Expr.sumOf(areas, area -> area.totalInAnyYear(year));
    causes.add(
        define.apply(
            RevisionCause.PLANNER.toString(),
            after.minus(before).minus(Expr.sumOf(causes)).denoised()));
    context.calculation().define(STEP, who.group(AFTER), after);
    return causes;
  }

  private static void chart(Context context, List<Column> causes, int year) {
    Map<String, List<Column>> series = new LinkedHashMap<>();
    for (int step = 0; step <= causes.size(); step++) {
      boolean isTotal = step == causes.size();
      Subject bar =
          Subject.ALL.group(isTotal ? "Whole change" : causes.get(step).subject().group());
      BiConsumer<String, Expr> add =
          (name, persons) ->
              series
                  .computeIfAbsent(name, absent -> new ArrayList<>())
                  .add(context.calculation().define(BAR, bar.part(name), persons));
      Expr from = isTotal ? Expr.ZERO : Expr.sumOf(causes.subList(0, step));
      Expr to = Expr.sumOf(causes.subList(0, Math.min(causes.size(), step + 1)));
      Expr above = isTotal ? Expr.ZERO : to.atLeast(Expr.ZERO).minus(from.atLeast(Expr.ZERO));
      Expr below = isTotal ? Expr.ZERO : to.atMost(Expr.ZERO).minus(from.atMost(Expr.ZERO));
      add.accept(
          "Gap", from.atMost(to).atLeast(Expr.ZERO).plus(from.atLeast(to).atMost(Expr.ZERO)));
      add.accept("More people", above.atLeast(Expr.ZERO));
      add.accept("More people, below 0", below.atLeast(Expr.ZERO).negated());
      add.accept("Fewer people", below.atMost(Expr.ZERO));
      add.accept("Fewer people, above 0", above.atMost(Expr.ZERO).negated());
      add.accept("Whole change", isTotal ? to : Expr.ZERO);
    }
    List<Chart.Mark> marks =
        List.of(
            Chart.Mark.GAP,
            Chart.Mark.GAIN,
            Chart.Mark.GAIN,
            Chart.Mark.LOSS,
            Chart.Mark.LOSS,
            Chart.Mark.SUM);
    List<Chart.Line> lines = new ArrayList<>();
    series.forEach((name, bars) -> lines.add(Chart.Line.of(name, marks.get(lines.size()), bars)));
    context
        .commentary()
        .add(
            new Chart(
                Topics.WHY_IT_MOVED,
                "Why the forecast moved, population in " + year,
                Chart.Kind.WATERFALL,
                Unit.PERSONS,
                lines));
  }
}
