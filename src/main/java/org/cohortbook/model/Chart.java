package org.cohortbook.model;

import java.util.Collection;
import java.util.List;
import java.util.OptionalDouble;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;

/**
 * A chart of computed cells, shown with a topic.
 *
 * @param unit the unit of the value axis
 * @param top the end of that axis, for charts that share a scale from 0
 */
public record Chart(
    Topic topic, String title, Kind kind, Unit unit, List<Line> lines, OptionalDouble top) {
  public Chart(Topic topic, String title, Kind kind, Unit unit, List<Line> lines) {
    this(topic, title, kind, unit, lines, OptionalDouble.empty());
  }

  /** The arrangement of the axes. */
  public enum Kind {
    /** Evenly spaced years across. */
    TIME,
    /** Years across, at any spacing. */
    SCATTER,
    /** Ages upward. */
    PYRAMID,
    /** Named steps across, as bars that are stacked. */
    WATERFALL;

    /** Whether its bars are labelled with words, and not with years. */
    public boolean hasNames() {
      return this == PYRAMID || this == WATERFALL;
    }
  }

  /** How one series is drawn. */
  public enum Mark {
    LINE,
    DASHED,
    POINTS,
    /** The unseen lower edge of a band. */
    BAND_FLOOR,
    /** A band, given as its height above the floor. */
    BAND,
    BAR,
    OUTLINE,
    /** In a waterfall: the unseen bar that lifts a step, the steps up and down, and their sum. */
    GAP,
    GAIN,
    LOSS,
    SUM
  }

  /** One series. */
  public record Line(String name, Mark mark, List<Cell> cells) {
    /** A series of single figures. */
    public static Line of(String name, Mark mark, Collection<Column> figures) {
      return new Line(name, mark, figures.stream().map(figure -> figure.cell(0)).toList());
    }
  }
}
