package org.cohortbook.model.fiveyear;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Quantity;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Topic;
import org.cohortbook.calc.Unit;
import org.cohortbook.demography.Age;
import org.cohortbook.model.cohort.Cohorts;
import org.cohortbook.table.Field;
import org.cohortbook.table.TableKind;

/** The ages of the five-year model, and the quantities of a group's sheet. */
public final class FiveYear {
  /** The topic of the quantities that stand in the memorandum's Figure 4. */
  public static final Topic FIGURE = Topic.step("Figure 4");

  public static final int STEP = 5;
  public static final List<Age> AGES = Age.GROUPS;
  public static final List<Age> MOTHERS = AGES.subList(2, 10);

  /** The rows of a survival column: births, then every age. */
  public static final List<Age> LEAVING = Cohorts.entering(AGES);

  /** How many age groups lie below 65, which is also the position of 65-69. */
  static final int UNDER_65 = 65 / STEP;

  /** A table by year is read this many years into a period for births. */
  static final int YEARS_IN_FOR_BIRTHS = 3;

  /** The same for deaths and migration. */
  static final int YEARS_IN = 2;

  static final List<String> AGE_LABELS = Age.labels(AGES);
  static final List<String> LEAVING_LABELS = Age.labels(LEAVING);
  static final List<String> MOTHER_LABELS = Age.labels(MOTHERS);

  public static final Quantity POPULATION = persons("population");
  public static final Quantity BIRTHS = persons("births");
  public static final Quantity SURVIVAL = Quantity.of("survival rate", Unit.RATE, FIGURE);
  public static final Quantity CLOSED_ESTIMATED = persons("closed population, estimated");
  public static final Quantity ESTIMATED_DEATHS = persons("estimated deaths");
  public static final Quantity ADJUSTED_DEATHS = persons("adjusted deaths");
  public static final Quantity CLOSED_REVISED = persons("closed population, revised");
  public static final Quantity NET_MIGRATION = persons("net migration");
  public static final Quantity INITIAL_MIGRATION = persons("initial net migration");
  public static final Quantity LABOR_MIGRATION = persons("labor-induced migration");
  public static final Quantity FINAL_MIGRATION = persons("final net migration");
  public static final Quantity WOMEN = persons("women of childbearing age");
  public static final Quantity BIRTH_RATE = Quantity.of("birth rate", Unit.PER_THOUSAND, FIGURE);
  public static final Quantity ESTIMATED_BIRTHS = persons("estimated births");
  public static final Quantity BIRTHS_RATIO =
      Quantity.of("births over estimated births", Unit.RATE, FIGURE);
  public static final Quantity POOLED_ESTIMATE = persons("estimated births, pooled");
  public static final Quantity POOLED_BIRTHS = persons("births, pooled");
  public static final Quantity POOLED_RATIO =
      Quantity.of("ten-year births ratio", Unit.RATE, FIGURE);
  public static final Quantity BIRTHS_FACTOR = Quantity.of("births factor", Unit.RATE, FIGURE);
  public static final Quantity DEATHS_FACTOR = Quantity.of("deaths factor", Unit.RATE, FIGURE);

  private FiveYear() {}

  public static boolean isCensus(Column column) {
    return List.of(Rules.CENSUS, Rules.HELD_CENSUS, Rules.REST).contains(column.rule());
  }

  public static boolean isMeanWomen(Column column) {
    return column.rule().equals(Rules.MEAN_WOMEN);
  }

  /** What may be typed into the column, if it is one that takes inputs. */
  public static Optional<Field> inputField(Column column) {
    Map<Rule, TableKind> tables =
        Map.of(
            Rules.CENSUS, TableKind.POPULATION,
            Rules.SURVIVAL, TableKind.SURVIVAL,
            Rules.BIRTH_RATE, TableKind.FERTILITY,
            Rules.REPORTED_BIRTHS, TableKind.VITAL_EVENTS,
            Rules.LABOR, TableKind.LABOR_MIGRATION);
    if (column.rule().equals(Rules.REPORTED_DEATHS)) {
      return Optional.of(Field.DEATHS);
    }
    return Optional.ofNullable(tables.get(column.rule())).map(TableKind::field);
  }

  /** The rows of a column by age that are of childbearing age. */
  static Expr mothers(Expr byAge) {
    return byAge.rows(2, 2 + MOTHERS.size());
  }

  /**
   * The births of a period, from the women of childbearing age and their yearly rates for 1,000.
   */
  static Expr births(Expr mothers, Expr rates) {
    return mothers.times(rates).sum().over(1000.0 / STEP);
  }

  private static Quantity persons(String name) {
    return Quantity.of(name, Unit.PERSONS, FIGURE);
  }
}
