package org.cohortbook.model.annual;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Unit;
import org.cohortbook.model.Context;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/**
 * The groups that children join. Where the table has no row for a mother's group, they join hers.
 */
final class NewbornGroups {
  private final List<String> groups;
  private final List<String> listed;

  /** By the child's group, and then the mother's. */
  private final Map<String, Map<String, Datum>> shares = new HashMap<>();

  NewbornGroups(Context context) {
    groups = context.scope().groups();
    Table table = context.table(TableKind.NEWBORN_GROUPS);
    listed = table.names(Dimension.MOTHER_GROUP);
    for (String mother : groups) {
      List<Row> rows = table.where(key -> mother.equals(key.get(Dimension.MOTHER_GROUP))).rows();
      for (Row row : rows) {
        shares
            .computeIfAbsent(row.key().text(Dimension.CHILD_GROUP), child -> new HashMap<>())
            .put(mother, row.datum());
      }
      Expr sum =
          Expr.sumOf(
              rows.stream()
                  .filter(row -> groups.contains(row.key().text(Dimension.CHILD_GROUP)))
                  .toList(),
              Row::datum);
      if (!rows.isEmpty()
          && context
              .calculation()
              .decides(
                  "whether the shares of newborns add up to 1",
                  Expr.of(0.002).minus(sum.minus(Expr.ONE).abs()).isNegative())) {
        context
            .problems()
            .error(
                rows.get(0).origin(),
                "the shares of children of %s mothers add up to %s; expected 1"
                    .formatted(mother, Unit.PLAIN.show(sum.value())));
      }
    }
  }

  boolean isEmpty() {
    return shares.isEmpty();
  }

  /** The births into a group, from those to each group of mothers. */
  Expr into(String child, List<? extends Expr> byMother) {
    Map<String, Datum> from = shares.getOrDefault(child, Map.of());
    Expr births = Expr.ZERO;
    for (int i = 0; i < groups.size(); i++) {
      Datum share = from.get(groups.get(i));
      if (share != null) {
        births = births.plus(byMother.get(i).times(share));
      } else if (groups.get(i).equals(child) && !listed.contains(child)) {
        births = births.plus(byMother.get(i));
      }
    }
    return births;
  }
}
