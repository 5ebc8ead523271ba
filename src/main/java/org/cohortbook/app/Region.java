package org.cohortbook.app;

import com.google.gson.JsonArray;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.cohortbook.Profile;

/** The areas of a forecast, for the page's map and table. A figure that an area lacks is NaN. */
record Region(List<Region.Area> areas) {
  /**
   * One area's change from the base year to the last.
   *
   * @param growth in percent
   * @param ageing in percentage points of the share aged 65 and over
   * @param homes the further homes needed, in percent
   * @param rings its outline; empty if it has none, or if its children are drawn instead
   */
  record Area(
      String name,
      String parent,
      double base,
      double last,
      double growth,
      double ageing,
      double homes,
      double moreHomes,
      JsonArray rings) {}

  static Region of(List<Profile.Area> areas) {
    Set<String> covered =
        areas.stream()
            .filter(area -> !area.counties().isEmpty())
            .map(Profile.Area::parent)
            .collect(Collectors.toSet());
    return new Region(
        areas.stream()
            .map(
                area -> {
                  ToDoubleFunction<String> base =
                      name -> area.base().getOrDefault(name, Double.NaN);
                  ToDoubleFunction<String> last =
                      name -> area.last().getOrDefault(name, Double.NaN);
                  ToDoubleFunction<String> change =
                      name -> last.applyAsDouble(name) - base.applyAsDouble(name);
                  ToDoubleFunction<String> percent =
                      name -> 100 * change.applyAsDouble(name) / base.applyAsDouble(name);
                  return new Area(
                      area.name(),
                      area.parent(),
                      base.applyAsDouble("population"),
                      last.applyAsDouble("population"),
                      percent.applyAsDouble("population"),
                      change.applyAsDouble("percent_age_65_plus"),
                      percent.applyAsDouble("housing_units"),
                      change.applyAsDouble("housing_units"),
                      covered.contains(area.name()) || area.counties().isEmpty()
                          ? new JsonArray()
                          : Outlines.of(area.counties()));
                })
            .toList());
  }
}
