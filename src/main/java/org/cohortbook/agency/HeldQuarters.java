package org.cohortbook.agency;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cohortbook.agency.figure.Headcount;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.table.Choice;

/**
 * Estimates which of an area's people to hold at their ages as special populations, since counts of
 * group quarters come without detailed ages. Each method {@code of...} returns, for each kind, the
 * share of each sex and age to hold.
 */
public final class HeldQuarters {
  private static final int AGES = Age.GROUPS.size();

  /**
   * A kind is held only if it has this share of a county's people. Smaller ones made no measurable
   * difference.
   */
  private static final double LEAST_OF_A_COUNTY = 0.01;

  /**
   * Below this share of a place's people, group quarters do not show in its ages, and are not held.
   */
  private static final double LEAST_OF_A_TOWN = 0.1;

  /** A kind takes at most this share of any age of a county. */
  private static final double MOST = 0.9;

  /**
   * The kinds that are held, each with its usual share of men, and its rough shares of the
   * five-year ages from 15-19 on.
   */
  @SuppressWarnings("ImmutableEnumChecker") // Nothing changes the shares.
  private enum Kind {
    COLLEGE(0.5, 0.5, 0.5),
    MILITARY(0.85, 0.2, 0.6, 0.2),
    PRISON(0.9, 0.02, 0.13, 0.17, 0.17, 0.15, 0.12, 0.1, 0.07, 0.05, 0.02);

    private final double male;
    private final double[] byAge;

    Kind(double male, double... byAge) {
      this.male = male;
      this.byAge = byAge;
    }

    /**
     * Spreads a kind's people over the sexes and ages. If a base or a prison is large enough to
     * show in the county's {@code cells}, its people first go to the ages at which one sex
     * outnumbers the other. That leaves the county's other people evenly split by sex.
     */
    double[] spread(double people, double[] cells) {
      IntToDoubleFunction men = age -> cells[Headcount.position(0, Sex.MALE, FIRST_AGE + age)];
      IntToDoubleFunction women = age -> cells[Headcount.position(0, Sex.FEMALE, FIRST_AGE + age)];
      double allMen = IntStream.range(0, byAge.length).mapToDouble(men).sum();
      double allWomen = IntStream.range(0, byAge.length).mapToDouble(women).sum();
      boolean shows = this != COLLEGE && people >= SHOWS * (allMen + allWomen);
      double[] surplus =
          IntStream.range(0, byAge.length)
              .mapToDouble(
                  age ->
                      shows
                          ? Math.max(
                              0,
                              Math.signum(allMen - allWomen)
                                  * (men.applyAsDouble(age) - women.applyAsDouble(age)))
                          : 0)
              .toArray();
      double seen = Math.min(people, Headcount.total(surplus));
      double ofMen = shows || this == COLLEGE ? allMen / Math.max(1, allMen + allWomen) : male;
      double[] spread = new double[cells.length];
      for (int age = 0; age < byAge.length; age++) {
        double others = (people - seen) * byAge[age];
        spread[Headcount.position(0, Sex.MALE, FIRST_AGE + age)] = others * ofMen;
        spread[Headcount.position(0, Sex.FEMALE, FIRST_AGE + age)] = others * (1 - ofMen);
        spread[Headcount.position(0, allMen > allWomen ? Sex.MALE : Sex.FEMALE, FIRST_AGE + age)] +=
            surplus[age] * seen / Math.max(1, Headcount.total(surplus));
      }
      return spread;
    }
  }

  /**
   * A base or a prison shows in a county's ratio of the sexes if it has this share of the people of
   * its ages.
   */
  private static final double SHOWS = 0.05;

  /** The position of 15-19, the youngest age that is held. */
  private static final int FIRST_AGE = 3;

  private static final String NONINSTITUTIONAL = "noninstitutional";

  /**
   * The position of 65-69. Older people are not held, so that nursing homes grow with the elderly.
   */
  private static final int ELDERLY = 13;

  private HeldQuarters() {}

  /**
   * For a county with these {@code cells} of people, where {@code quarters} gives the people in
   * each kind of group quarters.
   */
  public static Map<String, double[]> ofCounty(double[] cells, Map<String, Double> quarters) {
    Map<String, double[]> shares = new LinkedHashMap<>();
    double[] left = cells.clone();
    for (Kind kind : Kind.values()) {
      double people = quarters.getOrDefault(Choice.word(kind), 0.0);
      if (people >= LEAST_OF_A_COUNTY * Headcount.total(cells) && people > 0) {
        double[] wanted = kind.spread(people, left);
        double[] share = new double[cells.length];
        for (int cell = 0; cell < cells.length; cell++) {
          double held = Math.max(0, Math.min(left[cell] - (1 - MOST) * cells[cell], wanted[cell]));
          left[cell] -= held;
          share[cell] = held / Math.max(1, cells[cell]);
        }
        shares.put(Choice.word(kind), share);
      }
    }
    return shares;
  }

  /**
   * For a place whose census profile counts the people in institutions and in other group quarters
   * by sex. They are put at the ages that have a larger share in the place than in the {@code
   * nation}.
   */
  static Map<String, double[]> ofProfile(
      double[] cells, double[] nation, BySex<Double> institutional, BySex<Double> other) {
    double[] inInstitutions = new double[cells.length];
    double[] elsewhere = new double[cells.length];
    for (Sex sex : Sex.BOTH) {
      int first = Headcount.position(0, sex, 0);
      double[] people = Arrays.copyOfRange(cells, first, first + AGES);
      double[] usual = Arrays.copyOfRange(nation, first, first + AGES);
      double quartered = institutional.get(sex) + other.get(sex);
      double[] excess =
          Arrays.stream(
                  Headcount.plus(
                      people,
                      -(Headcount.total(people) - quartered) / Headcount.total(usual),
                      usual))
              .map(more -> Math.max(0, more))
              .toArray();
      double scale = Math.min(1, quartered / Math.max(1, Headcount.total(excess)));
      double elderly = scale * Arrays.stream(excess, ELDERLY, AGES).sum();
      double ofInstitutions =
          Math.max(0, institutional.get(sex) - elderly)
              / Math.max(1, quartered - Math.min(elderly, institutional.get(sex)));
      for (int age = FIRST_AGE; age < ELDERLY; age++) {
        double share = Math.min(1, scale * excess[age] / Math.max(1, people[age]));
        inInstitutions[first + age] = share * ofInstitutions;
        elsewhere[first + age] = share * (1 - ofInstitutions);
      }
    }
    boolean standsOut =
        Sex.BOTH.stream().mapToDouble(sex -> institutional.get(sex) + other.get(sex)).sum()
            >= LEAST_OF_A_TOWN * Headcount.total(cells);
    return standsOut
        ? new TreeMap<>(Map.of("institutional", inInstitutions, NONINSTITUTIONAL, elsewhere))
        : Map.of();
  }

  /**
   * The same where only the total in group quarters is known. Any surplus of one sex in the place
   * is taken to live there.
   */
  static Map<String, double[]> ofTotal(double[] cells, double[] nation, double people) {
    double men =
        Math.max(
            0,
            Math.min(
                people,
                (people + sum(cells, Sex.MALE, 0, AGES) - sum(cells, Sex.FEMALE, 0, AGES)) / 2));
    return Optional.ofNullable(
            ofProfile(cells, nation, new BySex<>(0.0, 0.0), new BySex<>(men, people - men))
                .get(NONINSTITUTIONAL))
        .map(shares -> Map.of("group quarters", shares))
        .orElse(Map.of());
  }

  /**
   * Whether a place has the ages of a campus, a base or a prison: over two fifths aged 15-24, or
   * one sex twice the other at 20-64.
   */
  static boolean standOut(double[] cells) {
    double men = sum(cells, Sex.MALE, FIRST_AGE + 1, ELDERLY);
    double women = sum(cells, Sex.FEMALE, FIRST_AGE + 1, ELDERLY);
    double young =
        Sex.BOTH.stream().mapToDouble(sex -> sum(cells, sex, FIRST_AGE, FIRST_AGE + 2)).sum();
    double all = Headcount.total(cells);
    return all >= AreaHistory.FEW_PEOPLE
        && (young > 0.4 * all || Math.max(men, women) > 2 * Math.min(men, women));
  }

  /** The people of one sex, between two positions among the five-year ages. */
  private static double sum(double[] cells, Sex sex, int from, int to) {
    return Arrays.stream(cells, Headcount.position(0, sex, from), Headcount.position(0, sex, to))
        .sum();
  }
}
