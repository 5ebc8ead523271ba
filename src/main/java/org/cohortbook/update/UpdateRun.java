package org.cohortbook.update;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.commons.io.FileUtils;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Meaning;
import org.cohortbook.model.Model;
import org.cohortbook.output.OutputFiles;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Meter;
import org.cohortbook.problem.Stages;
import org.cohortbook.revision.Movement;
import org.cohortbook.revision.Outlook;
import org.cohortbook.revision.Regrid;
import org.cohortbook.run.Request;
import org.cohortbook.run.Run;
import org.cohortbook.run.RunFiles;
import org.cohortbook.run.Source;
import org.cohortbook.table.AgencyRecord;
import org.cohortbook.table.Shown;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.workbook.Models;
import org.cohortbook.workbook.carry.CarryList;
import org.cohortbook.workbook.carry.Opened;
import org.cohortbook.workbook.carry.Relayout;
import org.cohortbook.workbook.formula.Recalculation;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.write.WorkbookFile;

/**
 * One update. The old workbook is laid out for the new tables in a private folder, and that copy is
 * then run as any workbook is. So the new workbook is an ordinary result, and no half-written one
 * can appear.
 */
public final class UpdateRun {
  /**
   * What an update did.
   *
   * @param launch the last year whose total is known
   * @param workbook empty if there was nothing newer; {@code movement} is then empty too
   */
  public record Done(
      int launch,
      Optional<Path> workbook,
      Optional<Movement> movement,
      List<CarryList.Entry> entries,
      List<String> warnings) {}

  private final UpdateRequest request;
  private final Opened old;
  private final Outlook before;
  private final CarryList list;
  private final InputsUpdate inputs;

  public UpdateRun(UpdateRequest request) {
    this.request = request;
    old = Stages.time("read the workbook", () -> Opened.read(request.workbook(), Models.BUILT_IN));
    if (!Model.of(old.tables()).isForecast()) {
      throw InvalidInput.at(
          request.workbook(),
          "the "
              + old.tables().schema().name()
              + " model makes no forecast of a population; add the new years to its tables, and run"
              + " it");
    }
    if (old.survey().about().isEmpty()) {
      throw InvalidInput.at(
          request.workbook(),
          "Cohortbook has not written this workbook, so it cannot tell your cells from the model's;"
              + " run it once, and update the result");
    }
    before = new Outlook(old.results(), "");
    list = new CarryList(old.book());
    if (!old.book().format().isWritable()) {
      list.add(
          CarryList.Fate.CHECK,
          "All sheets",
          "your comments, formats, charts and macros",
          "",
          "From a file in an old format only the cells and names are carried. To keep the rest,"
              + " save it as .xlsx and update that");
    }
    inputs =
        Stages.time("bring in the new figures", () -> new InputsUpdate(old, before, request, list));
  }

  /**
   * Writes the new workbook, unless there is nothing newer. {@code out} turns its usual name, such
   * as sumter-2026.xlsx, into the file to write.
   */
  public Done write(Function<String, Path> out, boolean force) {
    if (!inputs.isNewer(!request.files().isEmpty())) {
      return new Done(
          before.launch(), Optional.empty(), Optional.empty(), List.of(), inputs.warnings());
    }
    Tables tables = inputs.tables();
    Outlook unchanged =
        Outlook.of(new Shown.Evaluated(withoutSteps(tables), overrides()), before.scenario());
    inputs.record().put("", AgencyRecord.Fact.SCENARIO, before.scenario());
    String extension = old.book().format() == Book.Format.XLSM ? ".xlsm" : ".xlsx";
    Path target =
        out.apply(
            old.book().fileName().replaceFirst("(-\\d{4})?(\\.\\w+)?$", "")
                + "-"
                + unchanged.launch()
                + extension);
    if (OutputFiles.isSame(target, request.workbook())) {
      throw InvalidInput.at(
          target, "an update never changes the old workbook; name another with -o");
    }
    if (!target.toString().toLowerCase(Locale.ROOT).endsWith(extension)) {
      throw InvalidInput.at(target, "expected a name that ends in " + extension);
    }
    try {
      Path folder = Files.createTempDirectory("cohortbook-");
      try {
        Path copy = folder.resolve(target.getFileName());
        Run run = run(tables, unchanged, copy);
        Outlook after = outlook(run);
        // The planner has changed nothing, so any such change comes from input formulas that
        // followed the new figures. Run again with steps that count it among the other causes.
        if (Movement.of(before, unchanged, after).hasOwnChanges()) {
          run = run(tables, after, copy);
        }
        return finish(run, copy, target, force);
      } finally {
        FileUtils.deleteQuietly(folder.toFile());
      }
    } catch (IOException failure) {
      throw InvalidInput.at(
              target, "cannot be prepared in the temporary folder: " + InvalidInput.reason(failure))
          .causedBy(failure);
    }
  }

  private static Tables withoutSteps(Tables tables) {
    return tables.with(tables.get(TableKind.UPDATE_STEPS).withRows(List.of()));
  }

  private Map<Meaning, Double> overrides() {
    Map<Meaning, Double> values = new HashMap<>();
    Regrid regrid = inputs.regrid();
    old.overrides()
        .forEach(
            cell ->
                regrid.moved(cell.meaning()).ifPresent(moved -> values.put(moved, cell.value())));
    return values;
  }

  /**
   * Lays the old workbook out as {@code copy}, and runs that. Its table update-steps explains the
   * move from the old forecast to {@code expected}.
   */
  private Run run(Tables tables, Outlook expected, Path copy) throws IOException {
    Tables recorded =
        tables
            .with(inputs.record().table())
            .with(Records.earlierForecasts(tables.get(TableKind.EARLIER_FORECASTS), before))
            .with(Records.steps(Movement.of(before, expected, expected)));
    WorkbookFile laidOut =
        Stages.time(
            "lay out",
            () -> new Relayout(old, recorded, new Lineage(inputs.regrid()), list).file());
    try (OutputStream bytes = new BufferedOutputStream(Files.newOutputStream(copy))) {
      laidOut.writeTo(bytes);
    }
    return Run.of(Request.of(Source.at(copy)), Meter.NONE);
  }

  /**
   * The outlook of the scenario that the old workbook showed. It comes from that scenario's own
   * run, since the user's formulas may give other inputs under another.
   */
  private Outlook outlook(Run run) {
    return run.results().stream()
        .filter(
            results ->
                results.projection().trajectories().stream()
                    .anyMatch(area -> area.scenario().equals(before.scenario())))
        .map(results -> new Outlook(results, before.scenario()))
        .findFirst()
        .orElseThrow();
  }

  private Done finish(Run run, Path copy, Path target, boolean force) throws IOException {
    Path result = copy.resolveSibling("result").resolve(copy.getFileName());
    try (OutputFiles files = new OutputFiles(true)) {
      new RunFiles(run, files, Meter.NONE).writeOne(result);
      files.commit();
    }
    List<String> warnings = new ArrayList<>(inputs.warnings());
    list.entries().stream()
        .filter(entry -> entry.fate() == CarryList.Fate.CHECK)
        .forEach(entry -> warnings.add(entry.why()));
    // The private copy held the formulas' old values, so a warning that they are stale is noise.
    run.warnings().stream()
        .filter(text -> !text.contains(Recalculation.STALE))
        .forEach(warnings::add);
    try (OutputFiles files = new OutputFiles(force)) {
      files.write(target, bytes -> Files.copy(result, bytes), WorkbookFile::isUneditedResult);
      warnings.addAll(files.commit());
    }
    Outlook after = outlook(run);
    return new Done(
        after.launch(),
        Optional.of(target),
        Optional.of(Movement.of(before, after, after)),
        list.entries(),
        warnings.stream().distinct().toList());
  }

  private record Lineage(Regrid regrid) implements Relayout.Lineage {
    @Override
    public Map<Datum, Double> partsOf(Datum datum) {
      return regrid.partsOf(datum);
    }

    @Override
    public Optional<Meaning> moved(Meaning override, Predicate<Meaning> has) {
      return regrid.moved(override, has);
    }

    /**
     * A year between the new model's years is interpolated, so it depends on the end of its period.
     */
    @Override
    public boolean nowDependsOn(int year, int fed) {
      int base = regrid.base();
      return regrid.moves()
          && year > base
          && year > base + Math.floorDiv(Math.max(base, fed) - base, regrid.step()) * regrid.step();
    }
  }
}
