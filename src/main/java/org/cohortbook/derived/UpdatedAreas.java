package org.cohortbook.derived;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Context;
import org.cohortbook.model.Results;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.AgencyRecord;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/**
 * The areas of a run under the scenario that the last update explained, or else under the one that
 * is shown.
 */
record UpdatedAreas(String scenario, List<Trajectory> all) {
  static UpdatedAreas of(Context context, Results results) {
    String explained =
        AgencyRecord.of(context.table(TableKind.AGENCY_RECORD))
            .find("", AgencyRecord.Fact.SCENARIO)
            .orElse("");
    List<Trajectory> areas = results.projection().trajectories();
    String shown =
        areas.stream().anyMatch(area -> area.scenario().equals(explained))
            ? explained
            : areas.get(0).scenario();
    return new UpdatedAreas(
        explained, areas.stream().filter(area -> area.scenario().equals(shown)).toList());
  }

  /** The areas without a parent. They add up to the whole population. */
  List<Trajectory> top() {
    return all.stream().filter(Trajectory::isTop).toList();
  }

  /** The rows of a table, by area. One that names none is for the only area. */
  Map<String, List<Row>> rows(Table table) {
    return table.rows().stream()
        .collect(
            Collectors.groupingBy(
                row -> Objects.requireNonNullElse(row.key().area(), all.get(0).area())));
  }

  /** The only area goes unnamed. */
  Subject subject(Trajectory area) {
    return all.size() == 1 ? Subject.ALL : Subject.ALL.area(area.area());
  }

  Timeline timeline() {
    return top().get(0).timeline();
  }
}
