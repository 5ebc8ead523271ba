package org.cohortbook.app;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cohortbook.WhatIf;
import org.jspecify.annotations.Nullable;

/**
 * The what-if form as it was typed.
 *
 * @param scenario the one that is changed
 * @param area where the total, the homes, the jobs and the buildings are
 * @param fields by their names, such as {@code homes} and {@code homes-year}. A blank one changes
 *     nothing
 */
record Entries(
    @Nullable String scenario,
    @Nullable String area,
    @Nullable String name,
    @Nullable Map<String, @Nullable String> fields) {
  private interface Dated {
    WhatIf with(WhatIf change, String area, int year, double amount);
  }

  private static final Map<String, BiFunction<WhatIf, Double, WhatIf>> RATES =
      Map.of(
          "migration",
          WhatIf::migration,
          "fertility",
          WhatIf::fertility,
          "mortality",
          WhatIf::mortality);
  private static final Map<String, Dated> DATED =
      Map.of(
          "total",
          WhatIf::total,
          "homes",
          WhatIf::homes,
          "jobs",
          WhatIf::jobs,
          "campus",
          WhatIf::campus,
          "prison",
          WhatIf::prison);

  /** Commas are allowed only between thousands. */
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d{1,3}(,\\d{3}){1,4}|\\d{1,15})(\\.\\d{1,17})?");

  /** The field that a problem is about, from its source; empty if it is about none. */
  static String fieldOf(String source) {
    return RATES.containsKey(source) || DATED.containsKey(source) || source.equals("name")
        ? source
        : "";
  }

  private String text(String field) {
    return fields == null ? "" : Objects.toString(fields.get(field), "").strip();
  }

  /** The change, without any entry that cannot be read. Those go to {@code problems}, by field. */
  WhatIf change(Map<String, String> problems) {
    WhatIf change = WhatIf.from(Objects.toString(scenario, "")).named(Objects.toString(name, ""));
    for (String field :
        Stream.concat(RATES.keySet().stream(), DATED.keySet().stream())
            .filter(field -> !text(field).isEmpty())
            .toList()) {
      Dated dated = DATED.get(field);
      if (!NUMBER.matcher(text(field)).matches()) {
        problems.put(field, "expected a number, such as 12,500");
      } else if (dated != null && !text(field + "-year").matches("\\d{4}")) {
        problems.put(field, "expected its year too, in four digits");
      } else {
        double amount = Double.parseDouble(text(field).replace(",", ""));
        change =
            dated == null
                ? requireNonNull(RATES.get(field)).apply(change, amount)
                : dated.with(
                    change,
                    Objects.toString(area, ""),
                    Integer.parseInt(text(field + "-year")),
                    amount);
      }
    }
    return change;
  }
}
