package org.cohortbook;

/**
 * One cell of a forecast, as in a row of {@code population.csv}.
 *
 * @param scenario {@code baseline} if the input has no scenarios
 * @param sex {@code male} or {@code female}
 * @param age such as {@code 37}, {@code 20-24} or {@code 85+}
 */
public record Population(
    String scenario, String area, String group, String sex, String age, int year, double persons) {}
