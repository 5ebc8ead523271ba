package org.cohortbook.model.housing;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Sex;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.model.cohort.SpecialPopulations;
import org.cohortbook.projection.People;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Series;

/**
 * The parts of one area's population for which households are worked out: each sex and, only where
 * the tables tell them apart, each group.
 */
final class Strata {
  private static final Rule SPECIAL =
      Quantity.of("special populations outside households", Unit.PERSONS, Topics.HOUSEHOLD_WORKINGS)
          .rule(
              "The special populations of all its groups. They count among group quarters, once.",
              Rule.OWN);

  private final Scope scope;
  private final Calculation calculation;
  private final Subject subject;
  private final List<Key> keys;
  private final SpecialPopulations given;
  private final Map<Key, Expr> special = new HashMap<>();

  Strata(Context context, SpecialPopulations given, String scenario, String area, boolean byGroup) {
    scope = context.scope();
    calculation = context.calculation();
    subject = scope.subject(area, null).scenario(scope.subject(scenario).scenario());
    keys =
        (byGroup
                ? scope.groups().stream().map(group -> Key.of(area, group, null))
                : Stream.of(Key.of(area, null, null)))
            .flatMap(people -> Sex.BOTH.stream().map(sex -> people.with(Dimension.SEX, sex)))
            .toList();
    this.given = given;
  }

  /** Each with its area and sex. Its group is blank if it has all of them. */
  List<Key> keys() {
    return keys;
  }

  String area() {
    return keys.get(0).text(Dimension.AREA);
  }

  Subject subject() {
    return subject;
  }

  Subject subject(Key stratum, int year) {
    return subject.group(stratum.group()).sex(stratum.sex()).in(year);
  }

  private List<String> groups(Key stratum) {
    return stratum.group() == null ? scope.groups() : List.of(stratum.group());
  }

  /** The people without special populations, by age. */
  Expr ordinary(Key stratum, int year, People people) {
    Sex sex = requireNonNull(stratum.sex());
    return Series.interpolate(
            scope.timeline(),
            year,
            known -> Expr.sumOf(groups(stratum), group -> people.of(group, sex, known)))
        .minus(special(stratum, year));
  }

  /** The special populations by age; {@link Expr#ZERO} where there are none. */
  Expr special(Key stratum, int year) {
    return special.computeIfAbsent(
        stratum.in(year),
        absent -> {
          Expr people = sumOverGroups(stratum, cohort -> given.of(cohort, year));
          return people == Expr.ZERO
              ? people
              : calculation.define(SPECIAL, subject(stratum, year), scope.labels(), people);
        });
  }

  /**
   * The people of some of the {@link #specialKinds} that a count of group quarters includes. They
   * are the same in every scenario.
   */
  Expr counted(Key stratum, int year, List<String> kinds) {
    return kinds.equals(specialKinds()) && !given.variesByScenario()
        ? special(stratum, year)
        : sumOverGroups(stratum, cohort -> given.counted(cohort, year, kinds::contains));
  }

  List<String> specialKinds() {
    return given.kinds(area());
  }

  private Expr sumOverGroups(Key stratum, Function<Key, Expr> people) {
    return SpecialPopulations.sum(
        groups(stratum).stream().map(group -> people.apply(stratum.with(Dimension.GROUP, group))));
  }

  /** The stratum that a group's people of one sex are in. */
  Key keyOf(String group, Sex sex) {
    return keys.stream()
        .filter(key -> key.sex() == sex && groups(key).contains(group))
        .findFirst()
        .orElseThrow();
  }

  /** One group's people without its special populations, in a year of the timeline. */
  Expr ordinary(String group, Sex sex, int year, People people) {
    return people
        .of(group, sex, year)
        .minus(special(keyOf(group, sex).with(Dimension.GROUP, group), year));
  }
}
