package org.cohortbook.audit;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Term;
import org.cohortbook.calc.Unit;
import org.cohortbook.engine.Plausibility;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.AddressMap;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.grid.Tolerance;
import org.cohortbook.model.Topics;
import org.cohortbook.parallel.Cores;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Tables;
import org.cohortbook.workbook.InputWorkbook;
import org.cohortbook.workbook.StoredModel;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.Catalog;
import org.cohortbook.workbook.reconcile.Placement;
import org.jspecify.annotations.Nullable;

/** Checks that a workbook's numbers follow from its inputs, and lists those that do not. */
public final class Auditor {
  /**
   * Something wrong.
   *
   * @param cell null where it is not about one cell
   */
  public record Finding(String kind, @Nullable Address cell, String message) {}

  private static final String READ_FROM = ", but the cells that read it were computed from ";

  private final List<Finding> findings = new ArrayList<>();
  private final Problems notes = new Problems();
  private final Tolerance tolerance;
  private final Book stored;
  private final StoredModel model;
  private final Placement placement;
  private final List<Cell> checked = new ArrayList<>();
  private int formulasOnly;

  public Auditor(Path file, Tolerance tolerance, Catalog catalog) {
    this.tolerance = tolerance;
    InputWorkbook input = InputWorkbook.read(file, catalog);
    stored = input.survey().book();
    Tables tables = input.tables();
    tables.problems().notes().forEach(notes::note);
    List<Problems.Problem> bad = tables.problems().errors();
    try {
      model = StoredModel.of(input, tables.forgiven(), notes);
    } catch (InvalidInput unrunnable) {
      Problems all = tables.problems();
      all.addAll(unrunnable);
      all.throwIfAny();
      throw unrunnable;
    }
    placement = model.placement();
    bad.forEach(problem -> add("Bad input", problem.place(), problem.message()));
    for (Plausibility.Doubt doubt : Plausibility.of(tables)) {
      doubt.data().stream()
          .filter(
              datum -> bad.stream().noneMatch(problem -> problem.place().equals(datum.origin())))
          .forEach(
              datum ->
                  add("Implausible input", datum.origin(), datum.text() + " " + doubt.reason()));
    }
    checkModel();
    checkSideBySide(input);
    checkOwnCells();
  }

  public List<Finding> findings() {
    return Collections.unmodifiableList(findings);
  }

  public List<String> notes() {
    return notes.notes();
  }

  /** How many computed cells were held to their rules. */
  public int checked() {
    return checked.size() + formulasOnly;
  }

  private void add(String kind, Origin place, String message) {
    findings.add(
        place.isCell()
            ? new Finding(kind, Address.of(place), message)
            : new Finding(kind, null, place + ": " + message));
  }

  private void checkModel() {
    List<Cell> cells =
        placement.results().calculation().columns().stream()
            .flatMap(column -> column.cells().stream())
            .toList();
    Set<Cell> overrides = new HashSet<>(model.overrides());
    StoredValues values = new StoredValues();
    List<Address> blank = new ArrayList<>();
    List<Address> cleared = new ArrayList<>();
    Set<Address> outdated = new HashSet<>(model.outdated());
    Cores.forEachOfMany(
        cells.size(), i -> cells.get(i).definition().forEachRead(term -> storeInput(term, values)));
    for (Cell cell : cells) {
      Address address = placement.findBefore(cell);
      Content content = placement.contentBefore(cell, stored);

      if (content.kind() == Content.Kind.UNCOMPUTED && placement.departs(cell)) {
        content = placement.contentBefore(cell, model.book());
      } else if (content.kind() == Content.Kind.UNCOMPUTED) {
        formulasOnly += placement.isInput(cell) ? 0 : 1;
        continue;
      } else if (content.isEmpty() && model.departing().containsKey(cell.meaning())) {
        cleared.add(address);
        values.put(cell, Double.NaN);
        continue;
      }
      if (address == null || content.isBlank()) {
        if (address != null && !placement.isInput(cell)) {
          blank.add(address);
        }
        continue;
      }
      values.put(
          cell,
          content.isNumber()
              ? content.number()
              : placement.isInput(cell) && content.kind() == Content.Kind.TEXT && cell.value() != 1
                  ? cell.value()
                  : Double.NaN);
      if (placement.isInput(cell)) {
        continue;
      }
      if (!content.isNumber()) {
        reportNonNumber(cell, address, content, values);
      } else if (overrides.contains(cell)) {
        reportOverride(cell, address, content);
      } else if (!outdated.contains(address) && !isSideBySide(cell)) {
        checked.add(cell);
      }
    }
    if (!outdated.isEmpty()) {
      findings.add(
          new Finding("Outdated formula", model.outdated().get(0), model.outdatedNotice()));
    }
    if (!cleared.isEmpty()) {
      findings.add(
          new Finding(
              "Cleared cell",
              cleared.get(0),
              "formulas read 0 in " + Spelling.some(cleared) + "; a run puts the rule back"));
    }
    if (formulasOnly > 0) {
      notes.note(
          formulasOnly + " formulas have no stored value, so only the formulas were checked");
    }
    if (!blank.isEmpty()) {
      notes.note(
          blank.size()
              + " computed cells have no value, so their rules stood in for them: "
              + Spelling.some(blank));
    }
    if (model.isValuesOnly()) {
      notes.note(
          "The computed cells hold values only, so they were checked against the rules and not"
              + " counted as overrides");
    }
    new RuleCheck(cells, values, checked, tolerance).faults().forEach(this::report);
  }

  private static boolean isSideBySide(Cell cell) {
    return cell.column().quantity().topic().equals(Topics.SIDE_BY_SIDE);
  }

  /**
   * Checks the sheet Side by side. Its values come from other runs, so any edit puts many out of
   * date at once, and they make one finding.
   */
  private void checkSideBySide(InputWorkbook input) {
    Set<Cell> typed = Set.copyOf(model.overrides());
    List<Address> stale =
        placement.cells().stream()
            .filter(
                cell ->
                    isSideBySide(cell)
                        && !typed.contains(cell)
                        && !tolerance.agrees(cell.value(), cell.byRule()))
            .map(placement::findBefore)
            .toList();
    if (!stale.isEmpty() && input.isFedByFormulas(placement, model.overrides())) {
      notes.note(
          "The sheet Side by side was not checked, since your formulas may differ by scenario");
    } else if (!stale.isEmpty()) {
      findings.add(
          new Finding(
              "Stale value",
              stale.get(0),
              stale.size()
                  + " figures of the scenarios side by side are out of date; run it again"));
    }
  }

  /** Records the number that the workbook stores for an input which a rule reads. */
  private void storeInput(Term term, StoredValues values) {
    Address address = term instanceof Datum ? placement.findBefore(term) : null;
    if (address != null) {
      Content content = stored.get(address);
      values.put(
          term,
          content.isNumber()
              ? content.number()
              : content.kind() == Content.Kind.ERROR ? Double.NaN : ((Datum) term).value());
    }
  }

  private void reportOverride(Cell cell, Address address, Content content) {
    String what =
        content.formula() == null
            ? " is typed over its formula"
            : " has the formula =%s instead of =%s"
                .formatted(content.formula(), placement.content(cell).formula());
    String both = show(cell, cell.value()) + ", where the rule gives " + show(cell, cell.byRule());
    String kind = content.formula() == null ? "Override" : "Altered formula";
    findings.add(new Finding(kind, address, cell.meaning() + what + ": " + both));
  }

  private void reportNonNumber(Cell cell, Address address, Content content, StoredValues values) {
    boolean[] inherited = {false};
    cell.definition()
        .forEachRead(
            term -> inherited[0] |= Objects.requireNonNullElse(values.get(term), 0.0).isNaN());
    if (!inherited[0]) {
      boolean error = content.kind() == Content.Kind.ERROR;
      findings.add(
          new Finding(
              error ? "Error value" : "Not a number",
              address,
              cell.meaning() + " is " + content.shown()));
    }
  }

  private void report(RuleCheck.Fault fault) {
    Address address = placement.findBefore(fault.term());
    String others =
        fault.explains() == 0
            ? ""
            : "; this explains "
                + fault.explains()
                + (fault.explains() == 1 ? " other cell" : " other cells");
    boolean formula = address != null && stored.get(address).formula() != null;
    if (!(fault.term() instanceof Cell cell)) {
      String is = "is " + Unit.PLAIN.show(fault.stored()) + READ_FROM;
      findings.add(
          new Finding("Changed input", address, is + Unit.PLAIN.show(fault.right()) + others));
      return;
    }
    String is = cell.meaning() + " is " + show(cell, fault.stored());
    if (fault.inferred()) {
      findings.add(
          new Finding(
              placement.isInput(cell) ? "Changed input" : "Wrong value",
              address,
              is + READ_FROM + show(cell, fault.right()) + others));
    } else {
      boolean live = formula && !model.departing().containsKey(cell.meaning());
      String kind =
          live
              ? "Stale value"
              : cell.column().rule().isTotal() ? "Total does not add up" : "Wrong value";
      String rule = live ? "its formula" : "its rule, " + cell.column().rule().title() + ",";
      String gives = ", but " + rule + " gives " + show(cell, fault.right());
      findings.add(new Finding(kind, address, is + gives + others));
    }
  }

  private static String show(Cell cell, double value) {
    return cell.column().quantity().unit().isPersons()
        ? String.format(Locale.US, "%,.2f", value).replace(".00", "")
        : Unit.PLAIN.show(value);
  }

  /**
   * Reports error values and stale results in the user's own cells, unless an earlier finding
   * explains them.
   */
  private void checkOwnCells() {
    Set<Address> reported = findings.stream().map(Finding::cell).collect(Collectors.toSet());
    AddressMap<Cell> cells = model.cellsByAddress();
    boolean modelIsSound = findings.isEmpty();
    Predicate<Address> isStale =
        cell ->
            stored.get(cell).kind() != Content.Kind.UNCOMPUTED
                && !tolerance.agrees(stored.get(cell), model.book().get(cell));
    List<Address> stale = new ArrayList<>();
    stored.forEach(
        (cell, content) -> {
          Cell modelCell = cells.get(cell);
          // Skip our formulas outside the model, such as the summary's: they only repeat others.
          if ((modelCell == null ? model.survey().isOurs(cell) : !placement.isInput(modelCell))
              || reported.contains(cell)) {
            return;
          }
          Content current = model.book().get(cell);
          if (current.kind() == Content.Kind.ERROR) {
            findings.add(new Finding("Error value", cell, "is the error " + current.text()));
          } else if (isStale.test(cell)) {
            stale.add(cell);
          }
        });
    for (Address cell : stale) {
      List<FormulaText.Range> reads =
          FormulaText.ranges(requireNonNull(stored.get(cell).formula()), cell.sheet());
      boolean follows =
          stale.stream()
                  .limit(1000)
                  .anyMatch(other -> reads.stream().anyMatch(range -> range.contains(other)))
              || (!modelIsSound && reads.stream().anyMatch(range -> cells.has(range.first())));
      if (!follows) {
        findings.add(
            new Finding(
                "Stale value",
                cell,
                "is stored as %s, but its formula gives %s"
                    .formatted(stored.get(cell).shown(), model.book().get(cell).shown())));
      }
    }
  }
}
