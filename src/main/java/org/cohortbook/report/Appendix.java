package org.cohortbook.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.stream.Stream;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.portrait.Portrait;

/** The tables of people by sex and age, in the round years of the forecast. */
record Appendix(Draft draft, Portrait place) {
  private static final int MOST_YEARS = 8;

  /** A long forecast takes several tables, since only so many years fit across a page. */
  void write() {
    List<Integer> ahead =
        place.roundYears().stream().filter(year -> year >= place.baseYear()).toList();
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
    List<BySex<NavigableMap<Age, Double>>> people = years.stream().map(place::ages).toList();
    List<Age> ages = new ArrayList<>(people.get(0).male().keySet());
    ages.add(Age.andOver(0));
    draft.table(
        "%s by age, %s to %s"
            .formatted(
                sexes.size() > 1 ? "Both sexes" : sexes.contains(Sex.MALE) ? "Males" : "Females",
                years.get(0),
                years.get(years.size() - 1)),
        Stream.concat(Stream.of("Age"), years.stream().map(String::valueOf)).toList(),
        ages,
        band ->
            Stream.concat(
                Stream.of(band.equals(Age.andOver(0)) ? "Total" : band.toString()),
                people.stream()
                    .map(
                        year ->
                            Words.persons(
                                sexes.stream()
                                    .flatMap(sex -> year.get(sex).entrySet().stream())
                                    .filter(age -> band.contains(age.getKey()))
                                    .mapToDouble(Map.Entry::getValue)
                                    .sum()))));
  }
}
