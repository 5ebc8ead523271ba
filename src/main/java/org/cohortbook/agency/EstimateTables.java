package org.cohortbook.agency;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.agency.figure.Components;
import org.cohortbook.agency.figure.LifeRow;
import org.cohortbook.agency.figure.Locality;
import org.cohortbook.agency.figure.Vintage;
import org.cohortbook.agency.read.StateFile;
import org.cohortbook.agency.read.StateFlows;
import org.cohortbook.csv.Listing;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Key;

/** The tables of postcensal estimates for the states, from the downloads. */
final class EstimateTables {
  private static final List<Age> AGES = StateFile.AGES;

  private final Downloads downloads;
  private final StateFile file;
  private final List<Locality> states;
  private final Imported tables;
  private final int base;
  private final int last;
  private final BySex<double[]> deathRates;
  private final Map<Key, double[]> nation = new HashMap<>();

  private EstimateTables(Downloads downloads, StateFile file, Imported tables) {
    this.downloads = downloads;
    this.file = file;
    this.tables = tables;
    states = file.states();
    base = file.years().first();
    last = file.years().last();
    deathRates = BySex.of(sex -> deathRates(downloads.rates().lifeTable(sex, base)));
  }

  static void write(Downloads downloads, Imported tables) {
    String lack =
        "estimates need the states by age and sex; the missing download is the Census Bureau's"
            + " sc-est*-agesex-civ.csv";
    Optional<StateFile> found = downloads.states().filter(states -> states.years().size() > 1);
    StateFile file = found.orElseThrow(() -> InvalidInput.at("import", lack));
    EstimateTables estimates = new EstimateTables(downloads, file, tables);
    int from = Vintage.april(estimates.base);
    int to = Vintage.april(estimates.last) + 1;
    Components all = downloads.components();
    if (estimates.states.stream().anyMatch(state -> all.coverage(state, from, to) < 1)) {
      throw InvalidInput.at(
          "import",
          "estimates need each state's births and deaths; the missing download is the Census"
              + " Bureau's co-est"
              + estimates.last
              + "-alldata.csv");
    }
    estimates.write();
  }

  /**
   * Central death rates by single age. Where a row gives no person-years, those who die are taken
   * to live through half of its ages.
   */
  private static double[] deathRates(NavigableMap<Age, LifeRow> table) {
    double[] rates = new double[AGES.size()];
    double alive = 1;
    double lived = 0;
    for (Map.Entry<Age, LifeRow> entry : table.entrySet()) {
      Age age = entry.getKey();
      LifeRow row = entry.getValue();
      double years =
          row.yearsEach().orElse((age.isOpen() ? 5 : age.width()) * (1 - row.probability() / 2));
      IntStream.rangeClosed(age.from(), Math.min(age.to(), 84))
          .forEach(each -> rates[each] = row.probability() / years);
      if (age.to() >= 85) {
        lived += alive * years;
        alive *= 1 - row.probability();
      }
    }
    rates[85] = 1 / lived;
    return rates;
  }

  private double[] nation(Sex sex, int year) {
    return nation.computeIfAbsent(
        Key.of(null, null, sex).in(year),
        absent -> {
          double[] sums = new double[AGES.size()];
          states.forEach(
              state -> Arrays.setAll(sums, age -> sums[age] + file.july(state, sex, year)[age]));
          return sums;
        });
  }

  private void write() {
    tables.set("model", "estimates").set("base_year", base).set("last_year", last);
    for (Locality state : states) {
      Listing population = tables.table("population", "area,sex,age,year,population");
      for (Sex sex : Sex.BOTH) {
        double[] people = file.july(state, sex, base);
        AGES.forEach(age -> population.add(state, sex, age, base, people[age.from()]));
      }
      for (int year = base; year < last; year++) {
        double births = events(state, Components.Kind.BIRTHS, 4 * year);
        tables.table("births", "area,year,births").add(state, year, Math.rint(births));
        deaths(state, year);
        international(state, year);
      }
    }
    IntStream.rangeClosed(base + 1, last).forEach(this::controls);
    flows();
    downloads
        .notes()
        .assume(
            ("The base is July %s. A calendar year has half the events of each July-to-June"
                    + " year that it touches; those of %s are not in, and follow from rates.")
                .formatted(base, last));
    downloads
        .notes()
        .assume(
            "Deaths are spread over ages by national death rates, on the state's base population as"
                + " the nation's has since changed. International migrants take the ages of the"
                + " nation's gain from migration.");
    downloads
        .notes()
        .assume(
            "The controls are the Bureau's own state totals, and its national population by age and"
                + " sex.");
  }

  private void deaths(Locality state, int year) {
    ToDoubleBiFunction<Sex, Integer> expected =
        (sex, age) ->
            deathRates.get(sex)[age]
                * file.july(state, sex, base)[age]
                * nation(sex, year)[age]
                / nation(sex, base)[age];
    double total = events(state, Components.Kind.DEATHS, 4 * year);
    spread(
        tables.table("deaths", "area,sex,age,year,deaths"),
        state,
        year,
        total,
        byAge(AGES.size(), expected));
  }

  /** The events of the twelve months from a quarter on. */
  private double events(Locality state, Components.Kind kind, int quarter) {
    return downloads.components().sum(state, kind, quarter, quarter + 4);
  }

  private static BySex<double[]> byAge(int ages, ToDoubleBiFunction<Sex, Integer> value) {
    return BySex.of(
        sex ->
            IntStream.range(0, ages).mapToDouble(age -> value.applyAsDouble(sex, age)).toArray());
  }

  /**
   * Spreads a state's international migrants over the ages, as the nation's gain from migration is
   * spread. Past 75 that gain is mostly error in the death rates, so none are put there.
   */
  private void international(Locality state, int year) {
    ToDoubleBiFunction<Sex, Integer> gain =
        (sex, age) -> {
          double survivors = nation(sex, year)[age] * (1 - deathRates.get(sex)[age + 1]);
          return Math.max(0, nation(sex, year + 1)[age + 1] - survivors);
        };
    double total = events(state, Components.Kind.INTERNATIONALMIG, Vintage.april(year) + 1);
    Listing rows = tables.table("international-migration", "area,sex,age,period,persons");
    spread(rows, state, new Time(year, year + 1), total, byAge(75, gain));
  }

  private void spread(
      Listing rows, Locality state, Object when, double total, BySex<double[]> weights) {
    double all = weights.both().stream().flatMapToDouble(Arrays::stream).sum();
    for (Sex sex : Sex.BOTH) {
      for (int age = 0; age < weights.get(sex).length; age++) {
        double part = Math.rint(1e4 * total * weights.get(sex)[age] / all) / 1e4;
        rows.add(state, sex, AGES.get(age), when, part);
      }
    }
  }

  private void controls(int year) {
    Listing controls = tables.table("controls", "area,sex,age,year,population");
    Sex.BOTH.forEach(
        sex ->
            AGES.forEach(age -> controls.add("", sex, age, year, nation(sex, year)[age.from()])));
    for (Locality state : states) {
      Stream<double[]> sexes = Sex.BOTH.stream().map(sex -> file.july(state, sex, year));
      controls.add(state, "", "", year, sexes.flatMapToDouble(Arrays::stream).sum());
    }
  }

  /** Writes the probabilities of moving between states. Each year takes the nearest survey. */
  private void flows() {
    NavigableMap<Integer, StateFlows> all = downloads.flows();
    downloads
        .notes()
        .assume(
            all.isEmpty()
                ? "No one moves between states. The missing download is the Census Bureau's"
                    + " State-to-State Migration Flows."
                : "State-to-state flows have no ages, so every age and sex moves with the same"
                    + " probability. Each year takes the nearest survey: "
                    + Spelling.some(all.keySet())
                    + ".");
    Set<String> names = states.stream().map(Locality::name).collect(Collectors.toSet());
    for (int year : all.keySet()) {
      Integer before = all.lowerKey(year);
      Integer after = all.higherKey(year);
      Time period =
          new Time(
              before == null ? base : Math.max(base, (before + year) / 2),
              after == null ? last : Math.min(last, (year + after) / 2));
      if (period.years() <= 0) {
        continue;
      }
      Map<String, Map<String, Double>> flows = requireNonNull(all.get(year)).probabilities();
      for (String origin : flows.keySet()) {
        for (Map.Entry<String, Double> to : requireNonNull(flows.get(origin)).entrySet()) {
          if (names.contains(origin) && names.contains(to.getKey())) {
            Listing rows = tables.table("out-migration", "origin,destination,period,probability");
            rows.add(origin, to.getKey(), period, to.getValue());
          }
        }
      }
    }
  }
}
