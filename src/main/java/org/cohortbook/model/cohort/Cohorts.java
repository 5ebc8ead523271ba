package org.cohortbook.model.cohort;

import java.util.List;
import java.util.stream.Stream;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** The steps that every cohort-component model takes. */
public final class Cohorts {
  private Cohorts() {}

  /** Each age moves to the next, and the open age keeps its own. The first age is left out. */
  public static Expr aged(Expr byAge) {
    int open = byAge.size() - 1;
    return Expr.stack(byAge.rows(0, open - 1), byAge.row(open - 1).plus(byAge.row(open)));
  }

  /** The cohorts that go through a step: those born in it, and then each age at its start. */
  public static List<Age> entering(List<Age> ages) {
    return Stream.concat(Stream.of(Age.BIRTHS), ages.stream()).toList();
  }

  /** The births of one sex. */
  public static Expr born(Sex sex, Expr births, Expr maleShare) {
    return births.times(sex == Sex.MALE ? maleShare : Expr.ONE.minus(maleShare));
  }

  /**
   * Whether a run stays within live_cells, if it needs about this many columns of ages for each
   * cohort and year.
   */
  public static boolean fitsLive(Tables tables, double columns) {
    Settings settings = new Settings(tables);
    Table population = tables.get(TableKind.POPULATION);
    if (population.years().isEmpty() || settings.find(Setting.LAST_YEAR).isEmpty()) {
      return false;
    }
    int base = settings.whole(Setting.BASE_YEAR, population.years().last());
    int ages = population.ages().size();
    double cells =
        2.0
            * ages
            * tables.groups().size()
            * tables.areas().size()
            * (settings.whole(Setting.LAST_YEAR) - base + 1);
    return cells * columns <= settings.get(Setting.LIVE_CELLS).value();
  }

  /** Survival with its deaths multiplied by a factor. It may be below 0. */
  public static Expr withDeaths(Expr survival, Expr factor) {
    return Expr.ONE.minus(Expr.ONE.minus(survival).times(factor));
  }

  /** As {@link #withDeaths}, stopping at 0. */
  public static Expr scaledSurvival(Expr survival, Expr factor) {
    return withDeaths(survival, factor).atLeast(Expr.ZERO);
  }
}
