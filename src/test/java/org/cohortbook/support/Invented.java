package org.cohortbook.support;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;

/** Small invented inputs, one for each way in which a model can run. */
public final class Invented {
  private Invented() {}

  /** A line for each sex and age. */
  public static Stream<String> cohorts(List<Age> ages, BiFunction<Sex, Age, String> line) {
    return Sex.BOTH.stream().flatMap(sex -> ages.stream().map(age -> line.apply(sex, age)));
  }

  private static Stream<String> people(String lead, List<Age> ages, int year, double youngest) {
    return cohorts(
        ages,
        (sex, age) ->
            "%s,%s,%s,%s,%s"
                .formatted(
                    lead,
                    sex,
                    age,
                    year,
                    Math.round(
                        youngest * (1 - age.from() / 130.0)
                            + (age.from() * 7 + year + Sex.BOTH.indexOf(sex)) % 11)));
  }

  /** One group with 900, 860, ... of each sex in 2020, and no history. */
  public static Folder town(Path parent) {
    return Folder.in(parent)
        .write("settings", "name,value", "method,standard", "last_year,2030")
        .write(
            "population",
            "sex,age,year,population",
            cohorts(Age.GROUPS, (sex, age) -> sex + "," + age + ",2020," + (900 - 8 * age.from())))
        .write("survival", "age,rate", "births,0.995", "0-59,0.99", "60-84,0.85", "85+,0.4")
        .write(
            "fertility",
            "age,births_per_1000",
            "15-19,20",
            "20-24,70",
            "25-29,100",
            "30-34,90",
            "35-39,45",
            "40-44,10");
  }

  /** Two groups with a decade of history and reported events. */
  public static Folder county(Path parent) {
    return town(parent)
        .write("settings", "name,value", "last_year,2030")
        .write(
            "population",
            "group,sex,age,year,population",
            Stream.of(
                    people("North", Age.GROUPS, 2010, 900),
                    people("North", Age.GROUPS, 2020, 960),
                    people("South", Age.GROUPS, 2010, 300),
                    people("South", Age.GROUPS, 2020, 360))
                .flatMap(lines -> lines))
        .write(
            "vital-events", "period,births,deaths", "2010-2015,1750,1900", "2015-2020,1800,2000");
  }

  /** The county with jobs, parts, an adjustment and a scenario. */
  public static Folder region(Path parent) {
    return county(parent)
        .write("settings", "name,value", "last_year,2030", "migration_method,stabilized")
        .write(
            "labor-market",
            "year,jobs,jobs_per_worker,net_in_commuters,unemployment_rate",
            "2020,16000,,,0.05",
            "2025,16500,,,0.05",
            "2030,17500,,,0.04")
        .write("participation", "age,rate", "15-24,0.5", "25-64,0.8")
        .write("adjustments", "component,age,factor", "migration,20-24,0.5", "mortality,,0.9")
        .write(
            "scenarios",
            "scenario,migration_factor,fertility_factor,mortality_factor,jobs_factor",
            "plan,0.8,,,")
        .write(
            "county-history",
            "county,2000,2010,2020",
            "East,9000,10000,11500",
            "West,18000,19000,20500");
  }

  /**
   * A region that is the sum of two counties. Lake has two groups, and a town without groups whose
   * last census is ten years old. Hill has one group.
   */
  public static Folder nested(Path parent) {
    return town(parent)
        .write("settings", "name,value", "last_year,2030", "migration_method,long-run")
        .write(
            "population",
            "area,group,sex,age,year,population",
            Stream.of(
                    people("Lake,North", Age.GROUPS, 2010, 900),
                    people("Lake,North", Age.GROUPS, 2020, 960),
                    people("Lake,South", Age.GROUPS, 2010, 300),
                    people("Lake,South", Age.GROUPS, 2020, 360),
                    people("Dock,", Age.GROUPS, 2000, 350),
                    people("Dock,", Age.GROUPS, 2010, 400),
                    people("Hill,", Age.GROUPS, 2010, 500),
                    people("Hill,", Age.GROUPS, 2020, 490))
                .flatMap(lines -> lines))
        .write("areas", "area,parent", "Lake,Region", "Dock,Lake", "Hill,Region")
        .write(
            "vital-events",
            "area,period,births,deaths",
            "Lake,2010-2015,1750,1900",
            "Lake,2015-2020,1800,2000",
            "Hill,2010-2015,700,800",
            "Hill,2015-2020,690,820");
  }

  /**
   * The nested region with a total for it, shared jobs and homes, and three scenarios that differ
   * in those.
   */
  public static Folder planned(Path parent) {
    return nested(parent)
        .add("settings", "housing_response,0.5")
        .write(
            "scenarios",
            "scenario,migration_shift,fertility_factor,based_on",
            "low,-3,0.9,middle",
            "middle,,,",
            "high,3,1.1,")
        .write(
            "controls",
            "area,scenario,year,population",
            "Region,middle,2030,46500",
            "Dock,,2025,11000")
        .write("participation", "age,rate", "15-24,0.5", "25-64,0.8")
        .write(
            "labor-market",
            "area,scenario,year,jobs",
            "Region,high,2020,20000",
            "Region,high,2030,21500")
        .write(
            "households",
            "area,year,households,housing_units",
            "Lake,2020,13000,14000",
            "Hill,2020,4900,5400")
        .write(
            "housing",
            "area,scenario,year,housing_units",
            "Region,,2030,20500",
            "Region,high,2030,22000");
  }

  /** Single years of age up to 12+, for each of the areas. */
  public static Folder annual(Path parent, String... areas) {
    return Folder.in(parent)
        .write("settings", "name,value", "model,annual", "last_year,2013")
        .write(
            "population",
            "area,sex,age,year,population",
            Arrays.stream(areas)
                .flatMap(area -> people(area, Age.bands(1, 12), 2010, 200 * area.length())))
        .write("survival", "age,rate", "0,0.98", "1-11,0.995", "12+,0.7")
        .write("fertility", "age,births_per_woman", "5-7,0.2", "8-10,0.15")
        .write("migration", "age,rate", "0-5,0.01", "6+,-0.02");
  }

  /** One area with a life table, a target, immigrants, a campus and a scenario. */
  public static Folder state(Path parent) {
    return annual(parent, "State")
        .write("fertility-targets", "year,tfr", "2015,0.9")
        .write(
            "life-tables",
            "age,year,death_rate",
            Stream.of(2010, 2020)
                .flatMap(
                    year ->
                        Age.bands(1, 14).stream()
                            .map(
                                age ->
                                    age + "," + year + "," + (age.from() + 2030 - year) / 1000.0)))
        .write("international-migration", "age,period,persons", "3-6,2010-2013,90")
        .write(
            "special-populations",
            "sex,age,year,population",
            "male,6-8,2010,700",
            "female,6-8,2010,600")
        .write(
            "scenarios",
            "scenario,migration_factor,fertility_factor,mortality_factor",
            "plan,0.8,,");
  }

  /** Counties under a state, of which one has a rate that is replaced. */
  public static Folder counties(Path parent) {
    return annual(parent, "A", "Bb")
        .write("areas", "area,parent,type", "A,State,rural", "Bb,State,metro")
        .write("migration", "area,rate", "A,0.12", "Bb,0.01", "State,0.02");
  }

  /** One area whose migration is the residual between two censuses. */
  public static Folder residual(Path parent) {
    return annual(parent, "X")
        .remove("migration")
        .write("settings", "name,value", "model,annual", "last_year,2013", "migration,residual")
        .write(
            "population",
            "area,sex,age,year,population",
            Stream.concat(
                people("X", Age.bands(1, 12), 2006, 190),
                people("X", Age.bands(1, 12), 2010, 200)));
  }

  /** Two areas that exchange people, not rounded. */
  public static Folder estimates(Path parent) {
    return annual(parent, "A", "Bb")
        .remove("survival")
        .remove("fertility")
        .remove("migration")
        .write("settings", "name,value", "model,estimates", "last_year,2012", "whole_persons,false")
        .write("births", "area,age,2010,2011", "A,5-10,190,200", "Bb,5-10,380,390")
        .write(
            "deaths",
            "area,sex,age,2010,2011",
            Stream.of("A", "Bb")
                .flatMap(area -> Sex.BOTH.stream().map(sex -> area + "," + sex + ",0+,60,64")))
        .write("out-migration", "origin,destination,probability", "A,Bb,0.03", "Bb,A,0.02");
  }

  /** Two groups with five years of rates, projected by every method. */
  public static Folder fertility(Path parent) {
    return Folder.in(parent)
        .write(
            "settings", "name,value", "model,fertility", "last_year,2010", "reference_group,Early")
        .write(
            "fertility",
            "births_per_1000",
            "group,age,2000,2001,2002,2003,2004",
            "Early,20-24,110,108,107,103,101",
            "Early,25-29,100,101,99,100,102",
            "Late,20-24,60,58,59,55,54",
            "Late,25-29,120,122,125,124,128");
  }
}
