package org.cohortbook.model.annual;

import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Events, and the people at risk of them, by age. Unlike rates, these can be pooled. */
final class Exposure {
  private final double[] events;
  private final double[] atRisk;

  Exposure(int size) {
    events = new double[size];
    atRisk = new double[size];
  }

  /** Given rates, weighted by a population. A cohort with no one in it keeps its rate. */
  static Exposure of(double[] rates, double[] people) {
    Exposure weighted = new Exposure(rates.length);
    for (int age = 0; age < rates.length; age++) {
      double weight = Math.max(people[age], 1e-9);
      weighted.add(age, rates[age] * weight, weight);
    }
    return weighted;
  }

  void add(int age, double count, double people) {
    events[age] += count;
    atRisk[age] += people;
  }

  Exposure add(Exposure other) {
    IntStream.range(0, events.length)
        .forEach(age -> add(age, other.events[age], other.atRisk[age]));
    return this;
  }

  int size() {
    return events.length;
  }

  /** The events of the ages {@code from} (inclusive) to {@code to} (exclusive). */
  double events(int from, int to) {
    return Arrays.stream(events, from, to).sum();
  }

  /** NaN where no one was at risk. */
  double rate(int age) {
    return rate(age, age + 1);
  }

  /** The rate of the ages {@code from} (inclusive) to {@code to} (exclusive) together. */
  double rate(int from, int to) {
    double count = 0;
    double people = 0;
    for (int age = from; age < Math.min(to, events.length); age++) {
      count += events[age];
      people += atRisk[age];
    }
    return people == 0 ? Double.NaN : count / people;
  }

  /**
   * The rates of the ages {@code from} (inclusive) to {@code to} (exclusive), with any
   * replacements. It is 0 where no one was at risk.
   */
  double[] rates(int from, int to, Map<Integer, Double> replaced) {
    return IntStream.range(from, to)
        .mapToDouble(age -> replaced.getOrDefault(age, Double.isNaN(rate(age)) ? 0 : rate(age)))
        .toArray();
  }

  /** The same exposure, with each rate changed. */
  Exposure map(DoubleUnaryOperator change) {
    Exposure changed = new Exposure(size());
    IntStream.range(0, size())
        .filter(age -> atRisk[age] > 0)
        .forEach(
            age -> changed.add(age, change.applyAsDouble(rate(age)) * atRisk[age], atRisk[age]));
    return changed;
  }
}
