package org.cohortbook.whatif;

import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.cohortbook.calc.Origin;
import org.cohortbook.table.Choice;

/**
 * The changes that a planner wants to try on one scenario.
 *
 * @param start the scenario that it changes
 * @param name the name of the new scenario
 */
public record Proposal(String start, String name, Map<Kind, Entry> entries) {
  /** What can be changed. A problem with an entry names its kind, in lower case, as its source. */
  public enum Kind {
    MIGRATION,
    FERTILITY,
    MORTALITY,
    TOTAL,
    HOMES,
    JOBS,
    CAMPUS,
    PRISON;

    Origin origin() {
      return Origin.of(Choice.word(this));
    }
  }

  /** One change. That of a rate uses only the amount. */
  public record Entry(String area, int year, double amount) {}

  public Proposal with(Kind kind, Entry entry) {
    Map<Kind, Entry> more = new EnumMap<>(Kind.class);
    more.putAll(entries);
    more.put(kind, entry);
    return new Proposal(start, name, more);
  }

  Optional<Entry> find(Kind kind) {
    return Optional.ofNullable(entries.get(kind));
  }

  /** Whether it has a total or homes of its own to meet. */
  boolean hasPlans() {
    return entries.containsKey(Kind.TOTAL) || entries.containsKey(Kind.HOMES);
  }
}
