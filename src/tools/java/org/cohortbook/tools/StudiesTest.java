package org.cohortbook.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.PercentErrors;
import org.cohortbook.evaluate.Scorer;
import org.cohortbook.model.fiveyear.AgeIntervals;
import org.cohortbook.model.fiveyear.Doubt;
import org.cohortbook.model.fiveyear.FiveYearModel;
import org.cohortbook.model.fiveyear.Intervals;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Slow;
import org.cohortbook.table.read.TableSources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Holds the shipped constants, and the accuracy that the manual claims, to what the studies give.
 */
@Slow
class StudiesTest {
  @TempDir Path temp;

  @Test
  void theShippedFilesAreThoseThatThePublishedTablesGive() throws IOException {
    Path published = Folder.publicData("county-history").resolve("../../published/all-counties");
    ShipCounties.writeFigures(published, temp);
    assertThat(TableSources.list(temp))
        .hasSize(52)
        .allSatisfy(
            file -> {
              try (InputStream fresh = new GZIPInputStream(Files.newInputStream(file));
                  InputStream kept =
                      new GZIPInputStream(
                          Files.newInputStream(ShipCounties.SHIPPED.resolve(file.getFileName())))) {
                assertThat(Arrays.equals(fresh.readAllBytes(), kept.readAllBytes()))
                    .as(file.toString())
                    .isTrue();
              }
            });
  }

  @Test
  void householdsMeetTheirErrorOnTheCensusOf2020() {
    Folder.publicData("households");
    Map<String, PercentErrors> errors = Accuracy.households(true, temp);
    assertThat(Unit.TENTHS.show(errors.get("headship").mape())).isLessThanOrEqualTo("2.3");
    assertThat(errors.get("headship").mape()).isLessThan(errors.get("constant size").mape());
  }

  @Test
  void rakingBringsTheStatesCloserToTheBureausFigures() {
    Folder.publicData("agency-files");
    Map<String, Scorer.Score> scores = Accuracy.estimates(temp);
    assertThat(scores.get("Estimates, raked").overall().count()).isEqualTo(51 * 2 * 86);
    assertThat(scores.get("Estimates, raked").overall().mape())
        .isLessThan(scores.get("Estimates, never raked").overall().mape());
  }

  @Test
  void theAgeAnchorMeetsItsTargetsOnFourDecades() {
    HistoryStudy history = new HistoryStudy(Folder.publicData("county-history"));
    AgeStudy study = new AgeStudy(history);
    HistoryStudy.Forecasts plain = history.of("long-run");
    HistoryStudy.Forecasts anchored = history.anchored(plain);
    assertThat(study.misplaced(anchored, AgeStudy.TRIALS)).isLessThanOrEqualTo(4.0);
    assertThat(study.studentError(anchored, AgeStudy.TRIALS)).isBetween(-5.0, 5.0);
    assertThat(anchored.score()).isLessThanOrEqualTo(1.01 * plain.score());
    AgeIntervals.BANDS.forEach(
        (ages, shipped) -> {
          assertThat(study.intervals(ages, anchored))
              .usingRecursiveComparison()
              .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-4, Double.class)
              .isEqualTo(shipped);
          assertThat(study.inside(ages, anchored, AgeStudy.TRIALS, study.eachCounty()))
              .isBetween(75.0, 85.0);
        });
    for (Doubt doubt : Doubt.values()) {
      assertThat(study.range(doubt, plain))
          .as(doubt.name())
          .containsExactly(doubt.limits(), within(0.051));
    }
    List<HistoryStudy.Trial> last = List.of(new HistoryStudy.Trial(2010, 2020));
    assertThat(study.misplaced(study.holding(plain, Set.of("college", "prison", "military")), last))
        .isLessThan(study.misplaced(anchored, last));
  }

  @Test
  void errorsByAgeInTexasGetNoWorse() {
    Folder.publicData("us-counties");
    PercentErrors carried = Accuracy.texasByAge("carried", temp).overall();
    PercentErrors stabilized = Accuracy.texasByAge("stabilized", temp).overall();
    assertThat(stabilized.mape()).isLessThan(carried.mape());
    assertThat(stabilized.medianApe()).isLessThan(carried.medianApe());
  }

  @Test
  void theShippedParametersAreThoseThatTheCountiesGiveAndMeetTheirTargets() {
    CountyStudy study = new CountyStudy(Folder.publicData("us-counties"));
    List<CountyStudy.Choice> grid = CountyStudy.grid(true);
    assertThat(study.best(grid, state -> true))
        .isEqualTo(
            new CountyStudy.Choice(
                FiveYearModel.MIGRATION_PERSISTENCE.standard().orElseThrow().value(),
                FiveYearModel.MIGRATION_DRIFT.standard().orElseThrow().value()));
    double[] forecast = study.outOfSample(grid);
    PercentErrors errors = study.errors(forecast);
    assertThat(errors.medianApe()).isLessThanOrEqualTo(3.3);
    assertThat(errors.mape()).isLessThanOrEqualTo(4.6);
    assertThat(errors.malpe()).isBetween(-1.0, 1.0);
    assertThat(study.coverage(forecast).values())
        .allSatisfy(inside -> assertThat(inside).isBetween(75.0, 85.0));
    Map.of(
            Intervals.STABILIZED,
            forecast,
            Intervals.CARRIED,
            study.carried(),
            Intervals.WITHOUT_DRIFT,
            study.outOfSample(CountyStudy.grid(false)))
        .forEach(
            (shipped, own) ->
                assertThat(study.intervals(own, state -> true))
                    .usingRecursiveComparison()
                    .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-4, Double.class)
                    .isEqualTo(shipped));
  }

  @Test
  void groupsInNewYorkAreNoWorseThanCarried() {
    Folder.publicData("new-york-region");
    Map<String, PercentErrors> carried = Accuracy.newYorkGroups("carried", temp);
    Accuracy.newYorkGroups("long-run", temp)
        .forEach(
            (by, errors) -> assertThat(errors.mape()).as(by).isLessThan(carried.get(by).mape()));
  }

  @Test
  void theLongRunMethodMeetsItsTargetsOnFourDecades() {
    HistoryStudy study = new HistoryStudy(Folder.publicData("county-history"));
    HistoryStudy.Forecasts forecasts = study.of("long-run");
    assertThat(forecasts.score()).isLessThanOrEqualTo(0.86);
    assertThat(forecasts.ageError()).isLessThanOrEqualTo(8.8);
    for (HistoryStudy.Trial trial : HistoryStudy.TRIALS) {
      assertThat(forecasts.mape(trial))
          .as("%s", trial)
          .isLessThanOrEqualTo(1.05 * study.baseline(trial));
      assertThat(forecasts.sumError(trial)).as("%s", trial).isBetween(-4.0, 4.0);
      assertThat(forecasts.boomError(trial)).as("%s", trial).isBetween(-8.0, 8.0);
      assertThat(forecasts.inside(List.of(trial), 0, 1e9))
          .as("%s", trial)
          .isGreaterThanOrEqualTo(60);
    }
    for (int fewest : List.of(1, 2)) {
      assertThat(forecasts.inside(HistoryStudy.TRIALS, study.metros(fewest), Intervals.CORRELATION))
          .as("metropolitan areas of %s or more counties", fewest)
          .isBetween(75.0, 85.0);
    }
    double[] sizes = {0, 10_000, 30_000, 100_000, 1e9};
    IntStream.range(1, sizes.length)
        .forEach(
            i ->
                assertThat(forecasts.inside(HistoryStudy.TRIALS, sizes[i - 1], sizes[i]))
                    .isBetween(75.0, 85.0));
    assertThat(new LongRunFit(study, forecasts).intervals())
        .usingRecursiveComparison()
        .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-4, Double.class)
        .isEqualTo(Intervals.LONG_RUN);
  }

  @Test
  void theDefaultCountyMethodStaysWithinSixPercent() {
    Folder.publicData("observed");
    assertThat(Accuracy.countyError("damped-share", temp).mape()).isLessThanOrEqualTo(6);
    assertThat(Accuracy.countyError("linear", temp).mape()).isCloseTo(15, within(1.0));
  }
}
