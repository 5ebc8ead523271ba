package org.cohortbook.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.calc.Subject;
import org.cohortbook.model.RevisionCause;
import org.cohortbook.model.Topics;
import org.cohortbook.portrait.Portrait;
import org.cohortbook.portrait.Portraits;
import org.cohortbook.run.Run;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/** The chapters that compare: the scenarios, the areas, and the forecast with the previous one. */
final class Comparisons {
  /** More lines than this cannot be told apart. */
  private static final int MOST_LINES = 8;

  private final Draft draft;
  private final Run run;
  private final Portraits all;
  private final String scenario;
  private final Portrait place;
  private final int base;
  private final int last;
  private final Map<String, Double> steps;

  Comparisons(Draft draft, Run run, String scenario) {
    this.draft = draft;
    this.run = run;
    this.scenario = scenario;
    all = run.portraits();
    place = all.of(scenario, "");
    base = place.baseYear();
    last = place.lastYear();
    steps = updateSteps();
  }

  /**
   * The steps of the last update, by name, for all areas together; none if it cannot be explained.
   */
  private Map<String, Double> updateSteps() {
    Table table = run.tables().get(TableKind.UPDATE_STEPS);
    List<String> top = all.top();
    List<Row> rows =
        table
            .where(key -> all.areas().size() == 1 || top.contains(key.text(Dimension.AREA)))
            .rows();
    if (rows.size() != top.size() * RevisionCause.values().length
        || updateYear() > last
        || updateYear() < place.firstYear()) {
      return Map.of();
    }
    Map<String, Double> byName =
        rows.stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.key().text(Dimension.NAME),
                    LinkedHashMap::new,
                    Collectors.summingDouble(row -> row.datum().value())));
    byName.put(
        RevisionCause.PLANNER.toString(),
        place.total(updateYear())
            - byName.values().stream().mapToDouble(Double::doubleValue).sum());
    return byName.containsKey(RevisionCause.BEFORE) ? byName : Map.of();
  }

  private int updateYear() {
    return run.tables().get(TableKind.UPDATE_STEPS).years().last();
  }

  /** The points that the first page makes about the last update and the scenarios. */
  List<String> points() {
    return List.of(
        steps.isEmpty() ? "" : moved(),
        all.scenarios().size() > 1
            ? "These figures are those of the scenario %s. %s".formatted(quoted(scenario), range())
            : "");
  }

  private static String quoted(String name) {
    return "“" + name + "”";
  }

  private String moved() {
    double before = steps.getOrDefault(RevisionCause.BEFORE, 0.0);
    double difference = place.total(updateYear()) - before;
    return "The previous forecast had %s people in %s. This one has %s."
        .formatted(
            Words.persons(before),
            updateYear(),
            Math.abs(difference) < 0.5
                ? "as many"
                : Words.persons(Math.abs(difference)) + (difference > 0 ? " more" : " fewer"));
  }

  void update() {
    if (steps.isEmpty()) {
      return;
    }
    List<RevisionCause> causes = List.of(RevisionCause.values());
    ToDoubleFunction<RevisionCause> persons = cause -> steps.getOrDefault(cause.toString(), 0.0);
    RevisionCause largest =
        Collections.max(
            causes, Comparator.comparingDouble(cause -> Math.abs(persons.applyAsDouble(cause))));
    draft.chapter("What has changed since the previous forecast");
    draft.say(
        moved(),
        Math.abs(persons.applyAsDouble(largest)) < 0.5
            ? ""
            : "The largest part of the difference comes from " + words(largest) + ".",
        "Births and deaths follow the number and the ages of the people, so they change with"
            + " migration too. More deaths count as fewer people.",
        run.summary()
            .commentary()
            .remark(Topics.TRACK_RECORD)
            .replaceFirst("^Earlier forecasts against.*", ""));
    draft.chart(
        "What each cause adds to the population of " + updateYear() + ", or takes from it",
        Block.Shape.COLUMNS,
        causes.stream().map(cause -> Subject.capitalize(words(cause))).toList(),
        List.of(Draft.series("People", causes, persons)));
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "The previous forecast", Words.persons(steps.getOrDefault(RevisionCause.BEFORE, 0.0))));
    causes.forEach(
        cause ->
            rows.add(
                List.of(
                    Subject.capitalize(words(cause)), Words.signed(persons.applyAsDouble(cause)))));
    rows.add(List.of("This forecast", Words.persons(place.total(updateYear()))));
    draft.table(
        "From the previous forecast to this one",
        List.of("Step", "People in " + updateYear()),
        rows,
        List::stream);
  }

  private static String words(RevisionCause cause) {
    return cause == RevisionCause.PLANNER
        ? "changed assumptions"
        : cause == RevisionCause.LAUNCH
            ? "the latest population"
            : cause.toString().toLowerCase(Locale.ROOT);
  }

  private String range() {
    DoubleSummaryStatistics totals =
        all.scenarios().stream()
            .mapToDouble(each -> all.of(each, "").total(last))
            .summaryStatistics();
    return "Across the scenarios, the population of %s runs from %s to %s."
        .formatted(last, Words.persons(totals.getMin()), Words.persons(totals.getMax()));
  }

  void scenarios(Assumptions assumptions) {
    List<String> names = all.scenarios();
    if (names.size() < 2) {
      return;
    }
    draft.chapter("Scenarios");
    draft.say(
        "A scenario shows what would follow from other assumptions. It is no statement of how"
            + " likely they are.",
        range(),
        "The rest of this report is of " + quoted(scenario) + ".");
    draft.bullets(
        names.stream()
            .map(name -> quoted(name) + " " + assumptions.ofScenario(name) + ".")
            .toList());
    List<Integer> years = IntStream.rangeClosed(base, last).boxed().toList();
    if (names.size() <= MOST_LINES) {
      draft.chart(
          "Population under each scenario",
          Block.Shape.LINES,
          years,
          names.stream().map(name -> Draft.series(name, years, all.of(name, "")::total)).toList());
    }
    draft.tableByYear(
        "Population under each scenario",
        "Scenario",
        Story.columnYears(place),
        names,
        name -> name,
        (name, year) -> Words.persons(all.of(name, "").total(year)));
  }

  void areas() {
    if (all.areas().size() < 2) {
      return;
    }
    Map<String, Portrait> areas = new LinkedHashMap<>();
    all.areas().forEach(area -> areas.put(area, all.of(scenario, area)));
    ToDoubleFunction<String> gain =
        area -> all.of(scenario, area).total(last) - all.of(scenario, area).total(base);
    List<String> finest =
        all.areas().stream()
            .filter(all::isLeaf)
            .sorted(Comparator.comparingDouble(gain).reversed())
            .toList();
    int growing = (int) finest.stream().filter(area -> gain.applyAsDouble(area) > 0).count();
    String most = finest.get(0);
    String least = finest.get(finest.size() - 1);
    draft.chapter("The areas");
    draft.say(
        finest.size() < 2
            ? ""
            : "%s of the %s areas%s %s from %s to %s."
                .formatted(
                    growing == 0
                        ? "None"
                        : growing == finest.size()
                            ? "Each"
                            : growing == 1 ? "One" : "In all, " + Words.persons(growing),
                    Words.persons(finest.size()),
                    finest.size() < areas.size() ? " at the finest level" : "",
                    growing > 1 && growing < finest.size() ? "grow" : "grows",
                    base,
                    last),
        gain.applyAsDouble(most) >= 0.5
            ? "The largest gain, of %s, is in %s."
                .formatted(Words.persons(gain.applyAsDouble(most)), most)
            : "",
        gain.applyAsDouble(least) <= -0.5
            ? "The largest loss, of %s, is in %s."
                .formatted(Words.persons(-gain.applyAsDouble(least)), least)
            : "");
    draft.table(
        "All areas",
        List.of("Area", "" + base, "" + last, "Change", "Percent", "65 and over in " + last),
        List.copyOf(areas.entrySet()),
        area -> {
          Portrait own = area.getValue();
          int depth =
              (int)
                  Stream.iterate(
                          all.parent(area.getKey()), parent -> !parent.isEmpty(), all::parent)
                      .count();
          return Stream.of(
              "\t".repeat(depth) + area.getKey(),
              Words.persons(own.total(base)),
              Words.persons(own.total(last)),
              Words.signed(own.total(last) - own.total(base)),
              Words.growth(own.total(base), own.total(last)),
              own.figure(Portrait.PERCENT_OLD, last).stream()
                  .mapToObj(Words::percent)
                  .findFirst()
                  .orElse("–"));
        });
  }
}
