package org.cohortbook.model.fertility;

import java.util.List;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Context;
import org.cohortbook.model.Model;
import org.cohortbook.problem.Problems;
import org.cohortbook.projection.Projection;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** The Census Bureau's projections of fertility rates. It projects no population. */
public final class FertilityModel implements Model {

  static final Setting CONVERGENCE_TFR =
      Setting.number(
          "convergence_tfr",
          0,
          15,
          "The total fertility rate that groups converge on. Blank takes the reference group's"
              + " mean.");
  static final Setting CONVERGENCE_YEAR =
      Setting.year("convergence_year", "The year in which they reach it.").byDefault(2100);
  static final Setting REFERENCE_GROUP =
      Setting.text(
          "reference_group",
          "The group whose mean is the target, and from which lee-carter-reference models"
              + " differences. Join several with +, to pool them.");

  @Override
  public String name() {
    return "fertility";
  }

  @Override
  public List<TableKind> tables() {
    return List.of(
        TableKind.POPULATION,
        TableKind.FERTILITY,
        TableKind.TOTAL_FERTILITY,
        TableKind.BIRTHS,
        TableKind.FOREIGN_BORN);
  }

  @Override
  public List<Setting> settings() {
    return List.of(
        FertilityMethod.SETTING.setting(),
        Setting.FIRST_YEAR,
        Setting.BASE_YEAR,
        Setting.LAST_YEAR,
        CONVERGENCE_TFR,
        CONVERGENCE_YEAR,
        REFERENCE_GROUP);
  }

  @Override
  public List<String> instructions() {
    return List.of(
        "Fill in fertility by age and year, or total-fertility, or births and population."
            + " Set method and last_year on the sheet About.",
        HOW_TO_TYPE);
  }

  @Override
  public List<TableKind> tablesOfGroups() {
    return List.of(TableKind.POPULATION, TableKind.FERTILITY, TableKind.TOTAL_FERTILITY);
  }

  @Override
  public Timeline timeline(Tables tables, Settings settings, Problems problems) {
    return FertilityTimeline.of(tables, settings, problems);
  }

  /** Each group has the ages of its own history. */
  @Override
  public List<Age> ages(Tables tables, Problems problems) {
    return List.of();
  }

  @Override
  public boolean isForecast() {
    return false;
  }

  @Override
  public Projection project(Context context) {
    return new FertilityRun(context).project();
  }
}
