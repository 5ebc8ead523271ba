package org.cohortbook.model.fiveyear;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Check;
import org.cohortbook.model.Commentary;
import org.cohortbook.projection.Change;
import org.cohortbook.projection.GroupState;
import org.cohortbook.projection.Trajectory;

/**
 * The results that get a flag, because nearly no US county has had them in thirty years. 99 in 100
 * counties stayed within the limits, from 1980 to 2010 and from 1990 to 2020.
 */
public enum Doubt {
  AGEING(
      -5.6,
      16.1,
      "The share of people aged 65 and over changes by %s points",
      "Look at the ages on the sheet Migration rates. If a campus, a prison or a base is there,"
          + " check that special-populations has it; and keep age_anchor at 1"),
  SEX_RATIO(
      -11.8,
      63.0,
      "The males for each 100 females change by %s",
      "Unless your own assumptions bring that, a prison, a base or a work camp may be behind it."
          + " Check that special-populations has its size and ages in each year of history"),
  FERTILITY(
      0.99,
      3.23,
      "Total fertility comes to %s births a woman",
      "Many students make it low, rightly. Otherwise check the reported births, the birth rates and"
          + " any scenario"),
  MIGRATION(
      -31.4,
      26.5,
      "Against the last ten years, net migration turns by %s a year for each 1,000 residents",
      "The method lets a boom or a bust fade. If you expect it to last, set a migration_shift in a"
          + " scenario, or give jobs, homes or a control");

  /** Smaller areas change by chance, and get no flags. */
  public static final int FEWEST = 1000;

  private static final int YEARS = 30;
  private static final int PAST_YEARS = 10;

  private final double lowest;
  private final double highest;
  private final String finding;
  private final String advice;

  Doubt(double lowest, double highest, String finding, String advice) {
    this.lowest = lowest;
    this.highest = highest;
    this.finding = finding;
    this.advice = advice;
  }

  public double[] limits() {
    return new double[] {lowest, highest};
  }

  /** Flags what is doubtful in the first thirty years of an area's forecast. */
  static void flag(Trajectory area, Commentary commentary) {
    int base = area.timeline().base();
    if (area.total(base).value() < FEWEST) {
      return;
    }
    for (Doubt doubt : values()) {
      doubt
          .figures(area, base)
          .filter(figure -> figure < doubt.lowest || figure > doubt.highest)
          .boxed()
          .max(
              Comparator.comparingDouble(
                  figure -> Math.abs(figure - (doubt.lowest + doubt.highest) / 2)))
          .ifPresent(
              figure ->
                  commentary.check(
                      Check.Kind.FLAG,
                      "%s from %s to %s. Nearly all US counties have kept between %s and %s. %s"
                          .formatted(
                              doubt.finding.formatted(doubt.shown(figure)),
                              base,
                              end(area, base),
                              doubt.shown(doubt.lowest),
                              doubt.shown(doubt.highest),
                              doubt.advice),
                      null));
    }
  }

  private String shown(double figure) {
    return String.format(Locale.ROOT, this == FERTILITY ? "%.2f" : "%+.1f", figure);
  }

  private static int end(Trajectory area, int from) {
    return Math.min(from + YEARS, area.timeline().last());
  }

  /**
   * The figures that this test looks at, for up to thirty years from a year of the model: a single
   * figure, one for each period, or none if the area lacks the history for it.
   */
  public DoubleStream figures(Trajectory area, int from) {
    int to = end(area, from);
    int past = Math.max(area.timeline().first(), from - PAST_YEARS);
    return switch (this) {
      case AGEING -> DoubleStream.of(elderly(area, to) - elderly(area, from));
      case SEX_RATIO -> DoubleStream.of(males(area, to) - males(area, from));
      case FERTILITY ->
          area.timeline().periods(from, to).stream().mapToDouble(period -> fertility(area, period));
      case MIGRATION ->
          past == from
              ? DoubleStream.empty()
              : DoubleStream.of(migration(area, from, to) - migration(area, past, from));
    };
  }

  private static double people(Trajectory area, int year, Sex sex, int fromAge) {
    return Expr.sumOf(
            area.in(year),
            group -> group.population().get(sex).ages().rows(fromAge, FiveYear.AGES.size()).sum())
        .value();
  }

  private static double elderly(Trajectory area, int year) {
    return 100
        * Sex.BOTH.stream().mapToDouble(sex -> people(area, year, sex, FiveYear.UNDER_65)).sum()
        / Math.max(1, area.total(year).value());
  }

  private static double males(Trajectory area, int year) {
    return 100 * people(area, year, Sex.MALE, 0) / Math.max(1, people(area, year, Sex.FEMALE, 0));
  }

  /** Total fertility in a period: the mean over the groups, weighted by their women. */
  private static double fertility(Trajectory area, Time period) {
    List<GroupState> groups = area.in(period.to());
    return IntStream.range(0, groups.size())
            .mapToDouble(
                group ->
                    area.vitals().in(group, period).orElseThrow().fertility().value()
                        * groups.get(group).population().female().ages().sum().value())
            .sum()
        / Math.max(1, people(area, period.to(), Sex.FEMALE, 0));
  }

  /** The mean of the periods' net migrants a year, for 1,000 residents. */
  private static double migration(Trajectory area, int from, int to) {
    return area.timeline().periods(from, to).stream()
        .mapToDouble(
            period -> {
              Expr before = area.total(period.from());
              Expr after = area.total(period.to());
              return 2000
                  * Change.sum(area.in(period.to())).netMigration(before, after).value()
                  / Math.max(1, before.plus(after).value())
                  / period.years();
            })
        .average()
        .orElseThrow();
  }
}
