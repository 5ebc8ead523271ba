package org.cohortbook.engine;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Unit;
import org.cohortbook.derived.AllAreas;
import org.cohortbook.derived.AreaResults;
import org.cohortbook.derived.Counties;
import org.cohortbook.model.Areas;
import org.cohortbook.model.Check;
import org.cohortbook.model.Context;
import org.cohortbook.model.Geography;
import org.cohortbook.model.Model;
import org.cohortbook.model.RegionalModel;
import org.cohortbook.model.Results;
import org.cohortbook.model.Scope;
import org.cohortbook.model.Topics;
import org.cohortbook.model.TrialRun;
import org.cohortbook.problem.Spelling;
import org.cohortbook.projection.Projection;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/**
 * Runs all the areas of a regional model in one calculation, and describes each of them and the
 * whole.
 */
final class RegionRun {
  /** About so many cells describe one area in one year, beside its main figures. */
  private static final int CELLS_OF_DETAIL = 80;

  private final Context whole;
  private final Scope scope;
  private final Geography geography;
  private final Areas areas;
  private final boolean hasSheets;
  private final Map<String, AreaResults> results = new HashMap<>();
  private final Map<String, AreaResults.Derived> derived = new HashMap<>();

  private RegionRun(Context whole, boolean hasSheets) {
    this.whole = whole;
    this.hasSheets = hasSheets;
    scope = whole.scope();
    geography = scope.geography();
    areas = Areas.of(whole);
  }

  static Results of(Context whole, boolean hasSheets) {
    Tables tables = whole.tables();
    if (whole.scope().areas().size() > 1) {
      RunParts.requireAreas(tables, whole.problems());
    }
    if (whole.scope().geography().isNested()) {
      Table market = tables.get(TableKind.LABOR_MARKET);
      market
          .withRows(market.rows().stream().filter(row -> row.find(Field.JOBS) != null).toList())
          .require(Dimension.AREA, whole.problems());
    }
    whole.problems().throwIfAny();
    RegionRun run = new RegionRun(whole, hasSheets);
    return whole.scope().onlyShown().map(run::ofOne).orElseGet(run::ofAll);
  }

  private Map<String, RegionalModel.AreaProjection> project() {
    return ((RegionalModel) Model.of(whole.tables())).project(areas);
  }

  private Results ofOne(String area) {
    AreaResults only = new AreaResults(areas.of(area), hasSheets);
    AreaResults.Derived done = only.of(requireNonNull(project().get(area)));
    areas.throwIfAny();
    areas.gatherColumns();
    String others = "";
    if (Areas.dependsOnUnseen(whole.tables(), scope)) {
      String premise = "a figure that the other areas depend on";
      TrialRun.restOnInputs(whole, kind -> true, premise);
      whole
          .calculation()
          .restsOn(premise, Expr.stack(List.copyOf(done.totals().population().values())));
      others = " What the other areas do to it stands in its formulas as values.";
    }
    whole
        .commentary()
        .check(
            Check.Kind.ASSUMPTION,
            "Only " + area + " is shown, since the setting area names it." + others,
            null);
    return whole.finish(done.projection(), List.of(done.totals()));
  }

  /**
   * Derives every area and the region as a whole. The whole's columns name no area, and so come
   * first in each table.
   */
  private Results ofAll() {
    List<String> roots = geography.roots();
    Optional<String> top =
        Optional.of(roots.get(0)).filter(root -> roots.size() == 1 && geography.isSum(root));
    Tables ofRegion =
        top.map(root -> areas.of(root).tables()).orElseGet(() -> withoutCounties(whole.tables()));
    Context region =
        new Context(
            ofRegion,
            whole.settings(),
            scope.asOne(top.orElse(Tables.ALL)),
            whole.calculation(),
            whole.problems(),
            whole.commentary());
    results.put(top.orElse(""), new AreaResults(region, hasSheets));
    geography
        .all()
        .forEach(
            area ->
                results.computeIfAbsent(area, absent -> new AreaResults(areas.of(area), false)));
    Map<String, RegionalModel.AreaProjection> projected = project();
    derived.putAll(
        areas.map(
            List.copyOf(projected.keySet()),
            area -> results(area).of(requireNonNull(projected.get(area)))));
    AreaResults.Derived all = derived(top.orElse(""));
    Map<String, AreaResults.Derived> each = new LinkedHashMap<>();
    geography.all().forEach(area -> each.put(area, derived(area)));
    areas.throwIfAny();
    if (hasSheets) {
      AllAreas.define(whole, each);
    }
    gather();
    compareHouseholds();
    return whole
        .finish(together(each), List.of(all.totals()))
        .withAreas(each.values().stream().map(AreaResults.Derived::totals).toList());
  }

  private static Tables withoutCounties(Tables tables) {
    return tables
        .with(tables.get(TableKind.COUNTY_HISTORY).withRows(List.of()))
        .with(tables.get(TableKind.COUNTY_OVERRIDES).withRows(List.of()));
  }

  private AreaResults results(String area) {
    return requireNonNull(results.get(area));
  }

  /** A sum is derived when it is first asked for. The empty name stands for all areas. */
  private AreaResults.Derived derived(String area) {
    if (!derived.containsKey(area)) {
      derived.put(
          area,
          results(area)
              .ofSum(
                  geography.children(area).stream().map(this::derived).toList(),
                  geography.family(area).stream().map(this::derived).toList()));
    }
    return requireNonNull(derived.get(area));
  }

  /** Gives the whole run what the areas have computed and said. */
  private void gather() {
    boolean traced = whole.calculation().isTraced();
    boolean detailed =
        traced
            || (double) CELLS_OF_DETAIL * geography.all().size() * scope.timeline().years().size()
                <= whole.settings().get(Setting.LIVE_CELLS).value();
    if (detailed) {
      areas.gatherColumns();
    }
    if (!traced) {
      whole
          .commentary()
          .remark(
              Topics.SUMMARY,
              "This region is larger than live_cells, so these are values"
                  + (detailed ? "" : ", and --csv writes the detail")
                  + ". For one area as formulas, run with --set area=NAME.");
    }
    Map<List<Object>, List<String>> saying = new LinkedHashMap<>();
    Map<List<Object>, Check> first = new HashMap<>();
    areas
        .each()
        .forEach(
            (name, area) -> {
              whole
                  .commentary()
                  .addAllButChecks(
                      area.commentary(), topic -> traced && topic.equals(Counties.TOPIC));
              for (Check check : area.commentary().checks()) {
                List<Object> words = List.of(check.kind(), check.message());
                first.putIfAbsent(words, check);
                saying.computeIfAbsent(words, absent -> new ArrayList<>()).add(name);
              }
            });
    saying.forEach(
        (words, names) ->
            whole
                .commentary()
                .add(named(requireNonNull(first.get(words)), names.stream().distinct().toList())));
  }

  /**
   * Puts the names of the areas before a check, unless all areas have it or it names its area
   * already.
   */
  private Check named(Check check, List<String> names) {
    boolean isPlain =
        names.size() == 1
            ? check.message().contains(names.get(0))
            : names.size()
                >= geography.all().stream().filter(area -> !geography.isSum(area)).count();
    return isPlain
        ? check
        : new Check(check.kind(), Spelling.some(names) + ": " + check.message(), check.cell());
  }

  /** Each area's households rest on its own count, so they need not add up to the parent's. */
  private void compareHouseholds() {
    int year = scope.lastYear();
    ToDoubleFunction<String> households =
        area ->
            derived(area).projection().households().stream()
                .filter(count -> count.year() == year)
                .mapToDouble(count -> count.households().value())
                .sum();
    for (String parent : geography.all()) {
      double ofParent = households.applyAsDouble(parent);
      double ofChildren = geography.children(parent).stream().mapToDouble(households).sum();
      if (!geography.isLeaf(parent) && Math.abs(ofChildren - ofParent) > 0.01 * ofParent) {
        whole
            .commentary()
            .check(
                Check.Kind.WARNING,
                "the areas of %s have %s households in %s, and it has %s. Only people are held to a parent; give each area its households and group quarters"
                    .formatted(
                        parent, Unit.PERSONS.show(ofChildren), year, Unit.PERSONS.show(ofParent)),
                null);
      }
    }
  }

  private Projection together(Map<String, AreaResults.Derived> each) {
    List<Projection> parts = each.values().stream().map(AreaResults.Derived::projection).toList();
    return new Projection(
        scope.title(scope.forecastTitle()),
        each.values().stream()
            .map(AreaResults.Derived::trajectory)
            .map(
                area ->
                    area.placed(
                        geography.parent(area.area()) == null, geography.isLeaf(area.area())))
            .toList(),
        false,
        all(parts, Projection::laborForce),
        all(parts, Projection::factors),
        List.of(),
        all(parts, Projection::households),
        () -> all(parts, part -> part.indicators().get()));
  }

  private static <T> List<T> all(List<Projection> parts, Function<Projection, List<T>> rows) {
    return parts.stream().flatMap(part -> rows.apply(part).stream()).toList();
  }
}
