package org.cohortbook.model;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Field;
import org.cohortbook.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * The scenario that a run computes. In a workbook with a drop-down, the formulas must also give
 * each of the others when that is picked. Whatever differs among them goes through {@link #pick}.
 */
public final class ScenarioChoice {
  private final Scenario current;
  private final List<Scenario> options;
  private final Optional<DropDown> dropDown;
  private final Scenario following;

  private ScenarioChoice(Scenario only, Optional<DropDown> dropDown) {
    current = only;
    options = List.of(only);
    this.dropDown = dropDown;
    following = only;
  }

  private ScenarioChoice(
      Scenario current, List<Scenario> options, DropDown dropDown, Calculation calculation) {
    this.current = current;
    this.options = options;
    this.dropDown = Optional.of(dropDown);
    BiFunction<Field, Function<Scenario, Expr>, Expr> factor =
        (field, part) -> calculation.define(rule(field), Subject.ALL, pick(part));
    following =
        new Scenario(
            current.name(),
            factor.apply(Field.MIGRATION_FACTOR, Scenario::migration),
            factor.apply(Field.FERTILITY_FACTOR, Scenario::fertility),
            factor.apply(Field.MORTALITY_FACTOR, Scenario::mortality),
            factor.apply(Field.JOBS_FACTOR, Scenario::jobs),
            factor.apply(
                Field.MIGRATION_SHIFT, each -> Objects.requireNonNullElse(each.shift(), Expr.ZERO)),
            current.basis());
  }

  private static Rule rule(Field field) {
    return Quantity.of(field.name(), Unit.PLAIN, Topics.CHOICES)
        .under("Factors of the scenario")
        .across(Quantity.Across.OWN_TIME)
        .shownAs(field.name())
        .rule(
            "Factor of the scenario shown",
            "That of the scenario in the drop-down, from the table scenarios.",
            "");
  }

  /** One scenario, with nothing to pick. */
  public static ScenarioChoice of(Scenario only) {
    return new ScenarioChoice(only, Optional.empty());
  }

  /**
   * The choice among several scenarios that share a workbook. It opens on the first that changes no
   * rate.
   *
   * @param isLive whether formulas are to follow the drop-down
   */
  static ScenarioChoice among(
      List<Scenario> all,
      @Nullable Datum typed,
      boolean isLive,
      Calculation calculation,
      Problems problems) {
    List<String> names = all.stream().map(Scenario::name).toList();
    String usual =
        all.stream().filter(Scenario::isNeutral).findFirst().orElse(all.get(0).planned()).name();
    Datum cell = DropDown.choose(DropDown.Kind.SCENARIO, typed, names, usual, problems);
    DropDown dropDown = DropDown.define(DropDown.Kind.SCENARIO, cell, names, isLive, calculation);
    Scenario current = all.get(names.indexOf(cell.text()));
    return isLive
        ? new ScenarioChoice(current, all, dropDown, calculation)
        : new ScenarioChoice(current, Optional.of(dropDown));
  }

  /** The scenario that is picked now, with factors that follow the drop-down. */
  Scenario following() {
    return following;
  }

  /** The scenario that is picked now, with the factors of its own row in the table. */
  public Scenario current() {
    return current;
  }

  /** The scenarios that the formulas must be able to give. */
  public List<Scenario> options() {
    return options;
  }

  /** Whether the formulas follow a drop-down, and so must give several scenarios. */
  public boolean hasSeveral() {
    return options.size() > 1;
  }

  public Optional<DropDown> dropDown() {
    return dropDown;
  }

  /** 1 while a scenario that passes the test is picked, and else 0. */
  public Expr isAny(Predicate<Scenario> test) {
    return pick(each -> test.test(each) ? Expr.ONE : Expr.ZERO);
  }

  /**
   * The figures of whichever scenario is picked. Where all scenarios have the same formula in a
   * row, that row does not refer to the drop-down.
   */
  public Expr pick(Function<Scenario, Expr> figures) {
    List<Expr> all = options.stream().map(figures).toList();
    if (all.stream().allMatch(each -> each == all.get(0))) {
      return all.get(0);
    }
    return Expr.byRow(
        all.stream().mapToInt(Expr::size).max().orElseThrow(),
        row -> {
          Expr last = all.get(all.size() - 1).row(row);
          Expr picked = last;
          for (int i = all.size() - 2; i >= 0; i--) {
            Expr figure = all.get(i).row(row);
            if (!figure.term(0).equals(last.term(0))) {
              picked = dropDown.orElseThrow().flag(options.get(i).name()).ifZero(picked, figure);
            }
          }
          return picked;
        });
  }

  /** Reads a table whose rows may name a scenario, once for each set of rows that applies. */
  public <T> ByScenario<T> read(Table table, Function<Table, T> reader) {
    return new ByScenario<>(this, table, reader);
  }
}
