package org.cohortbook.compare;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Unit;
import org.cohortbook.grid.Content;
import org.cohortbook.revision.Movement;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.ReportPage;
import org.cohortbook.workbook.layout.Style;
import org.jspecify.annotations.Nullable;

/** A comparison as pages of a workbook, with links to the cells concerned. */
public final class ComparisonReport {
  private static final int LONGEST_LIST = 50_000;

  private ComparisonReport() {}

  public static List<Page> of(FolderComparison all, Path report) {
    ReportPage causes = differences("Causes");
    ReportPage cells = differences("Other differences");
    ReportPage effects =
        new ReportPage("Effects")
            .column("Workbook", 26, Style.KEY)
            .column("Figure", 40, Style.KEY)
            .column("Part", 60, Style.PROSE)
            .column("Amount", 18, new Style(Style.Role.COMPUTED, "#,##0.000"));
    ReportPage notes = new ReportPage("Notes").column("Note", 110, Style.PROSE);
    all.missing().forEach(name -> causes.add(name, "workbook", "missing"));
    all.added().forEach(name -> causes.add(name, "workbook", "added"));
    int listed = 0;
    for (WorkbookComparison pair : all.pairs()) {
      String name = String.valueOf(pair.actualFile().getFileName());

      for (CellDifference difference : pair.differences()) {
        if (listed++ < LONGEST_LIST) {
          add(
              difference.kind().isCause() ? causes : cells,
              name,
              difference,
              ReportPage.relative(pair.expectedFile(), report),
              ReportPage.relative(pair.actualFile(), report));
        }
      }
      pair.effects().forEach(effect -> addEffect(effects, name, effect));
      pair.movement().ifPresent(movement -> addMovement(effects, name, movement));
      pair.notes().forEach(notes::add);
    }
    notes.add(
        all.areSame()
            ? "No differences."
            : listed > LONGEST_LIST
                ? "The first 50,000 of " + listed + " differences are listed."
                : "All differences are listed.");
    return List.of(causes.page(), effects.page(), cells.page(), notes.page());
  }

  private static void addEffect(ReportPage page, String name, FigureEffect effect) {
    page.add(name, effect.figure(), "Expected", effect.expected());
    effect
        .shares()
        .forEach(
            (cause, share) ->
                page.add(
                    name, effect.figure(), cause, share.isNaN() ? "cannot be run alone" : share));
    page.add(name, effect.figure(), "Interaction", effect.interaction());
    page.add(name, effect.figure(), "Actual", effect.actual());
  }

  /** Lists the causes for all areas together, and for each area if there are several. */
  private static void addMovement(ReportPage page, String name, Movement movement) {
    Stream.concat(
            Stream.of(Map.entry("", movement.whole())),
            movement.areas().entrySet().stream().filter(area -> movement.areas().size() > 1))
        .forEach(
            area -> {
              String figure = Subject.join(", ", area.getKey(), "population in " + movement.year());
              page.add(name, figure, "Expected", area.getValue().before());
              area.getValue()
                  .causes()
                  .forEach((cause, persons) -> page.add(name, figure, cause, persons));
              page.add(name, figure, "Actual", area.getValue().after());
            });
  }

  private static ReportPage differences(String name) {
    return new ReportPage(name)
        .column("Workbook", 24, Style.KEY)
        .column("Kind", 13, Style.KEY)
        .column("What it is", 56, Style.KEY)
        .column("Expected cell", 20, Style.KEY)
        .column("Actual cell", 20, Style.KEY)
        .column("Expected", 20, Style.of(Style.Role.COMPUTED))
        .column("Actual", 20, Style.KEY)
        .column("Change", 16, Style.KEY);
  }

  private static void add(
      ReportPage page,
      String name,
      CellDifference difference,
      String expectedFile,
      String actualFile) {
    Content before = value(difference, difference.expected());
    Content after = value(difference, difference.actual());
    Object change =
        before.isNumber() && after.isNumber()
            ? new ReportPage.Amount(after.number() - before.number(), format(difference, after))
            : "";
    page.add(
        name,
        difference.kind(),
        difference.what(),
        link(expectedFile, difference.expected()),
        link(actualFile, difference.actual()),
        before.isNumber()
            ? new ReportPage.Amount(before.number(), format(difference, before))
            : before,
        "",
        change);
    page.highlight(6, after, format(difference, after));
  }

  /** People get two decimals, so that a small difference still shows. */
  private static String format(CellDifference difference, Content value) {
    Unit unit = difference.unit();
    return unit == null
        ? ReportPage.format(value.number())
        : unit.isPersons() ? "#,##0.00" : "#,##0.000000";
  }

  private static Object link(String file, CellDifference.@Nullable Side side) {
    return side == null || side.cell() == null ? "" : ReportPage.link(file, side.cell());
  }

  private static Content value(CellDifference difference, CellDifference.@Nullable Side side) {
    if (side == null) {
      return Content.of("none");
    }
    return side.content().isNumber() && difference.kind() != CellDifference.Kind.FORMULA
        ? side.content().withFormula(null)
        : Content.of(side.show(true));
  }
}
