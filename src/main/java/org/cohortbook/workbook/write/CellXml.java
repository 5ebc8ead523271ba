package org.cohortbook.workbook.write;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.Set;
import org.cohortbook.calc.Origin;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.problem.Limits;
import org.cohortbook.workbook.ooxml.Element;
import org.cohortbook.workbook.ooxml.Xml;
import org.jspecify.annotations.Nullable;

/**
 * The XML of a cell. Most cells are written straight out, and only those that keep a part of what
 * they held go through an {@link Element}.
 */
final class CellXml {
  /** Newer errors, such as #SPILL!, are stored as #VALUE! with further data. */
  private static final Set<String> ERRORS =
      Set.of("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A");

  private static final String INLINE = "inlineStr";

  /** A value as the file stores it, before any escapes. A number has no type. */
  private record Stored(@Nullable String type, String text) {
    boolean isInline() {
      return INLINE.equals(type);
    }

    boolean keepsSpaces() {
      return isInline() && text.length() != text.strip().length();
    }
  }

  private CellXml() {}

  /** Writes a whole cell. {@code prefix} is that of its row. */
  static void write(StringBuilder out, String prefix, Address cell, int style, Content content) {
    Stored value = stored(content);
    String formula = content.formula();
    out.append('<')
        .append(prefix)
        .append("c r=\"")
        .append(Origin.letters(cell.column()))
        .append(cell.row() + 1);
    if (style != 0) {
      out.append("\" s=\"").append(style);
    }
    if (value != null && value.type() != null) {
      out.append("\" t=\"").append(value.type());
    }
    out.append("\">");
    if (formula != null) {
      element(out, prefix, "f", "", formula);
    }
    if (value != null && value.isInline()) {
      out.append('<').append(prefix).append("is>");
      element(out, prefix, "t", value.keepsSpaces() ? " xml:space=\"preserve\"" : "", value.text());
      out.append("</").append(prefix).append("is>");
    } else if (value != null && value.type() == null) {
      // Most cells are numbers, which need no escapes.
      out.append('<').append(prefix).append("v>").append(value.text());
      out.append("</").append(prefix).append("v>");
    } else if (value != null) {
      element(out, prefix, "v", "", value.text());
    }
    out.append("</").append(prefix).append("c>");
  }

  private static void element(
      StringBuilder out, String prefix, String name, String attributes, String text) {
    out.append('<').append(prefix).append(name).append(attributes).append('>');
    Xml.appendCellText(text, out);
    out.append("</").append(prefix).append(name).append('>');
  }

  /** Sets the formula, if there is one, and the value, which is then its stored result. */
  static void set(Element cell, Content content) {
    cell.children().clear();
    cell.set("cm", null);
    if (content.formula() != null) {
      cell.add("f").text(Xml.encode(content.formula()));
    }
    store(cell, content);
  }

  /** Sets the value, and leaves any formula as it is. */
  static void store(Element cell, Content content) {
    Stored value = stored(content);
    cell.children().removeIf(child -> !child.is("f"));
    cell.set("vm", null).set("t", value == null ? null : value.type());
    if (value != null) {
      (value.isInline() ? cell.add("is").add("t") : cell.add("v"))
          .text(Xml.encode(value.text()))
          .set("xml:space", value.keepsSpaces() ? "preserve" : null);
    }
  }

  private static @Nullable Stored stored(Content content) {
    return switch (content.kind()) {
      case NUMBER, DATE, PENDING -> new Stored(null, number(content.number()));
      case BOOLEAN -> new Stored("b", number(content.number()));
      case ERROR -> new Stored("e", ERRORS.contains(content.text()) ? content.text() : "#VALUE!");
      case TEXT, BLANK ->
          content.isStored()
              ? new Stored(content.formula() == null ? INLINE : "str", fitted(content.exactText()))
              : null;
      case UNCOMPUTED -> null;
    };
  }

  private static String number(double value) {
    return value == (long) value
        ? Long.toString((long) value)
        : NumberOutput.toString(value, /* useFastWriter= */ true);
  }

  private static String fitted(String text) {
    return text.length() > Limits.CELL_TEXT
        ? text.substring(0, Limits.CELL_TEXT - 3) + "..."
        : text;
  }
}
