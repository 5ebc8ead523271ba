package org.cohortbook.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Subject;
import org.cohortbook.download.Checksum;
import org.cohortbook.model.Model;
import org.cohortbook.portrait.Portrait;
import org.cohortbook.portrait.Portraits;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.run.Run;
import org.cohortbook.table.Tables;
import org.cohortbook.workbook.layout.AboutPage;

/**
 * The report of a workbook's forecast.
 *
 * @param title for the document's properties and its footer
 */
public record BoardReport(String title, List<Block> blocks) {
  /** The report on the {@code wanted} scenario, or on the usual one if that is empty. */
  public static BoardReport of(Run run, String wanted) {
    Path workbook = run.input();
    Model.Account account =
        Model.of(run.tables())
            .account(run.results().get(0))
            .orElseThrow(
                () ->
                    InvalidInput.at(
                        workbook,
                        "the "
                            + run.tables().schema().name()
                            + " model makes no forecast of a population to report on; its results"
                            + " are in the workbook, and in the tables of run --csv"));
    Portraits all = run.portraits();
    String scenario =
        wanted.isEmpty()
            ? all.usualScenario()
            : new Problems()
                .choose(
                    Datum.of(wanted, Origin.of("--scenario")),
                    all.scenarios(),
                    "the forecast has no scenario");
    Portrait place = all.of(scenario, "");
    List<String> top = all.top();
    String name =
        top.size() > 2
            ? top.size() + " areas together"
            : top.equals(List.of(Tables.ALL)) ? "" : String.join(" and ", top);
    String subject = "Population forecast to " + place.lastYear();

    Draft draft = new Draft();
    Story story = new Story(draft, place);
    Comparisons comparisons = new Comparisons(draft, run, scenario);
    Assumptions assumptions = new Assumptions(run, place);
    MethodChapter method = new MethodChapter(draft, run, place, account, assumptions);
    draft.add(Block.Role.TITLE, name.isEmpty() ? subject : name);
    if (!name.isEmpty()) {
      draft.add(Block.Role.SUBTITLE, subject);
    }
    List<String> points = new ArrayList<>(comparisons.points());
    if (method.doubtCount() > 0) {
      points.add(
          "Before relying on these figures, see the "
              + Words.count(method.doubtCount(), "point")
              + " to weigh under Method.");
    }
    story.answer(points);
    draft.add(
        Block.Role.NOTE,
        Subject.join(
            " ",
            String.join(" ", run.summary().commentary().caveats()).replace("; see Checks", ""),
            "Each figure is rounded on its own, so parts may not add up exactly."));
    story.growth();
    story.ages();
    story.homes();
    story.workers();
    comparisons.scenarios(assumptions);
    comparisons.areas();
    comparisons.update();
    method.write();
    draft.section("The workbook");
    draft.say(
        "Cohortbook %s computed these figures from %s. Any change to that file changes its SHA-256 checksum, which is:"
            .formatted(AboutPage.programVersion(), workbook.getFileName()));
    draft.add(Block.Role.NOTE, checksum(workbook));
    new Appendix(draft, place).write();
    return new BoardReport(
        Subject.join(": ", name, name.isEmpty() ? subject : subject.toLowerCase(Locale.ROOT)),
        draft.blocks());
  }

  private static String checksum(Path file) {
    try {
      return Checksum.of(file);
    } catch (IOException failure) {
      throw InvalidInput.unreadable(file, failure);
    }
  }
}
