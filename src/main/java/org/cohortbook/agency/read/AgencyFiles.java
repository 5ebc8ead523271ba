package org.cohortbook.agency.read;

import java.nio.file.Files;
import java.nio.file.Path;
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
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cohortbook.agency.figure.Components;
import org.cohortbook.agency.figure.Notes;
import org.cohortbook.agency.figure.PlaceCounts;
import org.cohortbook.agency.figure.SourceFile;
import org.cohortbook.calc.Origin;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.Key;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.read.BookReader;
import org.jspecify.annotations.Nullable;

/** What some agency files hold, each recognized by its content. */
public final class AgencyFiles {
  private static final String KNOWN =
      "this is not a file that import knows. It reads the Census Bureau's cc-est*-alldata,"
          + " cc-est*-agesex, cc-est*-syasex, co-est00int-alldata, co-est*-alldata,"
          + " co-est00int-tot, sc-est*-agesex-civ and state-to-state flows; the tables P12, DP1,"
          + " S0101 and B01001 from data.census.gov or FactFinder, unzipped; births from CDC WONDER"
          + " by county and mother's age; NCHS life tables and birth rates; the Congressional"
          + " Budget Office's fertility and mortality rates; and BLS participation rates";

  /** What comes beside the data in an export's zip file. */
  private static final Pattern DESCRIPTIVE =
      Pattern.compile("(?i).*(metadata|table-notes|readme).*");

  private final Notes notes;
  private final List<CountyFile> counties = new ArrayList<>();
  private final List<Export> exports = new ArrayList<>();
  private final Components components = new Components();
  private final ObservedRates observed;
  private final Map<Key, Double> projected = new LinkedHashMap<>();
  private final LocalBirths births = new LocalBirths();
  private final NavigableMap<Integer, StateFlows> flows = new TreeMap<>();
  private @Nullable StateFile states;

  /** Reports the faults of all the files in one list, and tells {@code notes} how each was read. */
  public AgencyFiles(List<SourceFile> files, Notes notes) {
    this.notes = notes;
    observed = new ObservedRates(notes::assume);
    Problems problems = new Problems();
    for (SourceFile file : files) {
      try {
        if (!(BookReader.isWorkbook(file.path())
            ? readWorkbook(file, BookReader.read(file.path()).sheets())
            : read(AgencyTable.ofText(file, file.path())))) {
          problems.error(Origin.of(file.path().toString()), KNOWN);
        }
      } catch (InvalidInput failure) {
        problems.addAll(failure);
      }
    }
    problems.throwIfAny();
  }

  /** The files, with the data files of each folder in its place. */
  public static List<SourceFile> expand(List<Path> paths) {
    return paths.stream()
        .flatMap(
            path ->
                Files.isDirectory(path)
                    ? TableSources.list(path).stream()
                        .filter(
                            each ->
                                each.toString().matches("(?i).*\\.(csv|gz|xlsx?)")
                                    || LocalBirths.isTextExport(each))
                    : Stream.of(path))
        .filter(
            path ->
                paths.equals(List.of(path))
                    || !DESCRIPTIVE.matcher(String.valueOf(path.getFileName())).matches())
        .map(path -> new SourceFile(path, ""))
        .toList();
  }

  private boolean readWorkbook(SourceFile file, List<Grid> sheets) {
    boolean known = false;
    for (Grid sheet : sheets) {
      if (StateFlows.fits(sheet)) {
        StateFlows read = StateFlows.read(sheet);
        flows.put(read.year(), read);
        notes.read(file, "Moves between states in " + read.year() + ".");
        return true;
      }
      known |= read(AgencyTable.of(file, sheet));
    }
    return known;
  }

  /** Says whether the table is of a known kind. */
  private boolean read(AgencyTable table) {
    SourceFile source = table.source();
    return read(table, CountyFile::fits, heading -> counties.add(CountyFile.read(table, heading)))
        || read(table, StateFile::fits, heading -> readStates(table, heading))
        || read(
            table,
            ComponentsFile::fits,
            heading -> notes.read(source, ComponentsFile.read(table, heading, components)))
        || read(
            table,
            heading -> Export.fits(table.start()),
            heading -> exports.add(new Export(source, table.whole())))
        || read(
            table,
            heading -> LocalBirths.fits(table.start()),
            heading -> notes.read(source, births.read(table.whole())))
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

  private boolean readRates(AgencyTable table) {
    boolean known = observed.read(table.start());
    if (known) {
      notes.read(table.source(), "National rates.");
    }
    return known;
  }

  /** Dates the people by age and sex of each file and place. Those without a code come last. */
  public List<PlaceCounts> counts() {
    List<PlaceCounts> all = new ArrayList<>();
    counties.forEach(file -> all.addAll(file.counts(components, notes)));
    states().ifPresent(file -> all.addAll(file.counts()));
    exports.forEach(export -> all.addAll(export.counts(notes)));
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
