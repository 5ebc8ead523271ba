package org.cohortbook.model;

import java.util.List;
import org.cohortbook.demography.Timeline;

/**
 * The years and groups of one area, in a model whose areas each have their own history.
 *
 * @param timeline its base year is that of the area's last count
 * @param launch the year from which scenarios and plans act. It is later than the base year where
 *     the area has older figures than its region
 */
public record AreaScope(Timeline timeline, int launch, List<String> groups) {
  /** The timeline, with all years up to the launch as history. */
  Timeline launched() {
    return new Timeline(
        timeline.first(), launch, timeline.last(), timeline.step(), timeline.calibration());
  }
}
