package org.cohortbook.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cohortbook.calc.Calculation;
import org.cohortbook.calc.Datum;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.Sex;
import org.cohortbook.derived.Summary;
import org.cohortbook.engine.Engine;
import org.cohortbook.model.Context;
import org.cohortbook.model.Results;
import org.cohortbook.model.annual.AnnualRun;
import org.cohortbook.projection.Projection;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Settings;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;
import org.cohortbook.table.read.TablesBuilder;
import org.cohortbook.workbook.Models;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The annual engine against a bare loop of the same step, both on one core. Each starts from rates
 * that are ready, and keeps every year's cohorts, births, deaths and totals.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 4, time = 2)
@Measurement(iterations = 6, time = 2)
@Fork(
    value = 1,
    jvmArgs = {
      "-Xmx2g",
      "-Xmn1g",
      "-XX:+UseSerialGC",
      "-Djava.util.concurrent.ForkJoinPool.common.parallelism=0"
    })
public class AnnualBenchmark {
  private static final int AREAS = 254;
  private static final int GROUPS = 5;
  private static final int AGES = 96;
  private static final int YEARS = 40;
  private static final int MOTHERS_FROM = 10;
  private static final int MOTHERS_TO = 50;
  private static final double MALE_SHARE = 0.51;

  private final Random random = new Random(1);
  private final double[][] base = table(AREAS * GROUPS * 2, 0, 1000);
  private final double[][] survival = table(GROUPS * 2, 0.9, 1);
  private final double[][] migration = table(GROUPS * 2, -0.02, 0.03);
  private final double[][] fertility = table(GROUPS, 0, 0.1);
  private Tables tables;

  /** The engine with its inputs read and its rates worked out. */
  @State(Scope.Thread)
  public static class Prepared {
    private Context context;
    private AnnualRun model;

    @Setup(Level.Invocation)
    public void prepare(AnnualBenchmark inputs) {
      context = Context.of(inputs.tables, Calculation.untraced(Map.of(), Summary::includes));
      model = new AnnualRun(context);
    }
  }

  private double[][] table(int columns, double low, double high) {
    return Stream.generate(() -> random.doubles(AGES, low, high).toArray())
        .limit(columns)
        .toArray(double[][]::new);
  }

  /** Also checks that the two sides compute the same thing. */
  @Setup
  public void makeTables() {
    TablesBuilder builder = new TablesBuilder(Settings.DEFAULT, Models.BUILT_IN.models());
    builder.settle(Map.of("model", "annual", "last_year", "" + (2010 + YEARS)));
    IntFunction<Key> cohort = i -> Key.of(null, "g" + i / 2 % GROUPS, Sex.BOTH.get(i % 2));
    builder.add(
        rows(
            TableKind.POPULATION,
            base,
            i -> cohort.apply(i).with(Dimension.AREA, "a" + i / 2 / GROUPS).in(2010)));
    builder.add(rows(TableKind.SURVIVAL, survival, cohort));
    builder.add(rows(TableKind.MIGRATION, migration, cohort));
    Table rates =
        rows(TableKind.FERTILITY, fertility, i -> Key.of(null, "g" + i, null))
            .where(key -> key.age().from() >= MOTHERS_FROM && key.age().from() < MOTHERS_TO);
    builder.add(
        rates.withRows(
            rates.rows().stream()
                .map(row -> new Row(TableKind.FERTILITY, row.key(), null, row.datum()))
                .toList()));
    tables = builder.build();
    double bare = Arrays.stream(bareLoop()).mapToDouble(years -> years[years.length - 1][2]).sum();
    assertThat(
            Engine.runUntraced(tables, Map.of())
                .totals()
                .get(0)
                .population()
                .lastEntry()
                .getValue()
                .value())
        .isCloseTo(bare, withinPercentage(1e-9));
  }

  private static Table rows(TableKind kind, double[][] columns, IntFunction<Key> keys) {
    List<Age> ages = Age.bands(1, AGES - 1);
    return Table.of(
        kind,
        Settings.DEFAULT,
        IntStream.range(0, columns.length * AGES)
            .mapToObj(
                i ->
                    new Row(
                        kind,
                        keys.apply(i / AGES).aged(ages.get(i % AGES)),
                        Datum.of(columns[i / AGES][i % AGES], Settings.DEFAULT)))
            .toList());
  }

  @Benchmark
  public Results engine(Prepared prepared) {
    Projection projection = prepared.model.project();
    return prepared.context.finish(projection, Summary.define(prepared.context, projection));
  }

  /**
   * For each area and group, and each year: the males, the females, and births, deaths and total.
   */
  @Benchmark
  public double[][][] bareLoop() {
    double[][][] kept = new double[AREAS * GROUPS][3 * YEARS][];
    for (int people = 0; people < AREAS * GROUPS; people++) {
      int group = people % GROUPS;
      double[][] now = {base[2 * people], base[2 * people + 1]};
      for (int year = 0; year < YEARS; year++) {
        double[][] next = {new double[AGES], new double[AGES]};
        double deaths = 0;
        double total = 0;
        for (int sex = 0; sex < 2; sex++) {
          double[] alive = survival[2 * group + sex];
          double[] moving = migration[2 * group + sex];
          for (int age = 1; age < AGES; age++) {
            double entering =
                age == AGES - 1 ? now[sex][age - 1] + now[sex][age] : now[sex][age - 1];
            next[sex][age] = entering * alive[age] * (1 + moving[age]);
            deaths += entering * (1 - alive[age]);
            total += next[sex][age];
          }
        }
        double births = 0;
        for (int age = MOTHERS_FROM; age < MOTHERS_TO; age++) {
          births += fertility[group][age] * (now[1][age] + next[1][age]) / 2;
        }
        for (int sex = 0; sex < 2; sex++) {
          double born = births * (sex == 0 ? MALE_SHARE : 1 - MALE_SHARE);
          next[sex][0] = born * survival[2 * group + sex][0] * (1 + migration[2 * group + sex][0]);
          deaths += born * (1 - survival[2 * group + sex][0]);
          total += next[sex][0];
          kept[people][3 * year + sex] = next[sex];
        }
        kept[people][3 * year + 2] = new double[] {births, deaths, total};
        now = next;
      }
    }
    return kept;
  }
}
