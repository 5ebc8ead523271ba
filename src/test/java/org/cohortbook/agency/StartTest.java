package org.cohortbook.agency;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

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
import java.util.stream.Stream;
import org.cohortbook.agency.shipped.ShippedCounties;
import org.cohortbook.download.Checksum;
import org.cohortbook.download.Site;
import org.cohortbook.download.Transfer;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.InventedFiles;
import org.cohortbook.support.Mirror;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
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

  private List<Path> cached() throws IOException {
    try (Stream<Path> files = Files.walk(temp)) {
      return files.filter(Files::isRegularFile).toList();
    }
  }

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
    assertThat(start(2, "Ash County").err()).contains("names no state");
    assertThat(start(2, "Ash, Vermnt").err()).contains("Did you mean Vermont?");
    assertThat(mirror.requests()).isEmpty();
    assertThat(start(2, "Elmm, Vermont").err()).contains("did you mean \"Elm County\"");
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
    assertThatThrownBy(() -> fetch(LocalDate.of(2026, 5, 1)))
        .hasMessageContaining("no county estimates");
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
    assertThatThrownBy(() -> fetch("50001", empty, TODAY))
        .hasMessageContainingAll(
            mirror.files().keySet().stream()
                .map(path -> mirror.address() + path)
                .toArray(String[]::new))
        .hasMessageContaining("cannot be reached");
    Files.writeString(
        cached().stream()
            .filter(file -> file.endsWith("cc-est2025-alldata-50.csv"))
            .findFirst()
            .orElseThrow(),
        "\n",
        StandardOpenOption.APPEND);
    assertThatThrownBy(() -> fetch(TODAY)).hasMessageContaining("the cache lacks");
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

  @ParameterizedTest(name = "{1}")
  @MethodSource("faults")
  void aBadAnswerIsTriedAgainAndNeverKept(Mirror.Fault fault, String reason) throws IOException {
    mirror.fail(Mirror.AGES, 5, fault);
    assertThatThrownBy(() -> fetch(TODAY)).hasMessageContainingAll(Mirror.AGES, reason);
    assertThat(cached()).isEmpty();
    assertThat(fetch(TODAY).notes().toString()).contains("July 2025");
  }

  @Test
  void keepsToItsLimitsOfTimeAndSize() {
    mirror.fail(
        Mirror.AGES, 1, (exchange, file) -> Mirror.send(exchange, 200, new byte[2_000_000]));
    assertThatThrownBy(() -> fetch(TODAY)).hasMessageContaining("larger than the limit");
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
        .contains("warning: The forecast lacks the ages of the 2010s", Mirror.EARLIER_AGES);
  }
}
