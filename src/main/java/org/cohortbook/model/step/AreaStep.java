package org.cohortbook.model.step;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;

/** One area, part of the way through a period. Each stage takes one and gives the next. */
public record AreaStep(AreaForecast area, Time period, List<GroupStep> groups) {
  /** The same area and period, with each group changed. */
  public AreaStep map(UnaryOperator<GroupStep> change) {
    List<GroupStep> changed = new ArrayList<>(groups.size());
    for (GroupStep group : groups) {
      changed.add(change.apply(group));
    }
    return new AreaStep(area, period, changed);
  }

  /** The area after a shared stage has made these moves in each group. */
  AreaStep move(MigrationPart part, BiFunction<GroupStep, Sex, Move> moves) {
    return map(group -> area.move(group, period, part, BySex.of(sex -> moves.apply(group, sex))));
  }
}
