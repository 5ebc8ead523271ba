package org.cohortbook.portrait;

import java.util.List;
import java.util.NavigableMap;
import org.cohortbook.projection.GroupPeriod;
import org.cohortbook.projection.Trajectory;

/**
 * An area's trajectory, joined to what its run derived for it: households, workers, intervals and
 * indicators.
 */
record Course(Trajectory area, RunFigures run) {
  /** Empty if the run has no such figure for the area. */
  NavigableMap<Integer, Double> series(String name) {
    return run.series(area, name);
  }

  List<GroupPeriod> periods() {
    return area.periods(run.hasWholePersons());
  }
}
