package org.cohortbook.compare;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Quantity;
import org.cohortbook.compare.CellDifference.Kind;
import org.cohortbook.compare.CellDifference.Side;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.grid.Tolerance;
import org.cohortbook.model.Model;
import org.cohortbook.model.Topics;
import org.cohortbook.parallel.Cores;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.revision.Movement;
import org.cohortbook.workbook.StoredModel;
import org.cohortbook.workbook.layout.AboutPage;
import org.cohortbook.workbook.layout.StatusCell;
import org.cohortbook.workbook.reconcile.Catalog;
import org.jspecify.annotations.Nullable;

/** How two workbooks differ. Model cells are matched by meaning, and all others by address. */
public final class WorkbookComparison {

  private final Path expectedFile;
  private final Path actualFile;
  private final Tolerance tolerance;
  private final Problems notes = new Problems();
  private final ComparedBook expected;
  private final ComparedBook actual;
  private final List<CellDifference> differences = new ArrayList<>();
  private final List<FigureEffect> effects = new ArrayList<>();
  private int compared;
  private Optional<Movement> movement = Optional.empty();

  public WorkbookComparison(
      Path expectedFile, Path actualFile, Tolerance tolerance, Catalog catalog) {
    this.expectedFile = expectedFile;
    this.actualFile = actualFile;
    this.tolerance = tolerance;
    List<ComparedBook> both =
        Cores.map(List.of(expectedFile, actualFile), file -> ComparedBook.open(file, catalog));
    both.forEach(opened -> opened.notes().forEach(notes::note));
    expected = both.get(0);
    actual = both.get(1);
    StoredModel before = expected.model();
    StoredModel after = actual.model();
    if (before != null
        && after != null
        && before.tables().schema().equals(after.tables().schema())) {
      compareModels(before, after);
    } else {
      compareSheets(false);
    }
  }

  private void compareModels(StoredModel before, StoredModel after) {
    if (Model.of(after.tables()).isForecast() && yearsDiffer(before, after)) {
      movement = Movement.between(before.evaluated(), after.evaluated(), notes);
    }
    List<Cause> causes = Causes.of(before, after, this::isSameFormula);
    compareSheets(true);
    List<Address> changedValues =
        differences.stream()
            .filter(difference -> difference.kind() == Kind.VALUE)
            .map(CellDifference::cell)
            .toList();
    String source =
        changedValues.isEmpty()
            ? "inputs that are formulas and follow the model"
            : Spelling.some(changedValues) + ", through formulas";
    Set<Address> named = new HashSet<>();
    causes.forEach(cause -> named.add(cause.difference().cell()));
    compareCells(before, after, named);
    if (differences.isEmpty()
        && causes.stream().map(Cause::difference).allMatch(this::isWithinTolerance)) {
      return;
    }
    differences.addAll(
        0,
        causes.stream()
            .map(cause -> cause.follows() ? downstream(cause.difference()) : cause.difference())
            .toList());
    if (movement.isEmpty()) {
      effects.addAll(FigureEffect.of(before, after, causes, source));
    }
  }

  private static boolean yearsDiffer(StoredModel before, StoredModel after) {
    return Stream.of(before, after)
            .map(model -> model.placement().results().projection().trajectories().get(0))
            .map(area -> List.of(area.timeline().base(), area.launch()))
            .distinct()
            .count()
        > 1;
  }

  private static CellDifference downstream(CellDifference difference) {
    return new CellDifference(
        Kind.DOWNSTREAM, difference.what(), difference.expected(), difference.actual());
  }

  private boolean isWithinTolerance(CellDifference difference) {
    return difference.kind() == Kind.INPUT
        && difference.expected() != null
        && difference.actual() != null
        && tolerance.agrees(difference.expected().content(), difference.actual().content());
  }

  private boolean isSameFormula(Address before, Address after) {
    return expected.formula(before).equals(actual.formula(after));
  }

  private void compareCells(StoredModel before, StoredModel after, Set<Address> named) {
    boolean bothLive = !before.isValuesOnly() && !after.isValuesOnly();
    // A workbook from elsewhere has no summaries, and may leave computed cells out.
    boolean bothOurs = before.survey().about().isPresent() && after.survey().about().isPresent();
    int unmatched = 0;
    int later = 0;
    for (Counterparts pair : Counterparts.of(before.placement(), after.placement())) {
      Cell old = pair.old();
      Cell now = pair.now();
      Meaning meaning = pair.either().meaning();
      Quantity quantity = pair.either().column().quantity();
      Side a = Side.of(before, old);
      Side b = Side.of(after, now);
      boolean input =
          (old != null && before.placement().isInput(old))
              || (now != null && after.placement().isInput(now));
      if (a == null || b == null) {
        boolean oneSided = (a != null || b != null) && !input;
        if (oneSided
            && bothOurs
            && Topics.isLater(quantity.topic())
            && isOfFirstVersion(a == null ? before : after)) {
          later++;
        } else if (oneSided && bothOurs) {
          differences.add(
              new CellDifference(Kind.DOWNSTREAM, meaning.toString(), a, b, quantity.unit()));
        } else if (oneSided) {
          unmatched++;
        }
        continue;
      }
      compared++;
      boolean irregular =
          input
              || before.departing().containsKey(meaning)
              || after.departing().containsKey(meaning);
      if (named.contains(b.cell())) {
        continue;
      }
      if (bothLive
          && irregular
          && !isSameFormula(requireNonNull(a.cell()), requireNonNull(b.cell()))) {
        differences.add(
            new CellDifference(Kind.FORMULA, meaning.toString(), a, b, quantity.unit()));
      } else if (!tolerance.agrees(a.content(), b.content())) {
        differences.add(
            new CellDifference(Kind.DOWNSTREAM, meaning.toString(), a, b, quantity.unit()));
      }
    }
    if (later > 0) {
      notes.note(
          later
              + " computed cells are on sheets that version 1.0.0 did not write, so they are no"
              + " difference");
    }
    if (unmatched > 0) {
      notes.note(
          unmatched
              + " computed cells are in only one workbook; since one was not written by Cohortbook,"
              + " they are no difference");
    }
  }

  /** Whether the workbook was first written by version 1.0.0. */
  private static boolean isOfFirstVersion(StoredModel model) {
    return model.survey().hasFirstSummary();
  }

  private void compareSheets(boolean usersOnly) {
    Map<String, Grid> before = expected.sheets(usersOnly);
    Map<String, Grid> after = actual.sheets(usersOnly);
    for (String name : Causes.union(before.keySet(), after.keySet())) {
      Grid a = before.get(name);
      Grid b = after.get(name);
      if (a != null && b != null) {
        compareByAddress(a, b, usersOnly);
      } else {
        Side whole = new Side(null, Content.BLANK);
        differences.add(
            new CellDifference(
                Kind.SHEET,
                "sheet " + requireNonNull(a == null ? b : a).name(),
                a == null ? null : whole,
                b == null ? null : whole));
      }
    }
  }

  private void compareByAddress(Grid before, Grid after, boolean inModel) {
    for (int row = 0; row < Math.max(before.height(), after.height()); row++) {
      for (int column = 0; column < Math.max(before.width(row), after.width(row)); column++) {
        Side a = side(before, row, column);
        Side b = side(after, row, column);
        if ((a == null && b == null)
            || (AboutPage.isVersion(before, row, column)
                && AboutPage.isVersion(after, row, column))) {
          continue;
        }
        compared++;
        if (a == null || b == null) {
          differences.add(new CellDifference(Kind.VALUE, "", a, b));
        } else if (!isSameFormula(requireNonNull(a.cell()), requireNonNull(b.cell()))) {
          differences.add(new CellDifference(Kind.FORMULA, "", a, b));
        } else if (!tolerance.agrees(a.content(), b.content())) {
          differences.add(
              new CellDifference(
                  inModel && a.content().formula() != null ? Kind.DOWNSTREAM : Kind.VALUE,
                  "",
                  a,
                  b));
        }
      }
    }
  }

  private static @Nullable Side side(Grid sheet, int row, int column) {
    Content content = sheet.get(row, column);
    return content.isEmpty() || StatusCell.is(content)
        ? null
        : new Side(new Address(sheet.name(), row, column), content);
  }

  public Path expectedFile() {
    return expectedFile;
  }

  public Path actualFile() {
    return actualFile;
  }

  /** Causes come first. */
  public List<CellDifference> differences() {
    return Collections.unmodifiableList(differences);
  }

  public List<FigureEffect> effects() {
    return Collections.unmodifiableList(effects);
  }

  /** Why the forecast moved, where the two are of one place and start from different years. */
  public Optional<Movement> movement() {
    return movement;
  }

  /** How many cells both workbooks have. */
  public int compared() {
    return compared;
  }

  public List<String> notes() {
    return notes.notes();
  }
}
