package org.cohortbook.projection;

import org.cohortbook.calc.Column;

/** The factors by which a group's estimated births and deaths are brought to those reported. */
public record AdjustmentFactors(
    String scenario, String area, String group, Column births, Column deaths) {}
