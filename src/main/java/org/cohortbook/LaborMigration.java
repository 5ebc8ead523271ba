package org.cohortbook;

/**
 * Net labor-induced migrants, as in a row of the {@code labor-migration} table.
 *
 * @param area may be empty if the model has one area
 * @param group may be empty if the model has one group
 * @param sex {@code male} or {@code female}
 * @param age an age group or a band of them, such as {@code 25-34}
 * @param period such as {@code 1995-2000}
 * @param persons negative for out-migration
 */
public record LaborMigration(
    String area, String group, String sex, String age, String period, double persons) {}
