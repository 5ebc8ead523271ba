package org.cohortbook.app;

import static java.util.Objects.requireNonNull;

import io.javalin.http.BadRequestResponse;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.io.FilenameUtils;
import org.cohortbook.Audit;
import org.cohortbook.CensusBureau;
import org.cohortbook.Cohortbook;
import org.cohortbook.Comparison;
import org.cohortbook.Forecast;
import org.cohortbook.Output;
import org.cohortbook.Revision;
import org.cohortbook.Update;
import org.jspecify.annotations.Nullable;

/** What the page can ask for, each done through the public API. */
final class Tasks {
  private static final List<String> EXAMPLES =
      List.of(
          "sample-county",
          "new-york-region",
          "long-island",
          "sample-region",
          "sample-groups",
          "texas-2014",
          "texas-2018",
          "sample-estimates",
          "fertility-by-nativity");

  /** The page lists at most this many differences; the report has all. */
  private static final int MOST_LISTED = 500;

  /**
   * A forecast holds all its figures in memory, so only the latest few can still be looked into.
   */
  private static final int FORECASTS_KEPT = 3;

  /**
   * A request, as its JSON has it.
   *
   * @param text a place, the areas of an import or an update, or the name of an example or a model
   * @param files the ids of uploads
   * @param scenarios whether a place gets all its ready scenarios
   * @param entries a what-if to keep, on the forecast whose id is the text
   */
  record Order(
      @Nullable String task,
      @Nullable String text,
      @Nullable List<@Nullable String> files,
      boolean scenarios,
      @Nullable Entries entries) {}

  /** A file that the page offers. */
  record Download(String label, String name, String id) {}

  /**
   * The outcome of a run. Its figures are asked for by its id, for one area and scenario at a time.
   *
   * @param areas the finest ones
   * @param allAreas those and their parents
   */
  record Ran(
      String id,
      String title,
      List<String> scenarios,
      String usualScenario,
      boolean takesScenarios,
      List<String> areas,
      List<String> allAreas,
      boolean workbookForEachArea,
      List<Forecast.Check> checks,
      List<String> warnings,
      List<Download> downloads) {}

  record Made(List<Download> downloads) {}

  record Change(String kind, String cell, String what, String change) {}

  record Compared(
      boolean same,
      int compared,
      List<Comparison.Effect> effects,
      List<Change> causes,
      List<Change> others,
      int differences,
      @Nullable Revision revision,
      List<String> notes,
      List<Download> downloads) {}

  /** With nothing newer, there is no revision and no download. */
  record Updated(
      int launch,
      @Nullable Revision revision,
      List<Update.Item> notCarried,
      List<Update.Item> changed,
      List<String> warnings,
      List<Download> downloads) {}

  record Audited(
      int checked, List<Audit.Finding> findings, List<String> notes, List<Download> downloads) {}

  private final Workspace workspace;
  private final CensusBureau bureau;
  private final Map<String, Outcome> outcomes = Collections.synchronizedMap(new LinkedHashMap<>());

  Tasks(Workspace workspace, CensusBureau bureau) {
    this.workspace = workspace;
    this.bureau = bureau;
  }

  /**
   * The work for an order. Each case is a task with its number of files, where 3 stands for any
   * more. Other orders are refused, since the page does not send them.
   */
  Job.Work work(Order order) {
    String text = Objects.toString(order.text(), "").strip();
    List<Path> files =
        order.files() == null
            ? List.of()
            : order.files().stream().map(id -> workspace.find(String.valueOf(id))).toList();
    return switch (Objects.toString(order.task(), "") + " " + Math.min(files.size(), 3)) {
      case "place 0" -> start(bureau, text, order.scenarios());
      case "shipped 0" -> start(CensusBureau.OFFLINE, text, order.scenarios());
      case "import 1", "import 2", "import 3" ->
          progress -> {
            progress.accept("reading the files");
            return run(
                Cohortbook.ofAgencyFiles(files, text.isEmpty() ? List.of() : List.of(text), true),
                true,
                progress);
          };
      case "example 0" -> example(text);
      case "blank 0" -> progress -> blank(text);
      case "run 1" -> progress -> run(Cohortbook.of(files.get(0)), false, progress);
      case "keep 0" -> {
        Outcome tried = outcome(text);
        Entries entries =
            Optional.ofNullable(order.entries())
                .orElseThrow(() -> new BadRequestResponse("There is nothing to keep."));
        Cohortbook model = tried.modelWith(entries);
        yield progress -> run(model, true, progress);
      }
      case "compare 2" ->
          progress -> {
            progress.accept("comparing");
            return compare(files.get(0), files.get(1));
          };
      case "audit 1" ->
          progress -> {
            progress.accept("checking every cell");
            return audit(files.get(0));
          };
      case "update 1", "update 2", "update 3" -> update(CensusBureau.OFFLINE, files, text);
      case "update-online 1" -> update(bureau, files, text);
      default -> throw new BadRequestResponse("There is no such task.");
    };
  }

  Outcome outcome(String id) {
    return Optional.ofNullable(outcomes.get(id))
        .orElseThrow(() -> new NotFoundResponse("This forecast is no longer open. Run it again."));
  }

  Download download(String label, Path file) {
    return new Download(label, String.valueOf(file.getFileName()), workspace.offer(file));
  }

  private Job.Work start(CensusBureau figures, String place, boolean scenarios) {
    return progress -> {
      Cohortbook model = figures.onProgress(progress).model(place);
      return run(scenarios ? model.with("scenario", "") : model, true, progress);
    };
  }

  private Job.Work example(String wanted) {
    String name =
        EXAMPLES.stream()
                .filter(wanted::equals)
                .findFirst()
                .orElseThrow(() -> new NotFoundResponse("There is no such example."))
            + ".xlsx";
    return progress -> {
      Path file = workspace.newFolder().resolve(name);
      try (InputStream in = requireNonNull(Tasks.class.getResourceAsStream("examples/" + name))) {
        Files.copy(in, file);
      }
      return run(Cohortbook.of(file), false, progress);
    };
  }

  private Made blank(String model) throws IOException {
    Path file = workspace.newFolder().resolve("blank.xlsx");
    Cohortbook.ofTables().with("model", model).writeInputs(file, false);
    return new Made(List.of(download("Blank workbook", file)));
  }

  /**
   * Runs a model, and writes its results. {@code asOneWorkbook} is for a model that has no workbook
   * yet, such as one made from downloads: it needs one that holds all its inputs.
   */
  private Ran run(Cohortbook model, boolean asOneWorkbook, Consumer<String> progress)
      throws IOException {
    progress.accept("reading and computing");
    Forecast forecast = model.run();
    String usual = forecast.usualOutput().toString();
    String name = usual.replaceFirst("\\.xls[xm]$", "");
    boolean isSplit = name.equals(usual);
    Path out = workspace.newFolder().resolve(asOneWorkbook && isSplit ? name + ".xlsx" : usual);
    List<Path> written =
        forecast
            .write(
                (asOneWorkbook ? Output.NONE.oneWorkbook(out) : Output.NONE.workbook(out))
                    .onProgress(progress))
            .workbooks();
    String id = Guard.randomName();
    String whole = name + "." + FilenameUtils.getExtension(written.get(0).toString());
    Supplier<Path> workbook =
        written.size() == 1
            ? () -> written.get(0)
            : lazyWorkbook(forecast, workspace.newFolder().resolve(whole));
    Outcome outcome =
        new Outcome(forecast, isSplit ? model : Cohortbook.of(out), isSplit, name, workbook);
    synchronized (outcomes) {
      outcomes.put(id, outcome);
      if (outcomes.size() > FORECASTS_KEPT) {
        outcomes.remove(outcomes.keySet().iterator().next());
      }
    }
    return new Ran(
        id,
        forecast.title(),
        forecast.scenarios(),
        forecast.usualScenario(),
        forecast.takesScenarios(),
        outcome.finestAreas(),
        forecast.areas(),
        outcome.hasWorkbookForEachArea(),
        forecast.checks(),
        forecast.warnings(),
        written.size() == 1
            ? List.of(download("Workbook", out))
            : List.of(
                download("Workbooks", workspace.zip(name, written)),
                new Download("Workbook", whole, workspace.offer(workbook))));
  }

  /** One workbook of all areas and scenarios, which is written when it is first asked for. */
  private static Supplier<Path> lazyWorkbook(Forecast forecast, Path file) {
    return () -> {
      synchronized (forecast) {
        return Files.exists(file) ? file : forecast.writeWorkbook(file).get(0);
      }
    };
  }

  /** The first file is the workbook, and any others are the newer figures. */
  private Job.Work update(CensusBureau figures, List<Path> files, String areas) {
    return progress -> {
      progress.accept("bringing in the new figures");
      Update update =
          Update.of(files.get(0))
              .from(files.subList(1, files.size()))
              .from(figures.onProgress(progress));
      for (String area : areas.split(";", -1)) {
        update = area.isBlank() ? update : update.withArea(area.strip());
      }
      Update.Result result = update.writeInto(workspace.newFolder(), false);
      return new Updated(
          result.launch(),
          result.revision().orElse(null),
          result.notCarried(),
          result.changed(),
          result.warnings(),
          result.workbook().map(file -> download("Workbook", file)).stream().toList());
    };
  }

  private Compared compare(Path expected, Path actual) throws IOException {
    Comparison comparison = Comparison.of(expected, actual);
    Comparison.Pair pair = comparison.pairs().get(0);
    Path report = workspace.newFolder().resolve("comparison.xlsx");
    comparison.writeReport(report, false);
    return new Compared(
        comparison.isSame(),
        pair.compared(),
        pair.effects(),
        changes(pair.causes()),
        changes(
            pair.ofKind(
                Comparison.Kind.FORMULA, Comparison.Kind.SHEET, Comparison.Kind.DOWNSTREAM)),
        pair.differences().size(),
        comparison.revision(pair).orElse(null),
        pair.notes(),
        List.of(download("Report", report)));
  }

  private static List<Change> changes(List<Comparison.Difference> differences) {
    return differences.stream()
        .limit(MOST_LISTED)
        .map(
            each ->
                new Change(
                    each.kind().name().toLowerCase(Locale.ROOT),
                    each.cell(),
                    each.what(),
                    each.change()))
        .toList();
  }

  private Audited audit(Path workbook) throws IOException {
    Audit audit = Audit.of(workbook);
    Path report = workspace.newFolder().resolve("audit.xlsx");
    audit.writeReport(report, false);
    return new Audited(
        audit.checked(), audit.findings(), audit.notes(), List.of(download("Report", report)));
  }
}
