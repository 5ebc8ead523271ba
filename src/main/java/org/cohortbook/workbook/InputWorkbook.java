package org.cohortbook.workbook;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Term;
import org.cohortbook.derived.RoundYearTables;
import org.cohortbook.engine.Engine;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.model.Results;
import org.cohortbook.model.Scenario;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Shown;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.table.read.TableReader;
import org.cohortbook.workbook.formula.CellValues;
import org.cohortbook.workbook.formula.Recalculation;
import org.cohortbook.workbook.layout.StatusCell;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.BookReader;
import org.cohortbook.workbook.reconcile.Catalog;
import org.cohortbook.workbook.reconcile.Edits;
import org.cohortbook.workbook.reconcile.Placement;
import org.cohortbook.workbook.reconcile.Survey;
import org.cohortbook.workbook.reconcile.UsersWork;

/** A workbook that has been read and is ready to run. */
public final class InputWorkbook {
  /** A chain of inputs that each read the year before needs one round for each link. */
  private static final int MOST_ROUNDS = 60;

  /** If more overrides than this give no number, they have one cause, and get one error. */
  private static final int MOST_BAD_OVERRIDES = 20;

  private final Book original;
  private final Survey survey;
  private final InputOptions options;

  private final Amendments amendments;
  private final List<Address> formulas;
  private final Problems evaluation = new Problems();
  private final Map<Address, Content> current;

  public InputWorkbook(Book book, InputOptions options) {
    original = book;
    this.options = options;
    amendments = Amendments.of(book, options);
    survey = amendments.survey();
    formulas = survey.userFormulas();
    current = Recalculation.after(book, survey.book(), formulas, evaluation).values();
  }

  public static InputWorkbook read(Path file, Catalog catalog) {
    return new InputWorkbook(
        BookReader.read(file), new InputOptions(catalog, Map.of(), Map.of(), List.of()));
  }

  public InputWorkbook with(Setting setting, String value) {
    return new InputWorkbook(original, options.with(setting.toString(), value));
  }

  /** The same workbook, set to show other areas or scenarios. */
  public InputWorkbook showing(Shown shown) {
    return new InputWorkbook(original, options.showing(shown));
  }

  public Survey survey() {
    return survey;
  }

  /** The workbook with the values that the user's formulas have as it stands. */
  public Book recalculated() {
    return survey.book().with(current);
  }

  /** As {@link #recalculated}, with the formulas that a run wrote evaluated as well. */
  public Book fullyRecalculated(Problems problems) {
    List<Address> all =
        survey.book().formulas().stream()
            .filter(cell -> !StatusCell.is(survey.book().get(cell)))
            .toList();
    return all.size() == formulas.size()
        ? recalculated()
        : survey.book().with(Recalculation.of(survey.book(), all, problems));
  }

  /** Notes on the formulas whose stored values had to be used. */
  public Problems evaluation() {
    return evaluation;
  }

  /** Whether any sheet is a group's or an input table. */
  public boolean hasModel() {
    return !survey.groupSheets().isEmpty()
        || survey.others().stream()
            .anyMatch(
                sheet ->
                    TableKind.find(sheet.name())
                        .filter(kind -> TableReader.fits(sheet, kind))
                        .isPresent());
  }

  /** The inputs as Excel shows them after a recalculation. */
  public Tables tables() {
    return tables(recalculated(), evaluation);
  }

  /**
   * As {@link #tables}, but a formula that has no value until the model has run gets a stand-in,
   * and is not reported.
   */
  public Tables provisionalTables() {
    Map<Address, Content> pending = new HashMap<>(current);
    pending.replaceAll(
        (cell, value) ->
            (value.isNumber() || value.kind() == Content.Kind.ERROR) && !isSetting(cell)
                ? value.as(Content.Kind.PENDING)
                : value);
    return inRoundYears(tables(survey.book().with(pending), new Problems()));
  }

  /**
   * Switches an older workbook's results to round years, unless the user's work depends on the
   * sheets that would change.
   */
  private Tables inRoundYears(Tables tables) {
    boolean stays =
        !tables.shown().modelYears()
            || survey.hasFirstSummary()
            || new UsersWork(survey).dependsOn(RoundYearTables.AFFECTED);
    return stays ? tables : tables.showing(tables.shown().inRoundYears());
  }

  private boolean isSetting(Address cell) {
    return survey.about().filter(about -> about.name().equals(cell.sheet())).isPresent()
        || TableKind.SETTINGS.isCalled(cell.sheet());
  }

  private Tables tables(Book values, Problems notes) {
    return Inputs.ofBook(survey, values, amendments.rest())
        .noting(notes)
        .noting(amendments.notes());
  }

  /**
   * Runs the model. The user's formulas may read cells of the model that have no values yet. So the
   * model first runs on stand-ins to get its layout, then the user's formulas are evaluated
   * together with ours, and then the model runs again on their values. Fitted cells have no formula
   * and change only in a run, so the last two steps repeat until those cells stop changing.
   *
   * @param provisional what {@link #provisionalTables} gave
   */
  public ResultWorkbook run(Tables provisional, boolean resetOverrides) {
    ResultWorkbook result = run(provisional, resetOverrides, Map.of());
    return result.results().others().isEmpty()
            || !isFedByFormulas(result.placement(), result.overridden())
        ? result
        : runEachScenario(result.results(), resetOverrides);
  }

  /**
   * Whether an input or an override is a formula of the user's, which may give another figure under
   * another scenario.
   */
  public boolean isFedByFormulas(Placement placement, List<Cell> overridden) {
    Set<Address> ofUser = Set.copyOf(formulas);
    return !ofUser.isEmpty()
        && Stream.<Term>concat(
                overridden.stream(),
                placement.results().tables().all().stream()
                    .flatMap(table -> table.rows().stream())
                    .flatMap(row -> row.data().stream()))
            .map(placement::findBefore)
            .anyMatch(cell -> cell != null && ofUser.contains(cell));
  }

  /** Picks each scenario in turn, as the planner would. Those that others are based on go first. */
  private ResultWorkbook runEachScenario(Results shown, boolean resetOverrides) {
    Map<String, Results> known = new HashMap<>();
    Map<String, Shown.Evaluated> inputs = new HashMap<>();
    List<Scenario> scenarios = new ArrayList<>(Scenario.of(shown.tables(), new Problems()));
    scenarios.sort(Comparator.comparing(scenario -> scenario.basis() != null));
    for (Scenario scenario : scenarios) {
      InputWorkbook picked = showing(options.shown().under(scenario.name()).withInputs(inputs));
      Results results = picked.run(picked.provisionalTables(), resetOverrides, known).results();
      known.put(scenario.name(), results);
      inputs.put(
          scenario.name(),
          new Shown.Evaluated(results.tables(), results.calculation().overrides()));
    }
    InputWorkbook last = showing(options.shown().withInputs(inputs));
    return last.run(last.provisionalTables(), resetOverrides, known);
  }

  private ResultWorkbook run(
      Tables provisional, boolean resetOverrides, Map<String, Results> known) {
    Placement first = new Placement(runProvisionally(provisional, known), survey, false);
    Map<Address, Content> retyped = numbersTypedAsText(provisional);
    amendments.settings().forEach(retyped::putIfAbsent);
    List<Cell> overridden = resetOverrides ? List.of() : first.overridden();
    if (formulas.isEmpty() && overridden.isEmpty()) {
      return new ResultWorkbook(first, Set.of(), retyped);
    }
    Placement previous = first;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      ResultWorkbook result = runOnUsersValues(previous, provisional, overridden, retyped, known);
      if (formulas.isEmpty() || previous.hasSameFits(result.placement())) {
        return result;
      }
      previous = result.placement();
    }
    throw InvalidInput.at(
        original.origin(),
        "the results do not settle, because one of your formulas ("
            + Spelling.some(formulas)
            + ") reads a fitted cell that depends on it; expected no circular reference");
  }

  private ResultWorkbook runOnUsersValues(
      Placement previous,
      Tables provisional,
      List<Cell> overridden,
      Map<Address, Content> retyped,
      Map<String, Results> known) {
    Set<Meaning> meanings = overridden.stream().map(Cell::meaning).collect(Collectors.toSet());
    Map<Address, Content> changes = new Edits(previous, meanings, false).changes();
    Problems notes = new Problems();
    Recalculation recalculation =
        Recalculation.after(
            original,
            survey.book().with(retyped).with(changes),
            formulas.stream().filter(cell -> !changes.containsKey(cell)).toList(),
            notes);
    Map<Address, Content> values = new HashMap<>(recalculation.values());
    Book book = survey.book().with(values);
    values.values().stream()
        .filter(Recalculation::isCircular)
        .map(Content::text)
        .distinct()
        .forEach(loop -> notes.note(book.origin(), "stored values were kept because " + loop));
    values.values().removeIf(Recalculation::isCircular);
    // A value that is out of date would pass for a current one in the next run.
    recalculation
        .outdated()
        .forEach(
            cell ->
                values.computeIfPresent(cell, (same, value) -> value.as(Content.Kind.UNCOMPUTED)));
    // A sheet whose stored values are all current is copied as it is.
    values.entrySet().removeIf(value -> isStored(value.getKey(), value.getValue()));
    values.putAll(retyped);
    List<Cell> typed =
        previous.cells().stream().filter(cell -> meanings.contains(cell.meaning())).toList();
    Map<Meaning, Double> overrides = values(previous, typed, book, notes);
    refuseIfManyBroken(
        typed.stream()
            .filter(cell -> !overrides.containsKey(cell.meaning()))
            .map(previous::findBefore)
            .toList());
    Results results =
        Engine.run(
            formulas.isEmpty() ? provisional.noting(notes) : inRoundYears(tables(book, notes)),
            overrides,
            known);
    return new ResultWorkbook(new Placement(results, survey, false), meanings, values);
  }

  private boolean isStored(Address cell, Content value) {
    Content stored = original.get(cell);
    return value.equals(stored)
        || (value.kind() == stored.kind() && CellValues.isSame(value, stored));
  }

  private void refuseIfManyBroken(List<Address> failing) {
    if (failing.size() > MOST_BAD_OVERRIDES
        && failing.stream().allMatch(cell -> survey.book().get(cell).formula() != null)) {
      throw InvalidInput.at(
          original.origin(),
          ("%s computed cells have changed formulas that give no number (%s). A script may have"
               + " moved rows or renamed a sheet without adjusting the formulas. Undo that, or run"
               + " with --reset-overrides, which also drops every override")
              .formatted(failing.size(), Spelling.some(failing)));
    }
  }

  /**
   * Runs the model with stand-ins for the formulas that await its results. If that fails, the
   * errors in those formulas are listed with the others.
   */
  private Results runProvisionally(Tables provisional, Map<String, Results> known) {
    try {
      return Engine.run(provisional, Map.of(), known);
    } catch (InvalidInput failure) {
      Problems all = formulas.isEmpty() ? new Problems() : tables().problems();
      all.addAll(failure);
      all.throwIfAny();
      throw failure;
    }
  }

  /**
   * Finds the inputs that were typed as text, with the numbers to store in their place. Excel's SUM
   * would pass over the text.
   */
  private Map<Address, Content> numbersTypedAsText(Tables tables) {
    Book book = survey.book();
    Map<Address, Content> numbers = new HashMap<>();
    tables.all().stream()
        .flatMap(table -> table.rows().stream())
        .flatMap(row -> row.data().stream())
        .filter(datum -> !datum.isText() && book.holds(datum.origin()))
        .forEach(
            datum -> {
              Content content = book.get(Address.of(datum.origin()));
              if (content.kind() == Content.Kind.TEXT && content.formula() == null) {
                numbers.put(Address.of(datum.origin()), Content.of(datum.value()));
              }
            });
    return numbers;
  }

  /** The numbers in the places of these cells. Anything else there is reported. */
  public static Map<Meaning, Double> values(
      Placement placement, List<Cell> cells, Book book, Problems problems) {
    Map<Meaning, Double> values = new HashMap<>();
    for (Cell cell : cells) {
      Content content = placement.contentBefore(cell, book);
      if (content.isNumber()) {
        values.put(cell.meaning(), content.number());
      } else {
        String what =
            content.kind() == Content.Kind.ERROR
                ? "the error " + content.text()
                : content.shown().isEmpty()
                    ? "a formula without a value"
                    : "the text \"" + content.shown() + "\"";
        problems.error(
            book.origin(requireNonNull(placement.findBefore(cell))),
            ("this computed cell (%s) holds %s; expected a number. Clear it, or run with"
                    + " --reset-overrides")
                .formatted(cell.meaning(), what));
      }
    }
    return values;
  }
}
