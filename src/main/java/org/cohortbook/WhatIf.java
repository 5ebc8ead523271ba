package org.cohortbook;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.cohortbook.whatif.Proposal;

/**
 * A change to try out. It becomes a new scenario, as rows of the ordinary tables. Instances are
 * immutable.
 *
 * <pre>{@code
 * WhatIf boom = WhatIf.from("baseline").named("boom").migration(3).campus("", 2032, 1500);
 * Profile outcome = forecast.preview(boom, "").profile();
 * forecast.modelWith(boom).run().writeWorkbook(Path.of("boom.xlsx"));
 * }</pre>
 *
 * <p>An empty area is the whole of the forecast. If an entry is refused, the {@linkplain
 * CohortbookException.Problem#source source} of the problem is the name of the method that gave it,
 * such as {@code homes}.
 */
public final class WhatIf {
  /** The outcome, and the warnings and flags that the change brings. */
  public record Preview(Profile profile, List<String> warnings) {}

  private final Proposal proposal;

  private WhatIf(Proposal proposal) {
    this.proposal = proposal;
  }

  /** A copy of this scenario with no change yet, named {@code what-if}. */
  public static WhatIf from(String scenario) {
    return new WhatIf(new Proposal(requireNonNull(scenario), "what-if", Map.of()));
  }

  public WhatIf named(String name) {
    return new WhatIf(new Proposal(proposal.start(), name.strip(), proposal.entries()));
  }

  /** With this many more net migrants a year for each 1,000 residents. */
  public WhatIf migration(double shift) {
    return with(Proposal.Kind.MIGRATION, "", 0, shift);
  }

  /** With birth rates multiplied by this. */
  public WhatIf fertility(double factor) {
    return with(Proposal.Kind.FERTILITY, "", 0, factor);
  }

  /** With death rates multiplied by this. */
  public WhatIf mortality(double factor) {
    return with(Proposal.Kind.MORTALITY, "", 0, factor);
  }

  /** With a total that the area must meet. */
  public WhatIf total(String area, int year, double persons) {
    return with(Proposal.Kind.TOTAL, area, year, persons);
  }

  /** With this many homes in all, from that year on. Migration makes the population follow them. */
  public WhatIf homes(String area, int year, double housingUnits) {
    return with(Proposal.Kind.HOMES, area, year, housingUnits);
  }

  /**
   * With this many more jobs by that year. They add to the scenario's jobs or, if it has none, to
   * one job for each worker.
   */
  public WhatIf jobs(String area, int year, double more) {
    return with(Proposal.Kind.JOBS, area, year, more);
  }

  /** With a campus that opens in that year, and houses this many students. */
  public WhatIf campus(String area, int year, double students) {
    return with(Proposal.Kind.CAMPUS, area, year, students);
  }

  /** With a prison for this many men that opens in that year. */
  public WhatIf prison(String area, int year, double inmates) {
    return with(Proposal.Kind.PRISON, area, year, inmates);
  }

  private WhatIf with(Proposal.Kind kind, String area, int year, double amount) {
    return new WhatIf(proposal.with(kind, new Proposal.Entry(requireNonNull(area), year, amount)));
  }

  Proposal proposal() {
    return proposal;
  }
}
