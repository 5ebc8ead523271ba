package org.cohortbook.workbook.write;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.namespace.QName;
import org.apache.poi.xssf.usermodel.XSSFChart;
import org.apache.poi.xssf.usermodel.XSSFDrawing;
import org.apache.poi.xssf.usermodel.XSSFSheet;
import org.apache.xmlbeans.XmlCursor;
import org.apache.xmlbeans.XmlException;
import org.apache.xmlbeans.XmlObject;
import org.cohortbook.grid.Address;
import org.cohortbook.workbook.fit.SheetEdit;
import org.jspecify.annotations.Nullable;
import org.openxmlformats.schemas.drawingml.x2006.chart.CTChartSpace;
import org.openxmlformats.schemas.drawingml.x2006.chart.CTNumRef;
import org.openxmlformats.schemas.drawingml.x2006.chart.ChartSpaceDocument;
import org.openxmlformats.schemas.drawingml.x2006.spreadsheetDrawing.CTMarker;
import org.openxmlformats.schemas.drawingml.x2006.spreadsheetDrawing.CTTwoCellAnchor;

/** Adds our charts to a sheet, or brings them up to date. The user's own are not touched. */
final class Charts {
  private static final String NAME = "Cohortbook chart ";

  private Charts() {}

  static void draw(XSSFSheet sheet, List<SheetEdit.ChartEdit> edits) {
    if (edits.isEmpty() && sheet.getDrawingPatriarch() == null) {
      return;
    }
    XSSFDrawing drawing = sheet.createDrawingPatriarch();
    Map<String, CTTwoCellAnchor> present = new HashMap<>();
    for (CTTwoCellAnchor anchor : drawing.getCTDrawing().getTwoCellAnchorList()) {
      if (anchor.isSetGraphicFrame()) {
        present.put(anchor.getGraphicFrame().getNvGraphicFramePr().getCNvPr().getName(), anchor);
      }
    }
    for (int i = 0; i < edits.size(); i++) {
      SheetEdit.ChartEdit edit = edits.get(i);
      CTTwoCellAnchor anchor = present.remove(NAME + (i + 1));
      if (anchor == null) {
        anchor = reclaim(present.values(), edit, NAME + (i + 1));
      }
      XSSFChart chart = anchor == null ? null : chartOf(drawing, anchor);
      if (chart == null) {
        chart =
            drawing.createChart(
                drawing.createAnchor(
                    0,
                    0,
                    0,
                    0,
                    edit.from().column(),
                    edit.from().row(),
                    edit.to().column(),
                    edit.to().row()));
        chart.getGraphicFrame().setName(NAME + (i + 1));
      }
      refresh(chart.getCTChartSpace(), parse(ChartXml.of(edit)));
    }
    present.forEach(
        (name, anchor) -> {
          if (name != null && name.startsWith(NAME)) {
            try (XmlCursor cursor = anchor.newCursor()) {
              cursor.removeXml();
            }
          }
        });
  }

  /** Some programs rename charts as they save. One that covers exactly our cells is still ours. */
  private static @Nullable CTTwoCellAnchor reclaim(
      Collection<CTTwoCellAnchor> anchors, SheetEdit.ChartEdit edit, String name) {
    for (CTTwoCellAnchor anchor : anchors) {
      if (isAt(anchor.getFrom(), edit.from())
          && isAt(anchor.getTo(), edit.to())
          && !anchor
              .getGraphicFrame()
              .getNvGraphicFramePr()
              .getCNvPr()
              .getName()
              .startsWith(NAME)) {
        anchor.getGraphicFrame().getNvGraphicFramePr().getCNvPr().setName(name);
        return anchor;
      }
    }
    return null;
  }

  private static boolean isAt(CTMarker marker, Address cell) {
    return marker.getRow() == cell.row() && marker.getCol() == cell.column();
  }

  private static @Nullable XSSFChart chartOf(XSSFDrawing drawing, CTTwoCellAnchor anchor) {
    try (XmlCursor cursor = anchor.getGraphicFrame().getGraphic().getGraphicData().newCursor()) {
      cursor.toFirstChild();
      String id =
          cursor.getAttributeText(
              new QName(
                  "http://schemas.openxmlformats.org/officeDocument/2006/relationships", "id"));
      return drawing.getRelationById(id) instanceof XSSFChart chart ? chart : null;
    }
  }

  private static CTChartSpace parse(String xml) {
    try {
      return ChartSpaceDocument.Factory.parse(xml).getChartSpace();
    } catch (XmlException defect) {
      throw new IllegalStateException(defect);
    }
  }

  /** A chart that still reads all the right cells keeps the user's formatting and added series. */
  private static void refresh(CTChartSpace present, CTChartSpace wanted) {
    Map<String, List<CTNumRef>> have = references(present);
    Map<String, List<CTNumRef>> want = references(wanted);
    if (!have.keySet().containsAll(want.keySet())) {
      present.set(wanted);
      return;
    }
    want.forEach(
        (range, fresh) ->
            requireNonNull(have.get(range))
                .forEach(old -> old.setNumCache(fresh.get(0).getNumCache())));
  }

  private static Map<String, List<CTNumRef>> references(XmlObject chart) {
    Map<String, List<CTNumRef>> references = new HashMap<>();
    try (XmlCursor cursor = chart.newCursor()) {
      while (!cursor.toNextToken().isNone()) {
        if (cursor.isStart()
            && cursor.getName().getLocalPart().equals("numRef")
            && cursor.getObject() instanceof CTNumRef reference) {
          references
              .computeIfAbsent(reference.getF().replace("'", ""), absent -> new ArrayList<>())
              .add(reference);
        }
      }
    }
    return references;
  }
}
