package org.cohortbook.projection;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;

/**
 * One area under one scenario, through all the years of a run.
 *
 * @param isTop whether it lies in no other area of the run. The top areas add up to everyone
 * @param isLeaf whether no other area lies in it. So do the leaves
 * @param states for each year of the timeline, that of each group
 */
public record Trajectory(
    String scenario,
    String area,
    boolean isTop,
    boolean isLeaf,
    Timeline timeline,
    List<List<GroupState>> states,
    Vitals vitals) {
  public Trajectory {
    states = states.stream().map(List::copyOf).toList();
  }

  /** The same course, at its place among several areas. */
  public Trajectory placed(boolean top, boolean leaf) {
    return new Trajectory(scenario, area, top, leaf, timeline, states, vitals);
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
    List<AgeProfile> profiles = new ArrayList<>();
    for (int group = 0; group < states.get(0).size(); group++) {
      for (Sex sex : Sex.BOTH) {
        for (int year : years) {
          GroupState state = in(year).get(group);
          profiles.add(
              new AgeProfile(
                  scenario, area, state.group(), sex, year, state.population().get(sex)));
        }
      }
    }
    return profiles;
  }

  /** The components of change, by group and then by period. */
  List<GroupPeriod> periods(boolean wholePersons) {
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
