package org.cohortbook.agency;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.calc.Origin;
import org.cohortbook.csv.CsvWriter;
import org.cohortbook.csv.Listing;
import org.cohortbook.output.OutputFiles;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.AgencyRecord;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.layout.SafeNames;
import org.jspecify.annotations.Nullable;

/** Tables made from agency files, with a note of each assumption. */
public final class Imported {
  private static final String NOTES = "NOTES.txt";

  private final Map<String, Listing> tables = new LinkedHashMap<>();
  private final Downloads downloads;
  private final AgencyRecord record = new AgencyRecord();
  private final Set<String> lasting = new HashSet<>();
  private TableSources sources = TableSources.none();
  private String name = "States";
  private List<String> chosen = List.of();

  Imported(Downloads downloads) {
    this.downloads = downloads;
  }

  /**
   * Reads the files.
   *
   * @param areas the user's choices, as {@code --area} gives them
   * @param model null for estimates if there are states and their flows, and else five-year
   * @param roundYears whether a forecast is put on years that end in 0 and 5
   */
  public static Imported of(
      List<Path> files, List<String> areas, @Nullable String model, boolean roundYears) {
    if (model != null && !Set.of("five-year", "estimates").contains(model)) {
      throw InvalidInput.at(
          "--model", "there is no import for \"" + model + "\"; expected five-year or estimates");
    }
    Downloads downloads = Downloads.of(files);
    Imported imported = new Imported(downloads);

    boolean statesOnly = downloads.places().stream().allMatch(Locality::isState);
    if ("estimates".equals(model)
        || (model == null && areas.isEmpty() && statesOnly && !downloads.flows().isEmpty())) {
      if (!areas.isEmpty()) {
        throw InvalidInput.at(
            "--area",
            "estimates take all the states, since people move among them; expected no --area");
      }
      EstimateTables.write(downloads, imported);
    } else if (downloads.places().isEmpty()) {
      throw InvalidInput.at(
          "import",
          "no file has the population by age and sex; the missing download is the Census Bureau's"
              + " county file cc-est*-alldata, the state file sc-est*-agesex-civ, or the table P12"
              + " or DP1 from data.census.gov");
    } else {
      AreaTree tree = new AreaTree(AreaChoice.of(areas, Origin.of("--area"), downloads), downloads);
      Map<String, List<Locality>> chosen = tree.chosen();
      Set<String> within =
          chosen.values().stream()
              .flatMap(List::stream)
              .map(Locality::state)
              .collect(Collectors.toSet());
      imported.name(
          chosen.size() == 1
              ? chosen.keySet().iterator().next()
              : within.size() == 1 && !within.contains("") ? within.iterator().next() : "Areas");
      new ForecastTables(downloads, tree, new ForecastTables.Manner(roundYears, false), imported)
          .write();
    }
    return imported.finish();
  }

  /**
   * Adds the provenance and the agency record, and reads the tables as a run would. Call it last.
   */
  Imported finish() {
    downloads.notes().addTo(table("provenance", "area,name,note,address,sha256"));
    read(tables.values());
    if (record.find("", AgencyRecord.Fact.RATES_FROM_FILES).isPresent()) {
      writeRecord();
    }
    return this;
  }

  /**
   * Records which figures came from an agency, so that an update may replace them. Among the
   * settings, only the years count as such. The areas and the scenarios belong to the planner.
   */
  private void writeRecord() {
    Set<Key> years =
        Set.of(Setting.FIRST_YEAR.key(), Setting.BASE_YEAR.key(), Setting.LAST_YEAR.key());
    for (Table table : sources.tables()) {
      if (table.kind() == TableKind.SETTINGS) {
        record.addAll(table.where(years::contains).rows());
      } else if (table.kind() != TableKind.AREAS && table.kind() != TableKind.SCENARIOS) {
        record.addAll(
            table.rows().stream()
                .filter(row -> !lasting.contains(row.datum().isText() ? row.datum().text() : ""))
                .toList());
      }
    }
    Listing listing = table(TableKind.AGENCY_RECORD.toString(), "area,name,note");
    record
        .table()
        .rows()
        .forEach(
            row ->
                listing.add(
                    row.key().text(Dimension.AREA),
                    row.key().text(Dimension.NAME),
                    row.datum().text()));
    read(List.of(listing));
  }

  /** The agency record, to which the makers of the tables add their facts. */
  AgencyRecord record() {
    return record;
  }

  /**
   * Notes an assumption that only start makes. It is left out of the agency record, so that an
   * update does not remove it.
   */
  void assumeForGood(String note) {
    lasting.add(note);
    downloads.notes().assume(note);
  }

  /** The tables, read as a run reads them. */
  public TableSources sources() {
    return sources;
  }

  /** The names of the tables. */
  public List<String> names() {
    return List.copyOf(tables.keySet());
  }

  private void read(Collection<Listing> listings) {
    sources = sources.withMade(List.copyOf(listings), "the imported ");
  }

  void name(String place) {
    name = SafeNames.ofFiles().claim(place);
  }

  void chosen(List<String> places) {
    chosen = places;
  }

  /** A description of each place that start took the user's names to mean. */
  public List<String> chosen() {
    return chosen;
  }

  Imported set(String setting, Object value) {
    table("settings", "name,value").add(setting, value);
    return this;
  }

  Listing table(String name, String columns) {
    return tables.computeIfAbsent(name, absent -> new Listing(name, columns));
  }

  public List<String> notes() {
    return downloads.notes().lines();
  }

  /**
   * Writes the tables and the notes, and returns the tables' names. A folder that has tables
   * already is refused unless {@code replace} is set; then any that remain are noted.
   */
  public List<String> write(Path folder, boolean replace) {
    List<String> present =
        Files.isDirectory(folder)
            ? TableSources.list(folder).stream()
                .map(file -> String.valueOf(file.getFileName()))
                .filter(file -> TableKind.find(file.replaceFirst("\\..*", "")).isPresent())
                .toList()
            : List.of();
    if (!replace && !present.isEmpty()) {
      throw InvalidInput.at(
          folder,
          "the folder has tables already ("
              + Spelling.some(present)
              + "); choose another, or use --force");
    }
    present.stream()
        .filter(file -> !tables.containsKey(file.replaceFirst("\\.csv$", "")))
        .forEach(
            name ->
                downloads
                    .notes()
                    .assume(
                        name + " was in the folder before, and will be read with the new tables."));
    try (OutputFiles files = new OutputFiles(replace)) {
      tables
          .values()
          .forEach(
              table ->
                  files.write(
                      folder.resolve(table.name() + ".csv"),
                      out -> table.write(new CsvWriter(out))));
      files.write(
          folder.resolve(NOTES),
          out ->
              out.write(
                  ("What import assumed\n\n- " + String.join("\n- ", notes()) + "\n")
                      .getBytes(UTF_8)));
      files.commit().forEach(downloads.notes()::assume);
    }
    return names();
  }

  /** What to call the result: its only area, or else what the areas lie in. */
  public String name() {
    return name;
  }
}
