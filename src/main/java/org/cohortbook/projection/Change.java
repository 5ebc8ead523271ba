package org.cohortbook.projection;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.jspecify.annotations.Nullable;

/**
 * What happened to one group in one period.
 *
 * @param migration net; null where it is whatever births and deaths leave of the change in the
 *     total
 * @param laborMigration the part of it that is labor-induced; null where there is no such part
 * @param parts other named parts of it
 */
public record Change(
    Expr births,
    Expr deaths,
    @Nullable Expr migration,
    @Nullable Expr laborMigration,
    Map<Rule, Expr> parts) {
  /** The topic of the figures for each area. */
  public static final Topic BY_AREA =
      new Topic(
          "By area",
          "Each area's population, and the parts of migration that come from homes, controls or"
              + " special populations.");

  /** Stands for the period before the first year. */
  public static final Change NONE = of(Expr.ZERO, Expr.ZERO, Map.of());

  public Change {
    parts = parts.isEmpty() ? Map.of() : Collections.unmodifiableMap(parts);
  }

  /** A change whose net migration is the residual. */
  public static Change of(Expr births, Expr deaths, Map<Rule, Expr> parts) {
    return new Change(births, deaths, null, null, parts);
  }

  /** The same change, with more of a part of net migration. */
  public Change plus(Rule part, Expr persons) {
    Map<Rule, Expr> more = new LinkedHashMap<>(parts.size() + 2, 1);
    more.putAll(parts);
    more.merge(part, persons, Expr::plus);
    return new Change(
        births, deaths, migration == null ? null : migration.plus(persons), laborMigration, more);
  }

  /** As {@link #plus}, for a new part that is listed before the others. */
  public Change ledBy(Rule part, Expr persons) {
    Map<Rule, Expr> more = new LinkedHashMap<>(Map.of(part, persons));
    more.putAll(parts);
    return new Change(births, deaths, plus(part, persons).migration, laborMigration, more);
  }

  /**
   * Lists a part without adding it to {@code migration}. {@link #netMigration} counts it all the
   * same, since it is in the totals.
   */
  public Change naming(Rule part, Expr persons) {
    return new Change(births, deaths, migration, laborMigration, plus(part, persons).parts);
  }

  /** The rule of a part of net migration. */
  public static Rule part(String name, String statement) {
    return Quantity.of(name, Unit.PERSONS, BY_AREA).rule(statement, "");
  }

  /** The change of several groups or areas together, without its parts. */
  public static Change sum(List<GroupState> states) {
    List<Change> all = states.stream().map(GroupState::change).toList();
    return new Change(
        Expr.sumOf(all, Change::births),
        Expr.sumOf(all, Change::deaths),
        all.stream().anyMatch(each -> each.migration == null)
            ? null
            : Expr.sumOf(all, each -> requireNonNull(each.migration)),
        all.get(0).laborMigration == null
            ? null
            : Expr.sumOf(all, each -> requireNonNull(each.laborMigration)),
        Map.of());
  }

  /**
   * Net migration, given the totals at the period's start and end. Its formula still balances when
   * a population is typed over in the spreadsheet.
   */
  public Expr netMigration(Expr before, Expr after) {
    Expr residual = after.minus(before).minus(births).plus(deaths);
    return migration == null
        ? residual.denoised()
        : migration.plus(residual.minus(migration).denoised());
  }
}
