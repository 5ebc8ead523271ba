package org.cohortbook.model.cohort;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cohortbook.calc.Expr;

/** Shares the births or deaths that are reported for a whole area among its groups. */
public final class ReportedEvents {
  private ReportedEvents() {}

  /**
   * The events of the groups that share in the total. The total less the groups' own figures goes
   * to the groups without a figure, in proportion to their estimates. If every group has a figure,
   * all share it.
   *
   * @param reported the figures that are reported for single groups
   * @param estimates every group's events as its rates give them
   */
  public static <G> Map<G, Expr> share(
      Expr total, Map<G, Expr> reported, Map<G, ? extends Expr> estimates) {
    List<G> sharing =
        estimates.keySet().stream()
            .filter(group -> !reported.containsKey(group) || reported.size() == estimates.size())
            .toList();
    Expr remainder = total.minus(Expr.sumOf(List.copyOf(reported.values())));
    Expr estimated = Expr.sumOf(sharing, group -> requireNonNull(estimates.get(group)));
    Map<G, Expr> events = new LinkedHashMap<>();
    for (G group : sharing) {
      Expr share =
          sharing.size() == 1
              ? Expr.ONE
              : requireNonNull(estimates.get(group)).shareOf(estimated, sharing.size());
      events.put(group, reported.getOrDefault(group, Expr.ZERO).plus(remainder.times(share)));
    }
    return events;
  }
}
