package org.cohortbook.workbook.carry;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Meaning;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Time;
import org.cohortbook.engine.Engine;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.Topics;
import org.cohortbook.table.Field;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.table.read.Extent;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.carry.CarryList.Fate;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.ooxml.Seal;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.Alignment;
import org.cohortbook.workbook.reconcile.Edits;
import org.cohortbook.workbook.reconcile.Naming;
import org.cohortbook.workbook.reconcile.Placement;
import org.cohortbook.workbook.reconcile.Survey;
import org.cohortbook.workbook.write.Patches;
import org.cohortbook.workbook.write.WorkbookFile;
import org.jspecify.annotations.Nullable;

/**
 * A copy of a workbook, laid out for new tables, with the user's work taken along.
 *
 * <p>The copy has the new inputs and the user's formulas, overrides and notes in their new places.
 * It still needs a run, which computes those formulas and writes the reports.
 */
public final class Relayout {
  /** How the new model comes from the old one. */
  public interface Lineage {
    /**
     * The old figures that a new one is made of, each with its share. A figure that is unchanged,
     * or is the agency's, is its own only part.
     */
    Map<Datum, Double> partsOf(Datum datum);

    /** Where an override goes, among the cells that the new model has. */
    Optional<Meaning> moved(Meaning override, Predicate<Meaning> has);

    /**
     * Whether moving the years has made a figure of {@code year} depend on the inputs from the year
     * {@code fed} on.
     */
    boolean nowDependsOn(int year, int fed);
  }

  private final Opened old;
  private final Book book;
  private final Lineage lineage;
  private final CarryList list;

  /** The sheets of the tables that are written anew, each with its table's name. */
  private final Map<String, String> rewritten = new LinkedHashMap<>();

  /** The old figures behind each input that is written. */
  private final Map<Datum, Map<Datum, Double>> parts = new HashMap<>();

  private final Map<Address, Content> cells = new HashMap<>();
  private final UsersNotes notes;
  private final Placement placement;
  private final CellMoves moves;

  /** Each override's cell, and the new one that it goes to. */
  private final Map<Address, Cell> overrides = new LinkedHashMap<>();

  /** A table whose rows are unchanged keeps its sheet as it is. */
  public Relayout(Opened old, Tables tables, Lineage lineage, CarryList list) {
    this.old = old;
    this.lineage = lineage;
    this.list = list;
    book = old.book();
    for (Grid sheet : old.survey().others()) {
      TableSources.kindOf(sheet.name(), tables.schema().tables())
          .filter(
              kind ->
                  !tables.get(kind).rows().equals(old.tables().get(kind).rows())
                      && Extent.of(sheet, kind).isPresent())
          .ifPresent(kind -> rewritten.put(sheet.name(), kind.toString()));
    }
    notes = new UsersNotes(old, rewritten.keySet(), list);
    Map<Address, Content> cleared = new HashMap<>();
    Stream.concat(
            notes.notes().stream(),
            rewritten.keySet().stream()
                .flatMap(sheet -> Book.filledCells(book.sheet(sheet)).stream()))
        .forEach(cell -> cleared.put(cell, Content.BLANK));
    Tables written = tables;
    for (Table table : tables.all()) {
      written =
          written.with(
              Table.of(
                  table.kind(),
                  table.origin(),
                  table.rows().stream().map(this::detached).toList()));
    }
    placement =
        new Placement(
            Engine.run(written, Map.of()),
            new Survey(book.with(cleared), old.survey().catalog(), rewritten),
            false);
    moves = new CellMoves(old, placement);
    followInputs(written);
    changeSettings(written);
    followOverrides();
  }

  /** The row without its place on a group's sheet, so that the new layout gives it one. */
  private Row detached(Row row) {
    Row free = row;
    for (Field field : row.kind().fields()) {
      Datum datum = row.find(field);
      if (datum != null && book.holds(datum.origin())) {
        String sheet = datum.origin().sheet();
        boolean isOfGroup =
            old.survey().groupSheets().stream().anyMatch(group -> group.name().equals(sheet))
                && row.kind() != TableKind.SETTINGS;
        Datum written =
            isOfGroup ? Datum.of(datum.value(), Origin.of("the earlier workbook")) : datum;
        if (isOfGroup || rewritten.containsKey(sheet)) {
          parts.put(written, lineage.partsOf(datum));
        }
        free = free.with(field, written).orElseThrow();
      }
    }
    return free;
  }

  /** In a table that is written anew, each old cell moves to the new cell with the same key. */
  private void followInputs(Tables tables) {

    Set<String> kinds = Set.copyOf(rewritten.values());
    Map<String, Datum> byName = new HashMap<>();
    Opened.inputs(tables)
        .filter(input -> kinds.contains(input.row().kind().toString()))
        .forEach(input -> byName.put(input.describe(), input.datum()));
    old.inputs()
        .forEach(
            input ->
                old.cellOf(input.datum())
                    .filter(cell -> rewritten.containsKey(cell.sheet()))
                    .ifPresent(
                        cell ->
                            moves.move(
                                cell,
                                Optional.ofNullable(byName.get(input.describe()))
                                    .map(placement::find))));
  }

  /** A setting that stands on a sheet of settings is changed there. */
  private void changeSettings(Tables tables) {
    tables.get(TableKind.SETTINGS).rows().stream()
        .map(Row::datum)
        .filter(
            datum ->
                book.holds(datum.origin())
                    && TableKind.SETTINGS.isCalled(datum.origin().sheet())
                    && !book.get(Address.of(datum.origin())).shown().equalsIgnoreCase(datum.text())
                    && old.inputs()
                        .noneMatch(
                            input ->
                                input.row().kind() == TableKind.SETTINGS
                                    && input.datum().origin().equals(datum.origin())
                                    && input.datum().text().equals(datum.text())))
        .forEach(datum -> cells.put(Address.of(datum.origin()), Content.of(datum)));
  }

  private void followOverrides() {
    Map<Meaning, Cell> computed = new HashMap<>();
    placement.cells().stream()
        .filter(cell -> !placement.isInput(cell))
        .forEach(cell -> computed.put(cell.meaning(), cell));
    for (Cell override : old.overrides()) {
      Address from = old.cellOf(override).orElseThrow();
      Optional<Meaning> to = lineage.moved(override.meaning(), computed::containsKey);
      String what = "your override of " + override.meaning();
      to.map(computed::remove).ifPresent(cell -> overrides.put(from, cell));
      if (to.isEmpty()) {
        list.add(
            Fate.NOT_CARRIED,
            from,
            what,
            "its year is now history, or the model no longer has this figure");
      } else if (!to.get().equals(override.meaning())) {
        list.add(
            Fate.MOVED,
            from,
            what,
            "it now stands for "
                + to.get().subject().when()
                + ", in "
                + placement.address(requireNonNull(overrides.get(from))));
      }
    }
  }

  public WorkbookFile file() {
    Edits edits = Edits.unguarded(placement);
    Map<Address, Address> typed = new LinkedHashMap<>(notes.place(moves, placement));
    typed.keySet().stream()
        .filter(cell -> !moves.isTaken(cell) && !rewritten.containsKey(cell.sheet()))
        .forEach(cell -> cells.put(cell, Content.BLANK));
    overrides.forEach((from, cell) -> typed.put(from, placement.address(cell)));
    UsersFormulas formulas =
        new UsersFormulas(
            old,
            new References(book, moves, list, lineage::nowDependsOn),
            new Feeders(old.survey(), fedYears()));
    Set<String> laidOut =
        Stream.concat(
                placement.sheets().stream().map(Alignment::sheet), rewritten.keySet().stream())
            .collect(Collectors.toSet());
    Set<Address> inPlace =
        Stream.concat(
                notes.notes().stream(),
                Opened.inputs(placement.results().tables())
                    .map(Opened.Input::datum)
                    .filter(datum -> !parts.containsKey(datum))
                    .flatMap(datum -> old.cellOf(datum).stream()))
            .filter(moves::stays)
            .collect(Collectors.toSet());
    old.survey().userFormulas().stream()
        .filter(
            cell ->
                !typed.containsKey(cell)
                    && (!laidOut.contains(cell.sheet()) || inPlace.contains(cell)))
        .forEach(
            cell -> formulas.changed(cell).ifPresent(content -> cells.putIfAbsent(cell, content)));
    typed.forEach((from, to) -> cells.put(to, formulas.at(from, to.sheet())));
    parts.forEach((datum, from) -> followFormula(datum, from, formulas));
    Patches patches =
        formulas.patches(cells, edits, placement, notes.comments(moves, placement, typed));
    List<Page> pages = list.entries().isEmpty() ? List.of() : List.of(list.page());
    List<String> leading =
        Stream.concat(
                pages.stream().map(placement::sheetOf),
                placement.sheets().stream()
                    .filter(
                        sheet ->
                            sheet.isNew()
                                && Set.of(Topics.WHY_IT_MOVED, Topics.TRACK_RECORD)
                                    .contains(sheet.page().topic()))
                    .map(Alignment::sheet))
            .toList();
    Naming naming = Naming.of(placement);
    return new WorkbookFile(book, edits.with(pages, naming), Map.of(), naming, Seal.MODEL)
        .patched(patches.leading(leading));
  }

  /** The cells that the new model reads, each with the first year that it affects. */
  private Map<Address, Integer> fedYears() {
    Map<Address, Integer> years = new HashMap<>();

    Opened.inputs(placement.results().tables())
        .forEach(
            input ->
                parts
                    .getOrDefault(input.datum(), Map.of(input.datum(), 1.0))
                    .keySet()
                    .forEach(
                        part ->
                            old.cellOf(part)
                                .ifPresent(
                                    cell ->
                                        years.merge(
                                            cell, start(input.row().key().time()), Math::min))));
    overrides.forEach((from, cell) -> years.put(from, start(cell.column().subject().time())));
    return years;
  }

  private static int start(@Nullable Time time) {
    return time == null ? 0 : time.isYear() ? time.from() - 1 : time.from();
  }

  /** An input that is made of the user's formulas stays a formula. */
  private void followFormula(Datum datum, Map<Datum, Double> from, UsersFormulas formulas) {
    if (from.keySet().stream().noneMatch(old::isFormula)) {
      return;
    }
    Address to = placement.find(datum);
    if (to == null) {
      from.keySet()
          .forEach(
              part ->
                  list.add(
                      Fate.NOT_CARRIED,
                      old.cellOf(part).orElseThrow(),
                      "your formula",
                      "only its value has a place"));
      return;
    }
    String formula =
        from.entrySet().stream()
            .map(
                part -> {
                  String whole =
                      old.isFormula(part.getKey())
                          ? requireNonNull(
                              formulas
                                  .at(old.cellOf(part.getKey()).orElseThrow(), to.sheet())
                                  .formula())
                          : part.getKey().text();
                  return from.size() == 1 && part.getValue() == 1
                      ? whole
                      : "(" + whole + ")*" + Unit.plain(part.getValue());
                })
            .collect(Collectors.joining("+"));
    cells.put(to, Content.of(datum).withFormula(formula));
  }
}
