package org.cohortbook.agency.read;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cohortbook.agency.figure.Headcount;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.agency.figure.Notes;
import org.cohortbook.agency.figure.PlaceCounts;
import org.cohortbook.agency.figure.Profile;
import org.cohortbook.agency.figure.SourceFile;
import org.cohortbook.agency.figure.Vintage;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.read.Labels;

/**
 * A table of sex by age from data.census.gov or FactFinder, for any kind of place: P12, DP1, S0101
 * or B01001.
 */
final class Export {
  private static final Pattern SURVEY =
      Pattern.compile("(?i)ACS\\p{Alpha}*([135])Y(\\d{4})|ACS_(\\d\\d)_([135])YR");
  private static final Pattern CENSUS =
      Pattern.compile("(?i)DECENNIAL\\w*?(\\d{3}0)(?!\\d)|DEC_(\\d0)_");
  private static final Pattern YEAR = Pattern.compile("(?<!\\d)(?:19|20)\\d\\d(?!\\d)");
  private static final Pattern ONE_RACE =
      Pattern.compile("(?i).*(?<![a-z])(P0?12|B01001)[A-Z]{1,2}(?![a-z]).*");

  /** What the table has for one place. */
  private static final class Figures {
    private final BySex<Headcount> ages = BySex.of(sex -> new Headcount(false));
    private final Map<Sex, Double> totals = new EnumMap<>(Sex.class);
    private final Map<Profile.Topic, Double> others = new EnumMap<>(Profile.Topic.class);
    private final double[] squaredMargins = new double[Headcount.CELLS];
    private boolean withheld;
  }

  private final SourceFile source;
  private final Grid grid;
  private final Map<Locality, Figures> read = new LinkedHashMap<>();

  private boolean survey;
  private int date;
  private String dating = "";

  Export(SourceFile source, Grid grid) {
    this.source = source;
    this.grid = grid;
    if (ONE_RACE.matcher(source.name()).matches() || ONE_RACE.matcher(grid.text(0, 3)).matches()) {
      throw InvalidInput.at(
          grid.origin(),
          "this table is for one race; expected P12 or B01001, with no letter after it");
    }
    if (hasIds()) {
      readDownload();
    } else {
      readView();
    }
    if (read.values().stream()
        .noneMatch(
            place ->
                place.withheld || place.ages.both().stream().allMatch(Headcount::isComplete))) {
      throw InvalidInput.at(
          grid.origin(),
          "this export does not have every five-year age of each sex, with their labels; expected"
              + " the table P12, DP1, S0101 or B01001");
    }
    findDate();
  }

  static boolean fits(Grid start) {
    return Spelling.squeeze(start.text(0, 0)).matches("geoid|labelgrouping");
  }

  /**
   * Whether it is a download, with a row for each place. Otherwise it is the table as the site
   * shows it.
   */
  boolean hasIds() {
    return Spelling.squeeze(grid.text(0, 0)).equals("geoid");
  }

  private void readDownload() {
    int name =
        IntStream.range(0, grid.width(0))
            .filter(column -> grid.text(0, column).matches("(?i)NAME|GEO.display-label"))
            .findFirst()
            .orElse(1);
    List<Optional<ExportLabel>> labels = grid.texts(1).stream().map(ExportLabel::of).toList();
    for (int row = 2; row < grid.height(); row++) {
      if (!grid.text(row, 0).isEmpty()) {
        Figures place = new Figures();
        if (read.putIfAbsent(Locality.exported(grid.text(row, 0), grid.text(row, name)), place)
            != null) {
          throw InvalidInput.at(
              grid.origin(row, 0), "this place is there twice; expected one row for each");
        }
        for (int column = 0; column < labels.size(); column++) {
          if (labels.get(column).isPresent()) {
            take(place, labels.get(column).get(), row, column);
          }
        }
      }
    }
  }

  /**
   * A column's heading has the place, and a row's label is indented under those that it belongs to.
   */
  private void readView() {
    NavigableMap<Integer, String> path = new TreeMap<>();
    for (int row = 1; row < grid.height(); row++) {
      String label = grid.get(row, 0).text();
      int indent = (int) label.chars().takeWhile(each -> each == ' ' || each == '\u00a0').count();
      // A reader may have dropped the indents. A sex or a heading then starts anew, and an age
      // follows it.
      int depth = indent > 0 ? indent : Labels.age(label).isPresent() ? 1 : 0;
      path.tailMap(depth, true).clear();
      path.put(depth, label.substring(indent));
      for (int column = 1; column < grid.width(0); column++) {
        String[] heading = grid.text(0, column).split("!!", 2);
        Optional<ExportLabel> known =
            ExportLabel.of(
                (heading.length > 1 ? heading[1] + "!!" : "") + String.join("!!", path.values()));
        if (known.isPresent() && !grid.text(row, column).isEmpty()) {
          take(
              read.computeIfAbsent(Locality.exported("", heading[0]), absent -> new Figures()),
              known.get(),
              row,
              column);
        }
      }
    }
  }

  private void take(Figures place, ExportLabel label, int row, int column) {
    // A corrected count has its revision in brackets, and a margin has a sign. Stars stand for a
    // margin of 0.
    String text =
        grid.get(row, column)
            .shown()
            .replaceAll("\\(r\\d+\\)|[,%]|^\\D{0,3}(?=\\d)(?<!-)|\\+/-", "")
            .strip();
    boolean number = text.matches("\\d{1,10}(\\.\\d+)?");
    survey |= label.isMargin();
    if (label.isMargin()) {
      if (number && label.sex() != null && label.age() != null) {
        place
                .squaredMargins[
                Headcount.position(0, label.sex(), Math.min(label.age().from() / 5, 17))] +=
            Math.pow(Double.parseDouble(text), 2);
      }
    } else if (!number) {
      if (!text.matches("(?i)null|N|-|\\(X\\)|-\\d{9}")) {
        throw InvalidInput.at(
            grid.origin(row, column),
            "\""
                + grid.text(row, column)
                + "\" is no count; expected the table as it was exported");
      }
      place.withheld |= label.age() != null;
    } else if (label.sex() == null) {
      place.others.putIfAbsent(label.topic(), Double.parseDouble(text));
    } else if (label.age() == null) {
      place.totals.putIfAbsent(label.sex(), Double.parseDouble(text));
    } else if (place.ages.get(label.sex()).see(label.age())) {
      place.ages.get(label.sex()).add(0, label.sex(), label.age(), Double.parseDouble(text));
    }
  }

  /**
   * The tables do not hold their year, so it comes from the file's name or, for 2020, from its
   * codes.
   */
  private void findDate() {
    Matcher sample = SURVEY.matcher(source.name());
    Matcher census = CENSUS.matcher(source.name());
    Matcher year = YEAR.matcher(source.name());
    if (sample.find()) {
      boolean recent = sample.group(1) != null;
      dateSurvey(
          recent ? Integer.parseInt(sample.group(2)) : 2000 + Integer.parseInt(sample.group(3)),
          Integer.parseInt(sample.group(recent ? 1 : 4)));
    } else if (census.find()) {
      dateCensus(
          census.group(1) != null
              ? Integer.parseInt(census.group(1))
              : 2000 + Integer.parseInt(census.group(2)));
    } else if (grid.text(0, 3).matches("DP1_\\d{4}C|P12_\\d{3}N")) {
      dateCensus(2020);
    } else if (year.find() && (survey || year.group().endsWith("0"))) {
      if (survey) {
        dateSurvey(Integer.parseInt(year.group()), 5);
      } else {
        dateCensus(Integer.parseInt(year.group()));
      }
    } else {
      throw InvalidInput.at(
          grid.origin(),
          "an export does not say which year it is for; expected its own name, such as"
              + " DECENNIALSF12010.P12-Data.csv, or any name with the year in it");
    }
  }

  private void dateCensus(int year) {
    date = Vintage.april(year);
    dating = "The census of April " + year + " by age and sex.";
  }

  private void dateSurvey(int last, int years) {
    survey = true;
    date = Vintage.july(last - years / 2);
    dating =
        "The American Community Survey of %s by age and sex, taken to stand for %s."
            .formatted(new Time(last - years + 1, last), Vintage.words(date));
  }

  List<PlaceCounts> counts(Notes notes) {
    notes.read(source, dating);
    List<Locality> withheld =
        read.keySet().stream().filter(place -> requireNonNull(read.get(place)).withheld).toList();
    if (!withheld.isEmpty()) {
      notes.read(source, "It has no figures for " + Spelling.some(withheld) + ".");
    }
    List<PlaceCounts> all = new ArrayList<>();
    read.forEach(
        (place, figures) -> {
          if (!figures.withheld) {
            Vintage vintage =
                new Vintage(
                    survey ? Vintage.Standing.SURVEY : Vintage.Standing.CENSUS,
                    new TreeMap<>(Map.of(date, cells(place, figures))));
            all.add(
                new PlaceCounts(
                    place,
                    vintage,
                    new Profile(source.name(), figures.others, figures.squaredMargins)));
          }
        });
    return all;
  }

  private double[] cells(Locality place, Figures figures) {
    double[] cells = new double[Headcount.CELLS];
    for (Sex sex : Sex.BOTH) {
      double[] ofSex = figures.ages.get(sex).cells();
      double sum = Headcount.total(ofSex);
      double total = figures.totals.getOrDefault(sex, sum);
      // Up to 2016, S0101 gives the ages in percent.
      boolean percents = survey && sum != total && Math.abs(sum - 100) < 1;
      if (!figures.ages.get(sex).isComplete() || (sum != total && !percents)) {
        throw InvalidInput.at(
            grid.origin(),
            "the ages of %s add up to %s %ss; expected its total, %s"
                .formatted(place, Unit.plain(sum), sex, Unit.plain(total)));
      }
      Arrays.setAll(
          cells, i -> cells[i] + (percents ? Math.rint(ofSex[i] * total / sum) : ofSex[i]));
      Arrays.setAll(
          figures.squaredMargins,
          i ->
              figures.squaredMargins[i]
                  * (percents && i / Age.GROUPS.size() == Sex.BOTH.indexOf(sex)
                      ? Math.pow(total / sum, 2)
                      : 1));
    }
    return cells;
  }
}
