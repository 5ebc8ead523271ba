package org.cohortbook.model.housing;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
              "As in the table special-populations. They count among group quarters, once.",
              Rule.OWN);

  private final Scope scope;
  private final Calculation calculation;
  private final Subject subject;
  private final List<Key> keys;
  private final SpecialPopulations given;
  private final Map<Key, Expr> special = new HashMap<>();

  Strata(Context context, String scenario, String area, boolean byGroup) {
    scope = context.scope();
    calculation = context.calculation();
    subject = scope.subject(area, null).scenario(scope.subject(scenario).scenario());
    keys =
        (byGroup ? scope.groups() : List.of(""))
            .stream()
                .flatMap(
                    group ->
                        Sex.BOTH.stream()
                            .map(sex -> Key.of(area, group.isEmpty() ? null : group, sex)))
                .toList();
    given = SpecialPopulations.of(context);
  }

  /** Each with its area and sex. Its group is blank if it has all of them. */
  List<Key> keys() {
    return keys;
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
        .minus(special(stratum, year, people));
  }

  /** {@link Expr#ZERO} where there are none. */
  Expr special(Key stratum, int year, People people) {
    return special.computeIfAbsent(
        stratum.in(year),
        absent -> {
          List<Expr> parts =
              groups(stratum).stream()
                  .map(
                      group ->
                          given.of(
                              stratum.with(Dimension.GROUP, group),
                              year,
                              people.of(group, requireNonNull(stratum.sex()), scope.baseYear())))
                  .filter(part -> part != Expr.ZERO)
                  .toList();
          return parts.isEmpty()
              ? Expr.ZERO
              : calculation.define(
                  SPECIAL, subject(stratum, year), scope.labels(), Expr.sumOf(parts));
        });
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
        .minus(special(keyOf(group, sex).with(Dimension.GROUP, group), year, people));
  }
}
