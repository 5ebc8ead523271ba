package org.cohortbook.workbook.layout;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import org.cohortbook.calc.Cell;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Operator;
import org.cohortbook.calc.Term;
import org.cohortbook.calc.Unit;
import org.cohortbook.grid.Address;
import org.cohortbook.model.Sentence;
import org.jspecify.annotations.Nullable;

/** Writes a term as an Excel formula. A cell that no page shows is spelt out in its place. */
public final class Formulas {
  private static final int SUM = 1;
  private static final int PRODUCT = 2;
  private static final int POWER = 3;
  private static final int ATOM = 4;

  /** Excel refuses a longer text inside a formula. */
  private static final int LONGEST_TEXT = 255;

  /**
   * A reference in a formula being built; it becomes a range where {@code last} differs. A
   * reference to a {@code single} figure gets dollar signs in a formula that is filled down.
   */
  private record Reference(Address first, Address last, boolean single) {}

  private final Function<Term, @Nullable Address> addresses;

  /** {@code addresses} gives where a cell or a datum stands. */
  public Formulas(Function<Term, @Nullable Address> addresses) {
    this.addresses = addresses;
  }

  /** The formula of any term. In one that is {@code filled} down, single figures are anchored. */
  public String of(Term term, boolean filled, String sheet) {

    List<Object> tokens = new ArrayList<>();
    write(term, 0, tokens);
    StringBuilder text = new StringBuilder();
    for (Object token : tokens) {
      if (token instanceof Reference reference) {
        Address first = reference.first();
        text.append(first.sheet().equals(sheet) ? "" : Address.prefix(first.sheet()));
        first.append(text, filled && reference.single());
        text.append(first.equals(reference.last()) ? "" : ":" + reference.last().local());
      } else {
        text.append(token);
      }
    }
    return text.toString();
  }

  /**
   * The formula of a sentence. It uses FIXED because that follows the reader's separators, which a
   * format code in TEXT would not.
   */
  public String of(Sentence sentence, String sheet) {
    StringJoiner formula = new StringJoiner("&");
    for (Sentence.Part part : sentence.parts()) {
      if (part instanceof Sentence.Words words) {
        formula.add('"' + words.text() + '"');
      } else if (part instanceof Sentence.Figure figure) {
        formula.add(
            "FIXED(" + of(figure.value().term(0), false, sheet) + "," + figure.decimals() + ")");
      } else if (part instanceof Sentence.Either either) {
        formula.add(
            "IF(%s<0,\"%s\",\"%s\")"
                .formatted(
                    of(either.value().term(0), false, sheet), either.below(), either.otherwise()));
      }
    }
    return formula.toString();
  }

  /** Writes the term, in brackets if it binds less tightly than {@code context}. */
  private void write(Term term, int context, List<Object> out) {
    Address address = term instanceof Cell || term instanceof Datum ? addresses.apply(term) : null;
    if (address != null) {
      boolean single =
          !(term instanceof Cell cell)
              || (cell.column().size() == 1
                  && (cell.column().labels().equals(Column.SINGLE)
                      || cell.column().labels().equals(Column.TOTAL)));
      out.add(new Reference(address, address, single));
    } else if (term instanceof Cell cell) {
      write(cell.definition(), context, out);
    } else if (term instanceof Term.Given given) {
      write(given.data(), context, out);
    } else if (term instanceof Term.Count count) {
      out.add("COUNT(");
      for (Datum input : count.inputs()) {
        write(input, 0, out);
        out.add(",");
      }
      out.set(out.size() - 1, ")");
    } else if (term instanceof Term.Same same) {
      write(same, out);
    } else if (term instanceof Term.Operation operation && asksForAbsentCells(operation)) {
      write(operation.operands().get(1), context, out);
    } else if (term instanceof Term.Operation operation) {
      write(operation, context, out);
    } else {
      double value = term.evaluate(datum -> ((Datum) datum).value());
      out.add(value < 0 && context > SUM ? "(" + Unit.plain(value) + ")" : Unit.plain(value));
    }
  }

  /** LEFT makes a text of a name that Excel has stored as a number. */
  private void write(Term.Same same, List<Object> out) {
    Address cell = addresses.apply(same.input());
    if (cell == null) {
      out.add(Unit.plain(same.evaluate(input -> 0)));
      return;
    }
    String start = same.text().substring(0, Math.min(LONGEST_TEXT, same.text().length()));
    out.add("IF(EXACT(LEFT(");
    out.add(new Reference(cell, cell, true));
    out.add("," + LONGEST_TEXT + "),\"" + start.replace("\"", "\"\"") + "\"),1,0)");
  }

  private void write(Term.Operation operation, int context, List<Object> out) {
    List<Term> operands = operation.operands();
    switch (operation.operator()) {
      case PLUS -> {
        if (isAbsent(operands.get(1))) {
          write(operands.get(0), context, out);
        } else {
          infix("+", SUM, operands, context, out);
        }
      }
      case MINUS -> infix("-", SUM, operands, context, out);
      case TIMES -> infix("*", PRODUCT, operands, context, out);
      case DIVIDE -> infix("/", PRODUCT, operands, context, out);
      case POWER -> infix("^", POWER, operands, context, out);
      case SUM -> sum(operands, context, out);
      case NEGATE -> {
        out.add(context > SUM ? "(-" : "-");
        write(operands.get(0), ATOM, out);
        out.add(context > SUM ? ")" : "");
      }
      default -> {
        boolean test = operation.operator() == Operator.IF_ZERO;
        out.add(test ? "IF(" : operation.operator() + "(");
        for (int i = 0; i < operands.size(); i++) {
          write(operands.get(i), 0, out);
          out.add(i == operands.size() - 1 ? ")" : test && i == 0 ? "=0," : ",");
        }
      }
    }
  }

  /**
   * Whether it tests for blank inputs that have no cells. Those stay blank, so the formula needs
   * only that branch.
   */
  private boolean asksForAbsentCells(Term.Operation operation) {
    return operation.operator() == Operator.IF_ZERO
        && operation.operands().get(0) instanceof Term.Count count
        && count.inputs().stream().anyMatch(input -> addresses.apply(input) == null);
  }

  /** Whether it is a multiple of a blank input that has no cell, and so always 0. */
  private boolean isAbsent(Term term) {
    if (term instanceof Term.Operation operation) {
      List<Term> operands = operation.operands();
      return (operation.operator() == Operator.TIMES && isAbsent(operands.get(1)))
          || (operation.operator() == Operator.DIVIDE && isAbsent(operands.get(0)));
    }
    return term instanceof Datum datum && datum.isBlank() && addresses.apply(datum) == null;
  }

  private void infix(
      String symbol, int binding, List<Term> operands, int context, List<Object> out) {
    out.add(binding < context ? "(" : "");
    write(operands.get(0), binding == POWER ? ATOM : binding, out);
    out.add(symbol);
    write(operands.get(1), symbol.equals("*") ? binding : binding + 1, out);
    out.add(binding < context ? ")" : "");
  }

  /** Operands that repeat one formula down a column are joined into a SUM or a SUMPRODUCT. */
  private void sum(List<Term> operands, int context, List<Object> out) {
    List<List<Object>> parts = new ArrayList<>();
    for (Term operand : operands) {
      List<Object> tokens = new ArrayList<>();
      write(operand, PRODUCT, tokens);
      tokens.removeIf(""::equals);
      if (!tokens.equals(List.of("0"))) {
        parts.add(tokens);
      }
    }
    List<List<Object>> joined = new ArrayList<>();
    for (int first = 0, end; first < parts.size(); first = end) {
      end = first + 1;
      while (end < parts.size()
          && continues(parts.get(first), parts.get(first + 1), parts.get(end), end - first)) {
        end++;
      }
      joined.add(end - first > 1 ? range(parts.get(first), parts.get(end - 1)) : parts.get(first));
    }
    boolean bracketed =
        joined.size() > 1
            ? context > SUM
            : context > PRODUCT && joined.size() == 1 && parts.size() == 1;
    out.add(joined.isEmpty() ? "0" : bracketed ? "(" : "");
    for (int i = 0; i < joined.size(); i++) {
      out.add(i == 0 ? "" : "+");
      out.addAll(joined.get(i));
    }
    out.add(bracketed ? ")" : "");
  }

  /**
   * Whether {@code next} is {@code first} filled down that many rows, as {@code second} is by one.
   */
  private static boolean continues(
      List<Object> first, List<Object> second, List<Object> next, int rows) {
    if (first.size() != next.size()) {
      return false;
    }
    boolean moves = false;
    for (int i = 0; i < first.size(); i++) {
      if (first.get(i) instanceof Reference a
          && second.get(i) instanceof Reference b
          && next.get(i) instanceof Reference c) {
        int step = b.first().row() == a.first().row() ? 0 : 1;
        Address expected =
            new Address(a.first().sheet(), a.first().row() + step * rows, a.first().column());
        if (!a.first().equals(a.last())
            || !c.first().equals(expected)
            || !c.last().equals(expected)) {
          return false;
        }
        moves |= step == 1;
      } else if (!first.get(i).equals(next.get(i)) || isFunction(first.get(i))) {
        // MIN, MAX and IF do not work row by row inside SUMPRODUCT.
        return false;
      }
    }
    return moves;
  }

  private static boolean isFunction(Object token) {
    return token instanceof String text && Character.isLetter(text.charAt(0));
  }

  private static List<Object> range(List<Object> first, List<Object> last) {
    List<Object> tokens = new ArrayList<>(List.of(first.size() == 1 ? "SUM(" : "SUMPRODUCT("));
    for (int i = 0; i < first.size(); i++) {
      boolean moves = first.get(i) instanceof Reference && !first.get(i).equals(last.get(i));
      tokens.add(
          moves
              ? new Reference(
                  ((Reference) first.get(i)).first(), ((Reference) last.get(i)).first(), false)
              : first.get(i));
    }
    tokens.add(")");
    return tokens;
  }
}
