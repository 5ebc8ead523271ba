package org.cohortbook.compare;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.engine.Engine;
import org.cohortbook.engine.RunParts;
import org.cohortbook.grid.Tolerance;
import org.cohortbook.model.Results;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.table.Tables;
import org.cohortbook.workbook.StoredModel;

/**
 * How a final figure differs, and how much of that each cause makes on its own.
 *
 * @param shares by cause; NaN for one that does not run without the others
 */
public record FigureEffect(
    String figure, Unit unit, double expected, double actual, Map<String, Double> shares) {
  /** Up to this many causes are tried one by one; more are tried in blocks. */
  private static final int ONE_BY_ONE = 12;

  public double difference() {
    return actual - expected;
  }

  /** What the causes do together beyond the sum of what they do alone. */
  public double interaction() {
    double rest =
        difference()
            - shares.values().stream()
                .filter(share -> !share.isNaN())
                .mapToDouble(share -> share)
                .sum();
    return Tolerance.EXACT.agrees(expected + rest, expected) ? 0 : rest;
  }

  /**
   * Runs the expected model with each cause in turn, to measure what that does to the final
   * figures. Inputs that changed only because they are formulas count as one cause, named {@code
   * formulaSource}.
   */
  static List<FigureEffect> of(
      StoredModel expected, StoredModel actual, List<Cause> causes, String formulaSource) {
    Map<String, List<Cause>> blocks = new LinkedHashMap<>();
    long independent = causes.stream().filter(cause -> !cause.follows()).count();
    for (Cause cause : causes) {
      String name =
          cause.follows()
              ? formulaSource
              : independent <= ONE_BY_ONE ? cause.difference().what() : cause.block();
      blocks.computeIfAbsent(name, absent -> new ArrayList<>()).add(cause);
    }
    Map<Meaning, Double> overrides = expected.evaluated().overrides();
    Map<Meaning, Double> lagBefore = lag(expected);
    Map<Meaning, Double> lagAfter = lag(actual);
    Map<Meaning, Double> before = figures(expected);
    Map<Meaning, Double> after = figures(actual);
    Map<Meaning, Double> baseline =
        blocks.isEmpty() ? Map.of() : figures(expected.tables(), overrides);
    Map<String, Map<Meaning, Double>> variants = new LinkedHashMap<>();
    blocks.forEach(
        (name, block) -> {
          Cause.Variant variant = new Cause.Variant(expected.tables(), overrides);
          block.forEach(cause -> cause.change().accept(variant));
          variants.put(
              block.size() > 1 && !block.get(0).follows()
                  ? name + " (" + block.size() + " cells)"
                  : name,
              figures(variant.tables(), variant.overrides()));
        });
    int year =
        before.keySet().stream()
            .filter(after::containsKey)
            .mapToInt(meaning -> meaning.subject().year())
            .max()
            .orElse(0);
    Unit unit =
        expected.placement().results().headlines().get(0).lastEntry().getValue().quantity().unit();
    List<FigureEffect> effects = new ArrayList<>();
    before.forEach(
        (figure, value) -> {
          if (figure.subject().year() == year && after.containsKey(figure)) {
            Map<String, Double> shares = new LinkedHashMap<>();
            variants.forEach(
                (name, figures) ->
                    shares.put(
                        name,
                        figures.getOrDefault(figure, Double.NaN)
                            - baseline.getOrDefault(figure, Double.NaN)));
            double lag = lagAfter.getOrDefault(figure, 0.0) - lagBefore.getOrDefault(figure, 0.0);
            if (!Tolerance.EXACT.agrees(value + lag, value)) {
              shares.put("formulas that are out of date", lag);
            }
            effects.add(
                new FigureEffect(figure.toString(), unit, value, after.get(figure), shares));
          }
        });
    return effects;
  }

  /** How far each figure is from what a new run would give, because of outdated formulas. */
  private static Map<Meaning, Double> lag(StoredModel model) {
    if (model.outdated().isEmpty() || RunParts.of(model.tables()).size() > 1) {
      return Map.of();
    }
    Map<Meaning, Double> rerun = figures(model.tables(), model.evaluated().overrides());
    Map<Meaning, Double> lag = figures(model);
    lag.replaceAll((figure, value) -> value - rerun.getOrDefault(figure, value));
    return lag;
  }

  private static Map<Meaning, Double> figures(StoredModel model) {
    if (RunParts.of(model.tables()).size() > 1) {
      return figures(model.tables(), Map.of());
    }
    Map<Meaning, Double> figures = new LinkedHashMap<>();
    add(figures, "", model.placement().results());
    return figures;
  }

  /** The final figures in every year, summed over the areas; none if the tables do not run. */
  private static Map<Meaning, Double> figures(Tables tables, Map<Meaning, Double> overrides) {
    Map<Meaning, Double> figures = new LinkedHashMap<>();
    try {
      RunParts.of(tables)
          .forEach(
              part -> add(figures, part.scenario(), Engine.runUntraced(part.tables(), overrides)));
      return figures;
    } catch (InvalidInput needsOtherChanges) {
      return Map.of();
    }
  }

  private static void add(Map<Meaning, Double> figures, String scenario, Results results) {
    for (NavigableMap<Integer, Column> years : results.headlines()) {
      for (Column column : years.values()) {
        Subject subject =
            scenario.isEmpty() ? column.subject() : column.subject().scenario(scenario);
        figures.merge(
            new Meaning(subject, column.quantity().name(), ""), column.value(), Double::sum);
      }
    }
  }
}
