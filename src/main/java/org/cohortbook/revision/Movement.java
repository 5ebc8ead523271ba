package org.cohortbook.revision;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.cohortbook.model.RevisionCause;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.Change;
import org.cohortbook.table.Shown;
import org.cohortbook.table.Tables;

/**
 * Why a forecast's total in one year differs from an earlier forecast's.
 *
 * <p>That total is the population at the launch, plus the migrants and births since, less the
 * deaths. The difference in each of these four is one cause. They are measured between the earlier
 * forecast and a run of the new figures under the earlier assumptions. What remains is due to the
 * planner's own changes, so the causes sum exactly.
 *
 * @param year the last year that both forecasts have
 * @param launch the last year for which either has a counted or estimated total
 */
public record Movement(
    int year, int launch, String scenario, Split whole, Map<String, Split> areas) {
  /** The total before and after, and the causes between them. */
  public record Split(double before, double after, Map<RevisionCause, Double> causes) {
    private Split plus(Split other) {
      Map<RevisionCause, Double> sums = new EnumMap<>(causes);
      other.causes.forEach((cause, persons) -> sums.merge(cause, persons, Double::sum));
      return new Split(before + other.before, after + other.after, sums);
    }
  }

  /** {@code unchanged} has the new figures under the earlier assumptions. */
  public static Movement of(Outlook earlier, Outlook unchanged, Outlook later) {
    int year = Math.min(earlier.lastYear(), later.lastYear());
    int launch = Math.min(year, Math.max(earlier.launch(), later.launch()));
    Map<String, Split> areas = new LinkedHashMap<>();
    for (String area : later.areas()) {
      String old = later.areas().size() == 1 ? earlier.top().get(0) : area;
      if (earlier.areas().contains(old) && unchanged.areas().contains(area)) {
        double start = unchanged.total(area, launch) - earlier.total(old, launch);
        double births =
            unchanged.events(area, Change::births, launch, year)
                - earlier.events(old, Change::births, launch, year);
        double deaths =
            earlier.events(old, Change::deaths, launch, year)
                - unchanged.events(area, Change::deaths, launch, year);
        double before = earlier.total(old, year);
        double between = unchanged.total(area, year);
        double after = later.total(area, year);
        areas.put(
            area,
            new Split(
                before,
                after,
                new EnumMap<>(
                    Map.of(
                        RevisionCause.LAUNCH,
                        start,
                        RevisionCause.MIGRATION,
                        between - before - start - births - deaths,
                        RevisionCause.BIRTHS,
                        births,
                        RevisionCause.DEATHS,
                        deaths,
                        RevisionCause.PLANNER,
                        after - between))));
      }
    }
    return new Movement(
        year,
        launch,
        later.scenario(),
        later.top().stream()
            .map(area -> requireNonNull(areas.get(area)))
            .reduce(Split::plus)
            .orElseThrow(),
        areas);
  }

  /**
   * Empty unless the forecasts are of one place, overlap in time, and start from different years.
   */
  public static Optional<Movement> between(
      Shown.Evaluated earlier, Shown.Evaluated later, Problems notes) {
    Outlook after = Outlook.of(later, "");
    Outlook before = Outlook.of(earlier, after.scenario());
    boolean isOnePlace =
        Set.copyOf(before.top()).equals(Set.copyOf(after.top()))
            || (before.areas().size() == 1
                && after.areas().size() == 1
                && Stream.of(before, after).anyMatch(each -> each.top().contains(Tables.ALL)));
    boolean overlap =
        Math.min(before.lastYear(), after.lastYear())
            >= Math.max(before.timeline().first(), after.timeline().first());
    if (!isOnePlace
        || !overlap
        || (before.launch() == after.launch()
            && before.timeline().base() == after.timeline().base())) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          of(
              before,
              Outlook.of(
                  EarlierAssumptions.on(
                      later, earlier, new Regrid(before.timeline(), after.timeline().base())),
                  after.scenario()),
              after));
    } catch (InvalidInput unfit) {
      notes.note(
          "The earlier assumptions do not run on the later figures, so your own changes are counted"
              + " among migration, births and deaths. "
              + unfit.getMessage());
      return Optional.of(of(before, after, after));
    }
  }

  /** Whether the planner's own changes alter the total of any area. */
  public boolean hasOwnChanges() {
    return areas.values().stream()
        .anyMatch(
            split -> Math.abs(split.causes().getOrDefault(RevisionCause.PLANNER, 0.0)) > 1e-6);
  }
}
