package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Context;
import org.cohortbook.model.Scenario;
import org.cohortbook.model.Scope;
import org.cohortbook.model.TrialRun;

/**
 * An area's past up to the base year, and the factors that are calibrated on it. It is worked out
 * before the forecast, and no scenario enters it.
 */
final class History {
  /** What a calibration on periods of the forecast takes from a {@link TrialRun}. */
  static final Set<Quantity> EVENTS =
      Set.of(
          FiveYear.BIRTHS,
          FiveYear.ESTIMATED_BIRTHS,
          FiveYear.ADJUSTED_DEATHS,
          FiveYear.ESTIMATED_DEATHS);

  private final Timeline timeline;
  private final Periods periods;
  private final BirthsAndDeaths equations;
  private final Optional<TrialRun> trial;
  private final Map<Time, Map<Group, BirthsAndDeaths.Births>> births = new LinkedHashMap<>();
  private final Map<Time, Map<Group, BirthsAndDeaths.Deaths>> deaths = new HashMap<>();
  private final Map<Group, Calibration.Factor> birthsFactors;
  private final Map<Group, Calibration.Factor> deathsFactors;

  /**
   * Fills the periods of the {@code inputs} up to the base year.
   *
   * @param people those of each year of history
   * @param parent lends its factors to groups that report no events
   * @param trial gives the events of calibration periods that depend on the forecast. It is empty
   *     within that trial, which calibrates on the remaining periods
   */
  History(
      Context context,
      AreaInputs inputs,
      Map<Integer, Map<Group, Tally>> people,
      Optional<History> parent,
      Optional<TrialRun> trial) {
    timeline = context.scope().timeline();
    periods = inputs.periods();
    equations = inputs.equations();
    this.trial = trial;
    Calibration calibration = new Calibration(context);
    Scenario none = Scenario.BASELINE;

    people.forEach((year, all) -> periods.addYear(year, all, inputs.special().without(year, all)));
    knownPeriods(context.scope())
        .forEach(period -> births.put(period, equations.estimateBirths(period)));
    Map<Group, List<Calibration.Events>> allBirths = periods.each(this::reportedBirths);
    birthsFactors =
        periods.each(
            group ->
                calibration.birthsFactor(
                    group, allBirths, parent.map(lender -> lender.birthsFactors).orElse(Map.of())));

    births.forEach(
        (period, born) ->
            deaths.put(period, equations.estimateDeaths(period, born, this::birthsFactor, none)));
    Map<Group, List<Calibration.Events>> allDeaths = periods.each(this::reportedDeaths);
    deathsFactors =
        periods.each(
            group ->
                calibration.deathsFactor(
                    group, allDeaths, parent.map(lender -> lender.deathsFactors).orElse(Map.of())));

    for (Time period : timeline.history()) {
      periods.addNaturalChange(
          period,
          equations.close(period, requireNonNull(deaths.get(period)), this::deathsFactor, none));
      periods.addMigration(period, periods.each(group -> residual(group, period)));
    }
    periods.groups().forEach(group -> calibration.poolDecades(group, periods));
  }

  /**
   * The periods whose events can be estimated before the forecast: those of history, and the first
   * forecast period if it is calibrated on. That period starts from the base population, so it
   * needs no forecast unless a scenario could change its births.
   */
  private List<Time> knownPeriods(Scope scope) {
    Time first = timeline.after(timeline.base());
    boolean known =
        timeline.calibration().contains(first)
            && (!scope.hasScenarios()
                || periods.groups().stream()
                    .allMatch(group -> equations.hasReportedBirths(group, first)));
    return timeline.periods(timeline.first(), known ? first.to() : first.from());
  }

  private Stream<Time> calibrationPeriods() {
    return timeline.calibration().stream()
        .filter(period -> births.containsKey(period) || trial.isPresent());
  }

  private List<Calibration.Events> reportedBirths(Group group) {
    return calibrationPeriods()
        .filter(period -> equations.hasReportedBirths(group, period))
        .map(
            period -> {
              if (!births.containsKey(period)) {
                return ofTrial(
                    FiveYear.BIRTHS,
                    Column.SINGLE,
                    FiveYear.ESTIMATED_BIRTHS,
                    group.subject(period));
              }
              BirthsAndDeaths.Births known = requireNonNull(births.get(period).get(group));
              return new Calibration.Events(
                  period, requireNonNull(known.reported()), known.estimated());
            })
        .toList();
  }

  private List<Calibration.Events> reportedDeaths(Group group) {
    return calibrationPeriods()
        .filter(period -> equations.hasReportedDeaths(group, period))
        .map(
            period -> {
              if (!deaths.containsKey(period)) {
                return ofTrial(
                    FiveYear.ADJUSTED_DEATHS,
                    Column.TOTAL,
                    FiveYear.ESTIMATED_DEATHS,
                    group.subject(period));
              }
              BirthsAndDeaths.Deaths known = requireNonNull(deaths.get(period).get(group));
              return new Calibration.Events(
                  period, requireNonNull(known.reported()), known.estimated().total());
            })
        .toList();
  }

  private Calibration.Events ofTrial(
      Quantity actual, List<String> row, Quantity estimated, Subject subject) {
    TrialRun run = trial.orElseThrow();
    return new Calibration.Events(
        requireNonNull(subject.time()),
        run.of(actual, subject, row),
        run.of(estimated, subject, Column.TOTAL));
  }

  private Tally residual(Group group, Time period) {
    Tally closed = periods.closed(group, period);
    Tally end = periods.ordinary(group, period.to());
    return group.define(Rules.RESIDUAL, period, sex -> end.get(sex).minus(closed.get(sex)));
  }

  Column birthsFactor(Group group) {
    return requireNonNull(birthsFactors.get(group)).column();
  }

  Column deathsFactor(Group group) {
    return requireNonNull(deathsFactors.get(group)).column();
  }

  /** The births and deaths of a forecast period, under these factors. */
  Map<Group, NaturalChange> forecast(Time period, Scenario scenario) {
    Map<Group, BirthsAndDeaths.Deaths> estimates =
        deaths.containsKey(period)
            ? deaths.get(period)
            : equations.estimateDeaths(
                period, equations.estimateBirths(period), this::birthsFactor, scenario);
    return equations.close(period, estimates, this::deathsFactor, scenario);
  }
}
