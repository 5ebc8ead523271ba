package org.cohortbook.model;

import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.cohortbook.calc.Expr;
import org.cohortbook.table.Table;

/**
 * What was read from a table under each scenario of a {@link ScenarioChoice}. Scenarios with the
 * same rows share one reading.
 */
public final class ByScenario<T> {
  private final ScenarioChoice choice;
  private final Table table;
  private final Function<Table, T> reader;

  /**
   * By the name of the scenario in the table. The empty name has only the rows for all scenarios.
   */
  private final Map<String, T> readings = new LinkedHashMap<>();

  ByScenario(ScenarioChoice choice, Table table, Function<Table, T> reader) {
    this.choice = choice;
    this.table = table;
    this.reader = reader;
    choice.options().forEach(this::under);
  }

  private T named(String scenario) {
    return readings.computeIfAbsent(scenario, absent -> reader.apply(table.under(scenario)));
  }

  public T under(Scenario scenario) {
    return named(scenario.nameIn(table));
  }

  /** The reading of the rows for all scenarios, which history uses. */
  public T common() {
    return named("");
  }

  /** The reading for the scenario that is picked now. */
  public T current() {
    return under(choice.current());
  }

  /** The distinct readings of all the scenarios. */
  public List<T> all() {
    return choice.options().stream().map(this::under).distinct().toList();
  }

  /** The figures of whichever scenario is picked. */
  public Expr pick(Function<T, Expr> figures) {
    if (!choice.hasSeveral()) {
      return figures.apply(current());
    }
    IdentityHashMap<T, Expr> known = new IdentityHashMap<>();
    return choice.pick(scenario -> known.computeIfAbsent(under(scenario), figures));
  }

  /** As {@link #pick} in the forecast. History is the same in every scenario. */
  public Expr pick(boolean isForecast, Function<T, Expr> figures) {
    return isForecast ? pick(figures) : figures.apply(common());
  }

  /** 1 while a scenario whose reading passes the test is picked, and else 0. */
  public Expr isAny(Predicate<T> test) {
    return choice.isAny(scenario -> test.test(under(scenario)));
  }
}
