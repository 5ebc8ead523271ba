package org.cohortbook.csv;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.junit.jupiter.api.Test;

class PlainLineTest {
  @Test
  void agreesWithTheParserOrDeclines() throws IOException {
    Random random = new Random(7);
    int plain = 0;
    for (int trial = 0; trial < 20_000; trial++) {
      char delimiter = trial % 2 == 0 ? ',' : '\t';
      String line =
          random
              .ints(1 + random.nextInt(9), 0, 7)
              .mapToObj(i -> "ab\",\t '".substring(i, i + 1))
              .collect(Collectors.joining());
      List<String> fields = new ArrayList<>();
      if (PlainLine.split(line, delimiter, fields::add)) {
        plain++;
        CSVFormat format =
            CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(delimiter != '\t')
                .get();
        assertThat(fields)
            .as(line)
            .isEqualTo(CSVParser.parse(line + "\n", format).getRecords().get(0).toList());
      }
    }
    assertThat(plain).isBetween(5000, 15_000);
  }
}
