package org.cohortbook.projection;

import org.cohortbook.csv.Listing;
import org.cohortbook.demography.Sex;

/** People of one group and sex by age: a population, or a part of it such as its labor force. */
public record AgeProfile(
    String scenario, String area, String group, Sex sex, int year, ByAge people) {
  /** Adds a row for each age: its scenario, area, group, sex, age, year and persons. */
  public void addTo(Listing rows) {
    people
        .columns()
        .forEach(ages -> rows.add(scenario, area, group, sex, Listing.LABEL, year, ages));
  }
}
