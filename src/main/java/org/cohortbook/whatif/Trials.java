package org.cohortbook.whatif;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Datum;
import org.cohortbook.engine.Engine;
import org.cohortbook.model.Check;
import org.cohortbook.model.Results;
import org.cohortbook.portrait.Portraits;
import org.cohortbook.problem.Meter;
import org.cohortbook.revision.Outlook;
import org.cohortbook.run.Request;
import org.cohortbook.run.Run;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.Tables;
import org.cohortbook.workbook.InputOptions;

/** Turns a proposal on a finished run into a quick preview, or into a request that keeps it. */
public record Trials(Run run) {
  /** The new scenario's figures, and the warnings and flags that the original run did not have. */
  public record Outcome(Portraits portraits, List<String> warnings) {}

  private static Stream<String> warnings(Results results) {
    return Stream.concat(
        results.problems().notes().stream(),
        results.commentary().checks().stream()
            .filter(check -> check.kind() == Check.Kind.WARNING || check.kind() == Check.Kind.FLAG)
            .map(Check::message));
  }

  /** A request to run all scenarios and the new one, which is picked in the drop-down. */
  public Request request(Proposal proposal) {
    NewScenario scenario = new NewScenario(run, proposal);
    InputOptions options =
        run.request().options().with(Setting.SCENARIO.toString(), "").adding(scenario.added());
    for (Map.Entry<Setting, Datum> setting : scenario.settings().entrySet()) {
      options = options.with(setting.getKey().toString(), setting.getValue().text());
    }
    return run.request().with(options.showing(options.shown().asWhole().under(proposal.name())));
  }

  /**
   * Computes the new scenario alone. A workbook with overrides, or with formulas as inputs, must be
   * run in full as well, which takes longer.
   */
  public Outcome preview(Proposal proposal) {
    NewScenario scenario = new NewScenario(run, proposal);
    Tables changed =
        run.tables().forgiven().with(Setting.SCENARIO, Datum.of(proposal.name(), Settings.DEFAULT));
    for (Table added : scenario.added()) {
      Table given = changed.get(added.kind());
      changed =
          changed.with(
              given.withRows(Stream.concat(given.rows().stream(), added.rows().stream()).toList()));
    }
    for (Map.Entry<Setting, Datum> setting : scenario.settings().entrySet()) {
      changed = changed.with(setting.getKey(), setting.getValue());
    }
    Results alone =
        Engine.runUntraced(
            Outlook.together(changed.showing(changed.shown().under(proposal.name()))), Map.of());
    Set<String> known =
        run.results().stream().flatMap(Trials::warnings).collect(Collectors.toSet());
    return new Outcome(
        run.followsItsTables()
            ? new Portraits(List.of(alone), Optional.empty())
            : Run.of(request(proposal), Meter.NONE).portraits(),
        warnings(alone).filter(text -> !known.contains(text)).distinct().toList());
  }
}
