package org.cohortbook.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.cohortbook.calc.Datum;
import org.cohortbook.demography.Age;
import org.cohortbook.table.Field;
import org.cohortbook.table.Row;
import org.cohortbook.table.Setting;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** Finds inputs that are allowed but unlikely, above all rates in the wrong unit. */
public final class Plausibility {
  /** The rows of one table that look wrong for one reason. */
  public record Doubt(List<Datum> data, String reason) {
    @Override
    public String toString() {
      Datum first = data.get(0);
      return first.origin()
          + ": "
          + first.text()
          + (data.size() > 1 ? ", like " + (data.size() - 1) + " more," : "")
          + " "
          + reason;
    }
  }

  private static final Age PRIME_MOTHERS = new Age(20, 34);

  private final List<Doubt> doubts = new ArrayList<>();
  private final Tables tables;

  private Plausibility(Tables tables) {
    this.tables = tables;
  }

  public static List<Doubt> of(Tables tables) {
    Plausibility checks = new Plausibility(tables);
    checks.doubt(
        TableKind.FERTILITY,
        row ->
            row.find(Field.BIRTHS_PER_1000) != null
                && isIn(row, PRIME_MOTHERS)
                && value(row) > 0
                && value(row) < 1,
        "is very low for births per 1,000 women; is it a rate per woman?");
    checks.doubt(
        TableKind.FERTILITY,
        row -> value(row) > (row.find(Field.BIRTHS_PER_1000) != null ? 400 : 0.4),
        "is very high for births in one year; is it a rate for five years?");
    checks.doubt(
        TableKind.SURVIVAL,
        row -> isIn(row, new Age(-1, 59)) && value(row) < 0.6,
        "is very low for survival at that age; is it a death rate?");
    checks.doubt(
        TableKind.LIFE_TABLES,
        row ->
            row.find(Field.DEATH_PROBABILITY) != null
                && isIn(row, new Age(0, 59))
                && value(row) > 0.4,
        "is very high for a death probability at that age; is it a survival rate?");
    checks.doubt(
        TableKind.LIFE_TABLES,
        row ->
            row.datum() == row.find(Field.DEATH_RATE)
                && isIn(row, new Age(0, 59))
                && value(row) > 0.2,
        "is very high for a death rate at that age; is it for 1,000 people?");
    checks.doubt(
        TableKind.MIGRATION,
        row -> Math.abs(value(row)) > 0.5,
        "is very large for net migration per person and year; is it in percent?");
    checks.doubt(
        TableKind.SETTINGS,
        row ->
            row.key().equals(Setting.MALE_BIRTH_SHARE.key()) && Math.abs(value(row) - 0.51) > 0.05,
        "is far from the usual share of boys, 0.51");
    return checks.doubts;
  }

  private void doubt(TableKind kind, Predicate<Row> unlikely, String reason) {
    List<Datum> data = tables.get(kind).rows().stream().filter(unlikely).map(Row::datum).toList();
    if (!data.isEmpty()) {
      doubts.add(new Doubt(data, reason));
    }
  }

  private static boolean isIn(Row row, Age ages) {
    Age age = row.key().age();
    return age != null && ages.contains(age);
  }

  private static double value(Row row) {
    return row.datum().value();
  }
}
