package org.cohortbook.workbook.formula;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Stages;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.read.SheetFeatures;
import org.jspecify.annotations.Nullable;

/**
 * Gives formulas the values that Excel would give them on a recalculation. A formula that cannot be
 * evaluated keeps its stored value, and the user is told how far that can be trusted.
 */
public final class Recalculation {
  /** Ends the warning that a formula gives another value than the stored one. */
  public static final String STALE =
      "Either the workbook was saved without a recalculation, or Excel computes this otherwise;"
          + " look at the cell in Excel";

  /** Starts the text of the error value that a cell gets from a circular reference. */
  private static final String CIRCULAR = "of a circular reference: ";

  /** Evaluation recurses once for each cell in a chain, such as a column of running totals. */
  private static final long STACK_BYTES = 1L << 30;

  private static final int LONGEST_CHAIN = 100_000;

  /**
   * The state of one cell.
   *
   * @param scalar null where it has no value, or is part of a loop
   * @param changed whether the value may differ from the one that the file stores
   */
  private record Result(Content content, @Nullable Scalar scalar, boolean changed) {}

  /** A formula that is being evaluated. */
  private static final class Frame {
    /** The first cell that it has read whose value has changed. */
    @Nullable Address change;
  }

  /** What an array formula gives for its whole block, and the frame that evaluated it. */
  private record ArrayResult(Value value, Frame frame) {}

  /** Ends the evaluation of every formula that depends on a loop. IFERROR does not catch it. */
  private static final class Loop extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Loop(String cells) {
      super(cells, null, false, false);
    }
  }

  private final Book book;
  private final Book stored;
  private final Names names;
  private final Map<Grid, Sheet> sheets = new HashMap<>();
  private final Map<Address, Frame> path = new LinkedHashMap<>();
  private final Map<Address, ArrayResult> arrays = new HashMap<>();
  private final Doubts doubts = new Doubts();
  private final Map<Address, Content> values = new HashMap<>();
  private final boolean anyChange;
  private Frame reader = new Frame();

  private Recalculation(Book book, Book stored) {
    this.book = book;
    this.stored = stored;
    names = new Names(book, this::sheet);
    anyChange = book.sheets().stream().anyMatch(grid -> sheet(grid).differsFromFile());
  }

  /** The current values of the cells, each with its formula. */
  public static Map<Address, Content> of(Book book, Collection<Address> cells, Problems problems) {
    return after(book, book, cells, problems).values();
  }

  /**
   * Evaluates cells of a workbook that a run has changed.
   *
   * @param stored the workbook as its file has it
   */
  public static Recalculation after(
      Book stored, Book book, Collection<Address> cells, Problems problems) {
    Recalculation recalculation = new Recalculation(book, cells.isEmpty() ? book : stored);
    FutureTask<Void> task = new FutureTask<>(() -> cells.forEach(recalculation::take), null);
    new Thread(null, task, "recalculation", STACK_BYTES).start();
    try {
      task.get();
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
      task.cancel(true);
      throw Stages.cancelled(stopped);
    } catch (ExecutionException failure) {
      if (failure.getCause() instanceof Error error) {
        throw error;
      }
      throw failure.getCause() instanceof InvalidInput refusal
          ? refusal
          : new IllegalStateException(failure.getCause());
    }
    recalculation.doubts.report(book.origin(), recalculation.values.keySet(), problems);
    return recalculation;
  }

  public static boolean isCircular(Content content) {
    return content.kind() == Content.Kind.ERROR && content.text().startsWith(CIRCULAR);
  }

  /** The cells that were asked for, each with its formula. */
  public Map<Address, Content> values() {
    return Collections.unmodifiableMap(values);
  }

  /** The cells that keep a stored value which is probably out of date. */
  public Set<Address> outdated() {
    return doubts.outdated();
  }

  private void take(Address cell) {
    Stages.stopIfInterrupted();
    values.put(cell, sheet(book.sheet(cell.sheet())).result(cell.row(), cell.column()).content());
  }

  private Sheet sheet(Grid grid) {
    return sheets.computeIfAbsent(grid, Sheet::new);
  }

  /** Remembers the result of each cell, and tells the reading formula which ones have changed. */
  private final class Sheet implements SheetValues {
    private final Grid grid;
    private final Grid file;
    private final SheetFeatures features;
    private final boolean isRead;
    private final List<@Nullable Result @Nullable []> results = new ArrayList<>();
    private int width = -1;

    Sheet(Grid grid) {
      this.grid = grid;
      file = stored.find(grid.name()).orElse(Grid.ofSheet("", ""));
      features = book.features(grid.name());
      isRead = features.isWorksheet() && !Book.isReport(grid);
    }

    boolean differsFromFile() {
      return !grid.equals(file)
          && IntStream.range(0, grid.height())
              .anyMatch(
                  row ->
                      IntStream.range(0, grid.width(row))
                          .anyMatch(
                              column ->
                                  !CellValues.isSame(
                                      grid.get(row, column), file.get(row, column))));
    }

    @Override
    public Grid grid() {
      if (!isRead) {
        reader.change = new Address(grid.name(), 0, 0);
        throw new Unproven("it reads the sheet " + grid.name() + ", whose cells are not read");
      }
      return grid;
    }

    @Override
    public SheetFeatures features() {
      return features;
    }

    @Override
    public int width() {
      width =
          width < 0 ? IntStream.range(0, grid.height()).map(grid::width).max().orElse(0) : width;
      return width;
    }

    @Override
    public Scalar read(int row, int column) {
      if (column >= grid().width(row)) {
        return Scalar.BLANK;
      }
      Result result = result(row, column);
      if (result.changed() && reader.change == null) {
        reader.change = new Address(grid.name(), row, column);
      }
      if (result.scalar() != null) {
        return result.scalar();
      }
      if (isCircular(result.content())) {
        throw new Loop(result.content().text());
      }
      throw new Unproven(
          "it reads " + new Address(grid.name(), row, column) + ", which has no value");
    }

    Result result(int row, int column) {
      while (results.size() <= row) {
        results.add(null);
      }
      @Nullable Result[] line = results.get(row);
      if (line == null) {
        line = new Result[grid.width(row)];
        results.set(row, line);
      }
      Result result = line[column];
      if (result == null) {
        Content content = grid.get(row, column);
        result =
            content.formula() == null
                ? new Result(
                    content,
                    CellValues.scalar(content),
                    !CellValues.isSame(content, file.get(row, column)))
                : compute(new Address(grid.name(), row, column), content, file.get(row, column));
        line[column] = result;
      }
      return result;
    }
  }

  private Result compute(Address cell, Content present, Content inFile) {
    if (path.containsKey(cell)) {
      List<Address> loop = new ArrayList<>(path.keySet());
      loop.add(cell);
      throw new Loop(
          CIRCULAR
              + loop.subList(loop.indexOf(cell), loop.size()).stream()
                  .map(Address::toString)
                  .collect(Collectors.joining(" reads ")));
    }
    Unproven.unless(path.size() < LONGEST_CHAIN, "a very long chain of formulas behind it");
    Frame outer = reader;
    reader = new Frame();
    path.put(cell, reader);
    try {
      return evaluateOrKeep(cell, present, inFile);
    } catch (Loop loop) {
      return new Result(
          Content.error(requireNonNull(loop.getMessage())).withFormula(present.formula()),
          null,
          true);
    } finally {
      path.remove(cell);
      reader = outer;
    }
  }

  private Result evaluateOrKeep(Address cell, Content present, Content inFile) {
    String formula = requireNonNull(present.formula());
    try {
      Scalar value =
          formula.startsWith("{")
              ? fromArray(cell, formula)
              : new Evaluator(names, cell).single(FormulaParser.parse(formula));
      Content content = CellValues.content(value, present).withFormula(formula);
      boolean changed = !CellValues.isSame(content, inFile);
      if (changed
          && reader.change == null
          && formula.equals(inFile.formula())
          && inFile.kind() != Content.Kind.UNCOMPUTED) {
        doubts.differs(cell, inFile, content);
      }
      return new Result(content, CellValues.scalar(content), changed);
    } catch (Unproven unproven) {
      String reason = requireNonNull(unproven.getMessage());
      if (present.kind() == Content.Kind.UNCOMPUTED) {
        doubts.hasNoValue(cell, reason);
        return new Result(present, null, true);
      }
      Optional<String> change = findChange(cell);
      if (change.isPresent()) {
        doubts.isOutdated(cell, reason, change.get());
      } else if (book.format() != Book.Format.EXCEL_95) {
        doubts.keepsStoredValue(cell, reason, present);
      }
      return new Result(present, CellValues.scalar(present), change.isPresent());
    }
  }

  private Scalar fromArray(Address cell, String formula) {
    if (formula.equals(Book.UNREAD_FORMULA)) {
      throw new Unproven("its formula cannot be read from an .xls file, and is not carried over");
    }
    SheetFeatures.ArrayBlock block =
        book.features(cell.sheet())
            .arrayAt(cell)
            .orElseThrow(() -> new Unproven("it is part of a data table"));
    Address first = block.cells().first();
    ArrayResult array = arrays.get(first);
    if (array == null) {
      Value value =
          new Evaluator(names, first).evaluate(syntaxAt(first), Evaluator.Mode.ARRAY_FORMULA);
      array = new ArrayResult(value, reader);
      arrays.put(first, array);
    }
    Value result = array.value();
    reader.change = array.frame().change;
    int rows = block.cells().last().row() - first.row() + 1;
    int columns = block.cells().last().column() - first.column() + 1;
    Unproven.unless(
        block.spills()
            ? result.rows() == rows && result.columns() == columns
            : result.size() == 1 || (result.rows() >= rows && result.columns() >= columns),
        "a result that does not fit its block of cells");
    return result.size() == 1
        ? result.get(0, 0)
        : result.get(cell.row() - first.row(), cell.column() - first.column());
  }

  /** The formula that fills a cell, which for an array's block stands in its first cell. */
  private Syntax syntaxAt(Address cell) {
    Address source =
        book.features(cell.sheet()).arrayAt(cell).map(block -> block.cells().first()).orElse(cell);
    String formula = Objects.toString(book.get(source).formula(), "");
    return FormulaParser.parse(
        formula.startsWith("{") && formula.endsWith("}")
            ? formula.substring(1, formula.length() - 1)
            : formula);
  }

  /** What has changed among all that a formula may read, although it cannot be evaluated. */
  private Optional<String> findChange(Address cell) {
    boolean complete;
    try {
      complete =
          new Evaluator(names, cell).visitReferences(syntaxAt(cell), cells -> readAll(cells, cell));
    } catch (Unproven unreadable) {
      complete = book.format() == Book.Format.EXCEL_95;
    }
    if (reader.change != null) {
      return Optional.of(reader.change + " has changed, which " + cell + " reads");
    }
    return complete || !anyChange
        ? Optional.empty()
        : Optional.of("cells have changed that " + cell + " may read");
  }

  private void readAll(Value cells, Address except) {
    if (cells instanceof Union union) {
      union.parts().forEach(part -> readAll(part, except));
    } else if (cells instanceof Reference range) {
      for (int row = 0; row < range.usedRows() && reader.change == null; row++) {
        for (int column = 0; column < range.usedColumns(); column++) {
          if (!except.equals(
              new Address(range.sheet().grid().name(), range.top() + row, range.left() + column))) {
            range.get(row, column);
          }
        }
      }
    }
  }
}
