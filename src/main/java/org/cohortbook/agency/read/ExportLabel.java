package org.cohortbook.agency.read;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.cohortbook.agency.figure.Profile.Topic;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.read.Labels;
import org.jspecify.annotations.Nullable;

/**
 * What one figure of a Census Bureau table is, going by its label, such as
 * "Estimate!!Total:!!Male:!!Under 5 years". The tables' codes differ from year to year, and their
 * labels hardly do.
 *
 * @param age null for all ages of the sex
 */
record ExportLabel(Topic topic, boolean isMargin, @Nullable Sex sex, @Nullable Age age) {

  private static final Pattern SEPARATOR = Pattern.compile("!!|; | - ");
  private static final Pattern OTHER =
      Pattern.compile("percent.*|annotation.*|selected age.*|summary indicators|median age.*");

  /** The words that only say what kind of table or figure it is. */
  private static final Set<String> FILLERS =
      Set.of(
          "",
          "total",
          "total population",
          "estimate",
          "count",
          "number",
          "age",
          "sex and age",
          "margin of error");

  private static final Map<String, Topic> TOTALS =
      Map.of(
          "total households",
          Topic.HOUSEHOLDS,
          "total housing units",
          Topic.HOMES,
          "in group quarters",
          Topic.GROUP_QUARTERS,
          "institutionalized population, male",
          Topic.MEN_IN_INSTITUTIONS,
          "institutionalized population, female",
          Topic.WOMEN_IN_INSTITUTIONS,
          "noninstitutionalized population, male",
          Topic.MEN_IN_OTHER_QUARTERS,
          "noninstitutionalized population, female",
          Topic.WOMEN_IN_OTHER_QUARTERS);

  /** Empty for a figure that is of no use. */
  static Optional<ExportLabel> of(String label) {
    List<String> all =
        Arrays.stream(SEPARATOR.split(label, -1))
            .map(part -> Spelling.fold(part.replaceAll("\\[\\d+]|:", "").replace('\u00a0', ' ')))
            .toList();
    List<String> parts = all.stream().filter(part -> !FILLERS.contains(part)).toList();
    boolean margin = all.contains("margin of error");
    if (parts.isEmpty() || parts.stream().anyMatch(OTHER.asMatchPredicate())) {
      return Optional.empty();
    }
    Topic total =
        TOTALS.getOrDefault(
            parts.get(parts.size() - 1),
            TOTALS.get(
                String.join(", ", parts.subList(Math.max(0, parts.size() - 2), parts.size()))));
    if (total != null) {
      return Optional.of(new ExportLabel(total, margin, null, null));
    }
    Optional<Sex> sex = Labels.sex(parts.get(0).replace(" population", ""));
    if (sex.isEmpty() || parts.size() > 2) {
      return Optional.empty();
    }
    if (parts.size() == 1) {
      return Optional.of(new ExportLabel(Topic.PEOPLE, margin, sex.get(), null));
    }
    return Labels.ageOrDate(parts.get(1))
        .filter(age -> Age.GROUPS.stream().anyMatch(group -> group.contains(age)))
        .map(age -> new ExportLabel(Topic.PEOPLE, margin, sex.get(), age));
  }
}
