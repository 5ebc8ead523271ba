package org.cohortbook.table;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.problem.Limits;
import org.cohortbook.problem.Problems;

/** The settings of one run: those given, the defaults, and those that the model worked out. */
public final class Settings {
  public static final Origin DEFAULT = Origin.of("default");

  private final Map<String, Datum> values = new LinkedHashMap<>();
  private final Set<Setting> assumedYears = new HashSet<>();
  private final Map<Setting, Datum> blanks = new HashMap<>();
  private final Origin origin;

  public Settings(Tables tables) {
    Table table = tables.get(TableKind.SETTINGS);
    origin = table.origin();
    values.put(
        Setting.MODEL.toString(),
        given(table, Setting.MODEL).orElse(Datum.of(tables.schema().name(), DEFAULT)));
    for (Setting setting : tables.schema().settings()) {
      given(table, setting)
          .or(setting::standard)
          .ifPresent(value -> values.put(setting.toString(), value));
    }
  }

  public static Optional<Datum> given(Table settings, Setting setting) {
    Key key = setting.key();
    return settings.rows().stream()
        .filter(row -> row.key().equals(key))
        .map(Row::datum)
        .findFirst();
  }

  public Optional<Datum> find(Setting setting) {
    return Optional.ofNullable(values.get(setting.toString()));
  }

  /** The values by name. */
  public Map<String, Datum> all() {
    return Collections.unmodifiableMap(values);
  }

  public Datum get(Setting setting) {
    return find(setting).orElseThrow(() -> new IllegalStateException(setting + " has no value"));
  }

  public <E extends Enum<E>> E get(Choice<E> choice) {
    // A word that is no option has been reported, and the default stands in for it.
    int position = choice.setting().choices().indexOf(get(choice.setting()).text());
    return choice.options().get(Math.max(0, position));
  }

  /** A setting that is true or false. If it is blank, {@code assumed} is recorded as its value. */
  public boolean isOn(Setting setting, boolean assumed) {
    return Boolean.parseBoolean(text(setting, Boolean.toString(assumed)));
  }

  /** Whether a setting that is true or false has this value. A blank one has neither. */
  public boolean is(Setting setting, boolean value) {
    return find(setting).filter(given -> Boolean.parseBoolean(given.text()) == value).isPresent();
  }

  public int whole(Setting setting) {
    return (int) get(setting).value();
  }

  /** The given value, or else {@code assumed}, which is recorded as the value used. */
  public int whole(Setting setting, int assumed) {
    if (values.putIfAbsent(setting.toString(), Datum.of(assumed, DEFAULT)) == null) {
      assumedYears.add(setting);
    }
    return whole(setting);
  }

  /**
   * Whether the model worked the year out from its tables. A workbook leaves it blank, so that it
   * goes on following them.
   */
  public boolean isAssumedYear(Setting setting) {
    return assumedYears.contains(setting);
  }

  /**
   * The empty cell of a setting that has no value, for a formula that takes a number typed there.
   */
  public Datum blank(Setting setting) {
    return blanks.computeIfAbsent(setting, absent -> Datum.blank(DEFAULT));
  }

  /** What a workbook shows for the setting: its value, or a blank that formulas read. */
  public Optional<Datum> shown(Setting setting) {
    return isAssumedYear(setting)
        ? Optional.empty()
        : find(setting).or(() -> Optional.ofNullable(blanks.get(setting)));
  }

  /** The given value, or else {@code assumed}, which is recorded as the value used. */
  public String text(Setting setting, String assumed) {
    values.putIfAbsent(setting.toString(), Datum.of(assumed, DEFAULT));
    return get(setting).text();
  }

  /** The last year, which must be given and lie within the limit after {@code from}. */
  public int lastYear(int from, int base, Problems problems) {
    if (find(Setting.LAST_YEAR).isEmpty()) {
      throw problems.fatal(origin, "last_year is not set; expected the last year to compute");
    }
    int last = whole(Setting.LAST_YEAR);
    if (from > base) {
      throw problems.fatal(
          where(Setting.FIRST_YEAR),
          "first_year is " + from + "; expected base_year " + base + " or earlier");
    }
    if (last <= base || last - from > Limits.YEARS) {
      throw problems.fatal(
          where(Setting.LAST_YEAR),
          ("last_year is %s; expected a year after base_year %s, within the limit of %s"
                  + " years in all")
              .formatted(last, base, Limits.YEARS));
    }
    return last;
  }

  /** Says that a setting has no effect, and why, unless it has its default. */
  public void noteIdle(Setting setting, String why, Problems problems) {
    if (!get(setting).text().equals(setting.standard().orElseThrow().text())) {
      problems.note(where(setting), setting + " changes nothing, since " + why);
    }
  }

  /** The place to name in a message about the setting. */
  public Origin where(Setting setting) {
    return find(setting).map(Datum::origin).filter(place -> !place.equals(DEFAULT)).orElse(origin);
  }
}
