package org.cohortbook.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;

/** The outlines of US counties, which are read when a map is first drawn. */
final class Outlines {
  /** By FIPS code, each county's rings of longitudes and latitudes. */
  private static final Map<String, JsonArray> RINGS = read();

  private Outlines() {}

  private static Map<String, JsonArray> read() {
    Map<String, JsonArray> all = new HashMap<>();
    try (Reader in =
        new InputStreamReader(
            new GZIPInputStream(
                requireNonNull(Outlines.class.getResourceAsStream("outlines.geojson.gz"))),
            UTF_8)) {
      for (JsonElement county :
          JsonParser.parseReader(in).getAsJsonObject().getAsJsonArray("features")) {
        JsonObject geometry = county.getAsJsonObject().getAsJsonObject("geometry");
        JsonArray rings = geometry.getAsJsonArray("coordinates");
        if (geometry.get("type").getAsString().equals("MultiPolygon")) {
          JsonArray ofAll = new JsonArray();
          rings.forEach(polygon -> ofAll.addAll(polygon.getAsJsonArray()));
          rings = ofAll;
        }
        all.put(county.getAsJsonObject().get("id").getAsString(), rings);
      }
    } catch (IOException damaged) {
      throw new UncheckedIOException(damaged);
    }
    return all;
  }

  /** The rings of all these counties; none if one of them has no outline. */
  static JsonArray of(List<String> counties) {
    JsonArray rings = new JsonArray();
    if (RINGS.keySet().containsAll(counties)) {
      counties.forEach(county -> rings.addAll(requireNonNull(RINGS.get(county))));
    }
    return rings;
  }
}
