package org.cohortbook.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.cohortbook.Cohortbook;
import org.cohortbook.Forecast;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The page draws a line between neighbours, so it needs the workbook's years, in order. */
@Slow
class ViewTest {
  /** Its sheet Mine reads the results, which keeps them in the model's own years. */
  private static final Path STORED =
      Path.of("src/test/resources/formats/1/release-2/imported.xlsx");

  @TempDir Path temp;

  private static List<Integer> yearsOfMedianAge(Path workbook) {
    Forecast forecast = Cohortbook.of(workbook).run();
    return View.of(forecast, "baseline", "Ash County, Vermont", 1).indicators().stream()
        .filter(each -> each.name().equals("median_age"))
        .map(Forecast.Indicator::year)
        .toList();
  }

  @Test
  void hasTheIndicatorsOfRoundYearsWhereTheWorkbookDoes() {
    Path plain =
        Workbooks.edit(STORED, temp, book -> book.removeSheetAt(book.getSheetIndex("Mine")));
    assertThat(yearsOfMedianAge(plain))
        .containsExactly(2014, 2015, 2019, 2020, 2024, 2025, 2029, 2030, 2034, 2035, 2039);
    assertThat(yearsOfMedianAge(STORED)).containsExactly(2014, 2019, 2024, 2029, 2034, 2039);
  }
}
