package org.cohortbook.agency;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cohortbook.agency.figure.ChangedCounties;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.agency.figure.PlaceCounts;
import org.cohortbook.agency.figure.Vintage;
import org.cohortbook.calc.Unit;
import org.cohortbook.problem.Spelling;

/**
 * One history for an area that is made of different codes at different dates, as a split tract or a
 * renumbered town is.
 */
final class Succession {
  private final List<AreaPart> parts;
  private final Downloads downloads;

  /** What each kind of file has of the parts, by place, in the order of their dates. */
  private final List<Map<Locality, PlaceCounts>> stages;

  Succession(List<AreaPart> parts, Downloads downloads) {
    this.parts = parts;
    this.downloads = downloads;
    Map<Vintage.Span, Map<Locality, PlaceCounts>> bySpan = new LinkedHashMap<>();
    for (AreaPart part : parts) {
      part.counts(downloads)
          .forEach(
              counts ->
                  bySpan
                      .computeIfAbsent(counts.vintage().span(), absent -> new LinkedHashMap<>())
                      .merge(part.place(), counts, PlaceCounts::filledFrom));
    }
    stages =
        bySpan.values().stream()
            .sorted(Comparator.comparingInt(stage -> sum(stage).lastDate()))
            .toList();
  }

  private static PlaceCounts sum(Map<Locality, PlaceCounts> stage) {
    return stage.values().stream().reduce(PlaceCounts::plus).orElseThrow();
  }

  /**
   * Whether the parts must be joined into one history: the user gave a year, or some file lacks a
   * part. That a file lacks a county that never changed only means that a download is missing.
   */
  boolean isNeeded() {
    boolean canChange =
        parts.stream()
            .map(AreaPart::place)
            .anyMatch(
                place -> !place.isCountyOrState() || ChangedCounties.explain(place).isPresent());
    return parts.stream().anyMatch(part -> part.year().isPresent())
        || (canChange && stages.stream().anyMatch(stage -> stage.size() < parts.size()));
  }

  /** Gives the whole history to one of the latest places, which then stands for the area. */
  Locality join(String area) {
    for (int stage = 1; stage < stages.size(); stage++) {
      report(area, stages.get(stage - 1), stages.get(stage));
    }
    Locality heir = stages.get(stages.size() - 1).keySet().iterator().next();
    downloads.setHistory(heir, stages.stream().map(Succession::sum).toList());
    downloads
        .components()
        .joinUnder(
            heir.code(), parts.stream().map(part -> part.place().code()).distinct().toList());
    return heir;
  }

  /**
   * Reports a change in the area's codes. It is only a note if old codes give way to new ones and
   * the size stays believable, and else a warning.
   */
  private void report(
      String area, Map<Locality, PlaceCounts> before, Map<Locality, PlaceCounts> after) {
    if (before.keySet().equals(after.keySet())) {
      return;
    }
    String change =
        "In %s it is %s, and in %s it is %s."
            .formatted(
                Vintage.year(sum(before).lastDate()),
                describe(before),
                Vintage.year(sum(after).lastDate()),
                describe(after));
    boolean handsOver =
        !after.keySet().containsAll(before.keySet())
            && !before.keySet().containsAll(after.keySet());
    if (handsOver && PlaceChanges.isBelievable(sum(before), sum(after))) {
      downloads.notes().assume(area, change);
    } else {
      downloads
          .notes()
          .warn(
              area,
              change
                  + " Check that both are the same ground, and that no file lacks one of its"
                  + " places: the difference passes for migration.");
    }
  }

  private static String describe(Map<Locality, PlaceCounts> stage) {
    PlaceCounts all = sum(stage);
    return "%s (%s people)"
        .formatted(
            Spelling.some(stage.values().stream().map(each -> each.place().name()).toList()),
            Unit.PERSONS.show(all.total(all.lastDate())));
  }
}
