package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.ByScenario;
import org.cohortbook.model.Context;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/**
 * Migration that keeps an area's ages near its own profile, which ages as a reference population
 * does. It adds no one. Without it, a place that depends on newcomers would wither, since migration
 * is a rate on the people already there.
 *
 * <p>This class applies the {@link AnchorRates} to the real forecast. It leaves out ages 65 and
 * over, where the reference would count gains in survival a second time.
 */
final class AgeAnchor {
  static final Topic TOPIC =
      new Topic(
          "Age anchor",
          "The migration that keeps the area's ages near its own profile. It adds no one.");

  /** The ages that a reference population must have. */
  static final List<Age> NEEDED = Age.bands(FiveYear.STEP, FiveYear.STEP * FiveYear.UNDER_65);

  static final List<String> LABELS = FiveYear.AGE_LABELS.subList(0, FiveYear.UNDER_65);

  private static final Rule BEFORE =
      Quantity.of("population before the anchor", Unit.PERSONS, TOPIC)
          .rule("Closed population, revised + initial net migration; at least 0.", Rule.OWN);
  private static final Rule EXCESS =
      Quantity.of("excess rate of the anchor", Unit.RATE, TOPIC)
          .rule(
              "The people whom the rates would add to the real forecast / those people, summed with"
                  + " the weights. Taking it off leaves a sum of 0.",
              Rule.OWN);
  private static final Rule MIGRANTS =
      Quantity.of("migration for the age anchor", Unit.PERSONS, TOPIC)
          .rule(
              "The population before the anchor x (the rate - the weight x the excess rate). None"
                  + " in a period that has given migration by age.",
              Rule.OWN);

  private final Calculation calculation;
  private final Periods periods;
  private final ByScenario<Table> given;
  private final AnchorRates anchorRates;

  /** Empty where age_anchor is blank. {@code parent} is the area that this one is held to. */
  static Optional<AgeAnchor> of(MigrationTrend.Sources sources, Optional<FiveYearArea> parent) {
    Context context = sources.context();
    return context
        .settings()
        .find(Setting.AGE_ANCHOR)
        .map(
            strength ->
                new AgeAnchor(
                    sources,
                    strength,
                    parent
                        .map(ReferenceAges::ofParent)
                        .orElseGet(() -> ReferenceAges.ofTable(context))));
  }

  private AgeAnchor(MigrationTrend.Sources sources, Datum strength, ReferenceAges reference) {
    Context context = sources.context();
    calculation = context.calculation();
    periods = sources.periods();
    given =
        context
            .scope()
            .choice()
            .read(
                context.table(TableKind.GIVEN_MIGRATION),
                rows -> rows.where(key -> key.age() != null));
    anchorRates = new AnchorRates(sources, strength, reference);
  }

  /** The ages that the anchor may move. */
  static Expr young(Expr byAge) {
    return byAge.rows(0, FiveYear.UNDER_65);
  }

  /**
   * Defines each group's migrants, once its initial migration is known. Call it for each period in
   * turn.
   */
  Map<Group, Tally> in(Time period) {
    BySex<Column> rates = anchorRates.in(period);
    Map<Group, BySex<Column>> people =
        periods.each(
            group ->
                BySex.of(
                    sex ->
                        calculation.define(
                            BEFORE,
                            group.subject(sex, period),
                            LABELS,
                            young(
                                    periods
                                        .closed(group, period)
                                        .get(sex)
                                        .plus(periods.initial(group, period).get(sex)))
                                .atLeast(Expr.ZERO))));
    Expr added =
        Expr.sumOf(
            people.values(),
            ofGroup -> Expr.sumOf(Sex.BOTH, sex -> ofGroup.get(sex).times(rates.get(sex)).sum()));
    Column excess =
        calculation.define(
            EXCESS,
            Subject.ALL.during(period),
            added.over(
                Expr.sumOf(people.values(), ofGroup -> anchorRates.weighted(ofGroup::get)),
                Expr.ZERO));
    Expr isGiven = given.isAny(rows -> rows.times().contains(period));
    Expr acts = isGiven == Expr.ZERO ? Expr.ONE : Expr.ONE.minus(isGiven);
    Expr older = Expr.byRow(FiveYear.AGES.size() - FiveYear.UNDER_65, age -> Expr.ZERO);
    return periods.each(
        group ->
            group.define(
                MIGRANTS,
                period,
                sex ->
                    Expr.stack(
                        requireNonNull(people.get(group))
                            .get(sex)
                            .times(
                                rates
                                    .get(sex)
                                    .minus(anchorRates.weights().times(excess))
                                    .atLeast(Expr.of(-1)))
                            .times(acts),
                        older)));
  }
}
