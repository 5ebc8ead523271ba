package org.cohortbook.agency.place;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.CensusBureau;
import org.cohortbook.Forecast;
import org.cohortbook.agency.shipped.ShippedCounties;
import org.cohortbook.calc.Origin;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlaceNamesTest {
  private static final Gazetteer US = ShippedCounties.get().gazetteer();
  private static final Origin HERE = Origin.of("here");

  @TempDir Path temp;

  private static Place place(String text) {
    PlaceNames names = new PlaceNames(US);
    Optional<Place> place = names.read(text, HERE);
    assertThat(names.problems().errors()).as(text).isEmpty();
    return place.orElseThrow();
  }

  private static String codes(Place place) {
    return place.counties().stream().map(County::code).collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Sumter County, Florida | 12119
          sumter fl | 12119
          Sumter County Florida | 12119
          12119 | 12119
          6037 | 06037
          Tompkins | 36109
          Los Angeles | 06037
          Saint Louis County, MO | 29189
          St Louis city, Missouri | 29510
          City of Richmond | 51760
          Richmond County, Virginia | 51159
          Alexandria, VA | 51510
          Carson City | 32510
          Charles City County | 51036
          Dona Ana, NM | 35013
          Orleans Parish | 22071
          New Orleans | 22071
          Lewis & Clark, Montana | 30049
          Brooklyn | 36047
          San Francisco | 06075
          Delaware State+Multnomah | 10001 10003 10005 41051
          Manhattan | 36061
          Staten Island, New York | 36085
          New York City | 36005 36047 36061 36081 36085
          Dade County, Florida | 12086
          12025 | 12086
          Shannon, SD | 46102
          Valdez-Cordova | 02063 02066
          Washington, D.C. | 11001
          District of Columbia | 11001
          Delaware | 10001 10003 10005
          Delaware, New York | 36025
          Austin metro | 48021 48055 48209 48453 48491
          Austin metro, Minnesota | 27099
          Portland metro, Oregon | 41005 41009 41051 41067 41071 53011 53059
          Portland-South Portland, ME metro area | 23005 23023 23031
          Ithaca metropolitan area | 36109
          Nassau+Suffolk, New York | 36059 36103
          Nassau, Suffolk, New York | 36059 36103
          Nassau and Suffolk, NY | 36059 36103
          Bergen, NJ; Kings, NY | 34003 36047
          Bergen, NJ, Kings, NY, Brazos | 34003 36047 48041
          Washington+Multnomah, Oregon | 41067 41051
          Delaware, Rhode Island | 10001 10003 10005 44001 44003 44005 44007 44009
          36059,36103 | 36059 36103
          """)
  void findsTheCounties(String text, String codes) {
    assertThat(codes(place(text))).isEqualTo(codes);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Richmond, Virginia | "Richmond County, Virginia" or "Richmond city, Virginia"
          Baltimore, MD | "Baltimore County, Maryland" or "Baltimore city, Maryland"
          New York, New York | "New York County, New York" or "New York City, New York"
          Houston, Texas | "Houston County, Texas" or "Houston metro, Texas"
          Dade County | "Dade County, Missouri" or "Miami-Dade County, Florida"
          Boise, ID | "Boise County, Idaho" or "Boise City metro, Idaho"
          Washington+Multnomah | "Washington State", or a county
          Portland metro | "Portland metro, Maine" or "Portland metro, Oregon"
          Manhattan, Kansas | is a city, and no county
          Hartford County, Connecticut | nine planning regions
          09003 | nine planning regions
          Travis, Oklahoma | did you mean "Travis County, Texas"?
          Nasau, Suffolk, New York | did you mean "Nassau County, New York"?
          Texas+Travis, Texas | Travis County, Texas is chosen twice
          + | no place is named
          """)
  void asksAndNeverGuesses(String text, String message) {
    PlaceNames names = new PlaceNames(US);
    assertThat(names.read(text, HERE)).isEmpty();
    assertThat(names.problems().errors().toString()).contains(message);
  }

  @Test
  void aRegionHasItsNameAndItsParts() {
    Place region = place("Downstate=New York City+Nassau, NY");
    assertThat(region.parts())
        .map(Place::name)
        .containsExactly("New York City", "Nassau County, New York");
    assertThat(region.describe()).startsWith("Downstate, with 6 counties");
    assertThat(place("Brooklyn").describe()).isEqualTo("Kings County, New York (36047)");
    assertThat(place("United States").parts()).hasSize(51);
    assertThat(place("USA").counties()).hasSize(3144);
  }

  @Test
  void everyCountyAndMetropolitanAreaIsFoundByItsFullName() {
    US.counties()
        .forEach(county -> assertThat(place(county.toString()).counties()).containsExactly(county));
    US.counties().stream()
        .filter(county -> county.metro() != null)
        .collect(Collectors.groupingBy(County::metro))
        .forEach(
            (metro, counties) ->
                assertThat(place(metro.toString()).counties()).isEqualTo(counties));
  }

  @Test
  void suggestsTheLargestFirstAndOnlyNamesThatFitOnePlace() {
    assertThat(US.suggestions("brook", 2))
        .containsExactly("Brooklyn, New York", "Brookings County, South Dakota");
    assertThat(US.suggestions("sumter, f", 8)).containsExactly("Sumter County, Florida");
    assertThat(US.suggestions("dade", 8)).contains("Miami-Dade County, Florida");
    assertThat(US.suggestions(" ", 8)).isEmpty();
    "abcdefghijklmnopqrstuvwyz"
        .chars()
        .forEach(
            letter ->
                US.suggestions(Character.toString(letter), 4000)
                    .forEach(name -> assertThat(place(name).counties()).isNotEmpty()));
  }

  /** Whatever is typed gives a place or an error, and a list of full names gives just those. */
  @Slow
  @Test
  void survivesRandomTextAndDropsNoNameOfAList() {
    Random random = new Random(27);
    List<String> pieces =
        List.of(
            ",",
            "+",
            ";",
            "=",
            " ",
            " and ",
            "&",
            "metro",
            "County",
            "city",
            "Washington",
            "New York",
            "OR",
            "36",
            "6037",
            "-",
            "é",
            "\n",
            "Saint ",
            "micro",
            "Kings");
    for (int i = 0; i < 2000; i++) {
      String text =
          random
              .ints(random.nextInt(8), 0, pieces.size())
              .mapToObj(pieces::get)
              .collect(Collectors.joining());
      PlaceNames names = new PlaceNames(US);
      assertThat(names.read(text, HERE).isEmpty()).as(text).isEqualTo(names.problems().hasErrors());
      List<County> counties =
          random
              .ints(0, US.counties().size())
              .distinct()
              .limit(3)
              .mapToObj(US.counties()::get)
              .toList();
      assertThat(
              place(
                      counties.stream()
                          .map(County::toString)
                          .collect(Collectors.joining(List.of(", ", "+", "; ").get(i % 3))))
                  .counties())
          .isEqualTo(counties);
    }
  }

  private Path areas(String... rows) {
    return Folder.in(temp).write("areas", "area,parent", Stream.of(rows)).file("areas");
  }

  @Test
  void aTableGivesAnyTreeUnderItsOwnNames() {
    Path table =
        areas(
            "Brooklyn,Boroughs",
            "36081,boroughs",
            "Boroughs,Downstate",
            "\"Nassau, NY\",Downstate");
    Folder out = Folder.in(temp);
    assertThat(
            Cli.ok(
                    "start",
                    "--areas",
                    table,
                    "--offline",
                    "-o",
                    temp.resolve("out.xlsx"),
                    "--csv",
                    out.path())
                .err())
        .contains("Downstate, with 3 counties");
    assertThat(out.sums("population", "population", "area"))
        .containsOnlyKeys("Brooklyn", "Queens County, New York", "Nassau, NY");
    assertThat(out.sum("control-population", "population", "area=Boroughs", "year=2025"))
        .isEqualTo(2_653_963 + 2_358_182);
    assertThat(out.text("checks")).contains("Brooklyn is Kings County, New York");
  }

  @Test
  void aTableKeepsAnAreaWithNoParentAndReadsAColumnOfStates() {
    Path table =
        Folder.in(temp)
            .write(
                "areas",
                "area,state,parent",
                "Travis,,",
                "Washington,OR,West",
                "Washington,UT,West",
                "Hays County,TX,")
            .file("areas");
    assertThat(
            CensusBureau.OFFLINE.modelOfAreas(table).run().yearly().stream()
                .map(Forecast.Yearly::area)
                .distinct())
        .containsExactlyInAnyOrder("Travis", "Washington, OR", "Washington, UT", "Hays County, TX");
  }

  @Test
  void aTableNamesTheRowOfEachProblem() {
    assertThat(
            Cli.refused(
                "start",
                "--offline",
                "--areas",
                areas("Delaware,R", "\"Chester, PA\",R", "Brooklyn,\"Nassau County, New York\"")))
        .contains("line 2", "Delaware State", "line 4", "is a county");
    assertThat(
            Cli.refused(
                "start",
                "--offline",
                "--areas",
                areas("Brooklyn,A", "Nassau,A", "\"Kings, NY\",A", "B,C", "C,B")))
        .contains(
            "line 3", "fits several places", "line 4", "chosen twice", "B lies within itself");
    assertThat(Cli.refused("start", "--offline")).contains("either a PLACE or --areas");
  }
}
