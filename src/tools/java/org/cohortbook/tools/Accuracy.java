package org.cohortbook.tools;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.PercentErrors;
import org.cohortbook.demography.Sex;
import org.cohortbook.evaluate.Scorer;
import org.cohortbook.model.CountyCurve;
import org.cohortbook.model.annual.MigrationSource;
import org.cohortbook.model.fiveyear.FiveYear;
import org.cohortbook.model.fiveyear.Intervals;
import org.cohortbook.model.fiveyear.MigrationMethod;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;
import org.cohortbook.table.read.Labels;

/** Measures every figure in docs/accuracy.md, from the public data. */
public final class Accuracy {
  private static final Path OBSERVED = Folder.PUBLIC.resolve("observed");
  private static final Path AGENCIES = Folder.PUBLIC.resolve("agency-files");
  private static final List<String> BANDS =
      List.of("0-4", "5-14", "15-24", "25-44", "45-64", "65-84", "85+");

  private Accuracy() {}

  public static void main(String[] arguments) throws IOException {
    Path scratch = Files.createTempDirectory(Path.of("target"), "accuracy");
    history(scratch);
    counties(scratch);
    for (String curve : CountyCurve.SETTING.setting().choices()) {
      print("New York counties, " + curve, countyError(curve, scratch));
    }
    for (boolean ratesOf2010 : List.of(true, false)) {
      households(ratesOf2010, scratch)
          .forEach(
              (method, errors) ->
                  print(
                      "Households at the rates of " + (ratesOf2010 ? "2010, " : "2018, ") + method,
                      errors));
    }
    texas(scratch);
    estimates(scratch).forEach(Accuracy::print);
    Folder fertility =
        Cli.tables(
            Folder.PUBLIC.resolve("us-fertility"),
            scratch,
            "--set",
            "method=all",
            "--set",
            "convergence_tfr=1.9");
    Map<String, Double> totals =
        new Folder(OBSERVED).sums("us-fertility-2012-2019", "births_per_1000", "year");
    Folder observed =
        Folder.in(scratch)
            .write(
                "tfr",
                "year,tfr",
                totals.entrySet().stream()
                    .map(year -> year.getKey() + "," + year.getValue() * 5 / 1000));
    for (Scorer.Score score :
        new Scorer(fertility.file("total-fertility"), observed.file("tfr"), null)
            .scores(List.of())) {
      print("US total fertility, " + score.name(), score.overall());
      print(
          "US rates by age, " + score.name(),
          score(
                  fertility.file("fertility-" + score.name()),
                  OBSERVED.resolve("us-fertility-2012-2019.csv"))
              .overall());
    }
  }

  static void history(Path scratch) {
    HistoryStudy study = new HistoryStudy(Folder.PUBLIC.resolve("county-history"));
    row("Baseline", study::baseline);
    HistoryStudy.Forecasts longRun = study.of("long-run");
    LongRunFit fit = new LongRunFit(study, longRun);
    print("carried", study.of("carried"));
    print("stabilized", study.of("stabilized"));
    print("long-run", longRun);
    for (int fewest : List.of(1, 2, 5)) {
      List<List<Integer>> metros = study.metros(fewest);
      System.out.printf(
          "  inside, %s metropolitan areas of %s or more counties: %s%n",
          metros.size(),
          fewest,
          Unit.PERCENT.show(longRun.inside(HistoryStudy.TRIALS, metros, Intervals.CORRELATION)));
    }
    print("long-run, launch left out", fit.leavingEachLaunchOut());
    print("long-run, two censuses", study.fromTwoCensuses());
    System.out.println(
        "Best weights " + Arrays.toString(fit.best(HistoryStudy.TRIALS)) + "\n" + fit.intervals());
    MigrationMethod.SETTING
        .setting()
        .choices()
        .forEach(
            method ->
                newYorkGroups(method, scratch)
                    .forEach((by, errors) -> print("New York by " + by + ", " + method, errors)));
  }

  private static void print(String name, HistoryStudy.Forecasts forecasts) {
    row(
        String.format(
            Locale.US,
            "%s (score %.3f, by age %.2f)",
            name,
            forecasts.score(),
            forecasts.ageError()),
        forecasts::mape);
    row("  sum", forecasts::sumError);
    row("  booming", forecasts::boomError);
    row("  inside", trial -> forecasts.inside(List.of(trial), 0, 1e9));
    System.out.println(
        "  inside by size "
            + Stream.of(0, 10_000, 30_000, 100_000)
                .map(
                    from ->
                        Unit.PERCENT.show(
                            forecasts.inside(
                                HistoryStudy.TRIALS,
                                from,
                                from == 0
                                    ? 10_000
                                    : from == 10_000 ? 30_000 : from == 30_000 ? 100_000 : 1e9)))
                .toList()
            + ", all "
            + Unit.PERCENT.show(forecasts.inside(HistoryStudy.TRIALS, 0, 1e9)));
  }

  private static void row(String name, ToDoubleFunction<HistoryStudy.Trial> figure) {
    System.out.println(
        name
            + HistoryStudy.TRIALS.stream()
                .map(trial -> " | " + Unit.PERCENT.show(figure.applyAsDouble(trial)))
                .collect(Collectors.joining()));
  }

  /**
   * The three New York areas from 2010, against the Bureau's April 2020 base: by area and group,
   * and by age as well.
   */
  public static Map<String, PercentErrors> newYorkGroups(String method, Path scratch) {
    Folder region = new Folder(Folder.PUBLIC.resolve("new-york-region"));
    Map<String, String> areas = new HashMap<>();
    region.rows("county-history").stream()
        .filter(row -> row.get("county").endsWith("New York") || row.get("county").endsWith("NY"))
        .forEach(
            row ->
                areas.put(
                    row.get("county").replaceFirst("( County)?,.*", "") + " County",
                    row.get("area")));
    Map<String, Double> observed = new HashMap<>();
    for (Map<String, String> row : new Folder(AGENCIES).rows("cc-est2023-alldata-36", "YEAR=1")) {
      int age = Integer.parseInt(row.get("AGEGRP"));
      ToDoubleFunction<String> both =
          name ->
              Double.parseDouble(row.get(name + "_MALE"))
                  + Double.parseDouble(row.get(name + "_FEMALE"));
      if (age > 0 && areas.containsKey(row.get("CTYNAME"))) {
        Map.of(
                "White",
                both.applyAsDouble("NHWA"),
                "Hispanic",
                both.applyAsDouble("H"),
                "Other",
                both.applyAsDouble("NH") - both.applyAsDouble("NHWA"))
            .forEach(
                (group, persons) ->
                    observed.merge(
                        areas.get(row.get("CTYNAME"))
                            + ","
                            + group
                            + ","
                            + FiveYear.AGES.get(age - 1)
                            + ",2020",
                        persons,
                        Double::sum));
      }
    }
    Map<String, Double> forecast =
        Cli.tables(
                region.path(),
                scratch,
                "--set",
                "migration_method=" + method,
                "--set",
                "last_year=2020")
            .sums("population", "population", "area", "group", "age", "year");
    Map<String, PercentErrors> errors = new LinkedHashMap<>();
    observed.forEach(
        (key, persons) ->
            errors
                .computeIfAbsent("group and age", absent -> new PercentErrors())
                .add(forecast.get(key), persons));
    observed.keySet().stream()
        .collect(Collectors.groupingBy(key -> key.replaceFirst(",\\d.*", "")))
        .values()
        .forEach(
            keys ->
                errors
                    .computeIfAbsent("group", absent -> new PercentErrors())
                    .add(
                        keys.stream().mapToDouble(forecast::get).sum(),
                        keys.stream().mapToDouble(observed::get).sum()));
    return errors;
  }

  private static void counties(Path scratch) {
    CountyStudy study = new CountyStudy(Folder.PUBLIC.resolve("us-counties"));
    print("No change", study.errors(study.trend(0)));
    print("Linear trend", study.errors(study.trend(1)));
    Map<String, double[]> forecasts = new LinkedHashMap<>();
    forecasts.put("carried", study.carried());
    forecasts.put("stabilized, out of sample", study.outOfSample(CountyStudy.grid(true)));
    forecasts.put(
        "stabilized without drift, out of sample", study.outOfSample(CountyStudy.grid(false)));
    forecasts.forEach(
        (name, forecast) -> {
          print(name, study.errors(forecast));
          System.out.println(
              "  "
                  + study.intervals(forecast, state -> true)
                  + "\n  inside: "
                  + study.coverage(forecast));
        });
    CountyStudy.Choice best = study.best(CountyStudy.grid(true), state -> true);
    print("stabilized, in sample, " + best, study.errors(study.stabilized(best)));
    for (String method : MigrationMethod.SETTING.setting().choices()) {
      print("Texas counties by age, " + method, texasByAge(method, scratch));
    }
  }

  private static void texas(Path scratch) {
    Path totals = texas2020(scratch, "", "area,year");
    Path ages = texas2020(scratch, "", "area,age,year");
    for (String migration : MigrationSource.SETTING.setting().choices()) {
      Path projected =
          Cli.tables(
                  Folder.PUBLIC.resolve("texas-counties"),
                  scratch,
                  "--set",
                  "last_year=2020",
                  "--set",
                  "migration=" + migration)
              .file("population");
      print("Annual, " + migration + ", county totals", score(projected, totals).overall());
      print("Annual, " + migration + ", by age", score(projected, ages, "age"));
    }
  }

  /** The 2020 census of the Texas counties, summed to some keys. */
  private static Path texas2020(Path scratch, String suffix, String keys) {
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(OBSERVED.resolve("texas-counties-2020.csv.gz")))) {
      Folder folder = Folder.in(scratch).write("all", in.readAllBytes());
      Stream<String> rows =
          folder.sums("all", "population", keys.split(",", -1)).entrySet().stream()
              .map(
                  row ->
                      '"' + row.getKey().replaceFirst(",", suffix + "\",") + "," + row.getValue());
      return folder.write("summed", keys + ",population", rows).file("summed");
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  public static Scorer.Score texasByAge(String method, Path scratch) {
    Folder out =
        Cli.tables(
            Folder.PUBLIC.resolve("us-counties"), scratch, "--set", "migration_method=" + method);
    return score(
        out.file("population"), texas2020(scratch, " County, Texas", "area,age,year"), "age");
  }

  /** Fits the New York counties on 1970-1994, and scales them to their areas' true 2020 totals. */
  public static PercentErrors countyError(String curve, Path scratch) {
    Folder observed = new Folder(OBSERVED);
    List<Map<String, String>> history = observed.rows("new-york-counties");
    Stream<String> people =
        observed.sums("new-york-counties", "population", "area", "year").entrySet().stream()
            .filter(total -> total.getKey().endsWith("2020"))
            .flatMap(
                total ->
                    Sex.BOTH.stream()
                        .flatMap(
                            sex ->
                                FiveYear.AGES.stream()
                                    .map(
                                        age ->
                                            total.getKey()
                                                + ","
                                                + sex
                                                + ","
                                                + age
                                                + ","
                                                + total.getValue() / 36)));
    Folder tables =
        Folder.in(scratch)
            .write("settings", "name,value", "last_year,2025", "county_curve," + curve)
            .write("population", "area,year,sex,age,population", people)
            .write("survival", "age,rate", ",1")
            .write("fertility", "age,births_per_1000", "20-24,100")
            .write(
                "county-history",
                "area,county,year,population",
                history.stream()
                    .filter(row -> Integer.parseInt(row.get("year")) <= 1994)
                    .map(
                        row ->
                            row.get("area")
                                + ",\""
                                + row.get("county")
                                + "\","
                                + row.get("year")
                                + ","
                                + row.get("population")));
    return score(
            Cli.tables(tables.path(), scratch).file("counties"),
            OBSERVED.resolve("new-york-counties.csv"))
        .overall();
  }

  /** The states from 2010 to 2019, against the Bureau's own figures by sex and single age. */
  public static Map<String, Scorer.Score> estimates(Path scratch) {
    Folder tables = Folder.in(scratch);
    Stream<Path> files =
        Stream.of(
                "sc-est2019-agesex-civ.csv",
                "co-est2019-alldata.csv",
                "state_to_state_migrations_table_2012.xls",
                "State_to_State_Migrations_Table_2016.xls",
                "us_2023_Table02.xlsx",
                "us_2023_Table03.xlsx")
            .map(AGENCIES::resolve);
    Cli.ok(Stream.concat(Stream.of("import", "-o", tables.path()), files).toArray());
    Stream<String> bureau =
        new Folder(AGENCIES)
            .rows("sc-est2019-agesex-civ", "SUMLEV=40").stream()
                .filter(row -> !row.get("SEX").equals("0") && !row.get("AGE").equals("999"))
                .map(
                    row ->
                        String.join(
                            ",",
                            row.get("NAME"),
                            row.get("SEX").equals("1") ? "male" : "female",
                            row.get("AGE").replace("85", "85+"),
                            "2019",
                            row.get("POPEST2019_CIV")));
    Path observed =
        Folder.in(scratch).write("bureau", "area,sex,age,year,population", bureau).file("bureau");
    Map<String, Scorer.Score> scores = new LinkedHashMap<>();
    scores.put(
        "Estimates, raked",
        score(Cli.tables(tables.path(), scratch).file("population"), observed, "age"));
    scores.put(
        "Estimates, never raked",
        score(
            Cli.tables(tables.remove("controls").path(), scratch).file("population"),
            observed,
            "age"));
    return scores;
  }

  private static Scorer.Score score(Path projected, Path observed, String... by) {
    return new Scorer(projected, observed, null).scores(List.of(by)).get(0);
  }

  /** Prints the overall errors, and the MAPE of each band as the mean of its ages'. */
  private static void print(String name, Scorer.Score score) {
    print(name, score.overall());
    for (String label : BANDS) {
      Age band = Labels.age(label).orElseThrow();
      double mape =
          score.by().get("age").entrySet().stream()
              .filter(age -> band.contains(Labels.age(age.getKey()).orElseThrow()))
              .mapToDouble(age -> age.getValue().mape())
              .average()
              .orElseThrow();
      System.out.printf(Locale.US, "  %s %.1f", label, mape);
    }
    System.out.println();
  }

  private static void print(String name, PercentErrors errors) {
    System.out.printf(
        Locale.US,
        "%s: n %d, median APE %.2f, MAPE %.2f, MALPE %+.2f%n",
        name,
        errors.count(),
        errors.medianApe(),
        errors.mape(),
        errors.malpe());
  }

  /**
   * The households of 2020, calibrated on 2010 and given the true population, beside those of a
   * constant household size.
   */
  public static Map<String, PercentErrors> households(boolean ratesOf2010, Path scratch) {
    Folder counted = new Folder(Folder.PUBLIC.resolve("households"));
    Folder tables =
        Folder.copyOf(Folder.PUBLIC.resolve("county-history"), scratch)
            .copy(counted.file("group-quarters.csv.gz"))
            .write(
                "households",
                counted
                    .text("households")
                    .lines()
                    .filter(line -> !line.contains(",2020,"))
                    .toArray(String[]::new));
    if (ratesOf2010) {
      tables.write(
          "headship",
          "age,year,rate",
          counted.text("headship").lines().filter(line -> line.contains(",2010,")));
    }
    Folder out =
        Cli.tables(
            tables.path(),
            scratch,
            "--set",
            "first_year=2010",
            "--set",
            "base_year=2020",
            "--set",
            "last_year=2025");
    Map<String, Double> truth = counted.sums("households", "households", "area", "year");
    Map<String, Double> model = out.sums("households", "households", "area", "year");
    Map<String, Double> people = out.sums("yearly", "population", "area", "year");
    Map<String, PercentErrors> errors =
        new TreeMap<>(
            Map.of("headship", new PercentErrors(), "constant size", new PercentErrors()));
    truth.forEach(
        (key, households) -> {
          String before = key.replace(",2020", ",2010");
          if (!key.equals(before)) {
            errors.get("headship").add(model.get(key), households);
            errors
                .get("constant size")
                .add(truth.get(before) * people.get(key) / people.get(before), households);
          }
        });
    return errors;
  }
}
