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
 * <p>An empty area is the whole of the forecast. A problem with an entry has the name of its method
 * as its source.
 */
public final class WhatIf {
  /** The outcome, and the warnings and flags that the change brings. */
  public record Preview(Profile profile, List<String> warnings) {}

  private final Proposal proposal;

  private WhatIf(Proposal proposal) {
    this.proposal = proposal;
  }

  /** No change yet to this scenario. It is called {@code what-if}. */
  public static WhatIf from(String scenario) {
    return new WhatIf(new Proposal(requireNonNull(scenario), "what-if", Map.of()));
  }

  public WhatIf named(String name) {
    return new WhatIf(new Proposal(proposal.start(), name.strip(), proposal.entries()));
  }

  /** With so many more net migrants a year for each 1,000 residents. */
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

  /** With the population led by so many homes in all, in that year and after it. */
  public WhatIf homes(String area, int year, double housingUnits) {
    return with(Proposal.Kind.HOMES, area, year, housingUnits);
  }

  /** With so many more jobs by that year, beyond those that the scenario has or has workers for. */
  public WhatIf jobs(String area, int year, double more) {
    return with(Proposal.Kind.JOBS, area, year, more);
  }

  /** With a campus that opens in that year, and houses so many students. */
  public WhatIf campus(String area, int year, double students) {
    return with(Proposal.Kind.CAMPUS, area, year, students);
  }

  /** With a prison for so many men that opens in that year. */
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
