package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Areas;
import org.cohortbook.model.Context;
import org.cohortbook.model.Geography;
import org.cohortbook.model.housing.Housing;
import org.cohortbook.model.housing.SharedHomes;
import org.cohortbook.model.step.Family;
import org.cohortbook.projection.HouseholdCount;
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/**
 * The labor markets and planned homes of the areas that are only sums. The areas within each share
 * them.
 */
final class SharedPlans {
  private final Geography geography;

  /** The sums that any scenario plans homes for. */
  private final Set<String> planned;

  private final Map<String, LaborForce> jobs = new LinkedHashMap<>();
  private final Map<String, SharedHomes> homes = new LinkedHashMap<>();

  SharedPlans(Areas areas) {
    geography = areas.whole().scope().geography();
    planned = Set.copyOf(Housing.plans(areas.whole().table(TableKind.HOUSING)).areas());
    for (String sum : geography.all().stream().filter(geography::isSum).toList()) {
      Context context = areas.of(sum);
      LaborForce.find(context).ifPresent(market -> jobs.put(sum, market));
      SharedHomes.find(context, geography.family(sum)).ifPresent(plan -> homes.put(sum, plan));
    }
  }

  boolean hasJobsFor(String area) {
    return isPartOfAny(area, jobs.keySet());
  }

  boolean plansHomesFor(String area) {
    return isPartOfAny(area, planned);
  }

  private boolean isPartOfAny(String area, Set<String> sums) {
    String parent = geography.parent(area);
    return parent != null
        && geography.isSum(parent)
        && (sums.contains(parent) || isPartOfAny(parent, sums));
  }

  /**
   * The family of an area, with the plans of the sums in between. The empty name stands for the
   * whole run.
   */
  Family family(String name, Map<String, FiveYearArea> areas, @Nullable FiveYearArea parent) {
    List<String> sums = geography.sumsWithin(name);
    Function<String, FiveYearArea> named = area -> requireNonNull(areas.get(area));
    return new Family(
        List.copyOf(areas.values()),
        parent,
        sums.stream()
            .filter(jobs::containsKey)
            .<Family.SharedJobs>map(sum -> period -> draw(sum, period, named))
            .toList(),
        sums.stream()
            .filter(homes::containsKey)
            .map(sum -> requireNonNull(homes.get(sum)))
            .toList());
  }

  private void draw(String sum, Time period, Function<String, FiveYearArea> named) {
    geography
        .family(sum)
        .forEach(area -> named.apply(area).inputs().induced().drawForOwnJobs(period));
    requireNonNull(jobs.get(sum)).draw(period, workforces(sum, named));
  }

  private Map<String, Workforce> workforces(String sum, Function<String, FiveYearArea> named) {
    Map<String, Workforce> workforces = new LinkedHashMap<>();
    geography
        .family(sum)
        .forEach(area -> workforces.put(area, named.apply(area).inputs().induced().workforce()));
    return workforces;
  }

  /** Defines what each plan leaves unmet, once all areas are finished. */
  void report(
      Function<String, FiveYearArea> named, Function<String, List<HouseholdCount>> households) {
    jobs.forEach((sum, market) -> market.report(workforces(sum, named).values()));
    homes.values().forEach(plan -> plan.report(households));
  }
}
