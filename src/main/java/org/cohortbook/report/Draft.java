package org.cohortbook.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.cohortbook.calc.Subject;

/** A report as it is being written. */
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

  /** The first so many, and a line that says where the others are. */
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
