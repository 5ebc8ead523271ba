package org.cohortbook.workbook.layout;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cohortbook.calc.Datum;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.Model;
import org.cohortbook.model.Provenance;
import org.cohortbook.model.RegionalModel;
import org.cohortbook.model.Results;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Field;
import org.cohortbook.table.Setting;
import org.cohortbook.table.Settings;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/** The sheet that holds the settings, the program's version and the workbook's format. */
public final class AboutPage {
  public static final String NAME = "About";

  /**
   * The latest format. It goes up when a workbook of this program could be misread by an earlier
   * one.
   */
  public static final int FORMAT = 2;

  private static final String WORKBOOK = "Workbook";
  private static final String SETTING = "Setting";
  private static final String VALUE = "Value";
  private static final String MEANING = "Meaning";
  private static final String SOURCES = "Sources and assumptions";
  private static final String NOTE = "From the table provenance";
  private static final int MOST_SOURCES = 200;
  private static final String VERSION_LABEL = "program version";
  private static final String FORMAT_LABEL = "format version";

  private AboutPage() {}

  public static boolean is(Page page) {
    return page.kind() == Page.Kind.TABULAR && page.name().equals(NAME);
  }

  public static String programVersion() {
    try (InputStream in =
        requireNonNull(AboutPage.class.getResourceAsStream("/org/cohortbook/version.txt"))) {
      return new String(in.readAllBytes(), UTF_8).strip();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** {@code models} are the names among which the first setting chooses. */
  public static Page of(Results results, List<String> models) {
    List<Setting> settings = settings(results);
    settings.set(0, Setting.MODEL.among(models));
    Page page = new Page(NAME, Page.Kind.TABULAR);
    Tabular.line(page, 0, Style.TITLE, "About this workbook");
    Tabular.line(
        page,
        1,
        Style.REMARK,
        "Shares and rates here act at once. After changing a year or a method, run Cohortbook"
            + " again.");
    Tabular.header(page, 3, WORKBOOK, Map.of(VALUE, 1), Style.HEADING_LEFT);
    fact(page, 4, VERSION_LABEL, Content.of("Cohortbook " + programVersion()));
    fact(page, 5, FORMAT_LABEL, Content.of(formatOf(results)));
    Tabular.header(page, 7, SETTING, Map.of(VALUE, 1, MEANING, 2), Style.HEADING_LEFT);
    int row = 8;
    for (Setting setting : settings) {
      Tabular.label(page, row, SETTING, setting.toString(), Style.LABEL);
      String name = Tabular.row(SETTING, setting.toString());
      Optional<Datum> value = results.settings().shown(setting);
      if (value.isPresent()) {
        page.show(row, 1, place(setting), Style.of(Style.Role.SETTING), value.get());
      } else {
        page.add(row, 1, place(setting), Style.of(Style.Role.SETTING), Content.BLANK);
      }
      String taken =
          results.settings().isAssumedYear(setting)
              ? " Here that is " + results.settings().whole(setting) + "."
              : "";
      page.add(
          row, 2, new Place(name, MEANING), Style.PROSE, Content.of(setting.meaning() + taken));
      if (setting.range().isPresent() || !setting.choices().isEmpty()) {
        page.add(
            new Page.Validation(
                new Grid.Merge(row, row, 1, 1), setting.range().orElse(null), setting.choices()));
      }
      row++;
    }
    addProvenance(page, row + 1, Provenance.of(results.tables()));
    page.widen(1, 24);
    page.widen(2, 100);
    return page;
  }

  /**
   * The lowest format that can hold this run, so that earlier releases can open the workbook where
   * possible.
   */
  private static int formatOf(Results results) {
    Tables tables = results.tables();
    boolean based =
        tables.get(TableKind.SCENARIOS).rows().stream()
            .anyMatch(row -> row.find(Field.BASED_ON) != null);
    boolean byScenario =
        tables.all().stream()
            .anyMatch(
                table ->
                    table.kind() != TableKind.SCENARIOS
                        && table.kind().keys().contains(Dimension.SCENARIO)
                        && !table.names(Dimension.SCENARIO).isEmpty());
    boolean regional =
        Model.of(tables) instanceof RegionalModel
            && (tables.has(TableKind.AREAS)
                || showsSettingsOfRegions(results)
                || !results.commentary().dropDowns().isEmpty());
    boolean later =
        tables.has(TableKind.EXCESS_DEATHS)
            || !tables.get(TableKind.HEADSHIP).names(Dimension.KIND).isEmpty()
            || tables.schema().laterSettings().stream()
                .anyMatch(setting -> results.settings().find(setting).isPresent());
    return based || byScenario || regional || later ? 2 : 1;
  }

  private static boolean showsSettingsOfRegions(Results results) {
    Tables tables = results.tables();
    return results.isRegion()
        || tables.schema().settingsOfRegions().stream()
            .anyMatch(
                setting -> Settings.given(tables.get(TableKind.SETTINGS), setting).isPresent());
  }

  /** The column of values stays empty, so that no line is taken for a setting. */
  private static void addProvenance(Page page, int top, List<Provenance> lines) {
    if (lines.isEmpty()) {
      return;
    }
    Tabular.header(page, top, SOURCES, Map.of(NOTE, 2), Style.HEADING_LEFT);
    page.add(top, 1, Style.HEADING_LEFT, "");
    int row = top;
    for (Provenance line : lines.subList(0, Math.min(MOST_SOURCES, lines.size()))) {
      Tabular.label(page, ++row, SOURCES, line.name(), Style.LABEL);
      page.add(
          row,
          2,
          new Place(Tabular.row(SOURCES, line.name()), NOTE),
          Style.PROSE,
          Content.of(line.text()));
    }
  }

  /** The settings that the page shows, in order. */
  public static List<Setting> settings(Results results) {
    List<Setting> settings = new ArrayList<>(results.tables().schema().settings());
    settings.add(0, Setting.MODEL);
    settings.removeIf(
        setting ->
            results.tables().schema().laterSettings().contains(setting)
                && results.settings().find(setting).isEmpty());
    if (!showsSettingsOfRegions(results)) {
      settings.removeAll(results.tables().schema().settingsOfRegions());
    }
    return settings;
  }

  /** The place of a setting's value. */
  public static Place place(Setting setting) {
    return new Place(Tabular.row(SETTING, setting.toString()), VALUE);
  }

  private static void fact(Page page, int row, String label, Content value) {
    Tabular.label(page, row, WORKBOOK, label, Style.LABEL);
    page.add(row, 1, new Place(Tabular.row(WORKBOOK, label), VALUE), Style.KEY, value);
  }

  /** Where a sheet states its format version, if it has the rows of an About sheet. */
  public static Optional<Address> findFormat(Grid sheet) {

    String row = Tabular.row(WORKBOOK, FORMAT_LABEL);
    return Optional.ofNullable(
        Tabular.find(sheet, Set.of(WORKBOOK, row)).get(new Place(row, VALUE)));
  }

  /** Whether the cell holds the program's version. */
  public static boolean isVersion(Grid sheet, int row, int column) {
    return sheet.name().startsWith(NAME) && sheet.text(row, column - 1).equals(VERSION_LABEL);
  }

  /** The name beside each value under the Setting heading. */
  public static Map<Address, String> findSettings(Grid sheet) {
    Map<Place, Address> header = Tabular.find(sheet, Set.of(SETTING));
    Address names = header.get(Place.ofLabel(SETTING));
    Address values = header.get(new Place(SETTING, VALUE));
    if (names == null || values == null) {
      throw InvalidInput.at(
          sheet.origin(),
          "the settings have lost their header; expected a row with " + SETTING + " and " + VALUE);
    }
    Map<Address, String> cells = new LinkedHashMap<>();
    for (int row = names.row() + 1; row < sheet.height(); row++) {
      String name = sheet.text(row, names.column());
      if (!name.isEmpty() && !sheet.get(row, values.column()).isBlank()) {
        cells.put(new Address(sheet.name(), row, values.column()), name);
      }
    }
    return cells;
  }
}
