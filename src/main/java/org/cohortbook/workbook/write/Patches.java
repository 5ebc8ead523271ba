package org.cohortbook.workbook.write;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.workbook.ooxml.Archive;
import org.cohortbook.workbook.ooxml.ArchiveCopy;
import org.cohortbook.workbook.ooxml.Element;
import org.cohortbook.workbook.read.Book;
import org.cohortbook.workbook.reconcile.SheetEdit.CellEdit;
import org.cohortbook.workbook.reconcile.SheetEdit.Styling;

/**
 * Changes to the user's own work, which are made after the edits of a run.
 *
 * @param cells their new contents; each keeps its format
 * @param names with their new formulas
 * @param rules by sheet, the new text of each formula of a conditional format, a validation rule or
 *     a sparkline
 * @param charts the new text of each reference, by the part of the chart
 * @param comments the cell that each goes to, on its sheet; none for one that is removed
 * @param leading the sheets that go straight after the first that a run writes
 */
public record Patches(
    Map<Address, Content> cells,
    List<Book.Name> names,
    Map<String, Map<String, String>> rules,
    Map<String, Map<String, String>> charts,
    Map<Address, Optional<Address>> comments,
    List<String> leading) {
  public static final Patches NONE =
      new Patches(Map.of(), List.of(), Map.of(), Map.of(), Map.of(), List.of());

  private static final Pattern SHAPE = Pattern.compile("(?s)<(\\w+):shape\\s.*?</\\1:shape>");
  private static final Pattern ROW = Pattern.compile("(<\\w+:Row>)\\s*(\\d{1,7})\\s*<");
  private static final Pattern COLUMN = Pattern.compile("(<\\w+:Column>)\\s*(\\d{1,5})\\s*<");

  public Patches leading(List<String> sheets) {
    return new Patches(cells, names, rules, charts, comments, sheets);
  }

  /** The sheets whose own part changes. */
  Set<String> sheets() {
    return Stream.concat(cells.keySet().stream().map(Address::sheet), rules.keySet().stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  List<CellEdit> cellsOf(String sheet) {
    return cells.entrySet().stream()
        .filter(cell -> cell.getKey().sheet().equals(sheet))
        .map(cell -> new CellEdit(cell.getKey(), cell.getValue(), null, Styling.NEVER))
        .toList();
  }

  /** {@code root} is the sheet without its rows. */
  void patchRules(String sheet, Element root) {
    Stream.of("formula", "formula1", "formula2", "f")
        .forEach(name -> replace(root, name, rules.getOrDefault(sheet, Map.of())));
  }

  private static void replace(Element root, String name, Map<String, String> texts) {
    root.descendants(name)
        .forEach(formula -> formula.text(texts.getOrDefault(formula.text(), formula.text())));
  }

  /** A repointed series loses its cached figures, which are those of the old cells. */
  void patchCharts(ArchiveCopy copy) throws IOException {
    for (Map.Entry<String, Map<String, String>> part : charts.entrySet()) {
      Element chart = copy.read(part.getKey());
      Stream.of("numRef", "strRef")
          .flatMap(name -> chart.descendants(name).stream())
          .filter(
              reference ->
                  reference.all("f").stream()
                      .anyMatch(formula -> part.getValue().containsKey(formula.text())))
          .forEach(
              reference -> reference.children().removeIf(child -> child.name().endsWith("Cache")));
      replace(chart, "f", part.getValue());
      copy.put(part.getKey(), chart);
    }
  }

  /**
   * A comment's cell is recorded in three parts: those of the comments, their threads and their
   * boxes.
   */
  void patchComments(String sheet, String sheetPart, Archive source, ArchiveCopy copy)
      throws IOException {
    for (Archive.Link link : source.links(sheetPart)) {
      if (Set.of("comments", "threadedComment").contains(link.kind())) {
        Element root = source.read(link.part());
        Predicate<Element> isComment =
            element -> element.is("comment") || element.is("threadedComment");
        Function<Element, Optional<Address>> destination =
            comment ->
                FormulaText.ranges(comment.get("ref"), sheet).stream()
                    .findFirst()
                    .flatMap(
                        cell -> comments.getOrDefault(cell.first(), Optional.of(cell.first())));
        root.removeAll(isComment.and(comment -> destination.apply(comment).isEmpty()));
        Stream.of("comment", "threadedComment")
            .flatMap(name -> root.descendants(name).stream())
            .forEach(
                comment -> comment.set("ref", destination.apply(comment).orElseThrow().local()));
        copy.put(link.part(), root);
      } else if (link.kind().equals("vmlDrawing")) {
        // Excel does not always write these parts as well-formed XML.
        try (InputStream in = source.open(link.part())) {
          byte[] boxes =
              SHAPE
                  .matcher(new String(in.readAllBytes(), ISO_8859_1))
                  .replaceAll(shape -> Matcher.quoteReplacement(movedBox(shape.group(), sheet)))
                  .getBytes(ISO_8859_1);
          copy.put(link.part(), out -> out.write(boxes));
        }
      }
    }
  }

  private String movedBox(String shape, String sheet) {
    Matcher row = ROW.matcher(shape);
    Matcher column = COLUMN.matcher(shape);
    if (!row.find() || !column.find()) {
      return shape;
    }
    Address cell =
        new Address(sheet, Integer.parseInt(row.group(2)), Integer.parseInt(column.group(2)));
    return comments
        .getOrDefault(cell, Optional.of(cell))
        .map(
            to ->
                COLUMN
                    .matcher(row.replaceFirst("$1" + to.row() + "<"))
                    .replaceFirst("$1" + to.column() + "<"))
        .orElse("");
  }
}
