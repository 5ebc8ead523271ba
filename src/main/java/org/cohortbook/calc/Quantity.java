package org.cohortbook.calc;

import org.jspecify.annotations.Nullable;

/**
 * Something that a model computes, and the heading under which a reader looks for it.
 *
 * @param name in lower case, unique within a model
 * @param topic the part of the results that shows it
 * @param section a heading shared with other single figures; empty for a heading of its own
 * @param heading what a sheet calls it; usually the name with a capital
 */
public record Quantity(
    String name, Unit unit, Topic topic, String section, Across across, String heading) {
  /** What runs from left to right where the quantity is tabulated. */
  public enum Across {
    /** Every year of the topic, so that its tables line up. */
    TIME,
    /** Only the years that this table has. */
    OWN_TIME,
    GROUP,
    /** Each year that this table has, under each scenario. */
    SCENARIO,
    /** The quantities of its section, side by side. */
    QUANTITY
  }

  public static Quantity of(String name, Unit unit, Topic topic) {
    return new Quantity(name, unit, topic, "", Across.TIME, Subject.capitalize(name));
  }

  public Quantity shownAs(String words) {
    return new Quantity(name, unit, topic, section, across, words);
  }

  public Quantity under(String title) {
    return new Quantity(name, unit, topic, title, across, heading);
  }

  public Quantity across(Across columns) {
    return new Quantity(name, unit, topic, section, columns, heading);
  }

  /** One way to compute this quantity. */
  public Rule rule(String title, String statement, String source) {
    return new Rule(this, title, statement, source, Rule.Role.COMPUTED);
  }

  /** The only way to compute this quantity, which therefore goes by its name. */
  public Rule rule(String statement, String source) {
    return rule(heading(), statement, source);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Quantity that
            && name.equals(that.name)
            && unit == that.unit
            && topic.equals(that.topic)
            && section.equals(that.section)
            && across == that.across
            && heading.equals(that.heading));
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }
}
