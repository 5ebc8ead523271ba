package org.cohortbook.agency;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cohortbook.agency.place.Gazetteer;
import org.cohortbook.agency.shipped.ShippedCounties;
import org.cohortbook.table.AgencyRecord;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.Tables;

/**
 * Finds the US counties that an area of a model consists of: those that import recorded for it, or
 * else the county with exactly the area's name and state.
 */
public final class AreaCounties {
  private final AgencyRecord record;
  private final Map<String, String> codes = new HashMap<>();

  public AreaCounties(Tables tables) {
    record = AgencyRecord.of(tables.get(TableKind.AGENCY_RECORD));
    ShippedCounties.get()
        .gazetteer()
        .counties()
        .forEach(county -> codes.put(Gazetteer.key(county.toString()), county.code()));
  }

  /** Their FIPS codes; empty for any other place. */
  public List<String> of(String area) {
    return record
        .find(area, AgencyRecord.Fact.PLACES)
        .map(
            places ->
                Stream.of(places.split("\\+", -1))
                    .map(place -> place.replaceFirst("^050\\d*US", ""))
                    .toList())
        .map(
            places ->
                places.stream().allMatch(place -> place.matches("\\d{5}"))
                    ? places
                    : List.<String>of())
        .orElseGet(() -> Stream.ofNullable(codes.get(Gazetteer.key(area))).toList());
  }
}
