package org.cohortbook;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.equivalentTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Unit;
import org.cohortbook.problem.Limits;
import org.cohortbook.workbook.Models;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.cohortbook");

  /** From the top down. A package imports only from rows below its own. */
  private static final List<String> ROWS =
      List.of(
          "cli",
          "app",
          "",
          "explain update whatif report",
          "run compare audit evaluate agency",
          "revision portrait",
          "workbook download",
          "engine",
          "derived",
          "model",
          "projection table",
          "output",
          "csv",
          "grid",
          "problem",
          "calc",
          "demography",
          "parallel");

  private static String pattern(String name) {
    return name.isEmpty() ? "org.cohortbook" : "org.cohortbook." + name + "..";
  }

  @Test
  void dataFlowsOneWay() {
    List<String> above = new ArrayList<>();
    for (String row : ROWS) {
      List<String> names = List.of(row.split(" ", -1));
      above.addAll(names);
      for (String name : names) {
        String[] forbidden =
            above.stream()
                .filter(other -> !other.equals(name))
                .map(ArchitectureTest::pattern)
                .toArray(String[]::new);
        noClasses()
            .that()
            .resideInAPackage(pattern(name))
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(forbidden)
            .check(MAIN);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"fiveyear", "annual", "estimates", "fertility"})
  void onlyTheListOfModelsAndItsOwnLayoutKnowAModel(String model) {
    String layout = model.equals("fiveyear") ? "workbook.figure" : "model." + model;
    noClasses()
        .that()
        .resideOutsideOfPackages(pattern("model." + model), pattern(layout))
        .and()
        .doNotBelongToAnyOf(Models.class)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(pattern("model." + model), pattern(layout))
        .check(MAIN);
  }

  /** The import writes a model's input as a user would, so it alone has models' names as text. */
  @Test
  void noCodeChoosesByTheNameOfAModel() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (!file.toString()
            .replace('\\', '/')
            .matches(".*/(agency|model/(fiveyear|annual|estimates|fertility))/.*")) {
          assertThat(Files.readString(file))
              .as(file.toString())
              .doesNotContain(
                  "\"five-year\"", "\"annual\"", "\"estimates\"", "name().equals(\"fertility\")");
        }
      }
    }
  }

  /**
   * {@link Unit} only formats numbers, {@link Origin} names columns, and {@link Limits} holds
   * constants.
   */
  @Test
  void theCommandLineAndThePageUseOnlyThePublicApi() {
    noClasses()
        .that()
        .resideInAnyPackage(pattern("cli"), pattern("app"))
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.cohortbook.*..")
                .and(not(resideInAPackage(pattern("cli"))))
                .and(not(resideInAPackage(pattern("app"))))
                .and(not(equivalentTo(Origin.class)))
                .and(not(equivalentTo(Limits.class)))
                .and(not(equivalentTo(Unit.class))))
        .check(MAIN);
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("org.cohortbook.(**)").should().beFreeOfCycles().check(MAIN);
  }

  @Test
  void onlyWhatReadsAndWritesOfficeFilesKnowsPoi() {
    noClasses()
        .that()
        .resideOutsideOfPackages(pattern("workbook"), pattern("report.word"))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.poi..")
        .check(MAIN);
  }

  @Test
  void onlyTheCommandLineNeedsTheOptionalLibraries() {
    noClasses()
        .that()
        .resideOutsideOfPackages(pattern("cli"), pattern("app"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("picocli..", "com.google.gson..", "io.javalin..", "me.tongfei..")
        .check(MAIN);
  }

  @Test
  void modelsKnowNoFilesAndNoAddresses() {
    noClasses()
        .that()
        .resideInAnyPackage("org.cohortbook.model..", "org.cohortbook.calc")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("java\\.nio\\.file\\..*|.*\\.Address")
        .check(MAIN);
  }

  @Test
  void eachInnerPackageSaysWhatItIsForAndThenThatItIsInternal() throws IOException {
    Path root = Path.of("src/main/java/org/cohortbook");
    try (Stream<Path> files = Files.walk(root)) {
      for (Path folder : files.filter(Files::isDirectory).skip(1).toList()) {
        assertThat(Files.readString(folder.resolve("package-info.java")))
            .as(folder.toString())
            .matches("(?s)/\\*\\*[\\s*]+(?!Internal)\\w.*<p>Internal.*");
      }
    }
  }
}
