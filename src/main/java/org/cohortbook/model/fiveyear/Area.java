package org.cohortbook.model.fiveyear;

import java.util.List;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Results;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.cohort.Cohorts;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** What every part of one area's run needs to know. */
record Area(
    String name, List<String> groups, Timeline timeline, Scenario scenario, Results results) {
  static Area of(Results results) {
    Tables tables = results.tables();
    Problems problems = results.problems();
    Table population = Cohorts.population(tables, problems);
    Timeline timeline = Timeline.of(results.settings(), population.years(), problems);
    timeline.check(tables, problems);
    String name = tables.areas().get(0);
    results.settings().text(Setting.AREA, name);
    return new Area(name, tables.groups(), timeline, Scenario.of(tables, problems).get(0), results);
  }

  Calculation calculation() {
    return results.calculation();
  }

  Problems problems() {
    return results.problems();
  }

  Settings settings() {
    return results.settings();
  }

  Table table(TableKind kind) {
    return results.tables().get(kind);
  }

  boolean isStandard() {
    return settings().is(Setting.METHOD, "standard");
  }

  /** A scenario's factor, which leaves history alone. */
  Expr inForecast(Time period, Expr factor) {
    return timeline.isForecast(period) ? factor : Expr.ONE;
  }
}
