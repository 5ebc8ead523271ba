package org.cohortbook.model.estimates;

import java.util.List;
import org.cohortbook.model.Context;
import org.cohortbook.model.Model;
import org.cohortbook.model.cohort.Cohorts;
import org.cohortbook.projection.Projection;
import org.cohortbook.table.Setting;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/**
 * The Census Bureau's postcensal estimates: registered events from July to July, raked to controls.
 */
public final class EstimatesModel implements Model {
  static final String SOURCE = "Census Bureau paper, section 4";

  static final Setting CHANGE_LIMIT =
      Setting.number(
              "change_limit",
              0,
              100,
              "Checks flag a total that changes by more than this share in one year.")
          .byDefault(0.05);
  static final Setting CENSUS_CHANGE_LIMIT =
      Setting.number(
              "census_change_limit",
              0,
              100,
              "Checks flag a total whose change since the base is above this share for each year"
                  + " passed.")
          .byDefault(0.025);

  @Override
  public String name() {
    return "estimates";
  }

  @Override
  public List<TableKind> tables() {
    return List.of(
        TableKind.POPULATION,
        TableKind.FERTILITY,
        TableKind.AREAS,
        TableKind.BIRTHS,
        TableKind.DEATHS,
        TableKind.OUT_MIGRATION,
        TableKind.IN_MIGRATION,
        TableKind.INTERNATIONAL_MIGRATION,
        TableKind.SPECIAL_CHANGES,
        TableKind.CONTROLS,
        TableKind.PROVENANCE);
  }

  @Override
  public List<TableKind> laterTables() {
    return List.of(TableKind.PROVENANCE);
  }

  @Override
  public List<Setting> settings() {
    return List.of(
        Setting.BASE_YEAR,
        Setting.LAST_YEAR,
        Setting.MALE_BIRTH_SHARE,
        Setting.WHOLE_PERSONS,
        Setting.LIVE_CELLS,
        BaseDate.SETTING.setting(),
        CHANGE_LIMIT,
        CENSUS_CHANGE_LIMIT);
  }

  @Override
  public List<String> instructions() {
    return List.of(
        "Fill in population for the base year (single years of age, with an open last"
            + " age), and births and deaths by calendar year. Migration and controls are"
            + " optional. Set last_year on the sheet About.",
        HOW_TO_TYPE);
  }

  @Override
  public boolean fitsLive(Tables tables) {
    // In-migration reads every origin, so with many areas its formulas grow long as well.
    return Cohorts.fitsLive(
        tables, 7 + (tables.has(TableKind.OUT_MIGRATION) ? tables.areas().size() / 5.0 : 0));
  }

  @Override
  public boolean isForecast() {
    return false;
  }

  @Override
  public Projection project(Context context) {
    return new EstimatesRun(context).project();
  }
}
