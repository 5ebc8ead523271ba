package org.cohortbook.cli;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.cohortbook.Revision;
import org.cohortbook.calc.Unit;

/** Why a forecast moved, as update and compare print it. */
final class Revisions {
  private static final int MOST_AREAS = 40;

  private Revisions() {}

  private static String signed(double persons) {
    return (persons >= 0.5 ? "+" : "") + Unit.PERSONS.show(Math.abs(persons) < 0.5 ? 0 : persons);
  }

  static void print(Revision revision, Printer printer) {
    printer.line(
        "The population in %s was %s, and is now %s (%s). The launch is %s."
            .formatted(
                revision.year(),
                Unit.PERSONS.show(revision.before()),
                Unit.PERSONS.show(revision.after()),
                signed(revision.after() - revision.before()),
                revision.launch()));
    printer.table(
        1,
        revision.steps().stream()
            .map(step -> List.of(step.cause(), signed(step.persons())))
            .toList());
    if (!revision.areas().isEmpty()) {
      List<List<String>> rows =
          new ArrayList<>(
              List.of(
                  List.of(
                      "Area",
                      "Was",
                      "Launch",
                      "Migration",
                      "Births",
                      "Deaths",
                      "Yours",
                      "Is now")));
      revision.areas().entrySet().stream()
          .limit(MOST_AREAS)
          .forEach(
              area ->
                  rows.add(
                      Stream.of(
                              Stream.of(area.getKey(), Unit.PERSONS.show(area.getValue().before())),
                              area.getValue().steps().stream().map(step -> signed(step.persons())),
                              Stream.of(Unit.PERSONS.show(area.getValue().after())))
                          .flatMap(cells -> cells)
                          .toList()));
      printer.line(
          revision.areas().size() > MOST_AREAS
              ? "The first " + MOST_AREAS + " areas; --json has all"
              : "By area");
      printer.table(1, rows);
    }
  }

  static void addTo(JsonObject json, Revision revision) {
    json.addProperty("year", revision.year());
    json.addProperty("launch", revision.launch());
    json.addProperty("scenario", revision.scenario());
    addTotals(json, revision);
    json.add(
        "areas",
        Printer.array(
            revision.areas().entrySet(),
            area -> {
              JsonObject ofArea = new JsonObject();
              ofArea.addProperty("area", area.getKey());
              addTotals(ofArea, area.getValue());
              return ofArea;
            }));
  }

  private static void addTotals(JsonObject json, Revision revision) {
    json.addProperty("before", revision.before());
    json.addProperty("after", revision.after());
    json.add("steps", new Gson().toJsonTree(revision.steps()));
  }
}
