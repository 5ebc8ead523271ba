package org.cohortbook.explain;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Term;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.engine.Engine;
import org.cohortbook.engine.RunParts;
import org.cohortbook.grid.Address;
import org.cohortbook.model.Model;
import org.cohortbook.model.RegionalModel;
import org.cohortbook.model.Results;
import org.cohortbook.model.Scenario;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.run.Request;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Tables;
import org.cohortbook.table.read.Labels;
import org.cohortbook.workbook.InputOptions;
import org.cohortbook.workbook.InputWorkbook;
import org.cohortbook.workbook.StoredModel;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.Alignment;
import org.cohortbook.workbook.reconcile.Placement;
import org.cohortbook.workbook.reconcile.Survey;
import org.jspecify.annotations.Nullable;

/** Finds the cell that a user asks about, by its address or its cohort, and explains it. */
public final class Explainer {
  /**
   * A cell of the population, as the user names it. A name may be empty where there is only one.
   */
  public record Cohort(
      String scenario, String area, String group, String sex, String age, int year) {}

  private final Book book;
  private final Placement placement;
  private final ExplanationTree tree;
  private final Tables tables;

  /** The values in the workbook that differ from what their rules give. */
  private final Map<Meaning, Double> departing;

  private final List<String> notes;
  private @Nullable Results traced;

  public Explainer(Request request) {
    Set<Meaning> overrides;
    if (!request.source().isWorkbook()) {
      tables = request.tables();
      book = Book.empty();
      placement =
          new Placement(
              Engine.run(tables, Map.of()), Survey.empty(request.options().catalog()), false);
      departing = Map.of();
      overrides = Set.of();
    } else {
      InputWorkbook workbook = request.source().workbook(request.options());
      StoredModel model = StoredModel.of(workbook, workbook.tables(), new Problems());
      tables = model.tables();
      book = model.book();
      placement = model.placement();
      departing = model.departing();
      overrides = model.overrides().stream().map(Cell::meaning).collect(Collectors.toSet());
    }
    tree = new ExplanationTree(book, placement, departing, overrides);
    notes = placement.results().problems().notes();
  }

  /**
   * An explainer for the run that holds the cohort. Where each area or scenario is run apart and
   * the cohort names neither, that is the first run.
   */
  public static Explainer about(Request request, Cohort cohort) {
    Explainer first = new Explainer(request);
    if (RunParts.isWhole(first.tables)) {
      List<String> scenarios =
          Scenario.of(first.tables, new Problems()).stream().map(Scenario::name).toList();
      return cohort.scenario().isEmpty() || scenarios.size() == 1
          ? first
          : new Explainer(
              request.showing(pick(scenarios, "scenario", cohort.scenario(), name -> name).get(0)));
    }
    if (!(Model.of(first.tables) instanceof RegionalModel)
        || (cohort.area().isEmpty() && cohort.scenario().isEmpty())) {
      return first;
    }
    List<RunParts.RunInput> parts = RunParts.of(first.tables);
    List<RunParts.RunInput> runs = pick(parts, "area", cohort.area(), RunParts.RunInput::area);
    RunParts.RunInput run =
        pick(runs, "scenario", cohort.scenario(), RunParts.RunInput::scenario).get(0);
    InputOptions options = request.options().with(Setting.AREA.toString(), run.area());
    return parts.size() == 1
        ? first
        : new Explainer(
            request.with(
                run.scenario().isEmpty()
                    ? options
                    : options.with(Setting.SCENARIO.toString(), run.scenario())));
  }

  public List<String> notes() {
    return notes;
  }

  /** The sheets that show cells of the model. */
  public List<Alignment> sheets() {
    return placement.sheets().stream().filter(sheet -> !sheet.page().cells().isEmpty()).toList();
  }

  /**
   * The address of a cell or an input in the workbook, or else the one that a run would give it.
   */
  public String address(Term term) {
    return Objects.toString(tree.address(term), "");
  }

  /** Explains a cell such as White!CF56. */
  public Step of(String reference) {
    Address typed =
        Address.parse(reference)
            .orElseThrow(
                () ->
                    InvalidInput.at(
                        reference, "this is not a cell; expected one such as White!CF56"));
    Set<String> sheets = new LinkedHashSet<>();
    book.sheets().forEach(sheet -> sheets.add(sheet.name()));
    placement.sheets().forEach(sheet -> sheets.add(sheet.sheet()));
    Datum name = Datum.of(typed.sheet(), Origin.of(reference));
    String sheet = new Problems().choose(name, List.copyOf(sheets), "there is no sheet");
    Address address = new Address(sheet, typed.row(), typed.column());
    Cell cell = tree.cellAt(address);
    if (cell == null && book.get(address).isEmpty()) {
      throw InvalidInput.at(
          reference,
          "this cell is empty, and no part of the model; the Trace sheet lists those that are");
    }
    if (cell == null || placement.results().calculation().isTraced()) {
      return tree.describe(address);
    }
    return tree.describe(
        traced().calculation().columns().stream()
            .filter(column -> column.subject().equals(cell.column().subject()))
            .flatMap(column -> column.cells().stream())
            .filter(candidate -> candidate.meaning().equals(cell.meaning()))
            .findFirst()
            .orElse(cell));
  }

  /** Explains the population of one cohort, which need not be on any sheet. */
  public Step of(Cohort cohort) {
    List<Trajectory> areas = traced().projection().trajectories();
    boolean several = areas.stream().map(Trajectory::area).distinct().count() > 1;
    List<Column> columns =
        (several ? pick(areas, "area", cohort.area(), Trajectory::area) : areas)
            .stream()
                .flatMap(area -> area.population(area.timeline().years()).stream())
                .flatMap(profile -> profile.people().columns().stream())
                .toList();
    if (columns.isEmpty()) {
      throw InvalidInput.at("explain", "this model has no population; give a cell instead");
    }
    columns =
        pick(
            columns,
            "scenario",
            cohort.scenario(),
            column -> Objects.toString(column.subject().scenario(), ""));

    columns =
        pick(
            columns,
            "group",
            cohort.group(),
            column -> Objects.toString(column.subject().group(), ""));
    columns =
        pick(
            columns,
            "sex",
            Labels.sex(cohort.sex()).map(Sex::toString).orElse(cohort.sex()),
            column -> Objects.toString(column.subject().sex(), ""));
    List<Cell> ages =
        pick(columns, "year", Integer.toString(cohort.year()), column -> column.subject().when())
            .stream()
            .flatMap(column -> column.cells().stream())
            .toList();
    String age = cohort.age();
    String label = Labels.age(age).map(Age::toString).orElse(age);
    List<String> labels = ages.stream().map(Cell::label).toList();
    if (!labels.contains(label)) {
      throw InvalidInput.at(
          "--age", "there is no age \"" + age + "\"; expected one of " + Spelling.some(labels));
    }
    return tree.describe(ages.get(labels.indexOf(label)));
  }

  private synchronized Results traced() {
    if (traced == null) {
      traced =
          placement.results().calculation().isTraced()
              ? placement.results()
              : Engine.run(tables, Calculation.traced(departing));
    }
    return traced;
  }

  /**
   * Keeps the items whose scenario, area or other part has the name wanted. Where they all have the
   * same one, it need not be named.
   */
  private static <T> List<T> pick(
      List<T> items, String option, String wanted, Function<T, String> part) {
    List<String> known = items.stream().map(part).distinct().toList();
    if (known.size() == 1 && (wanted.isEmpty() || known.get(0).isEmpty())) {
      return items;
    }
    if (wanted.isEmpty() && !known.contains("")) {
      throw InvalidInput.at("--" + option, "this is needed; " + Spelling.hint(wanted, known));
    }
    String name =
        new Problems()
            .choose(Datum.of(wanted, Origin.of("--" + option)), known, "there is no " + option);
    return items.stream().filter(item -> part.apply(item).equals(name)).toList();
  }
}
