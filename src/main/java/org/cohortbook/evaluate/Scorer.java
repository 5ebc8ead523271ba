package org.cohortbook.evaluate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Origin;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.PercentErrors;
import org.cohortbook.problem.Limits;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.read.Labels;
import org.jspecify.annotations.Nullable;

/** Scores a projection against what was observed, summed to the observed file's keys and ages. */
public final class Scorer {
  private static final List<String> RUNS = List.of("scenario", "method");

  /**
   * The errors of one scenario or method.
   *
   * @param by for each key asked for, the errors of each of its values
   * @param unmatched observations that the projection has nothing, or only a part, for
   */
  public record Score(
      String name,
      PercentErrors overall,
      Map<String, Map<String, PercentErrors>> by,
      int unmatched) {}

  /** The projected rows behind one observation. */
  private static final class Sum {
    private double value;
    private int rows;

    /** The single ages that the rows cover, each at bit age + 1, since births have the age -1. */
    private final BitSet ages = new BitSet(0);
  }

  private final KeyedFile projected;
  private final KeyedFile observed;
  private final List<String> keys;
  private final Map<List<String>, Double> truth = new LinkedHashMap<>();
  private final Map<List<String>, List<Age>> bands = new HashMap<>();
  private final Problems problems = new Problems();
  private final int ageColumn;

  /**
   * {@code measure} names the value column; if null, it is the first that the observed file has.
   */
  public Scorer(Path projectedFile, Path observedFile, @Nullable String measure) {
    observed = new KeyedFile(observedFile, measure, problems);
    projected = new KeyedFile(projectedFile, observed.field(), problems);
    if (!observed.others().isEmpty()) {
      problems.note(
          observed.header(),
          ("%s is scored by %s, and these columns are not read: %s. Give a key the"
                  + " projection's name for it; --measure picks another value")
              .formatted(
                  observed.field(),
                  String.join(", ", observed.keys()),
                  Spelling.some(observed.others())));
    }
    keys = observed.keys().stream().filter(key -> !RUNS.contains(key)).toList();
    ageColumn = keys.indexOf("age");

    for (String key : keys.stream().filter(each -> !projected.keys().contains(each)).toList()) {
      problems.error(
          projected.header(),
          "there is no column \"" + key + "\", which the observed file has; expected all its keys");
    }
    problems.throwIfAny();
    observed.forEach(
        keys,
        (key, value) -> {
          if (truth.put(key, value.value()) != null) {
            problems.error(
                value.origin(),
                "the row for " + String.join(", ", key) + " is repeated; expected it once");
          }
          if (ageColumn >= 0) {
            Labels.age(key.get(ageColumn))
                .ifPresent(
                    band ->
                        bands
                            .computeIfAbsent(withAge(key, ""), absent -> new ArrayList<>())
                            .add(band));
          }
        });
    problems.throwIfAny();
  }

  public List<String> notes() {
    return problems.notes();
  }

  private List<String> withAge(List<String> key, String label) {
    List<String> changed = new ArrayList<>(key);
    changed.set(ageColumn, label);
    return changed;
  }

  /** A score for each scenario, with errors also by each of the keys {@code by}. */
  public List<Score> scores(List<String> by) {
    List<String> wanted =
        by.stream().map(Spelling::fold).filter(key -> !RUNS.contains(key)).toList();
    wanted.stream()
        .filter(key -> !keys.contains(key))
        .forEach(
            key ->
                problems.error(
                    Origin.of("--by"),
                    "the observed file has no key \"" + key + "\"; " + Spelling.hint(key, keys)));
    problems.throwIfAny();
    List<Score> scores = new ArrayList<>();
    sums().forEach((name, sums) -> scores.add(score(name, sums, wanted)));
    if (scores.stream().allMatch(score -> score.unmatched() == truth.size())) {
      problems.error(
          observed.header(),
          "no row matches the projection; expected the same " + String.join(", ", keys));
    }
    problems.throwIfAny();
    return scores;
  }

  private Map<String, Map<List<String>, Sum>> sums() {
    List<String> runs = projected.keys().stream().filter(RUNS::contains).toList();
    Map<String, Map<List<String>, Sum>> sums = new LinkedHashMap<>();
    Map<String, Optional<Age>> ages = new HashMap<>();
    requireTimeKey();
    List<String> columns =
        Stream.of(keys, runs, projected.keys()).flatMap(List::stream).distinct().toList();
    Map<String, Boolean> totals = new HashMap<>();
    Set<List<String>> seen = new HashSet<>();
    projected.forEach(
        columns,
        (row, value) -> {
          if (row.stream()
              .anyMatch(
                  label ->
                      totals.computeIfAbsent(
                          label, absent -> !label.equals("all") && Labels.isTotal(label)))) {
            problems.note(
                projected.header(), "total rows were left out, so that no one is counted twice");
            return;
          }
          Map<List<String>, Sum> ofRun =
              sums.computeIfAbsent(
                  row.subList(keys.size(), keys.size() + runs.size()).stream()
                      .map(projected::spelling)
                      .collect(Collectors.joining(", ")),
                  absent -> new HashMap<>());
          List<String> key = row.subList(0, keys.size());
          Age band =
              ageColumn < 0
                  ? null
                  : ages.computeIfAbsent(key.get(ageColumn), Labels::age).orElse(null);
          List<List<String>> targets =
              band == null
                  ? List.of(key)
                  : bands.getOrDefault(withAge(key, ""), List.of()).stream()
                      .filter(each -> each.contains(band))
                      .map(each -> withAge(key, each.toString()))
                      .toList();
          List<List<String>> matched = targets.stream().filter(truth::containsKey).toList();
          if (!matched.isEmpty() && !seen.add(row)) {
            problems.error(
                value.origin(),
                "the row for " + String.join(", ", row) + " is repeated; expected it once");
          }
          for (List<String> target : matched) {
            Sum sum = ofRun.computeIfAbsent(target, absent -> new Sum());
            sum.value += value.value();
            if (++sum.rows == 2 && !observed.isAdditive()) {
              problems.error(
                  value.origin(),
                  "several rates match "
                      + String.join(", ", target)
                      + ", and rates do not add up; expected the same keys and ages in both files");
            }
            if (band != null) {
              sum.ages.set(band.from() + 1, Math.min(band.to(), Limits.AGE) + 2);
            }
          }
        });
    return sums;
  }

  private void requireTimeKey() {
    for (String key : List.of("year", "period")) {
      if (projected.keys().contains(key) && !keys.contains(key) && projected.distinct(key) > 1) {
        throw problems.fatal(
            observed.header(),
            "there is no column \""
                + key
                + "\", so all of the projection's would be added up; expected one");
      }
    }
  }

  private Score score(String name, Map<List<String>, Sum> sums, List<String> by) {
    PercentErrors overall = new PercentErrors();
    Map<String, Map<String, PercentErrors>> split = new LinkedHashMap<>();
    int unmatched = 0;
    for (Map.Entry<List<String>, Double> row : truth.entrySet()) {
      Sum sum = sums.get(row.getKey());
      Optional<Age> band =
          ageColumn < 0 ? Optional.empty() : Labels.age(row.getKey().get(ageColumn));
      if (sum == null
          || band.filter(
                  span ->
                      sum.ages.cardinality() < Math.min(span.to(), Limits.AGE) - span.from() + 1)
              .isPresent()) {
        unmatched++;
        continue;
      }
      overall.add(sum.value, row.getValue());
      for (String key : by) {
        split
            .computeIfAbsent(key, absent -> new LinkedHashMap<>())
            .computeIfAbsent(
                observed.spelling(row.getKey().get(keys.indexOf(key))),
                absent -> new PercentErrors())
            .add(sum.value, row.getValue());
      }
    }
    return new Score(name, overall, split, unmatched);
  }
}
