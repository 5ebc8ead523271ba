package org.cohortbook.model.fiveyear;

import java.util.List;
import org.cohortbook.model.Model;
import org.cohortbook.model.Results;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** What a run of the five-year model did, for a reader who does not know the workbook. */
final class FiveYearAccount {
  /**
   * How a method of migration did in the seven tests, in percent.
   *
   * @param best the mean error of the total, in the best of the three tests of ten years
   * @param inside the share of counties within their 80% interval
   */
  record Tested(double best, double worst, double afterThirty, int inside) {
    static Tested of(MigrationMethod method) {
      return switch (method) {
        case LONG_RUN -> new Tested(4.66, 6.80, 12.54, 80);
        case CARRIED -> new Tested(6.38, 10.81, 31.20, 61);
        case STABILIZED -> new Tested(4.48, 8.35, 15.91, 72);
      };
    }
  }

  private FiveYearAccount() {}

  static Model.Account of(Results results) {
    Settings settings = results.settings();
    MigrationMethod method = settings.get(MigrationMethod.SETTING);
    List<Trajectory> areas = results.projection().trajectories();
    boolean hasHistory =
        areas.stream().anyMatch(area -> area.timeline().first() < area.timeline().base());
    boolean isFitted =
        results.projection().factors().stream()
            .anyMatch(each -> each.births().value() != 1 || each.deaths().value() != 1);
    Tested tested = Tested.of(method);
    return new Model.Account(
        List.of(
            Model.Account.cohortComponent("five-year age group", "five years", results.tables()),
            areas.get(0).timeline().missesRoundYears()
                ? "Its own years run from "
                    + areas.get(0).timeline().base()
                    + " in steps of five, and those in this report are worked out between them."
                : "",
            isFitted
                ? "Birth and death rates are fitted to the births and deaths that were reported."
                : "",
            hasHistory ? migration(method) : withoutHistory(method, results.tables()),
            settings.find(Setting.AGE_ANCHOR).filter(anchor -> anchor.value() > 0).isPresent()
                ? "Ages under 65 are drawn towards the place's own past profile, without changing"
                    + " its total."
                : "",
            Model.Account.nesting(results.projection())),
        List.of(
            "This method was tested on 1,241 US counties, by forecasting from the censuses of 1990"
                + " to 2020.",
            "After ten years it missed a county's total by %.0f%% to %.0f%% on average, and after thirty by %.0f%%."
                .formatted(tested.best(), tested.worst(), tested.afterThirty()),
            "The true total lay within the 80% interval in " + tested.inside() + "% of the cases.",
            "Small places, fast-growing ones and single age groups are harder to forecast.",
            "The tests were of single counties with no assumptions imposed, and the interval takes"
                + " no account of any."));
  }

  private static String migration(MigrationMethod method) {
    return switch (method) {
      case LONG_RUN ->
          "The trend of migration blends the recent past with up to twenty years of growth, so that"
              + " booms and busts fade. Migrants keep the pattern of ages that they have had.";
      case CARRIED -> "The trend of migration repeats that of the last five years, boom or bust.";
      case STABILIZED ->
          "The trend of migration carries on a part of the past rate, which fades with time.";
    };
  }

  private static String withoutHistory(MigrationMethod method, Tables tables) {
    return method == MigrationMethod.LONG_RUN && tables.has(TableKind.PAST_TOTALS)
        ? "With ages for only one year, the trend of migration rests on past totals alone."
        : "With ages for only one year, there is no trend of migration.";
  }
}
