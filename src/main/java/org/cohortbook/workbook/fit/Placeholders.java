package org.cohortbook.workbook.fit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.demography.Sex;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.fiveyear.FiveYear;
import org.cohortbook.table.Key;
import org.cohortbook.table.Row;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.TablesBuilder;

/** Stand-in inputs, from which a blank five-year workbook gets its shape. They are not written. */
public final class Placeholders {
  static final Origin ORIGIN = Origin.of("placeholder");

  private Placeholders() {}

  /** Adds a census every ten years back from the base year, and every rate and event. */
  public static void fill(TablesBuilder builder, Timeline timeline) {
    Map<TableKind, List<Row>> rows = new LinkedHashMap<>();
    BiConsumer<TableKind, Key> add =
        (kind, key) ->
            rows.computeIfAbsent(kind, absent -> new ArrayList<>())
                .add(
                    new Row(
                        kind,
                        key,
                        Datum.of(0, ORIGIN),
                        kind == TableKind.VITAL_EVENTS ? Datum.of(0, ORIGIN) : null));
    for (Time period : timeline.periods()) {
      int year = period.from();
      boolean census =
          year == timeline.first()
              || (year <= timeline.base() && (timeline.base() - year) % 10 == 0);
      for (Sex sex : Sex.BOTH) {
        Key key = Key.of(null, null, sex);
        FiveYear.LEAVING.forEach(age -> add.accept(TableKind.SURVIVAL, key.aged(age).at(period)));
        if (census) {
          FiveYear.AGES.forEach(age -> add.accept(TableKind.POPULATION, key.aged(age).in(year)));
        }
      }
      FiveYear.MOTHERS.forEach(
          age -> add.accept(TableKind.FERTILITY, Key.ANY.aged(age).at(period)));
      if (!timeline.isForecast(period)) {
        add.accept(TableKind.VITAL_EVENTS, Key.ANY.at(period));
      }
    }
    rows.forEach((kind, own) -> builder.add(Table.of(kind, ORIGIN, own)));
  }
}
