package org.cohortbook.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluationTest {
  @TempDir Path temp;

  @Test
  void sumsToTheObservedBandsAndCountsWhatItLeavesOut() {
    Folder files =
        Folder.in(temp)
            .write(
                "projected",
                "scenario,area,sex,age,year,population",
                "a,X,male,0,2020,60",
                "a,X,female,1,2020,50",
                "a,X,male,2+,2020,160",
                "a,Y,male,0,2020,5",
                "a,Y,male,1,2020,5",
                "a,Y,male,2+,2020,130",
                "a,Z,male,0,2020,1",
                "a,X,male,0,2021,9")
            .write(
                "observed",
                "Area;Age;Year;Population",
                "X;under 2;2020;100",
                "X;2 and over;2020;200",
                "y;0-1;2020;0",
                "Y;2+;2020;100",
                "Z;0-1;2020;7",
                "W;2+;2020;7");
    // The errors are +10, -20 and +30. Y has a zero, Z lacks age 1, and W is not projected.
    JsonObject json =
        Cli.ok("evaluate", files.file("projected"), files.file("observed"), "--by", "age", "--json")
            .json();
    assertThat(
            Stream.of("count", "mape", "median_ape", "malpe", "zero", "unmatched")
                .mapToDouble(key -> json.get(key).getAsDouble())
                .toArray())
        .containsExactly(new double[] {3, 20, 20, 20 / 3.0, 1, 2}, within(1e-12));
    assertThat(json.getAsJsonArray("by").get(1).toString())
        .contains("\"age\":\"2+\"", "\"mape\":25.0", "\"malpe\":5.0");
  }

  @Test
  void keepsScenariosApartAndRefusesToAddUpYears() {
    Folder files =
        Folder.in(temp)
            .write(
                "projected",
                "scenario,area,year,population",
                "Low,X,2020,90",
                "High,X,2020,120",
                "High,X,2021,1")
            .write("observed", "area,year,population", "X,2020,100");
    assertThat(Cli.ok("evaluate", files.file("projected"), files.file("observed")).out())
        .containsSubsequence("Low", "-10.00", "High", "20.00");
    assertThat(
            Cli.refused(
                "evaluate",
                files.file("projected"),
                files.write("timeless", "area,population", "X,100").file("timeless")))
        .contains("no column \"year\"");
  }

  @Test
  void scoresTheObservedMeasureAndCountsNoRowTwice() {
    Folder files =
        Folder.in(temp)
            .write("projected", "area,group,births,deaths", "X,A,1,30", "X,B,1,80", "X,Total,2,110")
            .write("observed", "area,deaths", "X,100");
    assertThat(
            Cli.ok("evaluate", files.file("projected"), files.file("observed"), "--json")
                .json()
                .get("malpe")
                .getAsDouble())
        .isEqualTo(10);
    assertThat(
            Cli.refused(
                "evaluate",
                files.edit("projected", text -> text + "X,A,1,30\n").file("projected"),
                files.file("observed")))
        .contains("line 5", "repeated");
  }
}
