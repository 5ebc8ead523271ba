package org.cohortbook.portrait;

import java.util.List;
import java.util.NavigableMap;
import org.cohortbook.projection.GroupPeriod;
import org.cohortbook.projection.Trajectory;

/** One area under one scenario, with the rest of its run's figures. */
record Course(Trajectory area, RunFigures run) {
  /** Empty if the run has no such figure for the area. */
  NavigableMap<Integer, Double> series(String name) {
    return run.series(area, name);
  }

  List<GroupPeriod> periods() {
    return area.periods(run.hasWholePersons());
  }
}
