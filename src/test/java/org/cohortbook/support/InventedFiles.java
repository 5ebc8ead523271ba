package org.cohortbook.support;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.demography.Age;

/** Files in the Census Bureau's layouts, with invented counties that are filed under Vermont. */
public final class InventedFiles {
  public static final List<String> COUNTIES = List.of("Ash County", "Elm County");
  private static final List<String> RACES =
      List.of("NHWA", "NHBA", "NHAA", "NHIA", "NHNA", "NHTOM", "H");

  private InventedFiles() {}

  private static Stream<String> places() {
    return COUNTIES.stream()
        .map(name -> "050,50,%03d,Vermont,%s".formatted(2 * COUNTIES.indexOf(name) + 1, name));
  }

  /**
   * {@code white} gives the White people of each sex and age under a YEAR code. Each other race has
   * 100.
   */
  public static String ages(int codes, IntUnaryOperator white) {
    StringJoiner file =
        new StringJoiner("\n", "", "\n")
            .add(
                "SUMLEV,STATE,COUNTY,STNAME,CTYNAME,YEAR,AGEGRP,TOT_MALE,TOT_FEMALE"
                    + RACES.stream()
                        .map(race -> "," + race + "_MALE," + race + "_FEMALE")
                        .collect(Collectors.joining()));
    places()
        .forEach(
            place ->
                IntStream.rangeClosed(1, codes)
                    .forEach(
                        code ->
                            IntStream.rangeClosed(0, 18)
                                .forEach(
                                    age -> {
                                      int ages = age == 0 ? 18 : 1;
                                      int own = white.applyAsInt(code);
                                      file.add(
                                          place
                                              + ","
                                              + code
                                              + ","
                                              + age
                                              + ("," + ages * (own + 600)).repeat(2)
                                              + ("," + ages * own).repeat(2)
                                              + ("," + ages * 100).repeat(12));
                                    })));
    return file.toString();
  }

  /** The total of a county with so many White people of each sex and age. */
  public static double total(int white) {
    return 36 * (white + 600);
  }

  /** A year has 600 births and 1,000 deaths, and a decade's first quarter a fourth of those. */
  public static String components(int first, int last, int population) {
    Function<BiFunction<String, Integer, String>, String> line =
        cell ->
            Stream.of(
                        "POPESTIMATE",
                        "BIRTHS",
                        "DEATHS",
                        "NETMIG",
                        "INTERNATIONALMIG",
                        "GQESTIMATES")
                    .flatMap(
                        kind ->
                            IntStream.rangeClosed(first, last)
                                .mapToObj(year -> "," + cell.apply(kind, year)))
                    .collect(Collectors.joining())
                + "\n";
    String figures =
        line.apply(
            (kind, year) ->
                String.valueOf(
                    kind.equals("POPESTIMATE")
                        ? population
                        : kind.startsWith("GQ")
                            ? 300
                            : (kind.equals("BIRTHS") ? 600 : 1000) / (year == first ? 4 : 1)));
    return "SUMLEV,STATE,COUNTY,STNAME,CTYNAME"
        + line.apply((kind, year) -> kind + year)
        + places().map(place -> place + figures).collect(Collectors.joining());
  }

  public static String earlyTotals(int population) {
    return "SUMLEV,STATE,COUNTY,STNAME,CTYNAME,ESTIMATESBASE2000"
        + IntStream.range(2000, 2010)
            .mapToObj(year -> ",POPESTIMATE" + year)
            .collect(Collectors.joining())
        + ",CENSUS2010POP,POPESTIMATE2010\n"
        + places()
            .map(place -> place + ("," + population).repeat(13) + "\n")
            .collect(Collectors.joining());
  }

  /**
   * A download from data.census.gov for one town. {@code label} words the label of a sex and an
   * age.
   */
  public static String export(
      BiFunction<String, String, String> label, int each, Map<String, Integer> others) {
    Map<String, Integer> figures = new LinkedHashMap<>();
    for (String sex : List.of("Male", "Female")) {
      Age.GROUPS.forEach(
          age ->
              figures.put(
                  label.apply(
                      sex,
                      age.from() == 0
                          ? "Under 5 years"
                          : age.isOpen()
                              ? "85 years and over"
                              : age.from() + " to " + age.to() + " years"),
                  each));
    }
    figures.putAll(others);
    return "GEO_ID,NAME"
        + IntStream.range(0, figures.size()).mapToObj(i -> ",X" + i).collect(Collectors.joining())
        + "\nGeography,Geographic Area Name,"
        + String.join(",", figures.keySet())
        + "\n1600000US5099999,\"Oak town, Vermont\""
        + figures.values().stream().map(count -> "," + count).collect(Collectors.joining())
        + "\n";
  }
}
