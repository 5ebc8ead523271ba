package org.cohortbook.workbook.read;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.grid.Address;
import org.cohortbook.workbook.ooxml.Element;

/**
 * A chart that a sheet has.
 *
 * @param part the part of the file that holds it
 * @param corner the cell under its top left corner
 * @param labels the references of its titles, which belong to no series
 */
public record DrawnChart(
    String name, String part, Address corner, List<Series> series, List<String> labels) {
  /** Starts the name of each chart that a run draws. */
  public static final String OUR_NAME = "Cohortbook chart ";

  /**
   * One line or set of bars.
   *
   * @param isNameTyped whether its name is a text of its own, and not read from a cell
   * @param values the reference of its numbers; empty if it has none
   * @param references all that it reads, its values too
   */
  public record Series(String name, boolean isNameTyped, String values, List<String> references) {}

  /** Whether it has the name that we give ours. A user's copy of one may have it too. */
  public boolean isNamedAsOurs() {
    return name.startsWith(OUR_NAME);
  }

  public DrawnChart with(List<Series> others) {
    return new DrawnChart(name, part, corner, others, labels);
  }

  /** All that the chart reads. */
  public List<String> references() {
    return Stream.concat(
            series.stream().flatMap(each -> each.references().stream()), labels.stream())
        .toList();
  }

  static DrawnChart of(String name, String part, Address corner, Element chart) {
    List<Series> series = chart.descendants("ser").stream().map(DrawnChart::series).toList();
    chart.removeAll(element -> element.is("ser"));
    return new DrawnChart(name, part, corner, series, references(chart));
  }

  private static Series series(Element series) {
    String name =
        series.all("tx").stream()
            .flatMap(text -> text.descendants("v").stream())
            .map(Element::text)
            .collect(Collectors.joining(" "));
    String values =
        series.children().stream()
            .filter(child -> child.is("val") || child.is("yVal"))
            .flatMap(child -> references(child).stream())
            .collect(Collectors.joining(","));
    // LibreOffice saves a typed name as a reference that names no sheet.
    boolean typed =
        !name.isEmpty()
            && series.all("tx", "strRef", "f").stream().noneMatch(f -> f.text().contains("!"));
    return new Series(name, typed, values, references(series));
  }

  private static List<String> references(Element within) {
    return within.descendants("f").stream().map(Element::text).toList();
  }
}
