package org.cohortbook.derived;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Topics;
import org.cohortbook.model.cohort.Cohorts;
import org.cohortbook.projection.GroupState;
import org.cohortbook.projection.Trajectory;

/**
 * Total fertility and life expectancy of some areas together, from the rates that they were
 * projected with.
 */
final class VitalIndicators {
  private static final String FERTILITY_CODE = "total_fertility";
  private static final String LIFE_CODE = "life_expectancy_";
  private static final String SECTION = "Fertility and mortality";

  /** A longer chain of survival rates would nest deeper than Excel allows. */
  private static final int AGES_IN_A_FORMULA = 20;

  /** No one is taken to live longer than this in the open age, whatever its rate. */
  private static final double LONGEST_TAIL = 50;

  private static final String FERTILITY =
      "The sum of the birth rates over a woman's life, after all factors and adjustments.";
  private static final String EXPECTANCY =
      "The years that a newborn would live under the period's survival rates, after all factors:"
          + " the sum of the shares that survive to each age x its width.";
  private static final String MEAN =
      "The mean over groups and areas, weighted by their people of that sex at the period's end.";
  private static final Quantity TFR =
      Quantity.of("total fertility", Unit.PER_THOUSAND, Topics.INDICATORS)
          .under(SECTION)
          .shownAs("Births per woman (total fertility)");
  private static final Quantity LIFE =
      Quantity.of("life expectancy", Unit.TENTHS, Topics.INDICATORS)
          .under(SECTION)
          .shownAs("Life expectancy at birth");
  private static final Rule OF_TABLES =
      Quantity.of("life expectancy in the life tables", Unit.PER_THOUSAND, Topics.INDICATORS)
          .under("Life tables as given")
          .shownAs("Life expectancy at birth")
          .rule(
              "Life expectancy in the life tables",
              "Linear between the years of the tables. No factor or scenario changes it.",
              "Memorandum, Table 3");
  private static final Rule AREA_TFR =
      workings("total fertility of an area", Unit.PER_THOUSAND).rule(FERTILITY, Rule.OWN);
  private static final Rule AREA_LIFE =
      workings("life expectancy of an area", Unit.TENTHS).rule(EXPECTANCY, Rule.OWN);
  private static final Rule SCALE =
      workings("deaths over estimated deaths", Unit.RATE)
          .rule(
              "What the deaths factor, adjustments, scenario and any reported deaths make of the"
                  + " estimated deaths.",
              Rule.OWN);
  private static final Rule AHEAD =
      workings("steps of life ahead", Unit.SHORT_RATE)
          .rule(
              "The survival rate into this age x (1 + the same figure for the next age). It is a"
                  + " stage in life expectancy.",
              Rule.OWN);

  /** One group's figure in one area, and the people who weight it. */
  private record Part(Subject subject, Expr value, Expr weight) {}

  private final Calculation calculation;
  private final Subject subject;
  private final List<Trajectory> areas;
  private final BiConsumer<String, Column> record;
  private final boolean byGroup;

  /** Life expectancies by their survival rates, which areas and years often share. */
  private final Map<Expr, Expr> expectancies;

  /**
   * {@code record} takes each indicator with its name in the output table. Without {@code byGroup},
   * it gets only those of all groups together.
   */
  VitalIndicators(
      Calculation calculation,
      Subject subject,
      List<Trajectory> areas,
      Map<Expr, Expr> expectancies,
      boolean byGroup,
      BiConsumer<String, Column> record) {
    this.byGroup = byGroup;
    this.calculation = calculation;
    this.subject = subject;
    this.areas = areas;
    this.expectancies = expectancies;
    this.record = record;
  }

  private static Quantity workings(String name, Unit unit) {
    return Quantity.of(name, unit, Topics.INDICATOR_WORKINGS);
  }

  void define(Time period) {
    Subject during = subject.during(period);
    List<Part> fertility = new ArrayList<>();
    BySex<List<Part>> lives = BySex.of(sex -> new ArrayList<>());
    for (Trajectory area : areas) {
      List<GroupState> groups = area.in(period.to());
      for (int group = 0; group < groups.size(); group++) {
        GroupState state = groups.get(group);
        Subject ofGroup =
            (areas.size() > 1 ? during.area(area.area()) : during)
                .group(groups.size() > 1 ? state.group() : null);
        area.vitals()
            .in(group, period)
            .ifPresent(
                rates -> {
                  BySex<Expr> people = state.population().map(ages -> ages.ages().sum());
                  fertility.add(new Part(ofGroup, rates.fertility(), people.female()));
                  Expr scale =
                      rates.deathsScale() == Expr.ONE
                          ? Expr.ONE
                          : calculation.define(SCALE, ofGroup, rates.deathsScale());
                  for (Sex sex : Sex.BOTH) {
                    Subject cohort = ofGroup.sex(sex);
                    lives
                        .get(sex)
                        .add(
                            new Part(
                                cohort,
                                expectancy(
                                    cohort, rates.survival().get(sex), scale, period.years()),
                                people.get(sex)));
                  }
                });
      }
    }
    report(
        FERTILITY_CODE,
        TFR.rule("Total fertility", FERTILITY, Rule.OWN),
        AREA_TFR,
        during,
        fertility);
    Sex.BOTH.forEach(
        sex ->
            report(
                LIFE_CODE + sex,
                LIFE.rule("Life expectancy", EXPECTANCY, Rule.OWN),
                AREA_LIFE,
                during.sex(sex),
                lives.get(sex)));
  }

  /**
   * Defines the indicators of a sum of areas. {@code mean} gives each from its name in the output
   * table.
   */
  static void defineMeans(
      Calculation calculation,
      Subject during,
      BiConsumer<String, Column> record,
      Function<String, Expr> mean) {
    Function<Quantity, Rule> rule =
        quantity ->
            quantity.rule(
                Subject.capitalize(quantity.name()) + " of a sum",
                "The mean over its areas, weighted by their people at the period's end.",
                Rule.OWN);
    record.accept(
        FERTILITY_CODE, calculation.define(rule.apply(TFR), during, mean.apply(FERTILITY_CODE)));
    Sex.BOTH.forEach(
        sex ->
            record.accept(
                LIFE_CODE + sex,
                calculation.define(
                    rule.apply(LIFE), during.sex(sex), mean.apply(LIFE_CODE + sex))));
  }

  /** The life tables' own expectancy, for one area. */
  void defineOfTables(int year) {
    List<GroupState> groups =
        areas.size() == 1 && (byGroup || areas.get(0).in(year).size() == 1)
            ? areas.get(0).in(year)
            : List.of();
    for (int group = 0; group < groups.size(); group++) {
      Subject ofGroup = subject.group(groups.size() > 1 ? groups.get(group).group() : "").in(year);
      for (Sex sex : Sex.BOTH) {
        areas
            .get(0)
            .vitals()
            .tableExpectancy(group, sex, year)
            .ifPresent(
                years ->
                    record.accept(
                        Subject.join(": ", "life_table_expectancy_" + sex, ofGroup.group()),
                        calculation.define(OF_TABLES, ofGroup.sex(sex), years)));
      }
    }
  }

  private void report(String code, Rule rule, Rule ofArea, Subject whole, List<Part> parts) {
    if (parts.size() < 2) {
      parts.forEach(only -> record.accept(code, calculation.define(rule, whole, only.value())));
      return;
    }
    boolean reported = areas.size() == 1 && byGroup;
    List<Expr> weighted = new ArrayList<>();
    for (Part part : parts) {
      Column figure = calculation.define(reported ? rule : ofArea, part.subject(), part.value());
      if (reported) {
        record.accept(code + ": " + part.subject().group(), figure);
      }
      weighted.add(figure.times(part.weight()));
    }
    record.accept(
        code,
        calculation.define(
            rule.quantity().rule(rule.title() + " of all", MEAN, Rule.OWN),
            whole,
            Expr.sumOf(weighted).over(Expr.sumOf(parts, Part::weight), Expr.ZERO)));
  }

  private Expr expectancy(Subject cohort, Expr survival, Expr scale, int step) {
    if (scale == Expr.ONE && expectancies.containsKey(survival)) {
      return expectancies.get(survival);
    }
    Expr rates = scale == Expr.ONE ? survival : Cohorts.scaledSurvival(survival, scale);
    int open = rates.size() - 1;
    Expr ahead =
        rates.row(open).over(Expr.ONE.minus(rates.row(open)).atLeast(Expr.of(step / LONGEST_TAIL)));
    for (int row = open - 1; row >= 0; row--) {
      ahead = rates.row(row).times(Expr.ONE.plus(ahead));
      if (row > 0 && row % AGES_IN_A_FORMULA == 0) {
        ahead = calculation.define(AHEAD, cohort, List.of(Integer.toString(row * step)), ahead);
      }
    }
    Expr years = calculation.kept(ahead.times(step));
    if (scale == Expr.ONE) {
      expectancies.put(survival, years);
    }
    return years;
  }
}
