package org.cohortbook.workbook.reconcile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.model.Commentary;
import org.cohortbook.model.DropDown;
import org.cohortbook.workbook.layout.DefinedName;
import org.cohortbook.workbook.read.Book;

/**
 * The names that a result defines, so that formulas and scripts find its answer and its drop-downs.
 *
 * @param formulas what each refers to
 * @param dropped those that an earlier run defined, and this one does not
 */
public record Naming(Map<DefinedName, String> formulas, List<String> dropped) {
  public static final Naming NONE = new Naming(Map.of(), List.of());

  /** A name that the user has defined stays theirs, with a note. */
  public static Naming of(Placement placement) {
    Commentary commentary = placement.results().commentary();
    Map<DefinedName, String> formulas = new EnumMap<>(DefinedName.class);
    commentary
        .forecastTotal()
        .map(total -> placement.find(total.cell(0)))
        .ifPresent(cell -> formulas.put(DefinedName.TOTAL, absolute(cell)));
    for (DropDown choice : commentary.dropDowns()) {
      Address cell = placement.find(choice.cell());
      if (cell != null) {
        formulas.put(DefinedName.listOf(choice.kind()), labels(choice, placement));
        if (choice.kind() == DropDown.Kind.SCENARIO) {
          formulas.put(DefinedName.SCENARIO, absolute(cell));
        }
      }
    }
    Survey survey = placement.survey();
    List<String> dropped = new ArrayList<>();
    for (Book.Name name : survey.book().names()) {
      Optional<DefinedName> wanted =
          formulas.keySet().stream()
              .filter(
                  ours -> name.sheet().isEmpty() && ours.toString().equalsIgnoreCase(name.name()))
              .findFirst();
      if (wanted.isPresent() && !survey.isOurs(name)) {
        formulas.remove(wanted.get());
        placement
            .results()
            .problems()
            .note(
                "The name "
                    + name.name()
                    + " is one of yours, so it does not lead to the cells that the manual gives"
                    + " it");
      } else if (wanted.isEmpty() && survey.isOurs(name)) {
        dropped.add(name.name());
      }
    }
    return new Naming(formulas, dropped);
  }

  private static String absolute(Address cell) {
    return Address.prefix(cell.sheet()) + cell.absolute();
  }

  /** The names that a drop-down offers are the labels of its flags. */
  private static String labels(DropDown choice, Placement placement) {
    List<Address> flags =
        choice.flags().values().stream()
            .map(flag -> placement.address(flag.cell(0)))
            .sorted(Comparator.comparingInt(Address::row))
            .toList();
    String sheet = flags.get(0).sheet();
    int column = placement.sheet(sheet).target(0, 0).column();
    return new FormulaText.Range(
            new Address(sheet, flags.get(0).row(), column),
            new Address(sheet, flags.get(flags.size() - 1).row(), column))
        .absolute();
  }
}
