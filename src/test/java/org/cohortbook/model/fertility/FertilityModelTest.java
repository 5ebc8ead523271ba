package org.cohortbook.model.fertility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FertilityModelTest {
  private static final org.assertj.core.data.Offset<Double> CLOSE = within(1e-9);

  @TempDir Path temp;

  private Folder tables(String method) {
    return Folder.in(temp)
        .write("settings", "name,value", "model,fertility", "method," + method, "last_year,2030");
  }

  @Test
  void reproducesThePapersConvergence() {
    Map<String, Double> ours =
        Cli.tables(Folder.PUBLISHED.resolve("fertility-by-nativity"), temp)
            .sums("total-fertility", "tfr", "method", "group", "year");
    Map<String, Double> paper =
        new Folder(Folder.PUBLISHED.resolve("expected"))
            .sums("fertility-by-nativity", "tfr", "method", "group", "year");
    assertThat(ours)
        .hasSize(204)
        .allSatisfy((key, tfr) -> assertThat(tfr).isCloseTo(paper.get(key), within(0.01)));
  }

  @Test
  void leeCarterAgreesWithTheRPackageDemographyAndWarns() {
    Folder out = new Folder(temp.resolve("out"));
    assertThat(Cli.ok("run", Folder.publicData("us-fertility"), "--csv", out.path()).err())
        .contains("far outside the range of its history");
    assertThat(
            new double[] {
              out.sum("lee-carter", "value", "parameter=b", "age=15-19"),
              out.sum("lee-carter", "value", "year=2011"),
              out.sum("total-fertility", "tfr", "year=2020"),
              out.sum("total-fertility", "tfr", "year=2060")
            })
        .containsExactly(new double[] {-1.070601, 0.286572, 1.942519, 2.642494}, within(1e-6));
  }

  @Test
  void linearContinuesFromTheLastValueAndStopsAtZero() {
    Folder out =
        Cli.tables(
            tables("linear")
                .write("total-fertility", "year,tfr", "2008,2.0", "2009,1.6", "2010,1.6")
                .path(),
            temp);
    assertThat(out.sum("total-fertility", "tfr", "year=2012")).isCloseTo(1.6 - 2 * 0.2, CLOSE);
    assertThat(out.sum("total-fertility", "tfr", "year=2030")).isZero();
  }

  @Slow
  @Test
  void allMethodsRunSideBySideOnZeroRatesAndStayLive() {
    Folder tables =
        tables("all")
            .write(
                "fertility",
                "Births per 1,000 women",
                "group,age,2007,2008,2009,2010",
                "A,15-19,0,2,1,2",
                "A,20-29,100,104,101,103",
                "A,30-34,0,0,0,0",
                "B,15-19,8,4,2,1",
                "B,20-29,80,40,20,10",
                "B,30-34,0,0,0,0");
    Path workbook =
        Cli.results(
            tables.path(),
            temp,
            "all",
            "--set",
            "reference_group=A",
            "--set",
            "convergence_year=2020");
    Folder out = Cli.tables(workbook, temp);
    assertThat(out.sum("total-fertility", "tfr", "method=convergence", "group=B", "year=2025"))
        .isCloseTo((5 * 5 + 408 * 10) / 4000.0, CLOSE);
    assertThat(
            out.sum("fertility-lee-carter", "births_per_1000", "group=B", "age=20-29", "year=2012"))
        .isCloseTo(2.5, CLOSE);
    assertThat(
            out.sum(
                "total-fertility", "tfr", "method=lee-carter-reference", "group=B", "year=2030"))
        .isBetween(0.105, 0.84);
    Map<String, String> interval =
        out.rows("total-fertility-intervals", "method=lee-carter", "group=A", "year=2020").get(0);
    assertThat(
            Stream.of("lower_80", "tfr", "upper_80")
                .map(interval::get)
                .map(Double::valueOf)
                .toList())
        .isSorted()
        .doesNotHaveDuplicates();
    Workbooks.assertSameResults(workbook, Programs.recalculated(workbook, temp));
    Cli.ok("audit", workbook);
  }

  @Test
  void ratesByNativityFeedAnAnnualAndAFiveYearProjection() {
    Folder history =
        tables("convergence")
            .write("population", "age,2000,2005,2010", "20-29,1000,1100,1200")
            .write("foreign-born", "age,year,population", "20-29,2000,100", "20-29,2010,300")
            .write(
                "births",
                "nativity,age,2005,2010",
                "native,20-29,80,85",
                "unknown,20-29,10,5",
                "foreign-born,20-29,40,60");
    Folder rates =
        Cli.tables(
            history.path(),
            temp,
            "--set",
            "reference_group=Native",
            "--set",
            "convergence_year=2020");
    // In 2005 there are 200 foreign-born women, and so 900 native-born.
    assertThat(rates.sums("fertility", "births_per_1000", "group", "year"))
        .containsEntry("Native,2005", 100.0)
        .containsEntry("Foreign-born,2005", 200.0)
        .containsEntry("Foreign-born,2011", 190.0);

    Folder annual =
        Folder.in(temp)
            .copy(rates.file("fertility"))
            .write("settings", "name,value", "model,annual", "last_year,2011")
            .write(
                "population",
                "group,sex,age,year,population",
                Stream.of("Native", "Foreign-born")
                    .flatMap(
                        group ->
                            Sex.BOTH.stream()
                                .flatMap(
                                    sex ->
                                        Age.bands(1, 85).stream()
                                            .map(
                                                age ->
                                                    group + "," + sex + "," + age + ",2010,100"))))
            .write("survival", "age,rate", ",1")
            .write("newborn-groups", "mother_group,child_group,share", "Foreign-born,Native,1")
            .write(
                "international-migration", "group,sex,age,persons", "Foreign-born,male,20-29,50");
    Folder out = Cli.tables(annual.path(), temp);
    assertThat(out.population("group=Native", "age=0", "year=2011"))
        .isCloseTo(1000 * 0.1 + 1000 * 0.19, CLOSE);
    assertThat(out.population("group=Foreign-born", "age=0", "year=2011")).isZero();
    assertThat(out.population("group=Foreign-born", "sex=male", "age=25", "year=2011"))
        .isCloseTo(105, CLOSE);
    Folder fiveYear =
        Cli.tables(annual.path(), temp, "--set", "model=five-year", "--set", "last_year=2015");
    assertThat(fiveYear.sum("components", "births", "group=Foreign-born"))
        .isCloseTo(1000 * 0.17 * 5, CLOSE);
  }

  @Test
  void twoYearsAreEnoughForALine() {
    assertThat(
            Cli.tables(
                    tables("linear")
                        .write("total-fertility", "year,tfr", "2019,2", "2020,2.2")
                        .path(),
                    temp)
                .sum("total-fertility", "tfr", "year=2021"))
        .isCloseTo(2.4, CLOSE);
  }

  @Test
  void poolsSeveralReferenceGroupsByTheirWomen() {
    Folder tables =
        Invented.fertility(temp)
            .write(
                "fertility",
                "births_per_1000",
                "group,age,2003,2004",
                "Early,20-24,100,100",
                "Late,20-24,60,40",
                "Other,20-24,10,10");
    Object[] pooled = {"--set", "reference_group=Early + Late", "--set", "convergence_year=2010"};
    // Five years of the mean of 80 and 70 for 1,000 women; then with three Early women to one Late,
    // of 90 and 85.
    assertThat(
            Cli.tables(tables.path(), temp, pooled)
                .sum("total-fertility", "tfr", "group=Other", "year=2010"))
        .isCloseTo(0.375, within(1e-12));
    tables.write(
        "population",
        "group,sex,age,2003,2004",
        "Early,female,20-24,300,300",
        "Late,female,20-24,100,100");
    assertThat(
            Cli.tables(tables.path(), temp, pooled)
                .sum("total-fertility", "tfr", "group=Other", "year=2010"))
        .isCloseTo(0.4375, within(1e-12));
  }
}
