package org.cohortbook.table.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.cohortbook.calc.Origin;
import org.cohortbook.grid.Content;
import org.cohortbook.problem.Problems;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Examples;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Slow;
import org.cohortbook.table.TableKind;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FuzzTest {
  private static final List<String> PIECES =
      List.of(
          "",
          " ",
          "-",
          "+",
          ",",
          ";",
          ".",
          "\"",
          "\n",
          "\r",
          "\t",
          "%",
          "(",
          ")",
          "0",
          "1",
          "5",
          "85",
          "1990",
          "2011",
          "99999999999999999999",
          "1e999",
          "NaN",
          "total",
          "All",
          "births",
          "male",
          "May",
          "under",
          "\u2212",
          "\u0663",
          "\0",
          "=",
          "#REF!",
          "age",
          "year");

  private static String noise(Random random) {
    return IntStream.range(0, random.nextInt(5))
        .mapToObj(i -> PIECES.get(random.nextInt(PIECES.size())))
        .collect(Collectors.joining());
  }

  @Property(tries = 5000, seed = "8")
  void labelsAndNumbersAreReadOrRefused(@ForAll long seed) {
    String text = noise(new Random(seed));
    Labels.age(text)
        .or(() -> Labels.ageFromDate(text))
        .ifPresent(age -> assertThat(Labels.age(age.toString())).contains(age));
    Labels.time(text).ifPresent(time -> assertThat(Labels.time(time.toString())).contains(time));
    Numbers numbers = new Numbers(TableKind.LABOR_MIGRATION.fields().get(0), ',');
    numbers.observe(Content.of(text));
    assertThat(numbers.read(Content.of(text), Origin.of("fuzz"), new Problems()).value())
        .isFinite();
  }

  @Slow
  @ParameterizedTest
  @ValueSource(
      strings = {
        "long-island",
        "sample-groups",
        "sample-estimates",
        "fertility-by-nativity",
        "texas-2018"
      })
  void damagedTablesRunOrAreRefusedWithoutAStackTrace(String example, @TempDir Path temp) {
    Folder tables = Folder.copyOf(Examples.tables(example, temp), temp);
    if (example.startsWith("texas")) {
      tables.edit("settings", text -> text.replace("2050", "2012"));
    }
    List<String> names =
        TableSources.list(tables.path()).stream()
            .map(file -> file.getFileName().toString())
            .toList();
    Random random = new Random(8);
    for (int i = 0; i < Integer.getInteger("fuzz.tries", 60); i++) {
      String name = names.get(random.nextInt(names.size()));
      String clean = tables.text(name);
      List<String> fields = new ArrayList<>(List.of(clean.split("(?<=[,\n])|(?=[,\n])", -1)));
      int at = random.nextInt(random.nextBoolean() ? Math.min(40, fields.size()) : fields.size());
      fields.set(
          at, random.nextInt(4) == 0 ? fields.get(random.nextInt(fields.size())) : noise(random));
      tables.write(
          name,
          String.join("", random.nextInt(10) == 0 ? fields.subList(0, at) : fields)
              .getBytes(UTF_8));
      Cli cli = Cli.run("run", tables.path(), "--csv", temp.resolve("out"));
      assertThat(cli.code())
          .as("%s, field %d became %s: %s", name, at, fields.get(at), cli.err())
          .isIn(0, 2);
      assertThat(cli.err()).doesNotContain("\tat ", "Exception");
      tables.write(name, clean.getBytes(UTF_8));
    }
  }
}
