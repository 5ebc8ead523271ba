package org.cohortbook.workbook.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.problem.Problems;
import org.cohortbook.workbook.read.Book;
import org.junit.jupiter.api.Test;

class CancelledRecalculationTest {
  @Test
  void anInterruptionCancelsTheRunAndIsNoDefect() {
    // A long column of running totals, so that the caller has to wait.
    Map<Address, Content> cells = new HashMap<>(Map.of(new Address("S", 0, 0), Content.of(0)));
    for (int row = 1; row < 50_000; row++) {
      cells.put(new Address("S", row, 0), Content.of(row).withFormula("A" + row + "+1"));
    }
    Book book = Book.empty().with(cells);
    List<Address> formulas = book.formulas();
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> Recalculation.of(book, formulas, new Problems()))
          .isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }
}
