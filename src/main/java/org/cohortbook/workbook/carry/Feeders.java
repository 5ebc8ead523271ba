package org.cohortbook.workbook.carry;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.SheetFeatures;
import org.cohortbook.workbook.reconcile.Survey;
import org.cohortbook.workbook.reconcile.UsersWork;

/**
 * The user's formulas and names that the model depends on, each with the first year of the model
 * that it affects.
 */
final class Feeders {
  private final Book book;
  private final Set<Address> formulas;
  private final List<Book.Name> names;
  private final Map<Object, Integer> firstYears = new HashMap<>();

  /**
   * {@code inputs} are the cells that the model reads, each with the first year that it affects.
   */
  Feeders(Survey survey, Map<Address, Integer> inputs) {
    book = survey.book();
    formulas = new HashSet<>(survey.userFormulas());
    names = new UsersWork(survey).names();
    Deque<Map.Entry<?, Integer>> waiting =
        new ArrayDeque<>(
            inputs.entrySet().stream().filter(input -> formulas.contains(input.getKey())).toList());
    while (!waiting.isEmpty()) {
      Map.Entry<?, Integer> next = waiting.pop();
      if (next.getValue() < firstYears.getOrDefault(next.getKey(), Integer.MAX_VALUE)) {
        firstYears.put(next.getKey(), next.getValue());
        read(next.getKey()).forEach(source -> waiting.push(Map.entry(source, next.getValue())));
      }
    }
  }

  /** The formulas and names that a cell or a name reads. */
  private Stream<Object> read(Object reader) {
    String formula =
        reader instanceof Book.Name name
            ? name.formula()
            : requireNonNull(book.get((Address) reader).formula());
    String sheet = reader instanceof Book.Name name ? name.sheet() : ((Address) reader).sheet();
    Set<String> words = FormulaText.words(formula);
    Stream<FormulaText.Range> tables =
        book.features().values().stream()
            .flatMap(features -> features.tables().stream())
            .filter(table -> words.contains(table.name().toUpperCase(Locale.ROOT)))
            .map(SheetFeatures.ExcelTable::cells);
    return Stream.concat(
        Stream.concat(FormulaText.ranges(formula, sheet).stream(), tables)
            .flatMap(
                range ->
                    formulas.contains(range.first()) && range.first().equals(range.last())
                        ? Stream.of(range.first())
                        : formulas.stream().filter(range::contains)),
        names.stream().filter(name -> words.contains(name.name().toUpperCase(Locale.ROOT))));
  }

  /** The first year that a cell or a name affects; empty if the model does not depend on it. */
  Optional<Integer> firstYear(Object reader) {
    return Optional.ofNullable(firstYears.get(reader));
  }
}
