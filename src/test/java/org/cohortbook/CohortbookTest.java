package org.cohortbook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.cohortbook.table.read.TableSources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.commons.support.ReflectionSupport;

class CohortbookTest {
  @TempDir Path temp;

  /**
   * Compiles and runs a program of the docs, on an input, and gives the workbook that it writes.
   */
  private Path runExample(String name, Path input) throws Exception {
    Matcher example =
        Pattern.compile("```java\n([^`]*public class " + name + " [^`]*)```")
            .matcher(Files.readString(Path.of("docs/library.md")));
    assertThat(example.find()).isTrue();
    Path source = Files.writeString(temp.resolve(name + ".java"), example.group(1));
    String classes = System.getProperty("java.class.path");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", classes, source.toString()))
        .isZero();
    Path out = temp.resolve("regional.xlsx");
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {temp.toUri().toURL()}, getClass().getClassLoader())) {
      loader
          .loadClass(name)
          .getMethod("main", String[].class)
          .invoke(null, (Object) new String[] {input.toString(), out.toString()});
    }
    return out;
  }

  @Slow
  @Test
  void theRegionalModelInTheDocsIteratesUntilJobsAndWorkersAgree() throws Exception {
    Path out = runExample("JobsModel", Path.of("workbooks/sample-groups.xlsx"));
    Forecast stored = Cohortbook.of(out).run();
    double before = persons(stored.laborForce(1990));
    // The base year balances, so workers = before + (jobs - 560,000) / 1.05 / 0.95. With
    // jobs = 480,000 + 0.3 x workers, that solves to:
    double workers = (before + (480_000 - 560_000) / 0.9975) / (1 - 0.3 / 0.9975);
    assertThat(persons(stored.laborForce(2020))).isCloseTo(workers, within(1.0));
    assertThat(Audit.of(out).findings()).isEmpty();
  }

  private static double persons(List<Population> cells) {
    return cells.stream().mapToDouble(Population::persons).sum();
  }

  /** This program was written against release 1. */
  @Test
  void theLaborMigrationExampleInTheDocsMeetsItsTarget() throws Exception {
    Path out = runExample("RegionalModel", Workbooks.LONG_ISLAND);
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
    Path typo =
        Workbooks.edit(Workbooks.LONG_ISLAND, temp, own -> Workbooks.type(own, "White!C12", "x"));
    assertThatThrownBy(Cohortbook.of(typo)::run)
        .isInstanceOfSatisfying(
            CohortbookException.class,
            failure ->
                assertThat(failure.details())
                    .map(each -> each.sheet() + " " + each.row() + " " + each.column())
                    .containsExactly("White 12 3"));
  }

  /**
   * Lines may be added to the file. Removing or changing one breaks programs that use a release.
   */
  @Test
  void thePublicApiIsWhatIsListed() throws IOException {
    List<String> members = new ArrayList<>();
    for (Path file : TableSources.list(Path.of("src/main/java/org/cohortbook"))) {
      String name = file.getFileName().toString();
      if (name.matches("[A-Z]\\w+\\.java")) {
        addMembers(type("org.cohortbook." + name.replace(".java", "")), members);
      }
    }
    assertThat(members).noneMatch(member -> member.matches(".*org\\.cohortbook\\.[a-z].*"));
    assertThat(
            members.stream()
                .map(member -> member.replaceAll("public |final |\\b(?:[a-z]+\\.)+", ""))
                .sorted())
        .containsExactlyElementsOf(Files.readAllLines(Folder.RESOURCES.resolve("public-api.txt")));
  }

  private static Class<?> type(String name) {
    return ReflectionSupport.tryToLoadClass(name).getOrThrow(IllegalStateException::new);
  }

  private static void addMembers(Class<?> type, List<String> members) {
    Stream.<Executable[]>of(type.getDeclaredMethods(), type.getDeclaredConstructors())
        .flatMap(Arrays::stream)
        .filter(
            member ->
                Modifier.isPublic(member.getModifiers())
                    && !member.getName().matches("equals|hashCode|toString"))
        .forEach(member -> members.add(member.toGenericString()));
    Stream.of(type.getFields()).forEach(field -> members.add(field.toGenericString()));
    Stream.of(type.getClasses())
        .filter(inner -> type.equals(inner.getDeclaringClass()))
        .forEach(inner -> addMembers(inner, members));
  }
}
