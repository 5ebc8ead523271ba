package org.cohortbook.workbook.ooxml;

import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The namespaces of a workbook, and text encoded as the file format asks. */
public final class Xml {
  public static final String DECLARATION =
      "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
  public static final String SPREADSHEET =
      "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
  public static final String RELATIONSHIPS =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");
  private static final Pattern NEEDS_ESCAPE =
      Pattern.compile("_(?=x\\p{XDigit}{4}_)|[\\x00-\\x08\\x0b-\\x1f\\ufffe\\uffff\\p{Cs}]");

  private Xml() {}

  /** Whether a value is true, in either of XML's spellings. An absent one is not. */
  public static boolean isTrue(@Nullable String value) {
    return "1".equals(value) || "true".equals(value);
  }

  /** Decodes escapes such as _x000D_, which stand for characters that XML cannot hold. */
  public static String decode(String text) {
    return text.contains("_x")
        ? ESCAPE
            .matcher(text)
            .replaceAll(
                escape ->
                    Matcher.quoteReplacement(
                        Character.toString(HexFormat.fromHexDigits(escape.group(1)))))
        : text;
  }

  /** The reverse of {@link #decode}. */
  public static String encode(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c == '_' || c >= Character.MIN_SURROGATE) {
        return NEEDS_ESCAPE
            .matcher(text)
            .replaceAll(
                found ->
                    "_x"
                        + HexFormat.of().withUpperCase().toHexDigits(found.group().charAt(0))
                        + "_");
      }
    }
    return text;
  }

  /**
   * Appends a text as XML. Carriage returns are escaped, as are tabs and line breaks in an
   * attribute, because a parser would change them.
   */
  public static void escape(String value, boolean inAttribute, StringBuilder out) {
    int done = 0;
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      String entity =
          c > '>'
              ? null
              : switch (c) {
                case '&' -> "&amp;";
                case '<' -> "&lt;";
                case '>' -> "&gt;";
                case '\r' -> "&#13;";
                case '"' -> inAttribute ? "&quot;" : null;
                case '\n' -> inAttribute ? "&#10;" : null;
                case '\t' -> inAttribute ? "&#9;" : null;
                default -> null;
              };
      if (entity != null) {
        out.append(value.substring(done, i)).append(entity);
        done = i + 1;
      }
    }
    out.append(value.substring(done));
  }

  /**
   * Appends a cell's text or formula, {@linkplain #encode encoded} and {@linkplain #escape
   * escaped}. Most need neither.
   */
  public static void appendCellText(String text, StringBuilder out) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c == '&' || c == '<' || c == '>' || c == '_' || c >= Character.MIN_SURROGATE) {
        escape(encode(text), false, out);
        return;
      }
    }
    out.append(text);
  }
}
