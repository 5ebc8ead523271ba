package org.cohortbook.projection;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;

/**
 * One area under one scenario, through all the years of a run.
 *
 * @param isTop whether it lies in no other area of the run. The top areas add up to everyone
 * @param isLeaf whether no other area lies in it. The leaves add up to everyone too
 * @param states for each year of the timeline, that of each group
 * @param known its totals in years between those of the timeline, where a count says what they were
 */
public record Trajectory(
    String scenario,
    String area,
    boolean isTop,
    boolean isLeaf,
    Timeline timeline,
    List<List<GroupState>> states,
    Vitals vitals,
    NavigableMap<Integer, Expr> known) {
  public Trajectory {
    known = Collections.unmodifiableNavigableMap(known);
    states = states.stream().map(List::copyOf).toList();
  }

  /** The same figures, marked with where the area lies in a region. */
  public Trajectory placed(boolean top, boolean leaf) {
    return new Trajectory(scenario, area, top, leaf, timeline, states, vitals, known);
  }

  public Trajectory knowing(NavigableMap<Integer, Expr> totals) {
    return new Trajectory(scenario, area, isTop, isLeaf, timeline, states, vitals, totals);
  }

  /**
   * Whether a total is known within the period that holds this year, so that the year does not lie
   * on the period's straight line.
   */
  public boolean isBent(int year) {
    int start = timeline.startOf(year);
    return start != year && !known.subMap(start, start + timeline.step()).isEmpty();
  }

  /** The total of any calendar year: linear between the model's years and the known totals. */
  public Expr totalInAnyYear(int year) {
    if (known.containsKey(year)) {
      return known.get(year);
    }
    int start = timeline.startOf(year);
    if (start == year) {
      return total(year);
    }
    int end = start + timeline.step();
    Map.Entry<Integer, Expr> before = known.subMap(start, true, year, false).lastEntry();
    Map.Entry<Integer, Expr> after = known.subMap(year, false, end, true).firstEntry();
    int from = before == null ? start : before.getKey();
    int to = after == null ? end : after.getKey();
    return totalInAnyYear(from).toward(totalInAnyYear(to), year - from, to - from);
  }

  /**
   * The factor that scales an interpolated population so that it adds up to {@link
   * #totalInAnyYear}.
   */
  public Expr bend(int year) {
    int start = timeline.startOf(year);
    return isBent(year)
        ? totalInAnyYear(year)
            .over(
                total(start).toward(total(start + timeline.step()), year - start, timeline.step()),
                Expr.ONE)
        : Expr.ONE;
  }

  /** The last year whose total is counted or estimated, and not forecast. */
  public int launch() {
    return known.isEmpty() ? timeline.base() : Math.max(timeline.base(), known.lastKey());
  }

  public List<GroupState> in(int year) {
    return states.get((year - timeline.first()) / timeline.step());
  }

  public Expr total(int year) {
    return Expr.sumOf(in(year), GroupState::total);
  }

  public People people() {
    return (group, sex, year) ->
        in(year).stream()
            .filter(state -> state.group().equals(group))
            .findFirst()
            .orElseThrow()
            .population()
            .get(sex)
            .ages();
  }

  /** The population in these years of the timeline, by group, then sex, then year. */
  public List<AgeProfile> population(List<Integer> years) {
    return profiles(years, (group, sex, year) -> in(year).get(group).population().get(sex));
  }

  /** The ages of the group at a position. */
  private interface Ages {
    ByAge of(int group, Sex sex, int year);
  }

  private List<AgeProfile> profiles(List<Integer> years, Ages ages) {
    List<AgeProfile> profiles = new ArrayList<>();
    for (int group = 0; group < states.get(0).size(); group++) {
      for (Sex sex : Sex.BOTH) {
        for (int year : years) {
          profiles.add(
              new AgeProfile(
                  scenario,
                  area,
                  states.get(0).get(group).group(),
                  sex,
                  year,
                  ages.of(group, sex, year)));
        }
      }
    }
    return profiles;
  }

  /**
   * The same in any years of the timeline's span, {@linkplain AlongCohorts along cohorts}: as
   * values with the labels of the ages.
   */
  public List<AgeProfile> populationInAnyYears(List<Integer> years) {
    Calculation values = Calculation.untraced(Map.of(), quantity -> false);
    return profiles(
        years,
        (group, sex, year) -> {
          ByAge start = in(timeline.startOf(year)).get(group).population().get(sex);
          if (timeline.isOnGrid(year)) {
            return start;
          }
          Column model = start.columns().get(0);
          Expr people =
              AlongCohorts.in(
                  timeline,
                  year,
                  known -> in(known).get(group).population().get(sex).ages(),
                  moved -> moved);
          return ByAge.of(
              values.define(
                  model.rule(),
                  model.subject().in(year),
                  model.labels(),
                  people.times(bend(year))));
        });
  }

  /** The components of change, by group and then by period. */
  public List<GroupPeriod> periods(boolean wholePersons) {
    List<GroupPeriod> periods = new ArrayList<>();
    for (int group = 0; group < states.get(0).size(); group++) {
      for (Time period : timeline.periods()) {
        GroupState end = in(period.to()).get(group);
        Change change = end.change();
        if (wholePersons) {
          change = Change.of(rounded(change.births()), rounded(change.deaths()), change.parts());
        }
        Expr net =
            change.netMigration(
                ByAge.sum(in(period.from()).get(group).population()), ByAge.sum(end.population()));
        Expr labor = Objects.requireNonNullElse(change.laborMigration(), Expr.ZERO);
        double births = change.births().value();
        double deaths = change.deaths().value();
        periods.add(
            new GroupPeriod(
                scenario,
                area,
                end.group(),
                period,
                births,
                deaths,
                net.value(),
                labor.value(),
                change.parts()));
      }
    }
    return periods;
  }

  private static Expr rounded(Expr persons) {
    return Expr.of(Math.rint(persons.value()));
  }
}
