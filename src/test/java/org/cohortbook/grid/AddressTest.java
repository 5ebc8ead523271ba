package org.cohortbook.grid;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Invented;
import org.cohortbook.workbook.read.BookReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AddressTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "R1_owners",
        "R2_renters",
        "C3po",
        "RC_x",
        "R1C1x",
        "r",
        "C_",
        "A1",
        "Q1_2020",
        "TRUE",
        "65 plus"
      })
  void quotesANameThatStartsLikeAReference(String sheet) {
    assertThat(Address.prefix(sheet)).isEqualTo("'" + sheet + "'!");
  }

  @ParameterizedTest
  @ValueSource(strings = {"White", "Rules", "Checks", "Sheet1", "Renters_2"})
  void leavesAPlainNameAlone(String sheet) {
    assertThat(Address.prefix(sheet)).isEqualTo(sheet + "!");
  }

  @Test
  void aWorkbookQuotesSuchGroupsEverywhere(@TempDir Path temp) {
    Path results =
        Cli.results(
            Invented.county(temp)
                .edit("population", text -> text.replace("North", "R1_owners"))
                .path(),
            temp,
            "groups");
    List<String> formulas = new ArrayList<>();
    BookReader.read(results)
        .forEach((cell, content) -> formulas.add(String.valueOf(content.formula())));
    assertThat(formulas)
        .anyMatch(formula -> formula.contains("'R1_owners'!"))
        .noneMatch(formula -> formula.contains("R1_owners!"));
  }
}
