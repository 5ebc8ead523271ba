package org.cohortbook.report;

import java.util.Collection;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;

/** Formats figures, changes and lists for the report's sentences. */
final class Words {
  private Words() {}

  static String persons(double value) {
    return Unit.PERSONS.show(value);
  }

  /** A dash where there is no figure. */
  static String persons(OptionalDouble value) {
    return value.isPresent() ? persons(value.orElseThrow()) : "–";
  }

  static String signed(double value) {
    return (value >= 0.5 ? "+" : value <= -0.5 ? "−" : "") + persons(Math.abs(value));
  }

  static String tenths(double value) {
    return Unit.TENTHS.show(value);
  }

  static String percent(double value) {
    return tenths(value) + "%";
  }

  /** A dash where there was nothing to grow from. */
  static String growth(double from, double to) {
    double change = 100 * (to / from - 1);
    return from < 0.5
        ? "–"
        : (change >= 0.05 ? "+" : change <= -0.05 ? "−" : "") + percent(Math.abs(change));
  }

  /** Such as "grows by 12.0%, from 100 in 2025 to 112 in 2055". */
  static String change(double from, int first, double to, int last) {
    String ends = "%s in %s to %s in %s".formatted(persons(from), first, persons(to), last);
    // A percentage of a handful says nothing.
    if (from < 20) {
      return "goes from " + ends;
    }
    double percent = 100 * (to / from - 1);
    return (Math.abs(percent) < 0.5
            ? "hardly changes"
            : (percent > 0 ? "grows by " : "falls by ") + percent(Math.abs(percent)))
        + ", from "
        + ends;
  }

  /** Such as "rises from 40.1 to 42.0", for a level that is shown in this way. */
  static String moves(double from, double to, DoubleFunction<String> shown) {
    return shown.apply(from).equals(shown.apply(to))
        ? "stays at " + shown.apply(to)
        : "%s from %s to %s"
            .formatted(to > from ? "rises" : "falls", shown.apply(from), shown.apply(to));
  }

  /** Such as "10% higher" for 1.1. */
  static String factor(double factor) {
    return Unit.PLAIN.show(Math.abs(Math.rint(1e4 * (factor - 1)) / 100))
        + (factor > 1 ? "% higher" : "% lower");
  }

  static String count(int number, String noun) {
    return (number == 1 ? "one " : persons(number) + " ") + noun + (number == 1 ? "" : "s");
  }

  /** Such as "a, b and c". */
  static String list(Collection<?> items) {
    List<String> all = items.stream().map(String::valueOf).toList();
    return all.size() < 2
        ? String.join("", all)
        : String.join(", ", all.subList(0, all.size() - 1)) + " and " + all.get(all.size() - 1);
  }

  /**
   * With a capital and a full stop. A text that starts with the name of a file or a setting keeps
   * its spelling.
   */
  static String sentence(String text) {
    return (text.matches("(?s)[a-z']+[ ,].*") ? Subject.capitalize(text) : text)
        + (text.matches("(?s).*[.!?]") ? "" : ".");
  }
}
