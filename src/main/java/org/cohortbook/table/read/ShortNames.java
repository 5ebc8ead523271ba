package org.cohortbook.table.read;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Table;

/**
 * Finds the model's areas in a table that names none of them in full. A state's projection may have
 * Bethel for "Bethel town, Connecticut".
 */
final class ShortNames {
  private static final Pattern KIND =
      Pattern.compile(
          "(?i) (county|parish|planning region|municipio|city|town|township|village|borough|CDP)$");

  /** From the closest to the loosest: without what it lies in, and then without its kind too. */
  private static final List<UnaryOperator<String>> FORMS =
      List.of(ShortNames::local, name -> KIND.matcher(local(name)).replaceFirst(""));

  private ShortNames() {}

  private static String local(String name) {
    return name.replaceFirst("(?s),.*", "").strip();
  }

  /**
   * A short name is taken only where it fits one area, and no other name in the table fits that
   * area as closely.
   */
  static Table expand(Table table, Collection<String> areas, Problems problems) {
    List<String> names = table.names(Dimension.AREA);
    Map<String, String> full = new LinkedHashMap<>();
    for (UnaryOperator<String> form : FORMS) {
      Map<String, List<String>> fitting =
          areas.stream().collect(Collectors.groupingBy(area -> Spelling.squeeze(form.apply(area))));
      names.stream()
          .filter(name -> !full.containsKey(name))
          .collect(
              Collectors.groupingBy(
                  name -> Spelling.squeeze(local(name)), LinkedHashMap::new, Collectors.toList()))
          .forEach(
              (key, alike) -> {
                List<String> found = fitting.getOrDefault(key, List.of());
                if (found.size() == 1 && !full.containsValue(found.get(0))) {
                  List<String> here =
                      alike.stream().filter(name -> !isElsewhere(name, found.get(0))).toList();
                  if (here.size() == 1) {
                    full.put(here.get(0), found.get(0));
                  }
                }
              });
    }
    if (full.isEmpty()) {
      return table;
    }
    problems.note(
        table.origin(),
        "these areas are taken for the model's: "
            + Spelling.some(
                full.entrySet().stream()
                    .map(each -> "\"%s\" for \"%s\"".formatted(each.getKey(), each.getValue()))
                    .toList()));
    return table.withRows(
        table.rows().stream()
            .map(
                row ->
                    full.containsKey(row.key().text(Dimension.AREA))
                        ? row.withKey(Dimension.AREA, full.get(row.key().text(Dimension.AREA)))
                        : row)
            .toList());
  }

  /**
   * Whether the name ends in a state other than the area's. Of a postal code, only the first letter
   * is compared.
   */
  private static boolean isElsewhere(String name, String area) {
    String state = Spelling.squeeze(name.substring(name.lastIndexOf(',') + 1));
    String ofArea = Spelling.squeeze(area.substring(area.lastIndexOf(',') + 1));
    return name.contains(",")
        && area.contains(",")
        && !(state.length() == 2 ? ofArea.startsWith(state.substring(0, 1)) : ofArea.equals(state));
  }
}
