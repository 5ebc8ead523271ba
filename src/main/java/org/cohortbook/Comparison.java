package org.cohortbook;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cohortbook.compare.CellDifference;
import org.cohortbook.compare.ComparisonReport;
import org.cohortbook.compare.FigureEffect;
import org.cohortbook.compare.FolderComparison;
import org.cohortbook.compare.WorkbookComparison;
import org.cohortbook.grid.Tolerance;
import org.cohortbook.workbook.Models;
import org.cohortbook.workbook.reconcile.Catalog;
import org.cohortbook.workbook.write.WorkbookFile;

/** How two workbooks differ, or the workbooks with the same names in two folders. */
public final class Comparison {
  /** What differs. The first four are causes. */
  public enum Kind {
    INPUT,
    SETTING,
    OVERRIDE,
    /** A typed value on one of the user's own sheets. */
    VALUE,
    FORMULA,
    SHEET,
    /** A computed cell that differs, or that only one workbook has. */
    DOWNSTREAM
  }

  /**
   * What one workbook has.
   *
   * @param number NaN unless it is a number, and for a difference between formulas
   * @param text its formula with the equals sign, or else its value as it is shown
   */
  public record Value(double number, String text) {}

  /**
   * One way in which two workbooks differ.
   *
   * @param cell in the actual workbook, or else in the expected; empty for a default or a sheet
   * @param what the cell in words; empty for one of the user's
   * @param expected empty where that workbook has no such cell; likewise {@code actual}
   * @param change in words, such as "3 -&gt; 4" or "added (4)"
   */
  public record Difference(
      Kind kind,
      String cell,
      String what,
      Optional<Value> expected,
      Optional<Value> actual,
      String change) {}

  /**
   * How a final figure differs.
   *
   * @param isPersons whether the figure is a population, and not a fertility rate
   * @param shares what each cause does alone; NaN for one that does not run without the others
   * @param interaction the part of the difference that the shares leave unexplained
   */
  public record Effect(
      String figure,
      boolean isPersons,
      double expected,
      double actual,
      Map<String, Double> shares,
      double interaction) {}

  /**
   * One expected workbook against one actual.
   *
   * @param compared how many cells both have
   */
  public record Pair(
      Path expected,
      Path actual,
      int compared,
      List<Difference> differences,
      List<Effect> effects,
      List<String> notes) {
    /** The differences of these kinds. */
    public List<Difference> ofKind(Kind... kinds) {
      return differences.stream().filter(each -> List.of(kinds).contains(each.kind())).toList();
    }

    /** The differences from which the others follow. */
    public List<Difference> causes() {
      return ofKind(Kind.INPUT, Kind.SETTING, Kind.OVERRIDE, Kind.VALUE);
    }
  }

  private final FolderComparison all;

  Comparison(Path expected, Path actual, Tolerance tolerance, Catalog catalog) {
    all = FolderComparison.of(expected, actual, tolerance, catalog);
  }

  /** Compares them, allowing only for the last digits, in which spreadsheet programs differ. */
  public static Comparison of(Path expected, Path actual) {
    return of(expected, actual, Tolerance.EXACT.absolute(), Tolerance.EXACT.relative());
  }

  /**
   * Compares two workbooks, or two folders of them.
   *
   * @param absolute values this close agree
   * @param relative so do values within this share of their size
   * @throws CohortbookException if one cannot be read
   */
  public static Comparison of(Path expected, Path actual, double absolute, double relative) {
    return CohortbookException.translating(
        () -> new Comparison(expected, actual, new Tolerance(absolute, relative), Models.BUILT_IN));
  }

  /** Whether nothing differs, and no workbook is missing or added. */
  public boolean isSame() {
    return all.areSame();
  }

  /** The workbooks that were compared: one pair, unless folders were given. */
  public List<Pair> pairs() {
    return all.pairs().stream().map(Comparison::pair).toList();
  }

  /**
   * Why the forecast moved, for a pair of one place whose forecasts start from different years.
   * That pair has no effects.
   */
  public Optional<Revision> revision(Pair pair) {
    return all.pairs().stream()
        .filter(each -> each.actualFile().equals(pair.actual()))
        .findFirst()
        .flatMap(WorkbookComparison::movement)
        .map(Revision::of);
  }

  /** The names of the workbooks that only the expected folder has. */
  public List<String> missing() {
    return all.missing();
  }

  /** The names of the workbooks that only the actual folder has. */
  public List<String> added() {
    return all.added();
  }

  /**
   * Writes a workbook that lists the differences, with links to the cells. A file in the way that
   * someone has edited is kept as NAME.backup.xlsx, unless {@code force}.
   *
   * @return warnings about such a file
   * @throws CohortbookException if it cannot be written, or would replace a workbook that was read
   */
  public List<String> writeReport(Path report, boolean force) {
    List<Path> read =
        all.pairs().stream()
            .flatMap(pair -> Stream.of(pair.expectedFile(), pair.actualFile()))
            .toList();
    return CohortbookException.translating(
        () -> WorkbookFile.writeReport(ComparisonReport.of(all, report), report, read, force));
  }

  private static Pair pair(WorkbookComparison pair) {
    return new Pair(
        pair.expectedFile(),
        pair.actualFile(),
        pair.compared(),
        pair.differences().stream().map(Comparison::difference).toList(),
        pair.effects().stream().map(Comparison::effect).toList(),
        pair.notes());
  }

  private static Difference difference(CellDifference internal) {
    Function<CellDifference.Side, Value> value =
        side ->
            new Value(
                side.content().isNumber() && internal.kind() != CellDifference.Kind.FORMULA
                    ? side.content().number()
                    : Double.NaN,
                side.show(true));
    return new Difference(
        Kind.valueOf(internal.kind().name()),
        Objects.toString(internal.cell(), ""),
        internal.what(),
        Optional.ofNullable(internal.expected()).map(value),
        Optional.ofNullable(internal.actual()).map(value),
        internal.change());
  }

  private static Effect effect(FigureEffect internal) {
    return new Effect(
        internal.figure(),
        internal.unit().isPersons(),
        internal.expected(),
        internal.actual(),
        Collections.unmodifiableMap(internal.shares()),
        internal.interaction());
  }
}
