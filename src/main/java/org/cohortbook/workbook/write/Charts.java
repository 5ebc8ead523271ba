package org.cohortbook.workbook.write;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.cohortbook.grid.Address;
import org.cohortbook.model.Chart;
import org.cohortbook.workbook.ooxml.Archive;
import org.cohortbook.workbook.ooxml.ArchiveCopy;
import org.cohortbook.workbook.ooxml.Element;
import org.cohortbook.workbook.read.DrawnChart;
import org.cohortbook.workbook.reconcile.SheetEdit;
import org.cohortbook.workbook.reconcile.SheetEdit.ChartEdit;
import org.cohortbook.workbook.reconcile.SheetEdit.SeriesEdit;
import org.jspecify.annotations.Nullable;

/** Adds our charts to a sheet, or brings them up to date. The user's own are not touched. */
final class Charts {
  private static final String DRAWING = "http://schemas.openxmlformats.org/drawingml/2006/";

  private final ArchiveCopy copy;
  private final @Nullable Archive source;

  Charts(ArchiveCopy copy, @Nullable Archive source) {
    this.copy = copy;
    this.source = source;
  }

  /** Returns the id of the link to the sheet's drawing, if that is new. */
  Optional<String> draw(String sheetPart, SheetEdit edit) throws IOException {
    if (edit.charts().isEmpty() && edit.droppedCharts().isEmpty()) {
      return Optional.empty();
    }
    Optional<String> present =
        copy.links(sheetPart).stream()
            .filter(link -> link.kind().equals("drawing") && copy.has(link.part()))
            .map(Archive.Link::part)
            .findFirst();
    String part =
        present.orElseGet(
            () -> copy.newPart("xl/drawings/drawing", ArchiveCopy.documentType("drawing")));
    Element drawing =
        present.isPresent()
            ? requireNonNull(source).read(part)
            : Element.root("wsDr", DRAWING + "spreadsheetDrawing");
    String before = drawing.toString();
    for (DrawnChart chart : edit.droppedCharts()) {
      frames(drawing, part, chart)
          .forEach(
              frame -> drawing.children().removeIf(anchor -> anchor.children().contains(frame)));
      if (frames(drawing, part, chart).isEmpty()) {
        copy.unlink(part, link -> link.part().equals(chart.part()));
      }
    }
    for (ChartEdit chart : edit.charts()) {
      draw(chart, drawing, part);
    }
    if (!drawing.toString().equals(before)) {
      copy.put(part, drawing);
    }
    return present.isPresent()
        ? Optional.empty()
        : Optional.of(copy.link(sheetPart, "drawing", part));
  }

  private void draw(ChartEdit edit, Element drawing, String drawingPart) throws IOException {
    DrawnChart present = edit.present();
    if (present == null) {
      String part = copy.newPart("xl/charts/chart", ArchiveCopy.documentType("drawingml.chart"));
      copy.put(part, ChartXml.of(edit));
      anchor(drawing, edit, copy.link(drawingPart, "chart", part));
      return;
    }
    for (Element frame : frames(drawing, drawingPart, present)) {
      frame
          .all("nvGraphicFramePr", "cNvPr")
          .forEach(properties -> properties.set("name", edit.name()));
    }
    if (edit.isRedrawn()) {
      copy.unlinkAll(present.part());
      copy.put(present.part(), ChartXml.of(edit));
    } else {
      copy.put(present.part(), refresh(copy.read(present.part()), edit));
    }
  }

  private List<Element> frames(Element drawing, String part, DrawnChart chart) throws IOException {
    List<String> ids =
        copy.links(part).stream()
            .filter(link -> link.part().equals(chart.part()))
            .map(Archive.Link::id)
            .toList();
    return drawing.descendants("graphicFrame").stream()
        .filter(
            frame ->
                frame.descendants("chart").stream()
                    .anyMatch(chartElement -> ids.contains(chartElement.linkId())))
        .toList();
  }

  private static void anchor(Element drawing, ChartEdit edit, String linkId) {
    int id =
        1
            + drawing.descendants("cNvPr").stream()
                .mapToInt(each -> each.getInt("id", 0))
                .max()
                .orElse(1);
    Element anchor = drawing.add("twoCellAnchor");
    corner(anchor.add("from"), edit.from());
    corner(anchor.add("to"), edit.to());
    Element frame = anchor.add("graphicFrame");
    Element identity = frame.add("nvGraphicFramePr");
    identity.add("cNvPr").set("id", id).set("name", edit.name());
    identity.add("cNvGraphicFramePr");
    Element transform = frame.add("xfrm");
    transform.children().add(Element.root("off", DRAWING + "main").set("x", 0).set("y", 0));
    transform.children().add(Element.root("ext", DRAWING + "main").set("cx", 0).set("cy", 0));
    Element graphic = Element.root("graphic", DRAWING + "main");
    graphic
        .add("graphicData")
        .set("uri", DRAWING + "chart")
        .children()
        .add(Element.root("chart", DRAWING + "chart").setLinkId(linkId));
    frame.children().add(graphic);
    anchor.add("clientData");
  }

  private static void corner(Element corner, Address cell) {
    corner.add("col").text(Integer.toString(cell.column()));
    corner.add("colOff").text("0");
    corner.add("row").text(Integer.toString(cell.row()));
    corner.add("rowOff").text("0");
  }

  /** Points our series at their cells, and keeps the user's formatting and added series. */
  private static Element refresh(Element chart, ChartEdit edit) {
    Element wanted = ChartXml.of(edit);
    List<Element> present = chart.descendants("ser");
    for (int i = 0; i < edit.series().size(); i++) {
      SeriesEdit series = edit.series().get(i);
      if (series.position() >= 0) {
        for (Element fresh : wanted.descendants("ser").get(i).children()) {
          if (fresh.is("tx") ? series.isRenamed() : !fresh.descendants("f").isEmpty()) {
            present.get(series.position()).all(fresh.name()).forEach(old -> replace(old, fresh));
          }
        }
      }
    }
    List<Element> leftovers = edit.leftovers().stream().map(present::get).toList();
    chart.removeAll(leftovers::contains);
    // A scatter chart is one of several, each for a county or a group, over its own years.
    boolean scatter = edit.chart().kind() == Chart.Kind.SCATTER;
    if (edit.hasMoved() && (scatter || titleStart(chart).equals(titleStart(wanted)))) {
      follow(chart, wanted, "chart", "title", "tx");
    }
    if (edit.hasMoved() && scatter) {
      follow(chart, wanted, "chart", "plotArea", "valAx", "scaling");
    }
    return chart;
  }

  /**
   * A chart's title up to its first comma, which has no years or names. If that differs from ours,
   * the user has retitled the chart.
   */
  private static String titleStart(Element chart) {
    return chart.all("chart", "title").stream()
        .flatMap(title -> title.descendants("t").stream())
        .map(Element::text)
        .collect(Collectors.joining())
        .replaceFirst("(?s),.*", "");
  }

  private static void follow(Element chart, Element wanted, String... path) {
    chart.find(path).ifPresent(old -> replace(old, wanted.find(path).orElseThrow()));
  }

  /** Gives an element the children of another, which declare their namespaces anew. */
  private static void replace(Element old, Element fresh) {
    old.children().clear();
    for (Element child : fresh.children()) {
      old.children().add(child.set("xmlns", DRAWING + "chart").set("xmlns:a", DRAWING + "main"));
    }
  }
}
