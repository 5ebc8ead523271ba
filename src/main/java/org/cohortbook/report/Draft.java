package org.cohortbook.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.cohortbook.calc.Subject;

/** Collects the blocks of a report in order, as the chapters add them. */
final class Draft {
  private final List<Block> blocks = new ArrayList<>();

  void add(Block.Role role, String text) {
    blocks.add(new Block.Text(role, text));
  }

  void chapter(String title) {
    add(Block.Role.CHAPTER, title);
  }

  void section(String title) {
    add(Block.Role.SECTION, title);
  }

  /** A paragraph of those sentences that are not empty. */
  void say(String... sentences) {
    add(Block.Role.BODY, Subject.join(" ", sentences));
  }

  void bullets(List<String> sentences) {
    sentences.stream()
        .filter(text -> !text.isEmpty())
        .forEach(text -> add(Block.Role.BULLET, text));
  }

  /** At most {@code most} bullets, and a note that says {@code where} the others are. */
  void bullets(List<String> sentences, int most, String where) {
    bullets(sentences.stream().limit(most).toList());
    if (sentences.size() > most) {
      add(
          Block.Role.NOTE,
          "The workbook has " + Words.persons(sentences.size() - most) + " more, " + where + ".");
    }
  }

  /** A table with a line for each item. */
  <T> void table(
      String caption, List<String> headings, List<T> items, Function<T, Stream<String>> line) {
    blocks.add(
        new Block.Grid(
            caption, headings, items.stream().map(item -> line.apply(item).toList()).toList()));
  }

  /** A table with a column for each year, and a line for each item. */
  <T> void tableByYear(
      String caption,
      String corner,
      List<Integer> years,
      List<T> items,
      Function<T, String> label,
      BiFunction<T, Integer, String> figure) {
    table(
        caption,
        Stream.concat(Stream.of(corner), years.stream().map(String::valueOf)).toList(),
        items,
        item ->
            Stream.concat(
                Stream.of(label.apply(item)),
                years.stream().map(year -> figure.apply(item, year))));
  }

  void chart(String caption, Block.Shape shape, List<?> categories, List<Block.Series> series) {
    blocks.add(
        new Block.Figure(
            caption, shape, categories.stream().map(String::valueOf).toList(), series));
  }

  static <T> Block.Series series(String name, List<T> categories, ToDoubleFunction<T> value) {
    return new Block.Series(name, categories.stream().map(value::applyAsDouble).toList(), false);
  }

  static Block.Series faint(Block.Series series) {
    return new Block.Series(series.name(), series.values(), true);
  }

  List<Block> blocks() {
    return List.copyOf(blocks);
  }
}
