package org.cohortbook.agency.read;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.cohortbook.agency.figure.Components;
import org.cohortbook.agency.figure.LocalBirths;
import org.cohortbook.agency.figure.Notes;
import org.cohortbook.agency.figure.PlaceCounts;
import org.cohortbook.agency.figure.SourceFile;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.table.Key;
import org.jspecify.annotations.Nullable;

/** What some agency files hold, each recognized by its content. */
public final class AgencyFiles {

  private final Notes notes;
  private final List<CountyFile> counties = new ArrayList<>();
  private final List<PlaceCounts> exports = new ArrayList<>();
  private final Components components = new Components();
  private final ObservedRates observed;
  private final Map<Key, Double> projected = new LinkedHashMap<>();
  private LocalBirths births = LocalBirths.NONE;
  private final NavigableMap<Integer, StateFlows> flows = new TreeMap<>();
  private @Nullable StateFile states;

  /**
   * Takes files, folders and zip files. Reports the faults of all in one list, and tells {@code
   * notes} how each was read.
   */
  public AgencyFiles(List<SourceFile> files, Notes notes) {
    this.notes = notes;
    observed = new ObservedRates(notes);
    new FileWalk(this::readFile, notes).read(files);
  }

  /** Says whether any of a file's tables is of a known kind. */
  private boolean readFile(List<AgencyTable> sheets) {
    boolean known = false;
    for (AgencyTable sheet : sheets) {
      // The other sheets of the flows only repeat them.
      if (read(sheet, StateFlows::fits, heading -> readFlows(sheet, heading, sheets))) {
        return true;
      }
      known |= readTable(sheet, sheets);
    }
    return known;
  }

  private void readFlows(AgencyTable table, Heading heading, List<AgencyTable> sheets) {
    StateFlows read = StateFlows.read(table, heading, sheets, notes);
    flows.put(read.year(), read);
    notes.read(table.source(), "Moves between states in " + read.year() + ".");
  }

  private boolean readTable(AgencyTable table, List<AgencyTable> sheets) {
    SourceFile source = table.source();
    return read(table, CountyFile::fits, heading -> counties.add(CountyFile.read(table, heading)))
        || read(table, StateFile::fits, heading -> readStates(table, heading))
        || read(
            table,
            ComponentsFile::fits,
            heading -> notes.read(source, ComponentsFile.read(table, heading, components)))
        || read(
            table,
            Export::fits,
            heading -> exports.addAll(Export.read(table, heading, sheets, notes)))
        || read(table, WonderFile::fits, heading -> readBirths(table, heading))
        || read(
            table,
            ProjectedRates::fits,
            heading -> notes.read(source, ProjectedRates.read(table.whole(), heading, projected)))
        || readRates(table);
  }

  private static boolean read(
      AgencyTable table, Predicate<Heading> fits, Consumer<Heading> reader) {
    Optional<Heading> heading = table.heading(fits);
    heading.ifPresent(reader);
    return heading.isPresent();
  }

  private void readStates(AgencyTable table, Heading heading) {
    if (states != null) {
      throw InvalidInput.at(table.origin(), "this is a second state file; expected one");
    }
    states = new StateFile(table, heading);
    notes.read(table.source(), "The states' civilians by age and sex.");
    notes.assume(
        "The state file counts civilians only, while births and deaths are of all residents.");
  }

  private void readBirths(AgencyTable table, Heading heading) {
    if (!births.isEmpty()) {
      throw InvalidInput.at(
          table.origin(),
          "this is a second export of births; expected one, with all the counties and years");
    }
    births = new WonderFile(table.whole(), heading).read();
    notes.read(
        table.source(),
        "Births by county and mother's age, %s to %s."
            .formatted(births.years().first(), births.years().last()));
  }

  private boolean readRates(AgencyTable table) {
    boolean known = observed.read(table);
    if (known) {
      notes.read(table.source(), "National rates.");
    }
    return known;
  }

  /**
   * The counts by age and sex of each file and place, with their dates worked out. Places without a
   * code come last.
   */
  public List<PlaceCounts> counts() {
    List<PlaceCounts> all = new ArrayList<>();
    counties.forEach(file -> all.addAll(file.counts(components, notes)));
    states().ifPresent(file -> all.addAll(file.counts()));
    all.addAll(exports);
    all.sort(Comparator.comparing(counts -> counts.place().level().isEmpty()));
    return all;
  }

  public boolean hasCounties() {
    return !counties.isEmpty();
  }

  public Components components() {
    return components;
  }

  public ObservedRates observedRates() {
    return observed;
  }

  /** Those without a sex are birth rates, and the others chances of dying. */
  public Map<Key, Double> projectedRates() {
    return projected;
  }

  public LocalBirths births() {
    return births;
  }

  /** By year. */
  public NavigableMap<Integer, StateFlows> flows() {
    return flows;
  }

  public Optional<StateFile> states() {
    return Optional.ofNullable(states);
  }
}
