package org.cohortbook.model.fiveyear;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Examples;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DoubtTest {
  @TempDir Path temp;

  private Folder county() {
    return new Folder(Examples.tables("sample-county", temp));
  }

  private List<String> flags(Folder tables) {
    return Cli.tables(tables.path(), temp).rows("checks", "kind=Flag").stream()
        .map(row -> row.get("message"))
        .toList();
  }

  @Test
  void anOrdinaryCountyHasNoFlag() {
    assertThat(flags(county())).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          scenarios | scenario,fertility_factor | few,0.4 | Total fertility comes to 0. | check the reported births
          scenarios | scenario,migration_shift | boom,40 | net migration turns by + | migration_shift
          labor-migration | sex,age,period,persons | female,20-39,2020-2025,20000 | The males for each 100 females change by - | special-populations
          labor-migration | sex,age,period,persons | ,40-54,2020-2025,90000 | aged 65 and over changes by + | age_anchor
          """)
  void saysWhatIsDoubtfulAndWhatToTry(
      String table, String header, String row, String finding, String advice) {
    assertThat(flags(county().write(table, header, row)))
        .anySatisfy(
            flag ->
                assertThat(flag)
                    .contains(finding, "from 2020 to 2050", "Nearly all US counties", advice));
  }

  @Test
  void checksOpensWithFlagsAndEndsWithSources() {
    Path workbook = temp.resolve("centre.xlsx");
    assertThat(Cli.ok("start", "Centre, PA", "--offline", "-o", workbook).err())
        .contains("flag: Centre County, Pennsylvania: Total fertility");
    List<String> lines = Workbooks.lines(workbook, "Checks");
    assertThat(lines.get(3)).startsWith("Flag");
    assertThat(lines).last().asString().startsWith("Source");
  }
}
