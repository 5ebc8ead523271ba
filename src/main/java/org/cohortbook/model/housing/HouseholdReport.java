package org.cohortbook.model.housing;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.projection.HouseholdCount;
import org.cohortbook.projection.People;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.TableKind;

/**
 * Reports each area's households and the homes that they need, and what their change comes from.
 */
public final class HouseholdReport {
  private static final String HOUSEHOLDS = "Households";
  private static final String HOMES = "Homes";
  private static final String CHANGE = "Change in households";
  private static final Rule MEMBERS =
      rule(
          HOUSEHOLDS,
          "household population",
          Unit.PERSONS,
          "The population - the people in group quarters.");
  private static final Rule QUARTERS =
      rule(
          HOUSEHOLDS,
          "in group quarters",
          Unit.PERSONS,
          "The population - the household population.");
  private static final Rule COUNT =
      rule(
          HOUSEHOLDS,
          "households",
          Unit.PERSONS,
          "The sum over the ages of their householders; at most the household population.");
  private static final Rule SIZE =
      rule(HOUSEHOLDS, "household size", Unit.PER_THOUSAND, "Household population / households.");
  private static final Rule NEEDED =
      rule(HOMES, "homes needed", Unit.PERSONS, "Households / (1 - the vacancy rate).");

  private static final Rule TO_ADD =
      rule(
          CHANGE,
          "homes to add",
          Unit.PERSONS,
          "The homes needed at the period's end - those at its start. Homes that are lost must be"
              + " replaced as well.");
  private static final Rule GAIN =
      rule(
          CHANGE,
          "households gained",
          Unit.PERSONS,
          "The households at the period's end - those at its start.");
  private static final Rule GROWTH =
      rule(
          CHANGE,
          "from growth",
          Unit.PERSONS,
          "The households at the start x the growth of the household population.");
  private static final Rule AGEING =
      rule(
          CHANGE,
          "from ageing",
          Unit.PERSONS,
          "The households of the people at the end, at the headship of the start - those at the"
              + " start - the part from growth. It has all change in the mix of ages, sexes and"
              + " groups.");
  private static final Rule HEADSHIP =
      rule(
          CHANGE,
          "from headship",
          Unit.PERSONS,
          "The households at the end - those of the same people at the headship of the start.");
  private static final String OTHER = "all other";
  private static final Rule BY_KIND =
      Quantity.of("households by kind", Unit.PERSONS, Topics.HOUSEHOLDS)
          .rule(
              "The kind's headship x household population x the households factor. All other"
                  + " households are what the kinds leave of them all.",
              Rule.OWN);
  public static final Rule BY_AGE =
      Quantity.of("households by age of householder", Unit.PERSONS, Topics.HOUSEHOLDS)
          .rule(
              "Headship x household population x the households factor, summed over sexes and"
                  + " groups.",
              Rule.OWN);

  private final Scope scope;
  private final Calculation calculation;
  private final Commentary commentary;

  /** The areas already warned that their kinds add up to more than all households. */
  private final Set<String> overfull = new HashSet<>();

  /** The position of the first age that can head a household. */
  private final int youngest;

  HouseholdReport(Context context) {
    scope = context.scope();
    calculation = context.calculation();
    commentary = context.commentary();
    int from =
        context.table(TableKind.HEADSHIP).ages().stream().mapToInt(Age::from).reduce(15, Math::min);
    youngest = (int) scope.ages().stream().filter(age -> age.to() < from).count();
  }

  private static Rule rule(String section, String name, Unit unit, String statement) {
    return Quantity.of(name, unit, Topics.HOUSEHOLDS).under(section).rule(statement, Rule.OWN);
  }

  List<HouseholdCount> of(Trajectory area, AreaHouseholds model) {
    List<HouseholdCount> counts = new ArrayList<>();
    for (int year : scope.timeline().years()) {
      counts.add(count(area, model, year));
      if (counts.size() > 1) {
        change(model, area.people(), counts.get(counts.size() - 2), counts.get(counts.size() - 1));
      }
    }
    return counts;
  }

  private HouseholdCount count(Trajectory area, AreaHouseholds model, int year) {
    Subject subject = model.subject().in(year);
    People people = area.people();
    Column members = calculation.define(MEMBERS, subject, model.members(year, people));
    calculation.define(QUARTERS, subject, area.total(year).minus(members).denoised());

    int ages = scope.ages().size();
    Expr headed =
        calculation
            .define(
                BY_AGE,
                subject,
                scope.labels().subList(youngest, ages),
                model.households(year, year, people).rows(youngest, ages))
            .sum();
    Column households = calculation.define(COUNT, subject, headed.atMost(members));
    if (headed.value() > members.value() + 0.5) {
      commentary.checkAbout(
          subject,
          Check.Kind.WARNING,
          "headship gives more households than there are people in households, so they stop at"
              + " one for each person. Check the count of households, and give group quarters"
              + " by kind and age",
          null);
    }
    calculation.define(SIZE, subject, members.over(households, Expr.ZERO));
    Column homes = calculation.define(NEEDED, subject, model.needed(households, year));
    model.planned(year, people).ifPresent(planned -> model.homes().defineUnmet(planned, homes));
    return new HouseholdCount(
        area.scenario(),
        area.area(),
        year,
        members,
        households,
        homes,
        model.isCalibrated(),
        kinds(model, people, households, headed));
  }

  /**
   * {@code headed} are the households before they are capped at the household population. The cap
   * scales every kind alike.
   */
  private Map<String, Expr> kinds(
      AreaHouseholds model, People people, Column households, Expr headed) {
    Map<String, Expr> kinds = model.kinds(households.subject().year(), people);
    if (kinds.isEmpty()) {
      return Map.of();
    }
    kinds.replaceAll((kind, count) -> count.times(households.over(headed, Expr.ONE)));
    if (model.hasOtherKinds()) {
      Expr others = households.minus(Expr.sumOf(List.copyOf(kinds.values()))).denoised();
      kinds.merge(OTHER, others.atLeast(Expr.ZERO), Expr::plus);
      if (others.value() < 0 && overfull.add(households.subject().who())) {
        commentary.checkAbout(
            households.subject(),
            Check.Kind.WARNING,
            "the kinds of household come to more than all households in "
                + households.subject().year()
                + "; check their headship"
                + " against the rows with no kind",
            null);
      }
    }
    return HouseholdCount.byKind(
        calculation.define(
            BY_KIND,
            households.subject(),
            List.copyOf(kinds.keySet()),
            Expr.stack(List.copyOf(kinds.values()))));
  }

  private void change(
      AreaHouseholds model, People people, HouseholdCount start, HouseholdCount end) {
    Subject subject = model.subject().during(new Time(start.year(), end.year()));
    calculation.define(TO_ADD, subject, end.homes().minus(start.homes()));
    calculation.define(GAIN, subject, end.households().minus(start.households()));
    Column growth =
        calculation.define(
            GROWTH,
            subject,
            start
                .households()
                .times(end.members().minus(start.members()))
                .over(start.members(), Expr.ZERO));
    Expr atOldRates = model.total(end.year(), start.year(), people);
    calculation.define(
        AGEING, subject, atOldRates.minus(start.households()).minus(growth).denoised());
    calculation.define(HEADSHIP, subject, end.households().minus(atOldRates).denoised());
  }
}
