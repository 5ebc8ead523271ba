package org.cohortbook.projection;

import java.util.Map;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Rule;
import org.cohortbook.demography.Time;

/** The components of one group's change in one period, as they are reported. */
public record GroupPeriod(
    String scenario,
    String area,
    String group,
    Time period,
    double births,
    double deaths,
    double netMigration,
    double laborMigration,
    Map<Rule, Expr> parts) {}
