package org.cohortbook.workbook.read;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.FormulaText;
import org.cohortbook.workbook.ooxml.Archive;
import org.cohortbook.workbook.ooxml.Element;
import org.cohortbook.workbook.ooxml.Xml;
import org.cohortbook.workbook.ooxml.XmlParser;

/** Reads the parts that a sheet links to: its comments, charts, Excel tables and pivot tables. */
final class Attachments {
  private final Archive archive;
  private final String sheet;
  private final SheetFeatures features;

  private Attachments(Archive archive, String sheet, SheetFeatures features) {
    this.archive = archive;
    this.sheet = sheet;
    this.features = features;
  }

  static void read(Archive archive, String part, String sheet, SheetFeatures features)
      throws IOException {
    Attachments reader = new Attachments(archive, sheet, features);
    for (Archive.Link link : archive.links(part)) {
      switch (archive.has(link.part()) ? link.kind() : "") {
        case "comments" -> reader.comments(link.part());
        case "drawing" -> reader.drawing(link.part());
        case "table" -> reader.table(archive.read(link.part()));
        case "pivotTable" -> reader.pivotTable(link.part());
        case "ctrlProp", "control", "oleObject", "package", "image" ->
            features.objects.add("an embedded object");
        default -> {}
      }
    }
  }

  private void comments(String part) throws IOException {
    for (Element comment : archive.read(part).descendants("comment")) {
      String text =
          comment.descendants("t").stream()
              .map(run -> Xml.decode(run.text()))
              .collect(Collectors.joining());
      FormulaText.ranges(comment.get("ref"), sheet)
          .forEach(cell -> features.comments.put(cell.first(), text));
    }
  }

  private void drawing(String part) throws IOException {
    Map<String, String> charts = new HashMap<>();
    archive.links(part).stream()
        .filter(link -> link.kind().equals("chart") && archive.has(link.part()))
        .forEach(link -> charts.put(link.id(), link.part()));
    for (Element anchor : archive.read(part).children()) {
      if (anchor.find("graphicFrame").isEmpty()) {
        features.objects.add("a picture or a shape");
      }
      Address corner = new Address(sheet, position(anchor, "row"), position(anchor, "col"));
      for (Element frame : anchor.descendants("graphicFrame")) {
        String chart =
            charts.get(
                frame.find("graphic", "graphicData", "chart").map(Element::linkId).orElse(""));
        String name =
            frame
                .find("nvGraphicFramePr", "cNvPr")
                .map(properties -> properties.get("name"))
                .orElse("");
        if (chart == null) {
          features.objects.add("a diagram");
        } else {
          features.charts.add(DrawnChart.of(name, chart, corner, archive.read(chart)));
        }
      }
    }
  }

  private static int position(Element anchor, String axis) {
    return anchor.find("from", axis).map(each -> Integer.parseInt(each.text().strip())).orElse(-1);
  }

  private void table(Element table) {
    features.objects.add("an Excel table");
    features.filtered |= table.find("autoFilter").isPresent();
    for (FormulaText.Range cells : FormulaText.ranges(table.get("ref"), sheet)) {
      features.tables.add(
          new SheetFeatures.ExcelTable(
              Xml.decode(table.get("displayName")),
              cells,
              table.getInt("headerRowCount", 1),
              table.getInt("totalsRowCount", 0),
              table.all("tableColumns", "tableColumn").stream()
                  .map(column -> Xml.decode(column.get("name")))
                  .toList()));
    }
  }

  private void pivotTable(String part) throws IOException {
    features.objects.add("a pivot table");
    for (String cache : archive.linked(part, "pivotCacheDefinition").stream().toList()) {
      archive.parse(
          cache,
          (name, tag) -> {
            if (name.equals("worksheetSource") && tag.get("sheet") != null) {
              features.dependents.add(
                  new SheetFeatures.Dependent(
                      SheetFeatures.PIVOT_TABLE,
                      Address.prefix(tag.get("sheet")) + tag.get("ref")));
            } else if (name.equals("cacheFields")) {
              throw new XmlParser.Enough();
            }
          });
    }
  }
}
