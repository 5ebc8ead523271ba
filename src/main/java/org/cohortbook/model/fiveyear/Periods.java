package org.cohortbook.model.fiveyear;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.Time;
import org.cohortbook.model.Context;
import org.cohortbook.projection.AgeProfile;
import org.cohortbook.table.Setting;

/**
 * The periods of one area, each computed when first needed. They cannot simply be taken in order:
 * an early period without reported events needs the factors, which come from later ones.
 */
final class Periods {
  private final Context context;
  private final List<Group> groups;
  private final Calibration calibration;
  private final ForecastMigration forecast;
  private final Map<Integer, Map<Group, Tally>> populations = new HashMap<>();
  private final Map<Time, Map<Group, NaturalChange>> changes = new HashMap<>();
  private final Map<Time, Map<Group, Migration>> migrations = new HashMap<>();
  private final Set<Time> underWay = new HashSet<>();

  /** Net migration, and the part of it that is labor-induced. History has no such part. */
  record Migration(Tally net, Expr labor) {}

  Periods(Context context) {
    this.context = context;
    Group.Sources sources = Group.Sources.of(context);
    groups = context.groups().stream().map(name -> new Group(context, name, sources)).toList();
    calibration = new Calibration(context, this::change);
    forecast = new ForecastMigration(context, this);
  }

  List<Group> groups() {
    return groups;
  }

  Calibration calibration() {
    return calibration;
  }

  /** Computes every period, and gives the labor force if there is one. */
  List<AgeProfile> computeAll() {
    context.timeline().years().forEach(this::population);
    context.timeline().periods().forEach(period -> migration(groups.get(0), period));
    groups.forEach(calibration::poolDecades);
    return forecast.laborForce();
  }

  Tally population(Group group, int year) {
    return requireNonNull(population(year).get(group));
  }

  private Map<Group, Tally> population(int year) {
    Function<Group, Tally> past = group -> Tally.of(context.calculation(), group.historical(year));
    return once(
        populations,
        year,
        () -> each(year <= context.baseYear() ? past : group -> open(group, year)));
  }

  private Tally open(Group group, int year) {
    Time period = context.timeline().before(year);
    Tally closed = change(group, period).closed();
    Tally net = migration(group, period).net();
    return group.define(Rules.OPEN, Time.of(year), sex -> closed.get(sex).plus(net.get(sex)));
  }

  /** The closed population, revised. */
  Tally closed(Group group, Time period) {
    return change(group, period).closed();
  }

  NaturalChange change(Group group, Time period) {
    return requireNonNull(once(changes, period, () -> naturalChange(period)).get(group));
  }

  private Map<Group, NaturalChange> naturalChange(Time period) {
    if (!underWay.add(period)) {
      throw context
          .problems()
          .fatal(
              context.settings().where(Setting.CALIBRATION_TO),
              "the factors depend on themselves: they draw on forecast periods, which follow from a"
                  + " historical period without reported births or deaths; expected those events,"
                  + " or an earlier calibration_to");
    }
    return NaturalChange.of(context, period, population(period.from()), calibration);
  }

  Migration migration(Group group, Time period) {
    boolean ahead = context.timeline().isForecast(period);
    Supplier<Map<Group, Migration>> work =
        () -> ahead ? forecast.in(period) : each(own -> residual(own, period));
    return requireNonNull(once(migrations, period, work).get(group));
  }

  private Migration residual(Group group, Time period) {
    Tally closed = change(group, period).closed();
    Tally end = population(group, period.to());
    return new Migration(
        group.define(Rules.RESIDUAL, period, sex -> end.get(sex).minus(closed.get(sex))),
        Expr.ZERO);
  }

  <T> Map<Group, T> each(Function<Group, T> work) {
    Map<Group, T> outcomes = new LinkedHashMap<>();
    groups.forEach(group -> outcomes.put(group, work.apply(group)));
    return outcomes;
  }

  /** As computeIfAbsent, except that the work may itself add to the map. */
  private static <K, V> V once(Map<K, V> known, K key, Supplier<V> work) {
    V value = known.get(key);
    if (value == null) {
      value = work.get();
      known.put(key, value);
    }
    return value;
  }
}
