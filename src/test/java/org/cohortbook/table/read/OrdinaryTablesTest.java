package org.cohortbook.table.read;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.demography.Age;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each way of saving or typing Long Island's tables gives the clean tables' result, or an error.
 */
class OrdinaryTablesTest {
  private static final Pattern COUNT = Pattern.compile("(?m)(?<=,)-?\\d+$");

  @TempDir static Path temp;
  private static String clean;

  @BeforeAll
  static void runClean() {
    clean = Cli.tables(Folder.LONG_ISLAND, temp).text("population");
  }

  private static Arguments form(String name, String table, UnaryOperator<String> change) {
    return Arguments.of(name, table, change);
  }

  private static String counts(String text, Function<Integer, String> spelling) {
    return COUNT.matcher(text).replaceAll(match -> spelling.apply(Integer.valueOf(match.group())));
  }

  private static String grouped(int number) {
    return String.format(Locale.US, "%,d", number);
  }

  /** The last key runs across, and the value goes under it. */
  private static String wide(String text) {
    Map<String, List<String>> lines = new LinkedHashMap<>();
    Set<String> times = new LinkedHashSet<>();
    text.lines()
        .skip(1)
        .map(line -> line.split(",(?=[^,]*(,[^,]*)?$)", -1))
        .forEach(
            parts -> {
              times.add(parts[1]);
              lines.computeIfAbsent(parts[0], absent -> new ArrayList<>()).add(parts[2]);
            });
    return text.lines()
            .findFirst()
            .orElseThrow()
            .replaceFirst("[^,]*,[^,]*$", String.join(",", times))
        + "\n"
        + lines.entrySet().stream()
            .map(line -> line.getKey() + "," + String.join(",", line.getValue()))
            .collect(Collectors.joining("\n"));
  }

  static Stream<Arguments> forms() {
    return Stream.of(
        form(
            "semicolons and decimal commas",
            "survival",
            text -> text.replace(',', ';').replace('.', ',')),
        form("a declared delimiter", "survival", text -> "sep=;\n" + text.replace(',', ';')),
        form("tabs", "fertility", text -> text.replace(',', '\t')),
        form("Windows line ends", "population", text -> text.replace("\n", "\r\n")),
        form("old Mac line ends", "population", text -> text.replace("\n", "\r")),
        form(
            "titles, blank rows and footnotes",
            "population",
            text ->
                "Table 1. Population, by age\n\n"
                    + text.replace("97629\n", "97629\n,,,,,\n\n")
                    + "\nSource: Census Bureau, 1990\n* Revised\nFigures are rounded\n"),
        form("an extra column", "population", text -> text.replace("\n", ",remark\n")),
        form(
            "case and spacing",
            "fertility",
            text -> text.toUpperCase(Locale.ROOT).replace(",", " , ").replace('_', ' ')),
        form("column order", "survival", text -> text.replaceAll("(?m)^(.*),([^,\n]*)$", "$2,$1")),
        form("years across", "population", OrdinaryTablesTest::wide),
        form("periods across", "survival", OrdinaryTablesTest::wide),
        form(
            "periods across, with the unit in a title",
            "fertility",
            text -> "Births per 1000 women\n" + wide(text)),
        form("thousands", "population", text -> counts(text, count -> '"' + grouped(count) + '"')),
        form(
            "thousands with tabs",
            "population",
            text ->
                counts(text, count -> grouped(count).replace(',', '#'))
                    .replace(',', '\t')
                    .replace('#', ',')),
        form(
            "thousands with spaces",
            "population",
            text -> counts(text, count -> grouped(count).replace(',', '\u00a0'))),
        form(
            "German thousands",
            "labor-migration",
            text -> counts(text, count -> grouped(count).replace(',', '.')).replace(',', ';')),
        form(
            "brackets",
            "labor-migration",
            text ->
                counts(text, count -> count < 0 ? "\"(" + grouped(-count) + ")\"" : "" + count)),
        form("a Unicode minus", "labor-migration", text -> text.replace(",-", ",\u2212")),
        form("percent", "survival", text -> text.replaceAll("0\\.(\\d\\d)(\\d*)", "$1.$2%")),
        form(
            "typed ages",
            "population",
            text ->
                text.replace(",0-4,", ",Under 5,")
                    .replace(",5-9,", ",5 to 9,")
                    .replace("10-14", "10\u201314")
                    .replace("15-19", "15 - 19 years")
                    .replace("85+", "85 & Over")),
        form("a spelt-out open age", "survival", text -> text.replace("85+", "85 years and over")),
        form(
            "typed sexes",
            "population",
            text -> text.replace(",female,", ",Females,").replace(",male,", ",M,")),
        form(
            "short periods",
            "fertility",
            text -> text.replaceAll("(\\d{4})-\\d\\d(\\d\\d)", "$1-$2")),
        form(
            "finer ages",
            "population",
            text ->
                text.replace(
                        "0-4,1970,97629", "< 1,1970,20000\nLong Island,White,male,1-4,1970,77629")
                    .replace(
                        "85+,1990,20975",
                        "85-89,1990,20000\nLong Island,White,female,90+,1990,975")),
        form(
            "total rows",
            "population",
            text ->
                text
                    + "Long Island,White,Both sexes,Total,1990,2195975\n"
                    + "Long Island,Total,male,0-4,1970,97629\n"
                    + "Long Island,All,male,5-9,1970,129111\n"),
        form(
            "ages as dates",
            "population",
            text -> text.replace(",5-9,", ",9-May,").replace("10-14", "Oct-14")),
        form(
            "ages as dates, day first",
            "survival",
            text -> text.replace(",5-9,", ",05-Sep,").replace("10-14", "14-Oct")),
        form(
            "ages as full dates",
            "population",
            text -> text.replace(",5-9,", ",5/9/2024,").replace("10-14", "2014-10-01")),
        form(
            "births per woman",
            "fertility",
            text ->
                Pattern.compile("(?m)(?<=,)[\\d.]+$")
                    .matcher(text)
                    .replaceAll(
                        rate -> new BigDecimal(rate.group()).movePointLeft(3).toPlainString())
                    .replace("1000", "woman")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("forms")
  void givesTheCleanResult(String name, String table, UnaryOperator<String> change) {
    Folder out =
        Cli.tables(Folder.copyOf(Folder.LONG_ISLAND, temp).edit(table, change).path(), temp);
    assertThat(out.text("population").replaceAll("(\\.\\d{5})\\d*", "$1"))
        .as(name)
        .isEqualTo(clean.replaceAll("(\\.\\d{5})\\d*", "$1"));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "windows-1252,false"
  })
  void readsEachEncoding(String charset, boolean marked) {
    Folder tables = Folder.copyOf(Folder.LONG_ISLAND, temp);
    for (String table : List.of("population", "vital-events", "labor-migration")) {
      tables.write(
          table,
          ((marked ? "\ufeff" : "")
                  + tables.text(table).replace("Long Island", "Do\u00f1a Ana County"))
              .getBytes(Charset.forName(charset)));
    }
    assertThat(Cli.tables(tables.path(), temp).text("population"))
        .isEqualTo(clean.replace("Long Island", "Do\u00f1a Ana County"));
  }

  static Stream<Arguments> mistakes() {
    return Stream.of(
        form(
            "line 2: population is \"97,629\", and nothing in the column shows",
            "population",
            text ->
                counts(
                        text.replace(',', ';').replaceAll(";(\\d+)\n", ",$1\n"),
                        count -> "#" + grouped(count))
                    .replace(",#", ";")),
        form(
            "so its decimal mark is unclear",
            "survival",
            text -> text.replaceFirst("0.998076", "\"0,998076\"")),
        form(
            "line 2: the line has more fields than the header",
            "population",
            text -> text.replace("97629", "97,629")),
        form(
            "the total is 5, but its 18 parts add up to",
            "population",
            text -> text + "Long Island,White,male,Total,1990,5\n"),
        form("overlaps", "population", text -> text + "Long Island,White,male,65+,1990,5\n"),
        form(
            "line 110: the population row for Long Island, White, male, 0-4, 1970 repeats"
                + " population.csv line 2",
            "population",
            text -> text + "Long Island,White,male,0-4,1970,1\n"),
        form(
            "no population row for Long Island, White, male, 1970, age 0-4",
            "population",
            text -> text.replaceFirst(".*97629\n", "")),
        form(
            "1987 does not fit; expected a year on the five-year grid",
            "population",
            text -> text.replace("1990,20975", "1987,20975")),
        form(
            "last_year is 2022, which is off the grid",
            "settings",
            text -> text.replace("2020", "2022")),
        form(
            "did you mean \"last_year\"?",
            "settings",
            text -> text.replace("last_year", "last_yaer")),
        form(
            "did you mean \"published\"?",
            "settings",
            text -> text.replace("published", "publised")),
        form(
            "the group \"Whte\" is unknown; did you mean \"White\"?",
            "labor-migration",
            text -> text.replaceFirst("White", "Whte")),
        form(
            "the area \"Long Iland\" is unknown; did you mean \"Long Island\"?",
            "vital-events",
            text -> text.replace("Island", "Iland")),
        form(
            "the column \"detahs\" is unknown; did you mean \"deaths\"?",
            "vital-events",
            text -> text.replace("deaths", "detahs")),
        form(
            "the year or period is blank",
            "labor-migration",
            text -> text + "Long Island,White,male\n"),
        form(
            "nothing says what the numbers across the columns are",
            "fertility",
            OrdinaryTablesTest::wide),
        form("the age is \"3-Mar\"", "population", text -> text.replaceFirst("5-9", "3-Mar")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("mistakes")
  void namesThePlaceAndTheCause(String message, String table, UnaryOperator<String> change) {
    Folder tables = Folder.copyOf(Folder.LONG_ISLAND, temp).edit(table, change);
    assertThat(Cli.refused("run", tables.path(), "--csv", temp.resolve("none")))
        .contains(table + ".csv", message);
    assertThat(temp.resolve("none")).doesNotExist();
  }

  @Test
  void aMisspeltTableIsNotIgnored() {
    Folder tables = Folder.copyOf(Folder.LONG_ISLAND, temp).write("~$population.csv", "lock");
    tables.write("labour-migration", tables.text("labor-migration")).remove("labor-migration");
    assertThat(Cli.refused("run", tables.path(), "--csv", temp.resolve("none")))
        .contains("did you mean \"labor-migration\"?")
        .doesNotContain("~$");
  }

  @Slow
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "=1+1|Asian/Other",
        "O'Brien|'Tis a group whose name is longer than a sheet's",
        "../up|Summary",
        "@A1, [b]|population",
        "CON|=SUM(A1)"
      })
  void namesStayText(String area, String group) {
    Folder tables =
        Folder.copyOf(Folder.LONG_ISLAND, temp)
            .write("scenarios", "scenario,migration_factor", "a,1", "b/c,1");
    for (String table :
        List.of("population", "vital-events", "labor-migration", "survival", "fertility")) {
      tables.edit(
          table, text -> text.replace("Long Island", '"' + area + '"').replace("White", group));
    }
    Path folder = Folder.in(temp).path();
    Cli.ok("run", tables.path(), "-o", folder);
    Path workbook =
        TableSources.list(folder).stream()
            .filter(file -> file.toString().endsWith(" - a.xlsx"))
            .findFirst()
            .orElseThrow();
    Map<String, String> row = Cli.tables(workbook, temp).rows("factors").get(0);
    assertThat(List.of(row.get("area"), row.get("group")))
        .isEqualTo(
            Stream.of(area, group)
                .map(name -> name.matches("[=@].*") ? "'" + name : name)
                .toList());
    Workbooks.assertSameResults(workbook, Programs.recalculated(workbook, temp));
  }

  @Test
  void twoAgesJoinedByAndAreABand() {
    assertThat(Labels.age("18 and 19 years")).contains(new Age(18, 19));
    assertThat(Labels.age("60 & 61")).contains(new Age(60, 61));
    assertThat(Labels.age("18 and 21 years")).isEmpty();
  }
}
