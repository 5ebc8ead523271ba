package org.cohortbook.support;

import java.nio.file.Path;

/** An invented county of 90,642 people in 2020, or 92,002 by single ages. */
public final class CountyA {
  private CountyA() {}

  /** With censuses of 2000, 2010 and 2020, under long-run migration to 2040. */
  public static Folder since2000(Path parent) {
    return Folder.copyOf(Folder.RESOURCES.resolve("invented/county-a"), parent)
        .write(
            "settings",
            "name,value",
            "method,standard",
            "migration_method,long-run",
            "last_year,2040");
  }

  /** With censuses of 2010 and 2020, and the births and deaths between them. */
  public static Folder fiveYear(Path parent) {
    return without(since2000(parent), "2000")
        .write(
            "vital-events", "period,births,deaths", "2010-2015,5000,3900", "2015-2020,5100,4100");
  }

  public static Folder oneCensus(Path parent) {
    return without(since2000(parent), "2000|2010");
  }

  private static Folder without(Folder tables, String years) {
    return tables.edit(
        "population", text -> text.replaceAll("(?m)^.*,(" + years + "),\\d+\\n", ""));
  }

  /** In the annual model, to 2025. */
  public static Folder annual(Path parent) {
    return Folder.copyOf(Folder.RESOURCES.resolve("invented/county-a-annual"), parent)
        .write("settings", "name,value", "model,annual", "last_year,2025")
        .write("migration", "rate", "0.002");
  }
}
