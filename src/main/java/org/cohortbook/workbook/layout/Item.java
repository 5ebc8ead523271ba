package org.cohortbook.workbook.layout;

import org.cohortbook.calc.Term;
import org.cohortbook.grid.Content;
import org.cohortbook.model.Sentence;
import org.jspecify.annotations.Nullable;

/**
 * One cell of a page.
 *
 * @param index its position among the items of its page
 * @param place null for decoration that is written only to a new sheet
 * @param term the model cell or the datum that it shows; null for fixed content
 * @param sentence the live text that it shows; null for any other item
 */
public record Item(
    int index,
    int row,
    int column,
    @Nullable Place place,
    Style style,
    Content content,
    @Nullable Term term,
    @Nullable Sentence sentence) {}
