package org.cohortbook.model.estimates;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Origin;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Raking;
import org.cohortbook.demography.Raking.Margin;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.Context;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/** Rakes a year's estimates to its controls, and rounds them to whole persons. */
final class Controls {
  private final Context context;
  private final Table table;
  private final List<Key> cohorts;
  private final boolean whole;
  private final Map<Integer, List<Margin>> margins = new HashMap<>();

  Controls(Context context, boolean whole) {
    this.context = context;
    this.whole = whole;
    table = context.table(TableKind.CONTROLS);
    cohorts = context.cohorts();
    table.requireTime(Time::isYear, "a single year", context.problems());
    EstimatesRun.noteOutside(context, table);
    Set<String> areas = Set.copyOf(context.areas());
    for (Row row : table.rows()) {
      Age age = row.key().age();
      if (age != null
          && (age.from() < 0
              || !context.ages().stream()
                  .allMatch(own -> age.contains(own) || !age.overlaps(own)))) {
        context.error(
            row.origin(),
            "age %s does not fit; expected single ages or bands of them, up to %s"
                .formatted(age, context.labels().get(context.ages().size() - 1)));
      }
      if ((row.key().area() != null && !areas.contains(row.key().area()))
          || (row.key().group() != null && !context.groups().contains(row.key().group()))) {
        context.error(
            row.origin(),
            "the control for "
                + row.key()
                + " has no cells; expected an area and a group of the population, or blanks for"
                + " all");
      }
    }
  }

  /** Whether the year's estimates are changed at all. */
  boolean applyTo(int year) {
    return whole || !rows(year).isEmpty();
  }

  List<Row> rows(int year) {
    return table.where(key -> Time.of(year).equals(key.time())).rows();
  }

  /** The fitted cells of each cohort, in the order of {@link Context#cohorts}. */
  List<double[]> fit(int year, List<Expr> estimates) {
    List<Row> rows = rows(year);
    try {
      Raking raking = new Raking(cohorts.size() * context.ages().size(), families(rows), whole);
      raking.notes().forEach(note -> context.note(table.origin(), note));
      double[] cells = raking.fit(Expr.stack(estimates).values());
      margins.put(year, raking.margins());
      return IntStream.range(0, cohorts.size())
          .mapToObj(
              i ->
                  Arrays.copyOfRange(
                      cells, i * context.ages().size(), (i + 1) * context.ages().size()))
          .toList();
    } catch (Raking.Impossible failure) {
      Origin place =
          rows.stream()
              .filter(row -> name(row.key()).equals(failure.margin()))
              .findFirst()
              .map(Row::origin)
              .orElse(table.origin());
      throw context.problems().fatal(place, String.valueOf(failure.getMessage()));
    }
  }

  /** Checks the final cells, which an override can have moved since the fit. */
  void verify(int year, List<Expr> estimates) {
    double[] cells = Expr.stack(estimates).values();
    List<Margin> all = requireNonNull(margins.get(year));
    List<String> missed =
        all.stream().filter(margin -> margin.miss(cells) > 1e-9).map(Margin::name).toList();
    context.check(
        missed.isEmpty() ? Commentary.PASSED : Commentary.WARNING,
        "Consistency: the estimates for "
            + year
            + (missed.isEmpty()
                ? " agree with every control (" + all.size() + ")"
                : " miss the controls for " + Spelling.some(missed)),
        null);
  }

  private static String name(Key key) {
    return key.at(null).equals(Key.ANY) ? "everyone, " + key : key.toString();
  }

  /** Controls with the same blank keys form a family. National ones come first, and so prevail. */
  private List<List<Margin>> families(List<Row> rows) {
    Map<String, List<List<Margin>>> byShape = new TreeMap<>();
    for (Row row : rows) {
      Key key = row.key();
      String shape =
          (key.area() == null ? "0" : "1")
              + (key.age() == null ? "1" : "0")
              + (key.sex() == null ? "1" : "0")
              + (key.group() == null ? "1" : "0");
      Margin margin = new Margin(name(key), cells(key), row.datum().value());
      List<List<Margin>> families = byShape.computeIfAbsent(shape, absent -> new ArrayList<>());
      // Bands such as 18+ and 65+ overlap, and so need families of their own.
      Optional<List<Margin>> apart =
          families.stream()
              .filter(family -> key.age() == null || family.stream().noneMatch(margin::overlaps))
              .findFirst();
      apart.ifPresentOrElse(
          family -> family.add(margin), () -> families.add(new ArrayList<>(List.of(margin))));
    }
    return byShape.values().stream().flatMap(List::stream).toList();
  }

  private int[] cells(Key control) {
    int[] ages =
        IntStream.range(0, context.ages().size())
            .filter(i -> control.age() == null || control.age().contains(context.ages().get(i)))
            .toArray();
    return IntStream.range(0, cohorts.size())
        .filter(
            i ->
                Stream.of(Dimension.AREA, Dimension.GROUP, Dimension.SEX)
                    .allMatch(
                        part ->
                            control.get(part) == null
                                || Objects.equals(control.get(part), cohorts.get(i).get(part))))
        .flatMap(i -> Arrays.stream(ages).map(age -> i * context.ages().size() + age))
        .toArray();
  }
}
