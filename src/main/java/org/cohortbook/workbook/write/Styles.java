package org.cohortbook.workbook.write;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import org.apache.poi.ss.usermodel.BorderStyle;
import org.apache.poi.ss.usermodel.CellStyle;
import org.apache.poi.ss.usermodel.FillPatternType;
import org.apache.poi.ss.usermodel.HorizontalAlignment;
import org.apache.poi.ss.usermodel.VerticalAlignment;
import org.apache.poi.xssf.usermodel.XSSFCellStyle;
import org.apache.poi.xssf.usermodel.XSSFColor;
import org.apache.poi.xssf.usermodel.XSSFFont;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.cohortbook.grid.Content;
import org.cohortbook.workbook.layout.Style;
import org.jspecify.annotations.Nullable;

/** Makes each style of a workbook once. */
final class Styles {
  private static final int INK = 0x1F3A5F;
  private static final int OVERRIDE = 0xF8B98A;

  private final XSSFWorkbook workbook;
  private final Map<Style, CellStyle> made = new HashMap<>();
  private final Map<Style, CellStyle> quoted = new HashMap<>();
  private final Map<Short, CellStyle> marked = new HashMap<>();
  private final Map<Style.Role, XSSFFont> fonts = new EnumMap<>(Style.Role.class);

  Styles(XSSFWorkbook workbook) {
    this.workbook = workbook;
  }

  CellStyle plain() {
    return workbook.getCellStyleAt(0);
  }

  CellStyle of(Style style) {
    return made.computeIfAbsent(style, absent -> reuse(make(style)));
  }

  /** Text that starts like a formula stays text even when the user edits its cell. */
  CellStyle of(Style style, @Nullable Content content) {
    if (content == null
        || content.formula() != null
        || content.text().isEmpty()
        || "=+-@".indexOf(content.text().charAt(0)) < 0) {
      return of(style);
    }
    return quoted.computeIfAbsent(
        style,
        absent -> {
          XSSFCellStyle own = make(style);
          own.setQuotePrefixed(true);
          return reuse(own);
        });
  }

  /** The same style with the fill that marks an override. */
  CellStyle mark(CellStyle style) {
    return isMarked(style)
        ? style
        : marked.computeIfAbsent(
            style.getIndex(),
            absent -> {
              XSSFCellStyle own = workbook.createCellStyle();
              own.getCoreXf().set(((XSSFCellStyle) style).getCoreXf());
              fill(own, OVERRIDE);
              return reuse(own);
            });
  }

  boolean isMarked(CellStyle style) {
    return style.getFillForegroundColorColor() instanceof XSSFColor color
        && Arrays.equals(color.getRGB(), color(OVERRIDE).getRGB());
  }

  /** Takes an equal style from an earlier run if there is one, so that runs do not pile them up. */
  private CellStyle reuse(XSSFCellStyle style) {
    for (int i = 1; i < style.getIndex(); i++) {
      XSSFCellStyle other = workbook.getCellStyleAt(i);
      if (other.getFontIndex() == style.getFontIndex()
          && other.getDataFormat() == style.getDataFormat()
          && other.getCoreXf().getFillId() == style.getCoreXf().getFillId()
          && other.getCoreXf().getBorderId() == style.getCoreXf().getBorderId()
          && other.getQuotePrefixed() == style.getQuotePrefixed()
          && other.getAlignment() == style.getAlignment()
          && other.getWrapText() == style.getWrapText()) {
        return other;
      }
    }
    return style;
  }

  private XSSFCellStyle make(Style style) {
    XSSFCellStyle made = workbook.createCellStyle();
    made.setDataFormat(workbook.createDataFormat().getFormat(style.format()));
    made.setFont(fonts.computeIfAbsent(style.role(), this::font));
    made.setVerticalAlignment(VerticalAlignment.TOP);
    switch (style.role()) {
      case HEADING, HEADING_LEFT -> fill(made, INK);
      case INPUT, SETTING -> fill(made, 0xFFF6D5);
      case MARKED -> fill(made, OVERRIDE);
      case TOTAL -> made.setBorderTop(BorderStyle.THIN);
      case PROSE -> made.setWrapText(true);
      default -> {}
    }
    switch (style.role()) {
      case HEADING -> made.setAlignment(HorizontalAlignment.RIGHT);
      case HEADING_LEFT, LABEL, SETTING -> made.setAlignment(HorizontalAlignment.LEFT);
      default -> {}
    }
    return made;
  }

  private XSSFFont font(Style.Role role) {
    XSSFFont font =
        new XSSFFont(
            org.openxmlformats.schemas.spreadsheetml.x2006.main.CTFont.Factory.newInstance());
    font.setFontName("Calibri");
    font.setFontHeightInPoints(
        (short) (role == Style.Role.TITLE ? 15 : role == Style.Role.SECTION ? 12 : 11));
    font.setBold(
        EnumSet.of(
                Style.Role.TITLE,
                Style.Role.SECTION,
                Style.Role.HEADING,
                Style.Role.HEADING_LEFT,
                Style.Role.TOTAL)
            .contains(role));
    font.setColor(
        color(
            switch (role) {
              case TITLE, SECTION -> INK;
              case HEADING, HEADING_LEFT -> 0xFFFFFF;
              case REMARK -> 0x595959;
              case INPUT, SETTING, LINK -> 0x0B46A8;
              default -> 0;
            }));
    if (role == Style.Role.LINK) {
      font.setUnderline(XSSFFont.U_SINGLE);
    }
    font.registerTo(workbook.getStylesSource(), false);
    return font;
  }

  private static void fill(XSSFCellStyle style, int rgb) {
    style.setFillForegroundColor(color(rgb));
    style.setFillPattern(FillPatternType.SOLID_FOREGROUND);
  }

  private static XSSFColor color(int rgb) {
    return new XSSFColor(new byte[] {-1, (byte) (rgb >> 16), (byte) (rgb >> 8), (byte) rgb}, null);
  }
}
