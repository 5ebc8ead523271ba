package org.cohortbook.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.cohortbook.Cohortbook;
import org.cohortbook.Forecast;
import org.junit.jupiter.api.Test;

class ViewTest {
  /** The page draws a line between neighbours, so it needs the workbook's years, in order. */
  @Test
  void hasTheIndicatorsOfRoundYearsAmongTheModelsOwn() {
    Forecast forecast =
        Cohortbook.of(Path.of("src/test/resources/formats/1/release-2/imported.xlsx")).run();
    assertThat(View.of(forecast, "baseline", "Ash County, Vermont", 1).indicators())
        .filteredOn(each -> each.name().equals("median_age"))
        .extracting(Forecast.Indicator::year)
        .containsExactly(2014, 2015, 2019, 2020, 2024, 2025, 2029, 2030, 2034, 2035, 2039);
  }
}
