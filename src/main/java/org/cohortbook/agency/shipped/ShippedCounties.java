package org.cohortbook.agency.shipped;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.cohortbook.agency.place.County;
import org.cohortbook.agency.place.Gazetteer;
import org.cohortbook.agency.place.Metro;
import org.cohortbook.agency.place.State;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;

/**
 * The figures of every US county that ship with the program. A state's file is read when one of its
 * counties is first asked for. Threads may share an instance.
 */
public final class ShippedCounties {
  /** The kinds of group quarters, as the columns of the list of counties. */
  public static final List<String> KINDS =
      List.of(
          "prison",
          "juvenile",
          "nursing home",
          "other institution",
          "college",
          "military",
          "other");

  /** Opens one of the files by its name. */
  public interface Opener {
    InputStream open(String name) throws IOException;
  }

  /** Holds the figures in the jar, so that they are loaded only on first use. */
  private static final class InJar {
    static final ShippedCounties COUNTIES =
        new ShippedCounties(
            name ->
                requireNonNull(
                    ShippedCounties.class.getResourceAsStream("/org/cohortbook/counties/" + name),
                    name));
  }

  private final Opener files;
  private final Edition edition;
  private final Gazetteer gazetteer;
  private final Map<String, CSVRecord> lines = new HashMap<>();
  private final Map<String, Map<String, List<CSVRecord>>> states = new ConcurrentHashMap<>();

  public ShippedCounties(Opener files) {
    this.files = files;
    Properties facts = new Properties();
    try (Reader in = new InputStreamReader(files.open("edition.properties"), UTF_8)) {
      facts.load(in);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    edition = Edition.of(facts);
    List<CSVRecord> counties = read("counties");
    counties.forEach(line -> lines.put(line.get("code"), line));
    gazetteer = new Gazetteer(counties.stream().map(ShippedCounties::county).toList());
  }

  /** Those of this release. */
  public static ShippedCounties get() {
    return InJar.COUNTIES;
  }

  private List<CSVRecord> read(String name) {
    try (Reader in =
        new InputStreamReader(new GZIPInputStream(files.open(name + ".csv.gz")), UTF_8)) {
      return CSVFormat.RFC4180.builder().setHeader().get().parse(in).getRecords();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static County county(CSVRecord line) {
    String code = line.get("code");
    Metro metro =
        line.get("metro").isEmpty()
            ? null
            : new Metro(
                line.get("metro_code"),
                line.get("metro"),
                line.get("metro_kind").equals("micropolitan"));
    return new County(
        code,
        line.get("county"),
        State.find(code.substring(0, 2)).orElseThrow(),
        metro,
        Double.parseDouble(line.get("population")));
  }

  public Edition edition() {
    return edition;
  }

  public Gazetteer gazetteer() {
    return gazetteer;
  }

  /** Empty if no county has that code. */
  public Optional<CountyFigures> figures(String code) {
    if (!lines.containsKey(code)) {
      return Optional.empty();
    }
    List<CSVRecord> years =
        requireNonNull(
            states
                .computeIfAbsent(
                    code.substring(0, 2),
                    state ->
                        read(state).stream()
                            .collect(Collectors.groupingBy(line -> line.get("code"))))
                .get(code));
    Function<String, NavigableMap<Integer, Double>> column =
        name -> byYear(years, name, line -> Double.valueOf(line.get(name)));
    int cells = Sex.BOTH.size() * Age.GROUPS.size();
    return Optional.of(
        new CountyFigures(
            column.apply("population"),
            column.apply("births"),
            column.apply("deaths"),
            column.apply("group_quarters"),
            byYear(
                years,
                "male 0-4",
                line ->
                    IntStream.range(line.size() - cells, line.size())
                        .mapToDouble(i -> Double.parseDouble(line.get(i)))
                        .toArray()),
            census(lines.get(code))));
  }

  private static <T> NavigableMap<Integer, T> byYear(
      List<CSVRecord> lines, String filled, Function<CSVRecord, T> value) {
    NavigableMap<Integer, T> years = new TreeMap<>();
    lines.stream()
        .filter(line -> !line.get(filled).isEmpty())
        .forEach(line -> years.put(Integer.valueOf(line.get("year")), value.apply(line)));
    return years;
  }

  private Optional<CountyFigures.Census> census(CSVRecord line) {
    if (line.get("households").isEmpty()) {
      return Optional.empty();
    }
    Map<String, Double> quarters = new LinkedHashMap<>();
    KINDS.forEach(kind -> quarters.put(kind, Double.valueOf(line.get(kind))));
    return Optional.of(
        new CountyFigures.Census(
            edition.censusYear(),
            Double.parseDouble(line.get("households")),
            Double.parseDouble(line.get("housing_units")),
            quarters));
  }
}
