package org.cohortbook.report;

import java.util.ArrayList;
import java.util.List;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.portrait.Portrait;

/** The tables of people by sex and age, in the round years of the forecast. */
record Appendix(Draft draft, Portrait place) {
  private static final int MOST_YEARS = 8;

  /** A long forecast takes several tables, since only so many years fit across a page. */
  void write() {
    List<Integer> ahead = place.roundYearsAhead();
    draft.add(Block.Role.CHAPTER_ON_NEW_PAGE, "Appendix: people by age");

    int tables = (ahead.size() + MOST_YEARS - 1) / MOST_YEARS;
    int width = (ahead.size() + tables - 1) / tables;
    for (List<Sex> sexes : List.of(Sex.BOTH, List.of(Sex.MALE), List.of(Sex.FEMALE))) {
      for (int from = 0; from < ahead.size(); from += width) {
        table(sexes, ahead.subList(from, Math.min(ahead.size(), from + width)));
      }
    }
  }

  private void table(List<Sex> sexes, List<Integer> years) {
    Age total = Age.andOver(0);
    List<Age> bands = new ArrayList<>(place.ages(years.get(0)).male().keySet());
    bands.add(total);
    String who = sexes.size() > 1 ? "Both sexes" : sexes.contains(Sex.MALE) ? "Males" : "Females";
    draft.tableByYear(
        "%s by age, %s to %s".formatted(who, years.get(0), years.get(years.size() - 1)),
        "Age",
        years,
        bands,
        band -> band.equals(total) ? "Total" : band.toString(),
        (band, year) -> Words.persons(place.people(sexes, band, year)));
  }
}
