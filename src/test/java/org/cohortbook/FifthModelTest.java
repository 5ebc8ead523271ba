package org.cohortbook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Time;
import org.cohortbook.grid.Tolerance;
import org.cohortbook.model.Context;
import org.cohortbook.model.Model;
import org.cohortbook.projection.ByAge;
import org.cohortbook.projection.Change;
import org.cohortbook.projection.GroupState;
import org.cohortbook.projection.Projection;
import org.cohortbook.projection.Trajectory;
import org.cohortbook.run.Request;
import org.cohortbook.run.Source;
import org.cohortbook.support.Folder;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.cohortbook.table.Counts;
import org.cohortbook.table.Field;
import org.cohortbook.table.Key;
import org.cohortbook.table.Rates;
import org.cohortbook.table.Setting;
import org.cohortbook.table.TableKind;
import org.cohortbook.workbook.InputOptions;
import org.cohortbook.workbook.Models;
import org.cohortbook.workbook.reconcile.Catalog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A model that the program has never heard of gets all that the others have. */
class FifthModelTest {
  /** Every cohort grows at its area's yearly rate, and no one ages. */
  static final class ConstantGrowth implements Model {
    static final TableKind GROWTH =
        new TableKind("growth", "Yearly rates.", "area group", Field.ratio("rate", -1, 1));
    static final Setting CEILING =
        Setting.number("ceiling", 0, 1000, "The most people in a cohort.").byDefault(1000);
    static final Quantity PEOPLE =
        Quantity.of("population", Unit.PERSONS, Topic.step("Projection"));
    static final Rule COUNTED = PEOPLE.rule("Census", "As given.", Rule.OWN);
    static final Rule GROWN =
        PEOPLE.rule(
            "Constant growth", "Last year's x (1 + the rate); at most the ceiling.", Rule.OWN);

    @Override
    public String name() {
      return "constant-growth";
    }

    @Override
    public List<TableKind> tables() {
      return List.of(TableKind.POPULATION, GROWTH);
    }

    @Override
    public List<Setting> settings() {
      return List.of(Setting.BASE_YEAR, Setting.LAST_YEAR, CEILING);
    }

    @Override
    public List<String> instructions() {
      return List.of("Fill in population and growth.");
    }

    @Override
    public Projection project(Context context) {
      List<Trajectory> areas =
          context.scope().areas().stream().map(area -> project(context, area)).toList();
      return Projection.of(context.scope().title("constant growth"), areas, false);
    }

    private static Trajectory project(Context context, String area) {
      Counts census = new Counts(context.table(TableKind.POPULATION));
      List<List<GroupState>> years = new ArrayList<>();
      for (int year : context.scope().timeline().years()) {
        List<GroupState> states = new ArrayList<>();
        for (String group : context.scope().groups()) {
          Expr rate =
              Rates.of(context.table(GROWTH))
                  .series(Key.of(area, group, null), context.problems())
                  .find(Time.of(year), year);
          BySex<ByAge> people =
              BySex.of(
                  sex -> {
                    Subject subject = context.scope().subject(area, group, sex).in(year);
                    if (years.isEmpty()) {
                      Key key = Key.of(area, group, sex).in(year);
                      return ByAge.of(
                          context
                              .calculation()
                              .define(
                                  COUNTED,
                                  subject,
                                  context.scope().labels(),
                                  census.column(key, context.scope().ages(), context.problems())));
                    }
                    Expr before =
                        years.get(years.size() - 1).get(states.size()).population().get(sex).ages();
                    Expr grown =
                        before.times(Expr.ONE.plus(rate)).atMost(context.settings().get(CEILING));
                    return ByAge.of(
                        context
                            .calculation()
                            .define(GROWN, subject, context.scope().labels(), grown));
                  });
          states.add(GroupState.of(context.calculation(), group, people, Change.NONE));
        }
        years.add(states);
      }
      return context.scope().trajectory(context.scope().scenario(), area, years);
    }
  }

  private static final Catalog FIVE =
      new Catalog(
          Stream.concat(Models.BUILT_IN.models().stream(), Stream.of(new ConstantGrowth()))
              .toList(),
          Models.BUILT_IN.layouts());

  @TempDir Path temp;

  private static Cohortbook model(Path input) {
    return new Cohortbook(
        new Request(
            Source.at(input), new InputOptions(FIVE, Map.of(), Map.of(), List.of()), false));
  }

  /** An invented town of 20 cohorts of 100 people. */
  private Folder town(double rate) {
    return Folder.in(temp)
        .write("settings", "name,value", "model,constant-growth", "last_year,2023")
        .write("growth", "area,rate", "Town," + rate)
        .write(
            "population",
            "area,sex,age,year,population",
            Stream.of("male", "female")
                .flatMap(
                    sex ->
                        Age.bands(1, 9).stream()
                            .map(age -> "Town," + sex + "," + age + ",2020,100")));
  }

  private Path results(double rate) {
    return model(town(rate).path()).run().writeWorkbook(temp.resolve(rate + ".xlsx")).get(0);
  }

  @Test
  void getsItsOutputTables() {
    Folder out = Folder.in(temp);
    model(town(0.1).path()).run().writeCsv(out.path());
    // 2,000 x 1.1 x 1.1 x 1.1, of which 2,000 x 0.1 is the first year's gain.
    assertThat(out.population("year=2023")).isCloseTo(2662, within(1e-9));
    assertThat(out.sum("components", "net_migration", "period=2020-2021"))
        .isCloseTo(200, within(1e-9));
  }

  @Slow
  @Test
  void getsALiveWorkbookWithATrace() {
    Path results = results(0.1);
    assertThat(Workbooks.lines(results, "Trace"))
        .anyMatch(
            line ->
                line.contains("2021 to 2023, population | Constant growth | =MIN(")
                    && line.contains("growth!$B$2"));
    assertThat(model(results).explain("Projection!C10").reads())
        .map(Explanation::meaning)
        .contains("growth: Town", "setting ceiling");
    Path doubled =
        Workbooks.edit(results, temp, workbook -> Workbooks.type(workbook, "growth!B2", 1));
    String total = Workbooks.beside(results, "Summary", "Total population", 4);
    assertThat(model(doubled).run().total(2023)).isEqualTo(2000 * 8);
    assertThat(Workbooks.number(Programs.recalculated(doubled, temp), total)).isEqualTo(2000 * 8);
  }

  @Test
  void getsABlankWorkbook() {
    Path blank = temp.resolve("blank.xlsx");
    new Cohortbook(
            new Request(
                Source.MEMORY,
                new InputOptions(FIVE, Map.of("model", "constant-growth"), Map.of(), List.of()),
                false))
        .writeInputs(blank, false);
    assertThat(Workbooks.lines(blank, "growth")).containsExactly("area | group | rate");
    assertThat(Workbooks.lines(blank, "Instructions")).contains("Fill in population and growth.");
  }

  @Test
  void isCompared() {
    Comparison.Pair pair =
        new Comparison(results(0.1), results(0.2), Tolerance.EXACT, FIVE).pairs().get(0);
    assertThat(pair.causes())
        .map(cause -> cause.cell() + " " + cause.change())
        .containsExactly("growth!B2 0.1 -> 0.2");
    // 2,000 x 1.2 ^ 3 is 3,456.
    assertThat(pair.effects().get(0).shares().get("growth: ")).isCloseTo(3456 - 2662, within(1e-9));
  }

  @Test
  void isAudited() {
    Path results = results(0.1);
    Audit sound = new Audit(results, Tolerance.EXACT, FIVE);
    assertThat(sound.findings()).isEmpty();
    assertThat(sound.checked()).isGreaterThan(20 * 4);
    Path typed =
        Workbooks.edit(results, temp, workbook -> Workbooks.type(workbook, "Projection!C10", 500));
    Path rerun = model(typed).run().writeWorkbook(temp.resolve("rerun.xlsx")).get(0);
    assertThat(new Audit(rerun, Tolerance.EXACT, FIVE).findings())
        .map(finding -> finding.cell() + " " + finding.kind())
        .containsExactly("Projection!C10 Override");
  }
}
