package org.cohortbook.workbook.formula;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Tolerance;
import org.cohortbook.problem.Problems;
import org.cohortbook.support.Programs;
import org.cohortbook.support.Slow;
import org.cohortbook.support.Workbooks;
import org.cohortbook.workbook.formula.FormulaBook.Case;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.BookReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds every formula that we evaluate to LibreOffice's result. Declining one is always allowed.
 */
class AgreementTest {
  /** What is put in the place of each argument of each function, and around each operator. */
  private static final List<String> AWKWARD =
      List.of(
          "",
          "D!Z1",
          "0",
          "-1",
          "1",
          "2.5",
          "-0.4",
          "45000",
          "1E+20",
          "\"\"",
          "\"x\"",
          "\"3\"",
          "\"5-9\"",
          "\"20-24\"",
          "\"*\"",
          "TRUE",
          "FALSE",
          "D!A2",
          "D!C2",
          "D!G3",
          "D!I5",
          "1/0",
          "D!J3",
          "D!J4",
          "D!J6",
          "D!P2",
          "Growth",
          "D!A2:A9",
          "D!B2:B9",
          "D!E2:E9",
          "D!H2:H9",
          "D!I2:I9",
          "D!J2:J9",
          "D!K2:K9",
          "D!P2:P9",
          "D!Z2:Z9",
          "D!L1:O1",
          "D!B2:E9",
          "D!C:C",
          "D!E:E",
          "D!2:2",
          "Persons",
          "Jobs[net]",
          "{3,1,2}",
          "{1;\"a\";TRUE}");

  private static final List<String> OPERATORS =
      List.of("+", "-", "*", "/", "^", "&", "=", "<>", "<", ">=");
  private static final Pattern CALL = Pattern.compile("([A-Z][A-Z0-9.]*)\\((.*)\\)");

  @TempDir Path temp;

  @Slow
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void ordinaryFormulasAreEvaluatedAfreshAndAgree(boolean from1904) {
    List<Case> cases = FormulaBook.ordinary();
    List<Case> evaluated = evaluated(cases, from1904);
    List<Case> declined = cases.stream().filter(each -> !evaluated.contains(each)).toList();
    System.out.printf(
        "Ordinary formulas: %d of %d evaluated afresh%n", evaluated.size(), cases.size());

    assertThat(disagreements(evaluated, from1904)).isEmpty();
    assertThat(cases).hasSizeGreaterThanOrEqualTo(300);
    assertThat(declined)
        .as("only the last block of the list is declined")
        .isEqualTo(cases.subList(cases.size() - 11, cases.size()));
    assertThat(Functions.all().keySet())
        .allSatisfy(
            name ->
                assertThat(evaluated)
                    .as(name)
                    .anyMatch(
                        each ->
                            each.formula()
                                .matches("(.*[^A-Z.])?" + Pattern.quote(name) + "\\(.*")));
  }

  @Test
  void theManualListsEveryFunction() throws IOException {
    String page = Files.readString(Path.of("docs/formulas.md"));
    String table =
        page.substring(
            page.indexOf("| Kind | Functions |"), page.indexOf("## What is not evaluated"));
    assertThat(
            Pattern.compile("\\b[A-Z][A-Z0-9.]*(?=,| \\|)")
                .matcher(table)
                .results()
                .map(MatchResult::group))
        .containsExactlyInAnyOrderElementsOf(Functions.all().keySet());
  }

  @Slow
  @Test
  void awkwardArgumentsAgreeOrAreDeclined() {
    List<Case> cases = awkward(name -> true, true);
    List<Case> evaluated = evaluated(cases, false);
    System.out.printf(
        "Awkward formulas: %d of %d evaluated afresh%n", evaluated.size(), cases.size());
    assertThat(evaluated).hasSizeGreaterThan(10_000);
    assertThat(disagreements(evaluated, false)).isEmpty();
  }

  @Slow
  @Test
  void awkwardDatesAgreeOrAreDeclinedWhenCountedFrom1904() {
    List<Case> evaluated =
        evaluated(awkward(name -> name.matches(".*(DATE|DAY|MONTH|YEAR).*|TEXT"), false), true);
    assertThat(evaluated).hasSizeGreaterThan(300);
    assertThat(disagreements(evaluated, true)).isEmpty();
  }

  /** The first example of each function with one argument replaced, and then some with two. */
  private static List<Case> awkward(Predicate<String> functions, boolean withOperators) {
    Set<String> formulas = new LinkedHashSet<>();
    Set<String> done = new HashSet<>();
    Random random = new Random(Long.getLong("seed", 13));
    Supplier<String> any = () -> AWKWARD.get(random.nextInt(AWKWARD.size()));
    for (Case example : FormulaBook.ordinary()) {
      Matcher call = CALL.matcher(example.formula());
      if (!call.matches()
          || !example.twin().equals(example.formula())
          || !functions.test(call.group(1))) {
        continue;
      }
      List<String> arguments = split(call.group(2));
      if (arguments.isEmpty()
          || !done.add(
              call.group(1)
                  + (call.group(1).matches(".*LOOKUP|MATCH|DATEDIF|...?.?.?IF")
                          && done.contains(call.group(1))
                      ? " again"
                      : ""))) {
        continue;
      }
      for (int i = 0; i < arguments.size(); i++) {
        for (String argument : AWKWARD) {
          formulas.add(call(call.group(1), arguments, Map.of(i, argument)));
        }
        for (String range : List.of("D!H2:H9", "D!E2:E9", "D!J2:J9")) {
          String overRange = call(call.group(1), arguments, Map.of(i, range));
          formulas.addAll(
              List.of(
                  "SUMPRODUCT(1*" + overRange + ")",
                  "{SUM(IFERROR(1*" + overRange + ",-7))}",
                  "{" + overRange + "}"));
        }
        for (int tries = 0; tries < 8 && i > 0; tries++) {
          // Where both arguments are at fault, either error may win, so all errors count as one.
          formulas.add(
              "IFERROR("
                  + call(
                      call.group(1), arguments, Map.of(i, any.get(), random.nextInt(i), any.get()))
                  + ",-7)");
        }
      }
    }
    List<String> operands =
        withOperators ? AWKWARD.subList(1, AWKWARD.indexOf("D!A2:A9")) : List.of();
    operands.forEach(
        a ->
            operands.forEach(
                b ->
                    OPERATORS.forEach(
                        operator -> formulas.add("(" + a + ")" + operator + "(" + b + ")"))));
    for (int tries = 0; tries < 500 && withOperators; tries++) {
      String range = AWKWARD.get(AWKWARD.indexOf("D!A2:A9") + random.nextInt(11));
      String step =
          range
              + OPERATORS.get(random.nextInt(OPERATORS.size()))
              + operands.get(random.nextInt(operands.size()));
      formulas.add("{SUM(IFERROR(1*(" + step + "),-7))}");
    }
    // LibreOffice lacks the negative heights and widths of Excel, for which ordinary.txt has a
    // twin.
    formulas.removeIf(formula -> formula.matches("(IFERROR\\()?OFFSET\\((?:[^,]*,){3,4}-1[,)].*"));
    return formulas.stream().map(Case::of).toList();
  }

  private static String call(
      String function, List<String> arguments, Map<Integer, String> replaced) {
    return IntStream.range(0, arguments.size())
        .mapToObj(i -> replaced.getOrDefault(i, arguments.get(i)))
        .collect(Collectors.joining(",", function + "(", ")"));
  }

  /** The arguments between a call's brackets; none if the brackets are those of two calls. */
  private static List<String> split(String inside) {
    List<String> arguments = new ArrayList<>(List.of(""));
    int depth = 0;
    boolean quoted = false;
    for (int i = 0; i < inside.length() && depth >= 0; i++) {
      char c = inside.charAt(i);
      quoted ^= c == '"';
      depth += quoted ? 0 : "({[".indexOf(c) >= 0 ? 1 : ")}]".indexOf(c) >= 0 ? -1 : 0;
      if (c == ',' && depth == 0 && !quoted) {
        arguments.add("");
      } else {
        arguments.set(arguments.size() - 1, arguments.get(arguments.size() - 1) + c);
      }
    }
    return depth < 0 || inside.isEmpty() ? List.of() : arguments;
  }

  private Path save(List<Case> cases, Function<Case, String> side, boolean from1904) {
    XSSFWorkbook workbook = new XSSFWorkbook();
    workbook.getCTWorkbook().getWorkbookPr().setDate1904(from1904);
    return Workbooks.save(
        FormulaBook.fill(workbook, cases.stream().map(side).toList()),
        temp.resolve(UUID.randomUUID() + ".xlsx"));
  }

  private List<Content> ours(List<Case> cases, boolean from1904) {
    List<Address> cells = IntStream.range(0, cases.size()).mapToObj(FormulaBook::cell).toList();
    Map<Address, Content> values =
        Recalculation.of(
            BookReader.read(save(cases, Case::formula, from1904)), cells, new Problems());
    return cells.stream().map(values::get).toList();
  }

  private List<Case> evaluated(List<Case> cases, boolean from1904) {
    List<Content> values = ours(cases, from1904);
    return IntStream.range(0, cases.size())
        .filter(i -> values.get(i).kind() != Content.Kind.UNCOMPUTED)
        .mapToObj(cases::get)
        .toList();
  }

  /**
   * Leaving cases out moves the rest to other rows, so they are evaluated again where they now are.
   */
  private List<String> disagreements(List<Case> cases, boolean from1904) {
    List<Content> values = ours(cases, from1904);
    Book theirs = BookReader.read(Programs.recalculated(save(cases, Case::twin, from1904), temp));
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < cases.size(); i++) {
      Content expected = theirs.get(FormulaBook.cell(i));
      if (values.get(i).kind() != Content.Kind.UNCOMPUTED && !agrees(values.get(i), expected)) {
        lines.add(
            cases.get(i).formula() + " gives " + show(values.get(i)) + ", not " + show(expected));
      }
    }
    return lines;
  }

  private static String show(Content value) {
    return value.kind()
        + " "
        + (value.isNumber() ? String.valueOf(value.number()) : value.exactText());
  }

  /**
   * LibreOffice has no truth values apart from numbers, and has error codes of its own. Of those,
   * only #N/A can change a later result, through IFNA and its like.
   */
  private static boolean agrees(Content ours, Content theirs) {
    Set<Content.Kind> numbers =
        Set.of(Content.Kind.NUMBER, Content.Kind.DATE, Content.Kind.BOOLEAN);
    if (numbers.contains(ours.kind()) && numbers.contains(theirs.kind())) {
      return new Tolerance(1e-12, 1e-9).agrees(ours.number(), theirs.number());
    }
    if (ours.kind() == Content.Kind.ERROR) {
      return theirs.kind() == ours.kind()
          && ours.text().equals("#N/A") == theirs.text().equals("#N/A");
    }
    return ours.kind() == theirs.kind() && ours.exactText().equals(theirs.exactText());
  }
}
