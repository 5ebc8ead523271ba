package org.cohortbook.agency;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cohortbook.agency.shipped.CountyFigures;
import org.cohortbook.calc.Origin;
import org.cohortbook.csv.CsvReader;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.read.BookReader;
import org.jspecify.annotations.Nullable;

/** All that the agency files hold. Each file is recognized by its content. */
final class Downloads {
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

  private final Notes notes = new Notes();
  private final Map<String, Locality> places = new LinkedHashMap<>();
  private final Map<String, String> codes = new HashMap<>();
  private final Map<String, List<Vintage>> people = new HashMap<>();
  private final Components components = new Components();
  private final NationalRates rates = new NationalRates(notes::assume);
  private final LocalBirths births = new LocalBirths();
  private final List<Export> exports = new ArrayList<>();
  private final NavigableMap<Integer, StateFlows> flows = new TreeMap<>();
  private final Map<String, CountyFigures.Census> censuses = new HashMap<>();
  private @Nullable StateFile states;

  Downloads(List<SourceFile> files) {
    Problems problems = new Problems();
    List<CountyFile> counties = new ArrayList<>();
    for (SourceFile file : files) {
      try {
        if (!(BookReader.isWorkbook(file.path()) ? readWorkbook(file) : readText(file, counties))) {
          problems.error(Origin.of(file.path().toString()), KNOWN);
        }
      } catch (InvalidInput failure) {
        problems.addAll(failure);
      }
    }
    problems.throwIfAny();
    counties.forEach(file -> file.addTo(this));
    if (states != null) {
      states.addTo(this);
    }
    // Those with ids come first, so that those without are matched to them by name.
    exports.stream()
        .sorted(Comparator.comparing(export -> !export.hasIds()))
        .forEach(export -> export.addTo(this));
  }

  /** The files, with the data files of each folder in its place. */
  static List<SourceFile> expand(List<Path> paths) {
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

  private boolean readText(SourceFile source, List<CountyFile> counties) {
    Path file = source.path();
    List<String> header = CensusLine.header(file);
    if (CountyFile.fits(header)) {
      counties.add(CountyFile.read(source));
    } else if (StateFile.fits(header) && states != null) {
      throw InvalidInput.at(file, "this is a second state file; expected one");
    } else if (StateFile.fits(header)) {
      states = new StateFile(file);
      notes.read(source, "The states' civilians by age and sex.");
    } else if (Components.fits(header)) {
      notes.read(source, components.read(file));
    } else {
      return readOther(source, CsvReader.sample(file, 3));
    }
    return true;
  }

  private boolean readOther(SourceFile source, Grid start) {
    if (Export.fits(start)) {
      exports.add(new Export(source, BookReader.readTable(source.path())));
    } else if (LocalBirths.fits(start)) {
      notes.read(source, births.read(BookReader.readTable(source.path())));
    } else if (ProjectedRates.fits(start)) {
      notes.read(source, ProjectedRates.read(BookReader.readTable(source.path()), rates));
    } else {
      return false;
    }
    return true;
  }

  private boolean readWorkbook(SourceFile file) {
    boolean known = false;
    for (Grid sheet : BookReader.read(file.path()).sheets()) {
      if (StateFlows.fits(sheet)) {
        StateFlows read = StateFlows.read(sheet);
        flows.put(read.year(), read);
        notes.read(file, "Moves between states in " + read.year() + ".");
        return true;
      }
      if (Export.fits(sheet)) {
        exports.add(new Export(file, sheet));
        return true;
      }
      known |= rates.observed().read(sheet);
    }
    if (known) {
      notes.read(file, "National rates.");
    }
    return known;
  }

  /** Adds a place's counts by age and sex, and gives the place under its latest name. */
  Locality add(Locality named, Vintage counts) {
    String code =
        named.level().isEmpty()
            ? codes.getOrDefault(Spelling.squeeze(named.toString()), named.code())
            : named.code();
    if (!places.containsKey(code)
        || (!named.level().isEmpty()
            && counts.counts().lastKey() > latest(requireNonNull(places.get(code))))) {
      places.put(code, named);
    }
    codes.put(Spelling.squeeze(named.toString()), code);
    people.computeIfAbsent(code, absent -> new ArrayList<>()).add(counts);
    return requireNonNull(places.get(code));
  }

  void add(Locality place, CountyFigures.Census census) {
    censuses.put(place.code(), census);
  }

  /** Its households and group quarters in the census that ships. */
  Optional<CountyFigures.Census> census(Locality place) {
    return Optional.ofNullable(censuses.get(place.code()));
  }

  boolean has(Locality place) {
    return people.containsKey(place.code());
  }

  Notes notes() {
    return notes;
  }

  List<Locality> places() {
    return List.copyOf(places.values());
  }

  List<Vintage> people(Locality place) {
    return requireNonNull(people.get(place.code()));
  }

  /** The last date that the place has a count for. */
  int latest(Locality place) {
    return people(place).stream().mapToInt(each -> each.counts().lastKey()).max().orElseThrow();
  }

  boolean hasPeople(Locality place) {
    return people(place).stream()
        .anyMatch(each -> Headcount.total(each.counts().lastEntry().getValue()) > 0);
  }

  Components components() {
    return components;
  }

  NationalRates rates() {
    return rates;
  }

  LocalBirths births() {
    return births;
  }

  List<Export> exports() {
    return exports;
  }

  NavigableMap<Integer, StateFlows> flows() {
    return flows;
  }

  Optional<StateFile> states() {
    return Optional.ofNullable(states);
  }
}
