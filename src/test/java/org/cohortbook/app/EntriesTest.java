package org.cohortbook.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.cohortbook.Cohortbook;
import org.cohortbook.support.Invented;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EntriesTest {
  @TempDir Path temp;

  private Outcome outcome() {
    Cohortbook model = Cohortbook.of(Invented.county(temp).path());
    return new Outcome(model.run(), model, false, "county", () -> temp);
  }

  private static Outcome.Tried tryOut(Outcome outcome, Map<String, String> fields) {
    return outcome.tryOut(new Entries("baseline", "", "mine", fields), "");
  }

  @Test
  void commasPartThousandsAndNothingElse() {
    Outcome outcome = outcome();
    assertThat(
            tryOut(outcome, Map.of("total", " 35,000.5 ", "total-year", "2030"))
                .view()
                .tiles()
                .get(0)
                .last())
        .isCloseTo(35_000.5, within(1e-6));
    for (String slip : List.of("35,00", "35 000", "1e4", "NaN", "35000d")) {
      assertThat(tryOut(outcome, Map.of("total", slip, "total-year", "2030")).problems())
          .containsOnlyKeys("total");
    }
  }

  @Test
  void anyTypingGivesAViewOrAProblem() {
    Outcome outcome = outcome();
    Random random = new Random(1);
    List<String> parts =
        List.of("", "0", "1", "20", "25", "999", "000", ",", ".", "-", "+", " ", "x", "\u0663");
    Supplier<String> typed =
        () ->
            random
                .ints(random.nextInt(4), 0, parts.size())
                .mapToObj(parts::get)
                .collect(Collectors.joining());
    List<String> fields =
        List.of(
            "migration", "fertility", "mortality", "total", "homes", "jobs", "campus", "prison");
    for (int i = 0; i < 400; i++) {
      String field = fields.get(i % fields.size());
      Map<String, String> entries =
          Map.of(field, typed.get(), field + "-year", random.nextBoolean() ? "2027" : typed.get());
      Outcome.Tried tried = tryOut(outcome, entries);
      assertThat(tried.view() == null)
          .as(entries.toString())
          .isEqualTo(!tried.problems().isEmpty());
      assertThat(tried.view() == null ? List.<View.Year>of() : tried.view().years())
          .as(entries.toString())
          .allMatch(year -> year.persons() >= 0);
    }
  }
}
