package org.cohortbook.agency.read;

import java.util.EnumMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cohortbook.agency.figure.Headcount;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.agency.figure.PlaceCounts;
import org.cohortbook.agency.figure.Profile;
import org.cohortbook.agency.figure.SourceFile;
import org.cohortbook.agency.figure.Vintage;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;

/** What a table of a census or a survey has for one place. */
final class ExportFigures {
  /** A corrected count has its revision in brackets, and a margin has a sign. */
  private static final Pattern ORNAMENTS =
      Pattern.compile("\\(r\\d+\\)|%|^[^\\d(]{0,3}(?=\\d)(?<!-)|\\+/-");

  private static final Pattern GROUPED =
      Pattern.compile("[1-9]\\d{0,2}([,.'\\x{2019}\\p{Z}])\\d{3}(\\1\\d{3})*([.,]0+)?");
  private static final Pattern WITHHELD = Pattern.compile("(?i)null|N|-|\\( ?X ?\\)|-\\d{9}");

  private final BySex<Headcount> ages = BySex.of(sex -> new Headcount(false));
  private final Map<Sex, Double> totals = new EnumMap<>(Sex.class);
  private final Map<Profile.Topic, Double> others = new EnumMap<>(Profile.Topic.class);
  private final double[] squaredMargins = new double[Headcount.CELLS];
  private boolean isWithheld;
  private boolean hasMargins;

  /** Adds the figure in one cell. If a count is there twice, the first is kept. */
  void take(ExportLabel label, Grid grid, int row, int column) {
    String text = ORNAMENTS.matcher(grid.text(row, column)).replaceAll("").strip();
    OptionalDouble number =
        grid.get(row, column).isNumber() && grid.get(row, column).number() >= 0
            ? OptionalDouble.of(grid.get(row, column).number())
            : parse(text);
    hasMargins |= label.isMargin();
    if (label.isMargin()) {
      // Stars stand for a margin of 0.
      if (label.sex() != null && label.age() != null) {
        squaredMargins[Headcount.position(0, label.sex(), Math.min(label.age().from() / 5, 17))] +=
            Math.pow(number.orElse(0), 2);
      }
    } else if (number.isEmpty()) {
      if (!WITHHELD.matcher(text).matches()) {
        throw InvalidInput.at(
            grid.origin(row, column),
            "\""
                + grid.text(row, column)
                + "\" is no count; expected the table as it was exported");
      }
      isWithheld |= label.age() != null;
    } else if (label.sex() == null) {
      others.putIfAbsent(label.topic(), number.getAsDouble());
    } else if (label.age() == null) {
      totals.putIfAbsent(label.sex(), number.getAsDouble());
    } else if (ages.get(label.sex()).see(label.age())) {
      ages.get(label.sex()).add(0, label.sex(), label.age(), number.getAsDouble());
    }
  }

  /**
   * The tables have whole counts and percents with one decimal, so three digits after a mark are
   * thousands.
   */
  private static OptionalDouble parse(String text) {
    Matcher grouped = GROUPED.matcher(text);
    String plain =
        grouped.matches()
            ? text.substring(0, grouped.group(3) == null ? text.length() : grouped.start(3))
                .replace(grouped.group(1), "")
            : text.replace(',', '.');
    return plain.matches("\\d{1,10}(\\.\\d+)?")
        ? OptionalDouble.of(Double.parseDouble(plain))
        : OptionalDouble.empty();
  }

  /** Whether the Bureau gives no ages for the place. */
  boolean isWithheld() {
    return isWithheld;
  }

  boolean hasMargins() {
    return hasMargins;
  }

  boolean hasAllAges() {
    return ages.both().stream().allMatch(Headcount::isComplete);
  }

  PlaceCounts counts(Locality place, ExportDate date, SourceFile source, Origin origin) {
    double[] cells = new double[Headcount.CELLS];
    double[] margins = squaredMargins.clone();
    for (Sex sex : Sex.BOTH) {
      double[] ofSex = ages.get(sex).cells();
      double sum = Headcount.total(ofSex);
      double total = totals.getOrDefault(sex, sum);
      // Up to 2016, S0101 gives the ages in percent, which a spreadsheet saves as shares of 1.
      boolean areShares =
          date.isSurvey() && sum != total && (Math.abs(sum - 100) < 1 || Math.abs(sum - 1) < 0.01);
      if (!ages.get(sex).isComplete() || (sum != total && !areShares)) {
        throw InvalidInput.at(
            origin,
            "the ages of %s add up to %s %ss; expected its total, %s"
                .formatted(place, Unit.plain(sum), sex, Unit.plain(total)));
      }
      for (int age = 0; age < Age.GROUPS.size(); age++) {
        int cell = Headcount.position(0, sex, age);
        cells[cell] = areShares ? Math.rint(ofSex[cell] * total / sum) : ofSex[cell];
        margins[cell] *= areShares ? Math.pow(total / 100, 2) : 1;
      }
    }
    return new PlaceCounts(
        place,
        new Vintage(
            date.isSurvey() ? Vintage.Standing.SURVEY : Vintage.Standing.CENSUS,
            new TreeMap<>(Map.of(date.date(), cells))),
        new Profile(source.name(), others, margins));
  }
}
