package org.cohortbook.agency.read;

import java.util.Arrays;
import java.util.HashSet;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import org.cohortbook.agency.figure.Components;
import org.cohortbook.agency.figure.Vintage;
import org.cohortbook.problem.InvalidInput;

/** A file of county totals and components of change: co-est*-alldata or co-est00int-tot. */
final class ComponentsFile {
  private static final Pattern YEARLY = Pattern.compile("(POPESTIMATE|BIRTHS)\\d{4}");

  private ComponentsFile() {}

  static boolean fits(Heading heading) {
    return heading.has("STATE", "COUNTY", "STNAME")
        && !heading.matches("PLACE|SEX|RACE")
        && heading.matches(YEARLY.pattern());
  }

  /** Adds its figures to the components, and says what the file holds. */
  static String read(AgencyTable table, Heading heading, Components components) {
    int[] years =
        heading.names().stream()
            .filter(YEARLY.asMatchPredicate())
            .mapToInt(name -> Integer.parseInt(name.substring(name.length() - 4)))
            .distinct()
            .sorted()
            .toArray();
    int last = years[years.length - 1];
    boolean events = heading.has("BIRTHS" + last);
    Set<String> codes = new HashSet<>();
    CensusLine.forEach(
        table,
        heading,
        line -> {
          String code = (line.whole("COUNTY") == 0 ? line.state("STNAME") : line.county()).code();
          codes.add(code);
          readTotals(line, code, years, components);
          for (int year : years) {
            find(line, "GQESTIMATES" + year)
                .ifPresent(people -> components.addGroupQuarters(code, year, last, people));
            if (events && !line.isCrossedOut("BIRTHS" + year)) {
              int quarters = year % 10 == 0 && year == years[0] ? 1 : 4;
              for (Components.Kind kind : Components.Kind.values()) {
                components.addEvents(
                    code, kind, year, quarters, last, line.whole(kind.name() + year));
              }
            }
          }
        });
    if (codes.isEmpty()) {
      throw InvalidInput.at(
          table.origin(), "the file has no counties; it may be cut short, so download it again");
    }
    return "County totals%s for %s to %s."
        .formatted(events ? ", births and deaths" : "", years[0], last);
  }

  private static OptionalInt find(CensusLine line, String column) {
    return line.has(column) && !line.isCrossedOut(column)
        ? OptionalInt.of(line.whole(column))
        : OptionalInt.empty();
  }

  private static void readTotals(CensusLine line, String code, int[] years, Components components) {
    int decade = years[0] / 10 * 10;
    find(line, "CENSUS" + decade + "POP")
        .ifPresent(count -> components.addCensus(code, decade, count));
    NavigableMap<Integer, double[]> counts = new TreeMap<>();
    BiConsumer<String, Integer> take =
        (column, date) ->
            find(line, column).ifPresent(count -> counts.put(date, new double[] {count}));
    take.accept("ESTIMATESBASE" + decade, Vintage.april(decade));
    take.accept("CENSUS" + (decade + 10) + "POP", Vintage.april(decade + 10));
    boolean revised = counts.containsKey(Vintage.april(decade + 10));
    Arrays.stream(years).forEach(year -> take.accept("POPESTIMATE" + year, Vintage.july(year)));
    if (!counts.isEmpty()) {
      components.addTotals(
          code,
          new Vintage(
              revised ? Vintage.Standing.INTERCENSAL : Vintage.Standing.POSTCENSAL, counts));
    }
  }
}
