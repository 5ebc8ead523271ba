package org.cohortbook.support;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;

/**
 * An invented input with a random mix of features, in the five-year or the annual model. A seed
 * always gives the same mix. To add a feature, write a method that draws its rows, and call it from
 * the constructor.
 */
public final class Mix {
  public static final int BASE = 2020;

  /** The areas' usual names, that of their parent, and that of a sum in between. */
  public static final List<String> NAMES = List.of("Ash", "Birch", "Cedar", "State", "Valley");

  /** Stands in the rows for the area of that position among the names. */
  private static final Pattern AREA = Pattern.compile("@(\\d)");

  private static final String PARENT = "@3";
  private static final String BETWEEN = "@4";

  private final Random random;
  private final Map<String, List<String>> tables = new LinkedHashMap<>();
  private final boolean annual;
  private final List<Age> ages;
  private final List<String> areas;
  private final List<String> groups;
  private final int lastYear;

  /** The areas that a plan or a control may be for. */
  private final List<String> levels = new ArrayList<>();

  /** Each area's people in the base year. */
  private final Map<String, Double> sizes = new HashMap<>();

  public Mix(long seed) {
    random = new Random(new Random(seed).nextLong());
    annual = chance(0.4);
    ages = annual ? Age.bands(1, 30) : Age.GROUPS;
    areas = List.of("@0", "@1", "@2").subList(0, pick(1, 1, 2, 3));
    groups = List.of("North", "South").subList(0, pick(1, 2));
    lastYear = BASE + (annual ? pick(3, 5) : pick(10, 15, 20));
    levels.addAll(areas);
    setting("last_year", lastYear);
    if (annual) {
      annualModel();
    } else {
      fiveYearModel();
    }
    maybe(0.4, this::scenarios);
    maybe(0.5, this::specialPopulations);
    maybe(0.4, this::groupQuarters);
    maybe(0.6, this::households);
    maybe(0.4, this::homes);
    maybe(0.5, this::jobs);
    maybe(0.6, this::controls);
    if (has("scenarios")) {
      rowsForOneScenario();
    }
    if (!annual) {
      maybe(0.4, this::factorsOfUsualYears);
      maybe(0.4, this::knownTotals);
      maybe(0.5, () -> setting("age_anchor", pick(1.0, 1.0, 0.5)));
    }
    maybe(0.25, this::kindsOfHousehold);
  }

  private boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  private void maybe(double probability, Runnable feature) {
    if (chance(probability)) {
      feature.run();
    }
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String anyArea() {
    return areas.get(random.nextInt(areas.size()));
  }

  private String anyLevel() {
    return levels.get(random.nextInt(levels.size()));
  }

  private int anyForecastYear() {
    return BASE + 1 + random.nextInt(lastYear - BASE);
  }

  private void row(String table, String header, Object... cells) {
    tables
        .computeIfAbsent(table, absent -> new ArrayList<>(List.of(header)))
        .add(Arrays.stream(cells).map(String::valueOf).collect(Collectors.joining(",")));
  }

  private void setting(String name, Object value) {
    row("settings", "name,value", name, value);
  }

  /** So many percent of an area's people. */
  private long percent(String area, double percent) {
    return Math.round(sizes.get(area) * percent / 100);
  }

  private void censuses(List<Integer> years) {
    for (String area : areas) {
      for (String group : groups) {
        // An area may lack a whole group, but the first has all.
        boolean absent = !area.equals("@0") && group.equals("South") && chance(0.2);
        double youngest = absent ? 0 : random.nextInt(400, 900);
        double growth = random.nextDouble(-0.005, 0.01);
        for (int year : years) {
          for (Sex sex : Sex.BOTH) {
            for (Age age : ages) {
              long people =
                  Math.round(
                      youngest
                          * (1 - age.from() / 120.0)
                          * (1 + growth * (year - BASE))
                          * random.nextDouble(0.95, 1.05));
              row(
                  "population",
                  "area,group,sex,age,year,population",
                  area,
                  group,
                  sex,
                  age,
                  year,
                  people);
              sizes.merge(area, year == BASE ? people : 0.0, Double::sum);
            }
          }
        }
      }
    }
  }

  private void fiveYearModel() {
    List<Integer> censuses =
        pick(List.of(BASE), List.of(BASE - 10, BASE), List.of(BASE - 20, BASE - 10, BASE));
    censuses(censuses);
    maybe(areas.size() > 1 ? 0.6 : 0.1, () -> nesting(censuses));
    setting("method", pick("published", "standard"));
    setting("migration_method", pick("carried", "stabilized", "long-run", "long-run"));
    for (String rate : List.of("births,0.995", "0-59,0.99", "60-84,0.85", "85+,0.4")) {
      row("survival", "age,rate", rate);
    }
    for (String rate : List.of("15-24,45", "25-34,95", "35-44,25")) {
      row("fertility", "age,births_per_1000", rate);
    }
    maybe(0.7, () -> vitalEvents(Math.max(censuses.get(0), BASE - 10), BASE + pick(0, 0, 0, 5)));
    if (chance(0.3)) {
      areas.forEach(
          area -> row("past-totals", "area,year,population", area, 1995, percent(area, 85)));
    }
    maybe(0.3, () -> migrants("labor-migration"));
    maybe(0.2, () -> migrants("given-migration"));
    if (chance(0.3)) {
      row(
          "adjustments",
          "component,period,factor",
          pick("migration", "fertility", "mortality"),
          pick("", "2025-2030", "2020-2040"),
          pick(0.8, 1.2));
    }
  }

  /**
   * Puts the areas in a parent, which is their sum or has counts of its own, and some of them in a
   * sum within that.
   */
  private void nesting(List<Integer> censuses) {
    boolean between = areas.size() > 1 && chance(0.4);
    for (String area : areas) {
      row("areas", "area,parent", area, between && !area.equals("@2") ? BETWEEN : PARENT);
    }
    if (between) {
      row("areas", "area,parent", BETWEEN, PARENT);
      levels.add(BETWEEN);
      sizes.put(BETWEEN, sizes.get("@0") + sizes.get("@1"));
    }
    levels.add(PARENT);
    double cover = chance(0.4) ? 0 : pick(1.0, 1.005, 1.4);
    sizes.put(PARENT, Math.max(1, cover) * areas.stream().mapToDouble(sizes::get).sum());
    if (cover > 0) {
      countParent(cover, chance(0.7));
      if (censuses.size() > 1 && chance(0.5)) {
        // Some or all of the areas have older figures.
        String older = pick("@0", "@[0-2]");
        tables.get("population").removeIf(line -> line.matches(older + ",.*," + BASE + ",\\d+"));
      }
    }
  }

  /** Gives the parent so many times its areas' people. */
  private void countParent(double cover, boolean byGroup) {
    Map<String, Long> sums = new LinkedHashMap<>();
    for (String line : tables.get("population").subList(1, tables.get("population").size())) {
      String[] cells = line.split(",", -1);
      sums.merge(
          String.join(",", byGroup ? cells[1] : "", cells[2], cells[3], cells[4]),
          Long.parseLong(cells[5]),
          Long::sum);
    }
    sums.forEach((key, people) -> row("population", "", PARENT, key, Math.round(people * cover)));
  }

  /**
   * Gives some tables a column scenario, and makes their rows for the forecast those of one
   * scenario.
   */
  private void rowsForOneScenario() {
    for (String table :
        List.of(
            "controls",
            "housing",
            "labor-market",
            "labor-migration",
            "given-migration",
            "adjustments",
            "special-populations")) {
      if (has(table) && chance(0.4)) {
        String scenario = Set.of("controls", "housing").contains(table) ? "high" : "low";
        boolean alone = chance(0.5);
        List<String> lines = tables.get(table);
        List<String> named = new ArrayList<>(List.of(lines.get(0) + ",scenario"));
        for (String line : lines.subList(1, lines.size())) {
          if (!alone) {
            named.add(line + ",");
          }
          named.add((alone ? line : larger(line)) + "," + scenario);
        }
        tables.put(table, named);
      }
    }
  }

  /** The row with its last count, if it has one, a little larger. */
  private static String larger(String line) {
    return Pattern.compile("(?<=,)(?!20[0-6]\\d(,|$))\\d{3,}(?=(,[\\d.]{0,4})*$)")
        .matcher(line)
        .replaceFirst(count -> Long.toString(Math.round(Long.parseLong(count.group()) * 1.004)));
  }

  private void vitalEvents(int from, int to) {
    boolean births = chance(0.8);
    for (String area : areas) {
      for (int year = from; year < to; year += 5) {
        row(
            "vital-events",
            "area,period,births,deaths",
            area,
            year + "-" + (year + 5),
            births ? percent(area, random.nextDouble(5, 6)) : "",
            percent(area, random.nextDouble(4.5, 5.5)));
      }
    }
  }

  private void kindsOfHousehold() {
    row("headship", "kind,age,rate", "alone", "20+", 0.15);
    row("headship", "kind,age,rate", pick("family", ""), "20+", 0.35);
  }

  private void factorsOfUsualYears() {
    setting("prior_events", 100);
    if (has("vital-events")) {
      String area = anyArea();
      row("excess-deaths", "area,period,deaths", area, "2015-2020", percent(area, 0.5));
    }
  }

  /** Totals between the model's years, before the base year and after it. */
  private void knownTotals() {
    setting("meet_past_totals", true);
    for (String area : areas) {
      row("past-totals", "area,year,population", area, BASE - 3, percent(area, 98));
      if (chance(0.6)) {
        row(
            "past-totals",
            "area,year,population",
            area,
            BASE + pick(1, 4),
            percent(area, pick(99, 103)));
      }
    }
  }

  private void migrants(String table) {
    String area = anyArea();
    row(
        table,
        "area,group,age,period,persons",
        area,
        pick("North", "North", ""),
        pick("", "20-29"),
        "2020-2025",
        percent(area, pick(-0.5, 2.0)));
  }

  private void annualModel() {
    setting("model", "annual");
    boolean residual = chance(0.25);
    censuses(residual ? List.of(BASE - 5, BASE) : List.of(BASE));
    for (String rate : List.of("0,0.99", "1-29,0.998", "30+,0.3")) {
      row("survival", "age,rate", rate);
    }
    row("fertility", "age,births_per_1000", "18-27,200");
    if (residual) {
      setting("migration", "residual");
    } else {
      row("migration", "area,rate", "", 0.004);
      row("migration", "area,rate", anyArea(), pick(-0.01, 0.02));
    }
    if (areas.size() > 1 && chance(0.7)) {
      areas.forEach(area -> row("areas", "area,parent", area, PARENT));
    }
    maybe(0.3, () -> migrants("international-migration"));
  }

  private void scenarios() {
    String header =
        "scenario,migration_shift,migration_factor,fertility_factor,mortality_factor,jobs_factor,based_on";
    row("scenarios", header, "low", -4, "", 0.9, pick("", "1.1"), "", pick("", "", "high"));
    String shift = pick("", "5");
    row("scenarios", header, "high", shift, 1.5, "", "", annual ? "" : 1.05, "");
    maybe(
        0.3,
        () -> row("scenarios", header, "twin", shift, 1.5, "", "", annual ? "" : 1.05, "high"));
  }

  private void specialPopulations() {
    String area = anyArea();
    String header = "area,kind,group,sex,age,year,population";
    String group = pick("North", "North", "");
    String kind = pick("prison", "college", "");
    double share = pick(0.0, 1.0, 1.0, annual ? 6.0 : 2.0);
    String band = annual ? "15-29" : "20-39";
    row("special-populations", header, area, kind, group, "male", band, BASE, percent(area, share));
    if (chance(0.5)) {
      long later = percent(area, share + pick(0.5, 1.0));
      row("special-populations", header, area, kind, group, "male", band, anyForecastYear(), later);
    }
  }

  private void groupQuarters() {
    String header = "area,kind,age,year,population";
    int year = pick(BASE, BASE, BASE - 2, BASE + 2);
    for (String area : areas) {
      row(
          "group-quarters",
          header,
          area,
          pick("college", "prison", ""),
          "18-24",
          year,
          percent(area, 1.5));
      if (!annual && chance(0.5)) {
        row("group-quarters", header, area, "nursing home", "65+", year, percent(area, 0.7));
      }
    }
  }

  /** Households as a percentage of people. The annual mixes have few adults. */
  private double householdsPercent() {
    return annual ? 11 : 36;
  }

  private void households() {
    List<Integer> years =
        pick(List.of(BASE), List.of(BASE), List.of(BASE + 2), List.of(BASE, BASE + 3));
    for (String area : areas) {
      for (int year : years) {
        double share = householdsPercent() * random.nextDouble(0.97, 1.03);
        row(
            "households",
            "area,year,households,housing_units",
            area,
            year,
            percent(area, share),
            chance(0.8) ? percent(area, share * 1.1) : "");
      }
    }
  }

  private void homes() {
    String area = anyLevel();
    setting("housing_response", pick(0.0, 0.5, 1.0));
    row(
        "housing",
        "area,year,housing_units,vacancy_rate",
        area,
        lastYear - pick(0, 1),
        percent(area, householdsPercent() * random.nextDouble(1.05, 1.25)),
        pick("", "", "0.05"));
  }

  private void jobs() {
    row("participation", "age,rate", "15-24,0.5");
    row("participation", "age,rate", annual ? "25+,0.8" : "25-64,0.8");
    if (!annual && chance(0.6)) {
      String area = anyLevel();
      String header = "area,year,jobs,jobs_per_worker,unemployment_rate";
      row("labor-market", header, area, BASE, percent(area, 45), 1.05, 0.04);
      row("labor-market", header, area, lastYear, percent(area, pick(44, 52)), 1.05, 0.04);
    }
  }

  private void controls() {
    maybe(0.4, () -> setting("control_years", "all"));
    String area = chance(0.4) ? "" : anyLevel();
    double size =
        area.isEmpty()
            ? sizes.getOrDefault(PARENT, areas.stream().mapToDouble(sizes::get).sum())
            : sizes.get(area);
    Set<Integer> years = new TreeSet<>();
    for (int i = pick(1, 2, 3); i > 0; i--) {
      years.add(annual || chance(0.4) ? anyForecastYear() : pick(BASE + 5, BASE + 10, lastYear));
    }
    boolean byAge = chance(0.3);
    boolean bySex = chance(0.2);
    double growth = random.nextDouble(-0.002, 0.008);
    String header = "area,sex,age,year,population";
    for (int year : years) {
      long total =
          Math.round(size * (1 + growth * (year - BASE)) * random.nextDouble(0.998, 1.002));
      row("controls", header, area, "", "", year, total);
      if (byAge) {
        row("controls", header, area, "", "0-14", year, Math.round(total * (annual ? 0.52 : 0.25)));
      }
      if (bySex) {
        row("controls", header, area, "female", "", year, total / 2);
      }
    }
  }

  public boolean isAnnual() {
    return annual;
  }

  public int lastYear() {
    return lastYear;
  }

  /** Whether the five-year model has areas within others. */
  public boolean isNested() {
    return !annual && has("areas");
  }

  public int areas() {
    return areas.size();
  }

  public boolean has(String table) {
    return tables.containsKey(table);
  }

  /** The tables in a new folder. */
  public Folder write(Path parent) {
    return write(parent, NAMES, rows -> rows);
  }

  /** The same, with other {@link #NAMES}, and each table's rows arranged otherwise. */
  public Folder write(Path parent, List<String> names, UnaryOperator<List<String>> arrange) {
    Folder folder = Folder.in(parent);
    tables.forEach(
        (table, lines) ->
            folder.write(
                table,
                lines.get(0),
                arrange.apply(new ArrayList<>(lines.subList(1, lines.size()))).stream()
                    .map(
                        line ->
                            AREA.matcher(line)
                                .replaceAll(area -> names.get(Integer.parseInt(area.group(1)))))));
    return folder;
  }
}
