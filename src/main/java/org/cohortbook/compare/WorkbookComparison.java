package org.cohortbook.compare;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Quantity;
import org.cohortbook.compare.CellDifference.Kind;
import org.cohortbook.compare.CellDifference.Side;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.AddressMap;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Grid;
import org.cohortbook.grid.Tolerance;
import org.cohortbook.model.Model;
import org.cohortbook.model.Topics;
import org.cohortbook.parallel.Cores;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.revision.Movement;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.InputWorkbook;
import org.cohortbook.workbook.StoredModel;
import org.cohortbook.workbook.layout.AboutPage;
import org.cohortbook.workbook.layout.Instructions;
import org.cohortbook.workbook.layout.StatusCell;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.Catalog;
import org.cohortbook.workbook.reconcile.Placement;
import org.cohortbook.workbook.reconcile.Survey;
import org.jspecify.annotations.Nullable;

/** How two workbooks differ. Model cells are matched by meaning, and all others by address. */
public final class WorkbookComparison {
  /** One workbook, with its model if it has one that runs. */
  private record Opened(
      Survey survey,
      Book book,
      @Nullable StoredModel model,
      AddressMap<Cell> cells,
      List<String> notes) {
    /** A formula in a form that does not depend on where the model's cells stand. */
    String formula(Address cell) {
      return FormulaText.canonical(
          Objects.toString(book.get(cell).formula(), ""),
          cell.sheet(),
          read ->
              cells.has(read)
                  ? requireNonNull(cells.get(read)).meaning().toString()
                  : read.toString().toLowerCase(Locale.ROOT));
    }
  }

  private final Path expectedFile;
  private final Path actualFile;
  private final Tolerance tolerance;
  private final Problems notes = new Problems();
  private final Opened expected;
  private final Opened actual;
  private final List<CellDifference> differences = new ArrayList<>();
  private final List<FigureEffect> effects = new ArrayList<>();
  private int compared;
  private Optional<Movement> movement = Optional.empty();

  public WorkbookComparison(
      Path expectedFile, Path actualFile, Tolerance tolerance, Catalog catalog) {
    this.expectedFile = expectedFile;
    this.actualFile = actualFile;
    this.tolerance = tolerance;
    List<Opened> both = Cores.map(List.of(expectedFile, actualFile), file -> open(file, catalog));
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

  private static Opened open(Path file, Catalog catalog) {
    InputWorkbook input = InputWorkbook.read(file, catalog);
    Problems ofFile = new Problems();
    ofFile.addAll(input.evaluation());
    StoredModel model = null;
    try {
      model = input.hasModel() ? StoredModel.of(input, input.tables(), ofFile) : null;
    } catch (InvalidInput failure) {
      ofFile.note(
          "its model does not run, so cells are matched by address. " + failure.getMessage());
    }
    Book book = model != null ? model.book() : input.fullyRecalculated(ofFile);
    long stale = model == null ? 0 : countStale(model.placement(), book);
    if (stale > 0) {
      ofFile.note(stale + " stored values are stale; what a recalculation gives was compared");
    }
    if (model != null && !model.outdated().isEmpty()) {
      ofFile.note(model.outdatedNotice());
    }
    return new Opened(
        input.survey(),
        book,
        model,
        model == null ? new AddressMap<>() : model.cellsByAddress(),
        ofFile.notes().stream().map(note -> file + ": " + note).toList());
  }

  private static long countStale(Placement placement, Book book) {
    return placement.cells().stream()
        .filter(
            cell -> {
              Content stored = placement.contentBefore(cell, book);
              return stored.isNumber() && !Tolerance.EXACT.agrees(stored.number(), cell.value());
            })
        .count();
  }

  private void compareModels(StoredModel before, StoredModel after) {
    if (Model.of(after.tables()).isForecast() && yearsDiffer(before, after)) {
      movement = Movement.between(before.evaluated(), after.evaluated(), notes);
    }
    List<Cause> causes = Causes.of(before, after, this::isSameFormula);
    compareSheets(true);
    List<Address> changedValues = of(Kind.VALUE).stream().map(CellDifference::cell).toList();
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

  /** A model cell with the value that Excel would show; null if the workbook leaves it empty. */
  static @Nullable Side side(StoredModel model, @Nullable Cell cell) {
    Content content =
        cell == null ? Content.BLANK : model.placement().contentBefore(cell, model.book());
    if (cell == null || content.isEmpty()) {
      return null;
    }
    boolean unusable = !content.isNumber() && model.placement().departs(cell);
    return new Side(
        model.placement().findBefore(cell),
        unusable ? content : Content.of(cell.value()).withFormula(content.formula()));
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
      Side a = side(before, old);
      Side b = side(after, now);
      boolean input =
          (old != null && before.placement().isInput(old))
              || (now != null && after.placement().isInput(now));
      if (a == null || b == null) {
        boolean oneSided = (a != null || b != null) && !input;
        if (oneSided
            && bothOurs
            && Topics.isLater(quantity.topic())
            && predates(a == null ? before : after)) {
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
  private static boolean predates(StoredModel model) {
    return model.survey().hasFirstSummary();
  }

  private Map<String, Grid> sheets(Opened opened, boolean ownOnly) {
    Map<String, Grid> sheets = new LinkedHashMap<>();
    for (Grid sheet : opened.book().sheets()) {
      boolean table =
          opened.model() != null
              && TableSources.kindOf(sheet.name(), opened.model().tables().schema().tables())
                  .isPresent();
      boolean isUsers =
          !table
              && !(opened.model() != null && TableKind.SETTINGS.isCalled(sheet.name()))
              && !Instructions.is(sheet)
              && opened.survey().others().stream()
                  .anyMatch(other -> other.name().equals(sheet.name()));
      if (!opened.survey().isRewritten(sheet.name()) && (isUsers || !ownOnly)) {
        sheets.put(sheet.name().toLowerCase(Locale.ROOT), sheet);
      }
    }
    return sheets;
  }

  private void compareSheets(boolean ownOnly) {
    Map<String, Grid> before = sheets(expected, ownOnly);
    Map<String, Grid> after = sheets(actual, ownOnly);
    for (String name : Causes.union(before.keySet(), after.keySet())) {
      Grid a = before.get(name);
      Grid b = after.get(name);
      if (a != null && b != null) {
        compareByAddress(a, b, ownOnly);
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

  private List<CellDifference> of(Kind kind) {
    return differences.stream().filter(difference -> difference.kind() == kind).toList();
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
