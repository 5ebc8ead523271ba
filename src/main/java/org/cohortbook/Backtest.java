package org.cohortbook;

import java.util.Map;

/**
 * A forecast from an earlier census that uses no later data, and its errors against the censuses
 * since.
 *
 * @param forecast its output tables include {@code backtest.csv}
 * @param errors for each later census, the errors of the areas' totals under "forecast", "no
 *     change" and, given an earlier census, "linear trend"
 */
public record Backtest(Forecast forecast, Map<Integer, Map<String, Errors>> errors) {}
