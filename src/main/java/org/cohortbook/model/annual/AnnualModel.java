package org.cohortbook.model.annual;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Context;
import org.cohortbook.model.Geography;
import org.cohortbook.model.Model;
import org.cohortbook.model.Results;
import org.cohortbook.model.cohort.Cohorts;
import org.cohortbook.model.step.ControlYears;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.Projection;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** The model of the Texas projections: single years, with each area controlled to its parent. */
public final class AnnualModel implements Model {
  static final String SOURCE = "Texas projections, 2014 and 2018";

  static final Setting SPECIAL_THRESHOLD =
      Setting.number(
              "special_threshold",
              0,
              1,
              "The share of an area at which special populations are taken out of its base.")
          .byDefault(0.05);

  static final Setting FEWEST_BIRTHS =
      Setting.number(
              "fewest_births",
              0,
              1_000_000,
              "A county's group with fewer births a year than this takes the state's fertility"
                  + " rates.")
          .byDefault(20);

  @Override
  public String name() {
    return "annual";
  }

  @Override
  public List<TableKind> tables() {
    return List.of(
        TableKind.POPULATION,
        TableKind.SURVIVAL,
        TableKind.LIFE_TABLES,
        TableKind.FERTILITY,
        TableKind.VITAL_EVENTS,
        TableKind.SCENARIOS,
        TableKind.MIGRATION,
        TableKind.FERTILITY_TARGETS,
        TableKind.TOTAL_FERTILITY,
        TableKind.NEWBORN_GROUPS,
        TableKind.SPECIAL_POPULATIONS,
        TableKind.AREAS,
        TableKind.BIRTHS,
        TableKind.INTERNATIONAL_MIGRATION,
        TableKind.CONTROLS,
        TableKind.PARTICIPATION,
        TableKind.HEADSHIP,
        TableKind.GROUP_QUARTERS,
        TableKind.HOUSEHOLDS,
        TableKind.HOUSING,
        TableKind.AGE_BANDS,
        TableKind.PROVENANCE,
        TableKind.EARLIER_FORECASTS,
        TableKind.UPDATE_STEPS,
        TableKind.AGENCY_RECORD);
  }

  @Override
  public List<TableKind> laterTables() {
    return tables().subList(tables().indexOf(TableKind.CONTROLS), tables().size());
  }

  @Override
  public List<Setting> settings() {
    return List.of(
        Setting.SCENARIO,
        Setting.FIRST_YEAR,
        Setting.BASE_YEAR,
        Setting.LAST_YEAR,
        Setting.MALE_BIRTH_SHARE,
        MigrationSource.SETTING.setting(),
        SmallAreaMethod.SETTING.setting(),
        FertilityPooling.SETTING.setting(),
        SPECIAL_THRESHOLD,
        Setting.WHOLE_PERSONS,
        Setting.LIVE_CELLS,
        FEWEST_BIRTHS,
        ControlYears.SETTING.setting(),
        Setting.HOUSING_RESPONSE);
  }

  @Override
  public List<String> instructions() {
    return List.of(
        "Fill in population (single years of age, with an open last age), survival,"
            + " fertility and migration. Set last_year on the sheet About.",
        HOW_TO_TYPE);
  }

  /** Migration as a residual is fitted to the years since an earlier census. */
  @Override
  public Timeline timeline(Tables tables, Settings settings, Problems problems) {
    Timeline timeline = Model.super.timeline(tables, settings, problems);
    int base = timeline.base();
    int census =
        Objects.requireNonNullElse(tables.get(TableKind.POPULATION).years().lower(base), base);
    return settings.get(MigrationSource.SETTING) == MigrationSource.RESIDUAL
        ? timeline.calibratedOn(settings.whole(Setting.FIRST_YEAR, census), base)
        : timeline;
  }

  @Override
  public Geography geography(Tables tables, Problems problems) {
    return new Geography(tables.areas(), tables.get(TableKind.AREAS), problems);
  }

  @Override
  public boolean fitsLive(Tables tables) {
    boolean one = Settings.given(tables.get(TableKind.SETTINGS), Setting.SCENARIO).isPresent();
    int scenarios = one ? 1 : Math.max(1, tables.get(TableKind.SCENARIOS).rows().size());
    return Cohorts.fitsLive(tables, 1 + scenarios * (tables.has(TableKind.AREAS) ? 3 : 1));
  }

  @Override
  public Projection project(Context context) {
    return new AnnualRun(context).project();
  }

  @Override
  public Optional<Account> account(Results results) {
    Tables tables = results.tables();
    return Optional.of(
        new Account(
            List.of(
                Account.cohortComponent("single age", "a year", tables),
                results.settings().get(MigrationSource.SETTING) == MigrationSource.RESIDUAL
                    ? "Rates of migration are what births and deaths leave unexplained between two"
                        + " censuses."
                    : tables.has(TableKind.MIGRATION)
                        ? "Rates of migration are given in the workbook."
                        : "",
                Account.nesting(results.projection())),
            List.of(
                "The errors of this method have not been measured over many places, so the forecast"
                    + " has no interval. It shows what would follow from its rates, and grows less"
                    + " sure with each year and for smaller places.")));
  }
}
