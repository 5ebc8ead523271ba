package org.cohortbook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CohortbookTest {
  @TempDir Path temp;

  @Test
  void theExampleInTheDocsCompilesAndRuns() throws IOException {
    Matcher example =
        Pattern.compile("(?s)```java\n(.*?)```")
            .matcher(Files.readString(Path.of("docs/library.md")));
    assertThat(example.find()).isTrue();
    Path source = Files.writeString(temp.resolve("RegionalModel.java"), example.group(1));
    String classes = System.getProperty("java.class.path");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", classes, source.toString()))
        .isZero();
    Path out = temp.resolve("regional.xlsx");
    Cli run =
        Programs.execute(
            List.of(
                Programs.JAVA,
                "-cp",
                temp + File.pathSeparator + classes,
                "RegionalModel",
                Workbooks.LONG_ISLAND.toString(),
                out.toString()));
    assertThat(run.code()).as(run.out()).isZero();
    // The example asks for 80,000 men of 25-29 in 2000.
    assertThat(Workbooks.number(out, "White!AV15")).isCloseTo(80_000, within(1e-6));
    assertThat(Cli.tables(out, temp).population("sex=male", "age=25-29", "year=2000"))
        .isCloseTo(80_000, within(1e-6));
  }

  @Test
  void suppliedRowsReplaceTheInputsOwnForTheirPeriod() {
    for (Path input : List.of(Folder.LONG_ISLAND, Workbooks.GOLDEN)) {
      Folder out = Folder.in(temp);
      Cohortbook.of(input)
          .withLaborMigration(
              List.of(new LaborMigration("", "", "female", "25-34", "1995-2000", 1000)))
          .run()
          .writeCsv(out.path());
      assertThat(out.sums("components", "labor_migration", "period"))
          .containsEntry("1995-2000", 1000.0)
          .containsEntry("1990-1995", -3373.0);
    }
  }

  @Test
  void badInputComesAsOneListOfProblems() {
    assertThatThrownBy(
            () ->
                Cohortbook.of(Folder.LONG_ISLAND)
                    .with("metod", "standard")
                    .with("male_birth_share", "51")
                    .run())
        .isInstanceOfSatisfying(
            CohortbookException.class, failure -> assertThat(failure.problems()).hasSize(2));
  }

  /** A line may be added here. Removing or changing one breaks programs that use a release. */
  @Test
  void thePublicApiIsWhatWasReleased() {
    assertThat(
            Stream.of(Cohortbook.class, Forecast.class, CohortbookException.class)
                .flatMap(type -> Arrays.stream(type.getDeclaredMethods()))
                .filter(method -> java.lang.reflect.Modifier.isPublic(method.getModifiers()))
                .map(
                    method -> method.toGenericString().replaceAll("public |\\b(?:[a-z]+\\.)+", "")))
        .contains(
            "static Cohortbook Cohortbook.of(Path)",
            "static String Cohortbook.version()",
            "Cohortbook Cohortbook.with(String,String)",
            "Cohortbook Cohortbook.withLaborMigration(List<LaborMigration>)",
            "Cohortbook Cohortbook.withoutOverrides()",
            "Forecast Cohortbook.run()",
            "List<Population> Forecast.population(int)",
            "double Forecast.total(int)",
            "List<String> Forecast.warnings()",
            "List<Path> Forecast.writeWorkbook(Path)",
            "List<Path> Forecast.writeCsv(Path)",
            "List<String> CohortbookException.problems()");
  }
}
