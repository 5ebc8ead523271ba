package org.cohortbook.report.word;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.apache.poi.wp.usermodel.HeaderFooterType;
import org.apache.poi.xwpf.usermodel.XWPFAbstractNum;
import org.apache.poi.xwpf.usermodel.XWPFDocument;
import org.apache.poi.xwpf.usermodel.XWPFNumbering;
import org.apache.poi.xwpf.usermodel.XWPFParagraph;
import org.apache.poi.xwpf.usermodel.XWPFRun;
import org.apache.poi.xwpf.usermodel.XWPFTable;
import org.apache.poi.xwpf.usermodel.XWPFTableCell;
import org.apache.poi.xwpf.usermodel.XWPFTableRow;
import org.apache.xmlbeans.XmlException;
import org.cohortbook.report.Block;
import org.cohortbook.report.BoardReport;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTAbstractNum;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTCompatSetting;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTLvl;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTPageMar;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTPageSz;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTSectPr;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTSimpleField;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTTblGrid;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTTblGridCol;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.CTTblPr;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.STNumberFormat;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.STTblLayoutType;
import org.openxmlformats.schemas.wordprocessingml.x2006.main.StylesDocument;

/**
 * A report as a Word document. All its looks are in named styles, so that an agency can change them
 * in one place.
 */
public final class WordDocument {
  /** US Letter with margins of an inch, in twentieths of a point. */
  private static final int PAGE_WIDTH = 12_240;

  private static final int PAGE_HEIGHT = 15_840;
  private static final int MARGIN = 1440;
  private static final int INDENT = 160;
  private static final int TEXT_WIDTH = PAGE_WIDTH - 2 * MARGIN;

  /** A table of no more rows than this is kept on one page. */
  private static final int SHORT_TABLE = 24;

  private final XWPFDocument document;
  private final Map<String, Integer> numbers = new HashMap<>();

  private WordDocument(XWPFDocument document) {
    this.document = document;
  }

  public static void write(BoardReport report, OutputStream out) throws IOException {
    try (XWPFDocument document = new XWPFDocument()) {
      WordDocument word = new WordDocument(document);
      word.setUp(report.title());
      report.blocks().forEach(word::add);
      document.write(CloseShieldOutputStream.wrap(out));
    }
  }

  private void setUp(String title) throws IOException {
    try (InputStream styles =
        requireNonNull(WordDocument.class.getResourceAsStream("styles.xml"))) {
      document.createStyles().setStyles(StylesDocument.Factory.parse(styles).getStyles());
    } catch (XmlException damaged) {
      throw new IllegalStateException(damaged);
    }
    CTAbstractNum bullets = CTAbstractNum.Factory.newInstance();
    bullets.setAbstractNumId(BigInteger.ZERO);
    CTLvl level = bullets.addNewLvl();
    level.setIlvl(BigInteger.ZERO);
    level.addNewNumFmt().setVal(STNumberFormat.BULLET);
    level.addNewPStyle().setVal("ListBullet");
    level.addNewLvlText().setVal("•");
    XWPFNumbering numbering = document.createNumbering();
    numbering.addNum(numbering.addAbstractNum(new XWPFAbstractNum(bullets)));

    // Without this, Word opens it as a document of Word 2007.
    CTCompatSetting mode =
        document.getSettings().getCTSettings().addNewCompat().addNewCompatSetting();
    mode.setName("compatibilityMode");
    mode.setUri("http://schemas.microsoft.com/office/word");
    mode.setVal("15");
    document.getProperties().getCoreProperties().setTitle(legible(title));
    document.getProperties().getCoreProperties().setCreator("Cohortbook");

    XWPFParagraph footer = document.createFooter(HeaderFooterType.DEFAULT).createParagraph();
    footer.setStyle("Footer");
    XWPFRun words = footer.createRun();
    words.setText(legible(title));
    words.addTab();
    field(footer, "PAGE", 1);
    CTSectPr section = document.getDocument().getBody().getSectPr();
    CTPageSz size = section.addNewPgSz();
    size.setW(PAGE_WIDTH);
    size.setH(PAGE_HEIGHT);
    CTPageMar margins = section.addNewPgMar();
    Stream.<Consumer<Object>>of(
            margins::setTop, margins::setBottom, margins::setLeft, margins::setRight)
        .forEach(side -> side.accept(MARGIN));
    margins.setHeader(MARGIN / 2);
    margins.setFooter(MARGIN / 2);
    margins.setGutter(0);
  }

  /** Replaces control characters, which XML cannot hold, with spaces. */
  static String legible(String text) {
    return text.replaceAll("[\\p{Cc}\\x{FFFE}\\x{FFFF}]", " ");
  }

  private static void field(XWPFParagraph paragraph, String instruction, int shown) {
    CTSimpleField field = paragraph.getCTP().addNewFldSimple();
    field.setInstr(instruction);
    field.addNewR().addNewT().setStringValue(Integer.toString(shown));
  }

  private XWPFParagraph paragraph(String style) {
    XWPFParagraph paragraph = document.createParagraph();
    paragraph.setStyle(style);
    return paragraph;
  }

  private void add(Block block) {
    if (block instanceof Block.Text text) {
      XWPFParagraph paragraph = paragraph(style(text.role()));
      if (text.role() == Block.Role.CHAPTER_ON_NEW_PAGE) {
        paragraph.setPageBreak(true);
      }
      paragraph.createRun().setText(legible(text.text()));
    } else if (block instanceof Block.Grid grid) {
      caption("Table", grid.caption());
      table(grid);
    } else if (block instanceof Block.Figure figure) {
      caption("Figure", figure.caption());
      WordChart.draw(
          document, paragraph("Figure").createRun(), figure, numbers.getOrDefault("Figure", 0));
    }
  }

  private static String style(Block.Role role) {
    return switch (role) {
      case TITLE -> "Title";
      case SUBTITLE -> "Subtitle";
      case ANSWER -> "Answer";
      case CHAPTER, CHAPTER_ON_NEW_PAGE -> "Heading1";
      case SECTION -> "Heading2";
      case BODY -> "BodyText";
      case BULLET -> "ListBullet";
      case NOTE -> "Note";
    };
  }

  /** Adds a caption. Its number is a field, which Word renumbers and can list. */
  private void caption(String kind, String text) {
    XWPFParagraph caption = paragraph("Caption");
    caption.createRun().setText(kind + " ");
    field(caption, "SEQ " + kind + " \\* ARABIC", numbers.merge(kind, 1, Integer::sum));
    caption.createRun().setText(". " + legible(text));
  }

  private void table(Block.Grid grid) {
    int columns = grid.headings().size();
    XWPFTable table = document.createTable(grid.rows().size() + 1, columns);
    CTTblPr properties = table.getCTTbl().getTblPr();
    properties.unsetTblBorders();
    table.setStyleID("ReportTable");
    table.setWidth(TEXT_WIDTH);
    properties.addNewTblLayout().setType(STTblLayoutType.FIXED);
    properties.addNewTblLook().setFirstRow(true);
    int longest = grid.rows().stream().mapToInt(row -> row.get(0).length()).max().orElse(0);
    int first =
        Math.max(
            TEXT_WIDTH / columns, Math.min(200 + 95 * longest, TEXT_WIDTH - 1090 * (columns - 1)));
    IntUnaryOperator width = column -> column == 0 ? first : (TEXT_WIDTH - first) / (columns - 1);
    CTTblGrid widths =
        table.getCTTbl().getTblGrid() == null
            ? table.getCTTbl().addNewTblGrid()
            : table.getCTTbl().getTblGrid();
    widths.setGridColArray(new CTTblGridCol[0]);
    IntStream.range(0, columns)
        .forEach(column -> widths.addNewGridCol().setW(width.applyAsInt(column)));
    List<XWPFTableRow> rows = table.getRows();
    for (int line = 0; line < rows.size(); line++) {
      XWPFTableRow row = rows.get(line);
      row.setCantSplitRow(true);
      if (line == 0) {
        row.setRepeatHeader(true);
      }
      for (int column = 0; column < columns; column++) {
        XWPFTableCell cell = row.getCell(column);
        cell.setWidth(Integer.toString(width.applyAsInt(column)));
        XWPFParagraph paragraph = cell.getParagraphs().get(0);
        paragraph.setStyle(column == 0 ? "TableText" : "TableFigure");
        if (line == 0 || (rows.size() <= SHORT_TABLE && line < rows.size() - 1)) {
          paragraph.setKeepNext(true);
        }
        String text = (line == 0 ? grid.headings() : grid.rows().get(line - 1)).get(column);
        int level = (int) text.chars().takeWhile(each -> each == '\t').count();
        if (level > 0) {
          paragraph.setIndentationLeft(INDENT * level);
        }
        paragraph.createRun().setText(legible(text.substring(level)));
      }
    }
    paragraph("TableText");
  }
}
