package org.cohortbook.projection;

import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Age;

/** The people of some ages in one year, with the ends of their 80% interval. */
public record AgeInterval(Age ages, int year, Expr people, Column lower, Column upper) {}
