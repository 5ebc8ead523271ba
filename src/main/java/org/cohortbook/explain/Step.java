package org.cohortbook.explain;

import java.util.List;
import java.util.function.Supplier;
import org.cohortbook.calc.Rule;
import org.jspecify.annotations.Nullable;

/**
 * One level of an explanation. A text that does not apply is empty.
 *
 * @param value NaN for a text
 * @param note what kind of cell it is, unless it simply follows its rule
 * @param rule null unless it has a rule and follows it
 * @param reads the next level, each described only when it is asked for
 */
public record Step(
    String cell,
    double value,
    String shown,
    String meaning,
    String note,
    @Nullable Rule rule,
    String formula,
    String remark,
    List<Supplier<Step>> reads) {}
