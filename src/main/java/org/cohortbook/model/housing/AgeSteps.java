package org.cohortbook.model.housing;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Age;

/** A figure that changes at certain ages, and holds between them. */
final class AgeSteps {
  private final NavigableMap<Integer, Double> steps;

  /** Each figure goes by the age from which it holds. The first is from 0. */
  AgeSteps(Map<Integer, Double> fromAge) {
    steps = new TreeMap<>(fromAge);
  }

  double at(Age age) {
    return requireNonNull(steps.floorEntry(age.from())).getValue();
  }

  Expr column(List<Age> ages) {
    return Expr.byRow(ages.size(), row -> Expr.of(at(ages.get(row))));
  }
}
