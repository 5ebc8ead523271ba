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

/** Tries proposals on a finished run. */
public final class Trials {
  /** The run of the new scenario, and what it has to say that the run before did not. */
  public record Outcome(Portraits portraits, List<String> warnings) {}

  private final Run run;
  private final Tables tables;
  private final Set<String> said;

  public Trials(Run run) {
    this.run = run;
    tables = run.tables();
    said = run.results().stream().flatMap(Trials::said).collect(Collectors.toSet());
  }

  private static Stream<String> said(Results results) {
    return Stream.concat(
        results.problems().notes().stream(),
        results.commentary().checks().stream()
            .filter(check -> check.kind() == Check.Kind.WARNING || check.kind() == Check.Kind.FLAG)
            .map(Check::message));
  }

  /** The model with the new scenario beside all others, and picked. */
  public Request request(Proposal proposal) {
    NewScenario scenario = new NewScenario(tables, run.portraits(), proposal);
    InputOptions options =
        run.request().options().with(Setting.SCENARIO.toString(), "").adding(scenario.added());
    for (Map.Entry<Setting, Datum> setting : scenario.settings().entrySet()) {
      options = options.with(setting.getKey().toString(), setting.getValue().text());
    }
    return run.request().with(options.showing(options.shown().asWhole().under(proposal.name())));
  }

  /**
   * Computes the new scenario alone. A workbook whose figures its tables do not settle is run
   * whole, which takes longer.
   */
  public Outcome of(Proposal proposal) {
    NewScenario scenario = new NewScenario(tables, run.portraits(), proposal);
    Tables changed =
        tables.forgiven().with(Setting.SCENARIO, Datum.of(proposal.name(), Settings.DEFAULT));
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
    return new Outcome(
        run.followsItsTables()
            ? new Portraits(List.of(alone), Optional.empty())
            : Run.of(request(proposal), Meter.NONE).portraits(),
        said(alone).filter(text -> !said.contains(text)).distinct().toList());
  }
}
