package org.cohortbook.model.fertility;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.Age;
import org.jspecify.annotations.Nullable;

/**
 * One group's observed fertility up to the base year.
 *
 * @param ages none if only totals are given
 * @param rates births for 1,000 women, by year; none if only totals are given
 * @param women the denominators of the rates, by year; none unless the population table has them
 */
record History(
    String group,
    List<Age> ages,
    NavigableMap<Integer, Column> rates,
    NavigableMap<Integer, Column> totals,
    Map<Integer, Expr> women) {
  /** A history with no years yet. */
  History(String group, List<Age> ages) {
    this(group, ages, new TreeMap<>(), new TreeMap<>(), new HashMap<>());
  }

  static final String SOURCE = "Census Bureau paper on fertility by nativity";

  /** The total fertility rate of rates for 1,000 women. */
  static Expr total(Expr rates, List<Age> ages) {
    if (ages.stream().map(Age::width).distinct().count() == 1) {
      return rates.sum().times(ages.get(0).width()).over(1000);
    }
    return rates
        .times(Expr.stack(ages.stream().map(age -> Expr.of(age.width())).toList()))
        .sum()
        .over(1000);
  }

  int base() {
    return totals.lastKey();
  }

  Column lastTotal() {
    return totals.lastEntry().getValue();
  }

  Column lastRates() {
    return rates.lastEntry().getValue();
  }

  Subject subject(@Nullable String method) {
    return Subject.ALL.scenario(method).group(group);
  }

  /** Whether the other has rates for the same ages and years. */
  boolean hasSameShape(History other) {
    return ages.equals(other.ages) && rates.keySet().equals(other.rates.keySet());
  }
}
