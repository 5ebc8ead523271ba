package org.cohortbook.agency;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.cohortbook.CensusBureau;
import org.cohortbook.agency.shipped.CountyFigures;
import org.cohortbook.agency.shipped.ShippedCounties;
import org.cohortbook.download.Checksum;
import org.cohortbook.download.Site;
import org.cohortbook.download.Transfer;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.InventedFiles;
import org.cohortbook.support.Mirror;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every address here is on the loopback interface. */
class StartTest {
  private static final LocalDate TODAY = LocalDate.of(2026, 12, 21);
  private static final Transfer.Bounds QUICK =
      new Transfer.Bounds(
          Duration.ofMillis(1500), Duration.ofSeconds(30), 1_000_000, 3, Duration.ZERO);

  @TempDir Path temp;
  private Mirror mirror;

  @BeforeEach
  void serve() throws IOException {
    mirror = new Mirror();
  }

  @AfterEach
  void stop() {
    mirror.close();
  }

  private Cli start(int code, String place, Object... more) {
    return Cli.exits(
        code,
        Stream.concat(
                Stream.of(
                    "start",
                    place,
                    "--source",
                    mirror.address(),
                    "--cache",
                    temp.resolve("cache"),
                    "-o",
                    temp.resolve("out.xlsx")),
                Arrays.stream(more))
            .toArray());
  }

  private Imported fetch(LocalDate today) {
    return fetch(
        "Ash, VT",
        new Site(mirror.address(), temp.resolve("cache"), QUICK, Map.of(), step -> {}),
        today);
  }

  private static Imported fetch(String place, Site site, LocalDate today) {
    return new Start(ShippedCounties.get(), Optional.of(new Start.Download(site, today)))
        .of(Start.named(place));
  }

  /** No figures ship for the invented county, so without its download there is no forecast. */
  private String refusal(LocalDate today) {
    return assertThrows(InvalidInput.class, () -> fetch(today)).problems().toString();
  }

  private List<Path> cached() throws IOException {
    try (Stream<Path> files = Files.walk(temp)) {
      return files.filter(Files::isRegularFile).toList();
    }
  }

  @Slow
  @Test
  void goesFromANameToAWorkbookThatNamesItsSources() throws IOException {
    Cli cli =
        start(0, "Ash County, Vermont", "--csv", temp.resolve("csv"), "--set", "last_year=2050");
    Folder out = new Folder(temp.resolve("csv"));
    assertThat(cli.err()).contains("downloading cc-est2025-alldata-50.csv");
    assertThat(out.population("year=2025")).isEqualTo(InventedFiles.total(1170));
    assertThat(out.population("year=2015")).isEqualTo(InventedFiles.total(1060));
    assertThat(out.sum("components", "births", "period=2015-2020")).isCloseTo(3000, within(1e-6));
    String checksum =
        Checksum.of(
            Folder.in(temp)
                .write("copy", mirror.files().get(Mirror.AGES).getBytes(UTF_8))
                .file("copy"));
    Path again = Cli.results(temp.resolve("out.xlsx"), temp, "again");
    for (String sheet : List.of("About", "Checks")) {
      assertThat(Workbooks.lines(again, sheet).toString())
          .contains(
              mirror.address() + Mirror.AGES, checksum, "co-est00int-tot.csv", "NCHS life tables");
    }
    Cli.ok("compare", temp.resolve("out.xlsx"), again);
    Cli.ok("audit", again);
    assertThat(Workbooks.content(Programs.recalculated(again, temp), "Summary!A3").text())
        .isEqualTo("Up to date");
  }

  @Slow
  @Test
  void takesASumOfCountiesOrAllOfAState() {
    start(0, "Both=Ash+Elm, Vermont", "--csv", temp.resolve("sum"));
    Folder sum = new Folder(temp.resolve("sum"));
    assertThat(sum.sum("control-population", "population", "area=Both", "year=2025"))
        .isEqualTo(2 * InventedFiles.total(1170));
    assertThat(sum.population("area=Elm County, Vermont", "year=2025"))
        .isEqualTo(InventedFiles.total(1170));
    start(0, "Vermont");
    Path state = temp.resolve("out.xlsx");
    assertThat(Workbooks.lines(state, "All areas").toString())
        .contains("Ash County, Vermont", "Elm County, Vermont");
    assertThat(Workbooks.lines(state, "Checks").toString()).contains(Mirror.AGES);
    Path edited =
        Workbooks.edit(
            state, temp, book -> Workbooks.type(book, "'Elm County, Vermont, White'!B14", 5));
    assertThat(Workbooks.content(Programs.recalculated(edited, temp), "Summary!A3").text())
        .isEqualTo("Up to date");
    assertThat(Cli.tables(state, temp).population("year=2025"))
        .isEqualTo(2 * InventedFiles.total(1170));
  }

  @Test
  void namesWhatIsWrongWithThePlace() {
    assertThat(start(2, "Ash County").err()).contains("is no county, metropolitan area or state");
    assertThat(start(2, "Ash, Vermnt").err()).contains("did you mean \"Vermont\"?");
    assertThat(start(2, "Richmond, Virginia").err()).contains("which do you mean?");
    assertThat(mirror.requests()).isEmpty();
    assertThat(start(2, "Elmm, Vermont").err()).contains("did you mean \"Elm County, Vermont\"");
  }

  @Test
  void triesTheNewestVintageThatTheDateAllows() {
    assertThat(fetch(LocalDate.of(2028, 7, 1)).notes().toString())
        .contains("July 2025")
        .doesNotContain("could not be had");
    assertThat(mirror.requests())
        .startsWith(
            Mirror.AGES.replace("2025", "2027"), Mirror.AGES.replace("2025", "2026"), Mirror.AGES);
    mirror.requests().clear();
    assertThat(refusal(LocalDate.of(2026, 5, 1))).contains("no county estimates");
    assertThat(mirror.requests().get(0)).contains("cc-est2024");
  }

  @Test
  void worksOfflineFromTheCacheOrListsTheAddresses() throws IOException {
    Site empty = new Site(mirror.address(), temp.resolve("empty"), QUICK, Map.of(), step -> {});
    List<String> online = fetch(TODAY).notes();
    mirror.close();
    assertThat(fetch(TODAY).notes()).isEqualTo(online);
    assertThat(fetch(TODAY.plusYears(1)).notes().toString())
        .contains("There may be newer estimates");
    assertThat(fetch("50001", empty, TODAY).notes().toString())
        .contains(
            mirror.files().keySet().stream()
                .map(path -> mirror.address() + path)
                .toArray(String[]::new))
        .contains("cannot be reached", "rests on the figures that ship", "Addison County");
    Files.writeString(
        cached().stream()
            .filter(file -> file.endsWith("cc-est2025-alldata-50.csv"))
            .findFirst()
            .orElseThrow(),
        "\n",
        StandardOpenOption.APPEND);
    assertThat(refusal(TODAY)).contains("the cache lacks");
  }

  static Stream<Arguments> faults() {
    Mirror.Fault cut =
        (exchange, file) -> {
          exchange.sendResponseHeaders(200, file.length);
          exchange.getResponseBody().write(file, 0, file.length / 2);
          exchange.getResponseBody().flush();
        };
    Mirror.Fault shortened =
        (exchange, file) ->
            Mirror.send(
                exchange,
                200,
                Arrays.copyOf(
                    file,
                    new String(file, UTF_8).lastIndexOf("050,50,003,Vermont,Elm County,7,0")));
    Mirror.Fault page =
        (exchange, file) ->
            Mirror.send(exchange, 200, "\n<!DOCTYPE html><html>Maintenance</html>".getBytes(UTF_8));
    Mirror.Fault words =
        (exchange, file) -> Mirror.send(exchange, 200, "Try again later\n".getBytes(UTF_8));
    Mirror.Fault busy = (exchange, file) -> Mirror.send(exchange, 503, file);
    return Stream.of(
        Arguments.of(cut, "cut off"),
        Arguments.of(shortened, "cut short"),
        Arguments.of(page, "web page"),
        Arguments.of(words, "not that file"),
        Arguments.of(busy, "status 503"));
  }

  @Slow
  @ParameterizedTest(name = "{1}")
  @MethodSource("faults")
  void aBadAnswerIsTriedAgainAndNeverKept(Mirror.Fault fault, String reason) throws IOException {
    mirror.fail(Mirror.AGES, 5, fault);
    assertThat(refusal(TODAY)).contains(Mirror.AGES, reason);
    assertThat(cached()).isEmpty();
    assertThat(fetch(TODAY).notes().toString()).contains("July 2025");
  }

  @Test
  void keepsToItsLimitsOfTimeAndSize() {
    mirror.fail(
        Mirror.AGES, 1, (exchange, file) -> Mirror.send(exchange, 200, new byte[2_000_000]));
    assertThat(refusal(TODAY)).contains("larger than the limit");
    mirror.fail(
        Mirror.AGES, 1, (exchange, file) -> LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(30)));
    Site impatient =
        new Site(
            mirror.address(),
            temp,
            new Transfer.Bounds(Duration.ofMillis(200), Duration.ZERO, 1_000_000, 1, Duration.ZERO),
            Map.of(),
            step -> {});
    assertThat(
            List.of(impatient.get(Mirror.AGES, file -> {}), impatient.get(Mirror.AGES, file -> {})))
        .allMatch(Optional::isEmpty);
    assertThat(impatient.misses().get(0).reason()).contains("fell silent");
  }

  @Test
  void saysWhatTheForecastLacks() {
    mirror.files().remove(Mirror.EARLIER_AGES);
    assertThat(start(0, "Ash, VT").err())
        .contains("warning: The download lacks the ages of the 2010s", Mirror.EARLIER_AGES);
  }

  @Test
  void offlineAsksTheSiteForNothing() {
    assertThat(start(0, "Addison, VT", "--offline").err())
        .contains("forecasting Addison County, Vermont (50001)");
    assertThat(mirror.requests()).isEmpty();
    assertThat(temp.resolve("cache")).doesNotExist();
  }

  @Test
  void aFailedDownloadGivesTheShippedForecastWithAWarning() {
    mirror.files().clear();
    assertThat(start(0, "Addison, VT", "--csv", temp.resolve("csv")).err())
        .contains("warning: The download failed");
    assertThat(new Folder(temp.resolve("csv")).population("year=2055"))
        .isCloseTo(CensusBureau.OFFLINE.model("Addison, VT").run().total(2055), within(1e-6));
  }

  @Test
  void shippedFiguresAreNotJoinedToAnotherPlaceOfTheSameCode() {
    assertThat(start(0, "Ash, VT").err())
        .contains("differ from the download by more than a tenth", "households factor is 1");
  }

  /** The invented county takes the name and about the size of the real one: 36 x 1,040 = 37,440. */
  @Slow
  @Test
  void theShippedFiguresFillWhatADownloadLacks() {
    mirror.files().clear();
    mirror
        .files()
        .put(
            Mirror.AGES,
            InventedFiles.ages(7, code -> 430 + 10 * code)
                .replace("Ash County", "Addison County")
                .replace("Elm County", "Bennington County"));
    start(0, "Addison, VT", "--csv", temp.resolve("csv"));
    Folder out = new Folder(temp.resolve("csv"));
    assertThat(out.text("checks")).contains("Any groups of those years are no counts");
    CountyFigures shipped = ShippedCounties.get().figures("50001").orElseThrow();
    assertThat(out.population("year=2025")).isEqualTo(InventedFiles.total(500));
    assertThat(out.population("year=2005")).isEqualTo(shipped.totals().get(2005));
    // The groups of 2005 are those of the same cohorts in April 2020: 100 of each 1,040 are
    // Hispanic.
    assertThat(out.population("year=2005", "group=Hispanic") / out.population("year=2005"))
        .isCloseTo(100 / 1040.0, within(1e-3));
    assertThat(out.sum("components", "births", "period=2020-2025"))
        .isCloseTo(
            shipped.births().tailMap(2021).values().stream().mapToDouble(births -> births).sum(),
            within(1e-6));
    assertThat(out.sum("households", "households", "year=2020"))
        .isCloseTo(shipped.census().orElseThrow().households(), within(1e-6));
    assertThat(out.rows("indicators"))
        .map(row -> row.get("indicator"))
        .contains("total_fertility", "percent_in_group: Asian")
        .noneMatch(name -> name.matches("(total_fertility|life_).*: .*"));
    assertThat(Workbooks.lines(temp.resolve("out.xlsx"), "Indicators"))
        .noneMatch(line -> line.matches("(Births per woman|Life expectancy)[^|]*Asian.*"));
  }

  /** The county grows by 360 people a year up to 2025, and by 1,800 after that. */
  @ParameterizedTest
  @CsvSource({"2026, 2025", "2027, 2025", "2028, 2025", "2029, 2030"})
  void anyVintageIsOnRoundYearsAndMeetsItsLatestTotal(int vintage, int base) {
    IntUnaryOperator white = code -> 1100 + 10 * code + 40 * Math.max(0, code - 7);
    String year = Integer.toString(vintage);
    mirror
        .files()
        .put(Mirror.AGES.replace("2025", year), InventedFiles.ages(vintage - 2018, white));
    Folder tables = Folder.in(temp);
    fetch(LocalDate.of(vintage + 1, 7, 1)).write(tables.path(), false);
    Folder out = Cli.tables(tables.path(), temp);
    assertThat(tables.text("settings")).contains("base_year," + base);
    assertThat(out.sums("population", "population", "year").keySet())
        .allMatch(each -> each.matches(".*[05]"));
    for (int known = 2021; known <= vintage; known++) {
      assertThat(out.yearly(known))
          .isCloseTo(InventedFiles.total(white.applyAsInt(known - 2018)), within(1e-6));
    }
    if (base < vintage) {
      // The rest of the period goes at the pace that the forecast has without those totals.
      Folder usual = Cli.tables(tables.path(), temp, "--set", "meet_past_totals=false");
      assertThat(out.yearly(2030) - out.yearly(vintage))
          .isCloseTo(usual.yearly(2030) - usual.yearly(vintage), within(1e-6));
      assertThat(out.sum("migration-parts", "persons", "part=adjustment to the latest total"))
          .isCloseTo(out.yearly(vintage) - usual.yearly(vintage), within(1e-4));
    } else {
      assertThat(out.yearly(2030) / out.yearly(2029))
          .isCloseTo(out.yearly(2029) / out.yearly(2028), within(1e-4));
    }
  }
}
