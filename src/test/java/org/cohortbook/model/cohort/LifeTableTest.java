package org.cohortbook.model.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cohortbook.demography.Age;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Invented;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LifeTableTest {
  private static final List<Age> ABRIDGED =
      Stream.concat(Stream.of(Age.of(0), new Age(1, 4)), Age.GROUPS.stream().skip(1)).toList();

  @TempDir Path temp;

  private static double q(Age age) {
    return age.isOpen() ? 1 : 0.001 * Math.pow(1.38, ABRIDGED.indexOf(age));
  }

  private static double survivors(Age age) {
    return ABRIDGED.stream()
        .takeWhile(each -> !each.equals(age))
        .mapToDouble(each -> 1 - q(each))
        .reduce(100_000, (a, b) -> a * b);
  }

  /**
   * Infants who die live a tenth of the year, others half their ages, and those who reach 85 six
   * years.
   */
  private static double lived(Age age) {
    return survivors(age)
        * (age.isOpen() ? 6 : age.width() * (1 - q(age) * (age.from() == 0 ? 0.9 : 0.5)));
  }

  private static double rate(Age age) {
    return survivors(age) * q(age) / lived(age);
  }

  private Folder run(String columns, Function<Age, String> values, Object... more) {
    return Cli.tables(
        Invented.town(temp)
            .remove("survival")
            .write(
                "life-tables",
                "age," + columns,
                ABRIDGED.stream().map(age -> age + "," + values.apply(age)))
            .path(),
        temp,
        more);
  }

  private static double survival(Folder out, String age) {
    return out.sum("survival", "rate", "sex=male", "period=2020-2025", "age=" + age);
  }

  @ParameterizedTest
  @ValueSource(strings = {"standard", "published"})
  void aTableClosedAt85GivesTheRatioOfItsYearsLeft(String method) {
    double open = lived(Age.andOver(85));
    for (Folder out :
        List.of(
            run(
                "survivors,person_years",
                age -> survivors(age) + "," + lived(age),
                "--set",
                "method=" + method),
            run("death_rate", age -> "" + rate(age), "--set", "method=" + method))) {
      assertThat(survival(out, "80-84"))
          .isEqualTo(survival(out, "85+"))
          .isCloseTo(open / (open + lived(new Age(80, 84))), within(1e-9));
      assertThat(survival(out, "75-79"))
          .isCloseTo(lived(new Age(80, 84)) / lived(new Age(75, 79)), within(1e-9));
    }
  }

  /**
   * The rate of 80-84 is 0.054, so 0.071 at 85. Integrating Gompertz's law from there gives 7.2
   * years.
   */
  @Test
  void survivorsOrProbabilitiesAloneExtrapolateTheOpenAge() {
    double open = 7.2 * survivors(Age.andOver(85));
    for (Folder out :
        List.of(
            run("survivors", age -> "" + survivors(age)),
            run("death_probability", age -> "" + q(age)))) {
      assertThat(survival(out, "40-44"))
          .isCloseTo(lived(new Age(45, 49)) / lived(new Age(40, 44)), within(1e-9));
      assertThat(survival(out, "85+"))
          .isCloseTo(open / (open + lived(new Age(80, 84))), within(0.015));
      assertThat(out.text("checks")).contains("does not say how long people live from 85 on");
    }
  }

  @Slow
  @Test
  void anAbridgedTableServesSingleYears() {
    Folder tables =
        Invented.annual(temp, "X")
            .remove("survival")
            .remove("migration")
            .write(
                "life-tables",
                "age,death_rate",
                ABRIDGED.stream().map(age -> age + "," + rate(age)));
    Path workbook = Cli.results(tables.path(), temp, "abridged");
    Folder out = Cli.tables(workbook, temp);
    assertThat(out.population("year=2011", "age=6") / out.population("year=2010", "age=5"))
        .isCloseTo(Math.pow(1 - q(new Age(5, 9)), 0.2), within(1e-12));
    Workbooks.assertSameResults(workbook, Programs.recalculated(workbook, temp));
  }

  @Test
  void survivorsCannotRise() {
    assertThat(
            Cli.refused(
                "run",
                Invented.town(temp)
                    .remove("survival")
                    .write(
                        "life-tables",
                        "age,survivors",
                        ABRIDGED.stream()
                            .map(age -> age + "," + (age.from() == 40 ? 99_999 : survivors(age))))
                    .path()))
        .contains("life-tables.csv line 11: the survivors rise");
  }
}
