package org.cohortbook;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.cohortbook.explain.Step;
import org.jspecify.annotations.Nullable;

/**
 * Why one figure has its value: its rule, and what that reads. Following {@link #reads} leads level
 * by level down to the inputs. A text that does not apply is empty.
 */
public final class Explanation {
  /**
   * An equation in words.
   *
   * @param source its place in the publication
   */
  public record Rule(String title, String statement, String source) {}

  private final Supplier<Step> source;
  private final List<String> warnings;
  private volatile @Nullable Step described;

  Explanation(Step step, List<String> warnings) {
    this(() -> step, warnings);
  }

  private Explanation(Supplier<Step> source, List<String> warnings) {
    this.source = source;
    this.warnings = warnings;
  }

  private Step step() {
    Step step = described;
    if (step == null) {
      step = source.get();
      described = step;
    }
    return step;
  }

  /** Where it stands, such as {@code White!CF56}; empty for a step that no sheet shows. */
  public String cell() {
    return step().cell();
  }

  /** What it is, such as "White male, 20-24, 1990-1995, final net migration". */
  public String meaning() {
    return step().meaning();
  }

  /** Its value at full precision; NaN for a text. */
  public double value() {
    return step().value();
  }

  /** Its value rounded for reading, or its text. */
  public String shown() {
    return step().shown();
  }

  /**
   * What it is if it has no {@link #rule}, such as "override" or "input from fertility.csv line 4".
   */
  public String note() {
    return step().note();
  }

  /** The rule that it follows; none for an input, an override or a cell of the user's. */
  public Optional<Rule> rule() {
    return Optional.ofNullable(step().rule())
        .map(rule -> new Rule(rule.title(), rule.statement(), rule.source()));
  }

  /** Its formula, without the equals sign. */
  public String formula() {
    return step().formula();
  }

  /** How it departs from its rule, if it does. */
  public String remark() {
    return step().remark();
  }

  /** The figures that it is computed from. Each is described only when it is asked about. */
  public List<Explanation> reads() {
    return step().reads().stream().map(read -> new Explanation(read, warnings)).toList();
  }

  /** The warnings of the run that it belongs to. */
  public List<String> warnings() {
    return warnings;
  }
}
