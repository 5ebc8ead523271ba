package org.cohortbook.agency;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;

/**
 * Which of an area's people are held at their ages as special populations. Counts of group quarters
 * have no fine ages, so these are estimates. Each method gives, by kind, the share of each sex and
 * age.
 */
public final class HeldQuarters {
  private static final int AGES = Age.GROUPS.size();

  /**
   * A county's kind is held from this share of its people on. Fewer change nothing that was
   * measured.
   */
  private static final double LEAST_OF_A_COUNTY = 0.01;

  /** A profile tells the ages only where group quarters stand out among the people. */
  private static final double LEAST_OF_A_TOWN = 0.1;

  /** A kind takes at most this share of any age of a county. */
  private static final double MOST = 0.8;

  /** How the people of a kind are spread over the five-year ages from 15-19 on, roughly. */
  private static final double[] STUDENTS = {0.5, 0.5};

  private static final double[] PRISONERS = {0.02, 0.13, 0.17, 0.17, 0.15, 0.12, 0.1, 0.08, 0.06};
  private static final int FIRST_AGE = 3;

  /** Nursing homes are left to grow with their ages. */
  private static final int ELDERLY = 13;

  private HeldQuarters() {}

  /**
   * For a county with these {@code cells} of people, and so many in each kind of group quarters.
   * Bases are not held, since that gained nothing.
   */
  public static Map<String, double[]> ofCounty(double[] cells, Map<String, Double> quarters) {
    Map<String, double[]> shares = new LinkedHashMap<>();
    double[] free = Arrays.stream(cells).map(people -> MOST * people).toArray();
    for (String kind : List.of("college", "prison")) {
      double people = quarters.getOrDefault(kind, 0.0);
      if (people >= LEAST_OF_A_COUNTY * Headcount.total(cells) && people > 0) {
        boolean isPrison = kind.equals("prison");
        double[] byAge = isPrison ? PRISONERS : STUDENTS;
        double men = sum(cells, Sex.MALE, byAge.length);
        double women = sum(cells, Sex.FEMALE, byAge.length);
        double male =
            isPrison ? maleShareOfPrison(people, men, women) : men / Math.max(1, men + women);
        double[] share = new double[cells.length];
        for (Sex sex : Sex.BOTH) {
          for (int age = 0; age < byAge.length; age++) {
            int cell = Headcount.position(0, sex, FIRST_AGE + age);
            double held =
                Math.min(free[cell], people * byAge[age] * (sex == Sex.MALE ? male : 1 - male));
            free[cell] -= held;
            share[cell] = held / Math.max(1, cells[cell]);
          }
        }
        shares.put(kind, share);
      }
    }
    return shares;
  }

  private static double sum(double[] cells, Sex sex, int ages) {
    int first = Headcount.position(0, sex, FIRST_AGE);
    return Arrays.stream(cells, first, first + ages).sum();
  }

  /**
   * Most prisoners are men. Where a prison is large enough to show in the county's ages, those
   * tell.
   */
  private static double maleShareOfPrison(double prisoners, double men, double women) {
    return prisoners < 0.05 * (men + women)
        ? 0.9
        : Math.max(0, Math.min(1, 0.5 + (men - women) / (2 * prisoners)));
  }

  /**
   * For a place whose census profile counts the people in institutions and in other group quarters
   * by sex. They are put at the ages that the place has more of than the {@code nation}.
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
        ? new TreeMap<>(Map.of("institutional", inInstitutions, "noninstitutional", elsewhere))
        : Map.of();
  }
}
