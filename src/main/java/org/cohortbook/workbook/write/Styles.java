package org.cohortbook.workbook.write;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cohortbook.grid.Content;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.workbook.layout.Style;
import org.cohortbook.workbook.ooxml.Element;
import org.cohortbook.workbook.read.Book;
import org.jspecify.annotations.Nullable;

/** The styles of a workbook. Each of ours is added once, and only if no equal one is there. */
final class Styles {
  private static final String INK = "FF1F3A5F";
  private static final String OVERRIDE = "FFF8B98A";

  /** Excel's limits. That of cell formats includes the named styles. */
  private static final int MOST_FORMATS = 65_430;

  private static final int FIRST_OWN_NUMBER_FORMAT = 164;
  private static final List<String> ORDER =
      List.of(
          "numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs");

  /** What programs add or leave out as they save, with no change to how a cell looks. */
  private static final Pattern INCIDENTAL =
      Pattern.compile("apply.*|xmlns.*|family|charset|scheme|bgColor");

  private static final Set<Style.Role> BOLD =
      EnumSet.of(
          Style.Role.TITLE,
          Style.Role.SECTION,
          Style.Role.HEADING,
          Style.Role.HEADING_LEFT,
          Style.Role.TOTAL,
          Style.Role.STATUS);

  private final Book book;
  private final Element root;
  private final Map<Style, Integer> made = new HashMap<>();
  private final Map<Style, Integer> quoted = new HashMap<>();
  private final Map<Integer, Integer> markedCopies = new HashMap<>();
  private final Map<Integer, Boolean> isMarked = new HashMap<>();
  private final Map<String, Map<String, Integer>> positions = new HashMap<>();

  /** Adds what Excel expects of every workbook, where it is missing. */
  Styles(Book book, Element root) {
    this.book = book;
    this.root = root;
    if (list("fonts").children().isEmpty()) {
      font(Style.Role.COMPUTED);
    }
    // Excel takes the first two fills for these, whatever they say.
    for (int i = list("fills").children().size(); i < 2; i++) {
      append("fills", "fill").add("patternFill").set("patternType", i == 0 ? "none" : "gray125");
    }
    if (list("borders").children().isEmpty()) {
      border(false);
    }
    for (String formats : List.of("cellStyleXfs", "cellXfs")) {
      if (list(formats).children().isEmpty()) {
        plain(append(formats, "xf")).set("xfId", formats.equals("cellXfs") ? 0 : null);
      }
    }
    List<Element> named = list("cellStyles").children();
    if (named.stream().noneMatch(style -> style.get("builtinId").equals("0"))) {
      Element normal =
          named.stream()
              .filter(style -> style.get("xfId").equals("0"))
              .findFirst()
              .orElseGet(() -> append("cellStyles", "cellStyle").set("name", "Normal"));
      normal.set("xfId", 0).set("builtinId", 0);
    }
  }

  Element root() {
    return root;
  }

  int of(Style style) {
    Integer position = made.get(style);
    if (position == null) {
      position = format(make(style));
      made.put(style, position);
    }
    return position;
  }

  /** Text that starts like a formula stays text even when the user edits its cell. */
  int of(Style style, @Nullable Content content) {
    if (content == null
        || content.formula() != null
        || content.text().isEmpty()
        || "=+-@".indexOf(content.text().charAt(0)) < 0) {
      return of(style);
    }
    return quoted.computeIfAbsent(style, absent -> format(make(style).set("quotePrefix", 1)));
  }

  /** The same style with the fill that marks an override. */
  int mark(int style) {
    return isMarked(style)
        ? style
        : markedCopies.computeIfAbsent(
            style,
            absent ->
                format(
                    at("cellXfs", style).copy().set("fillId", fill(OVERRIDE)).set("applyFill", 1)));
  }

  /** The conditional format of a status that is not up to date. */
  int alarm() {
    Element format = root.create("dxf");
    format.add("font").add("color").set("rgb", "FFC00000");
    format.add("fill").add("patternFill").add("bgColor").set("rgb", "FFFFC7CE");
    List<Element> all = list("dxfs").children();
    int present =
        IntStream.range(0, all.size())
            .filter(
                i ->
                    all.get(i).descendants("color").stream()
                            .anyMatch(color -> color.get("rgb").equals("FFC00000"))
                        && all.get(i).descendants("bgColor").stream()
                            .anyMatch(color -> color.get("rgb").equals("FFFFC7CE")))
            .findFirst()
            .orElse(all.size());
    if (present == all.size()) {
      all.add(format);
      list("dxfs").set("count", all.size());
    }
    return present;
  }

  boolean isMarked(int style) {
    return isMarked.computeIfAbsent(
        style,
        absent ->
            at("fills", at("cellXfs", style).getInt("fillId", 0)).descendants("fgColor").stream()
                .anyMatch(
                    color ->
                        color.get("rgb").toUpperCase(Locale.ROOT).endsWith(OVERRIDE.substring(2))));
  }

  private Element make(Style style) {
    Element format = plain(root.create("xf")).set("xfId", 0);
    format.set("numFmtId", numberFormat(style.format())).set("fontId", font(style.role()));
    Element alignment = format.add("alignment").set("vertical", "top");
    switch (style.role()) {
      case HEADING, HEADING_LEFT -> format.set("fillId", fill(INK));
      case INPUT, SETTING -> format.set("fillId", fill("FFFFF6D5"));
      case MARKED -> format.set("fillId", fill(OVERRIDE));
      case TOTAL -> format.set("borderId", border(true));
      case PROSE -> alignment.set("wrapText", 1);
      default -> {}
    }
    switch (style.role()) {
      case HEADING -> alignment.set("horizontal", "right");
      case HEADING_LEFT, LABEL, SETTING -> alignment.set("horizontal", "left");
      default -> {}
    }
    List.of("NumberFormat", "Font", "Fill", "Border", "Alignment")
        .forEach(aspect -> format.set("apply" + aspect, 1));
    return format;
  }

  private static Element plain(Element format) {
    return format.set("numFmtId", 0).set("fontId", 0).set("fillId", 0).set("borderId", 0);
  }

  private int format(Element format) {
    int present = list("cellXfs").children().size();
    int position = intern("cellXfs", format);
    if (position == present && present + list("cellStyleXfs").children().size() >= MOST_FORMATS) {
      throw InvalidInput.at(
          book.file(),
          "the results need more cell formats than Excel's limit of 65,430 leaves room for. Delete"
              + " unused styles under Home > Cell Styles, or clear the formats of unused cells, and"
              + " run again");
    }
    return position;
  }

  private int numberFormat(String code) {
    int builtIn = List.of("General", "0", "0.00", "#,##0").indexOf(code);
    if (builtIn >= 0 || code.equals("@")) {
      return code.equals("@") ? 49 : builtIn;
    }
    for (Element format : list("numFmts").children()) {
      if (format.get("formatCode").equals(code)) {
        return format.getInt("numFmtId", 0);
      }
    }
    // Conditional formats number theirs from the same range.
    Set<Integer> taken =
        root.descendants("numFmt").stream()
            .map(each -> each.getInt("numFmtId", 0))
            .collect(Collectors.toSet());
    int id = FIRST_OWN_NUMBER_FORMAT;
    while (taken.contains(id)) {
      id++;
    }
    append("numFmts", "numFmt").set("numFmtId", id).set("formatCode", code);
    return id;
  }

  private int font(Style.Role role) {
    Element font = root.create("font");
    if (BOLD.contains(role)) {
      font.add("b");
    }
    if (role == Style.Role.LINK) {
      font.add("u");
    }
    font.add("sz")
        .set(
            "val",
            role == Style.Role.TITLE
                ? 15
                : role == Style.Role.SECTION || role == Style.Role.ANSWER ? 12 : 11);
    font.add("color")
        .set(
            "rgb",
            switch (role) {
              case TITLE, SECTION -> INK;
              case HEADING, HEADING_LEFT -> "FFFFFFFF";
              case REMARK -> "FF595959";
              case STATUS -> "FF2E7D32";
              case INPUT, SETTING, LINK -> "FF0B46A8";
              default -> "FF000000";
            });
    font.add("name").set("val", "Calibri");
    font.add("family").set("val", 2);
    return intern("fonts", font);
  }

  private int fill(String color) {
    Element fill = root.create("fill");
    fill.add("patternFill").set("patternType", "solid").add("fgColor").set("rgb", color);
    return intern("fills", fill);
  }

  private int border(boolean above) {
    Element border = root.create("border");
    for (String side : List.of("left", "right", "top", "bottom", "diagonal")) {
      border.add(side).set("style", above && side.equals("top") ? "thin" : null);
    }
    return intern("borders", border);
  }

  private Element list(String name) {
    return root.ensure(name, ORDER);
  }

  /** Excel falls back on the first entry where a cell names one that is not there. */
  private Element at(String list, int position) {
    List<Element> all = list(list).children();
    return all.get(position < all.size() ? position : 0);
  }

  private Element append(String list, String name) {
    return list(list).set("count", list(list).children().size() + 1).add(name);
  }

  /** The position of an entry like this one, which is appended if the list has none. */
  private int intern(String list, Element entry) {
    List<Element> all = list(list).children();
    Map<String, Integer> known = positions.computeIfAbsent(list, absent -> new HashMap<>());
    if (known.isEmpty()) {
      IntStream.range(0, all.size()).forEach(i -> known.putIfAbsent(look(all.get(i)), i));
    }
    return known.computeIfAbsent(
        look(entry),
        absent -> {
          all.add(entry);
          list(list).set("count", all.size());
          return all.size() - 1;
        });
  }

  /** A text that is equal for entries that look the same, whichever program saved them. */
  private static String look(Element entry) {
    Set<String> aspects = new TreeSet<>();
    entry
        .attributes()
        .forEach(
            (name, value) -> {
              String plain = value.replace("true", "1").replace("false", "0");
              boolean usual =
                  name.equals("val")
                      ? plain.equals("single") || plain.equals("1")
                      : plain.equals("0")
                          && !entry.is("protection")
                          && !name.equals("theme")
                          && !name.equals("indexed");
              if (!usual && !INCIDENTAL.matcher(name).matches()) {
                aspects.add(
                    name
                        + "="
                        + (plain.endsWith(".0") ? plain.substring(0, plain.length() - 2) : plain));
              }
            });
    for (Element child : entry.children()) {
      if (!INCIDENTAL.matcher(child.name()).matches()) {
        aspects.add(look(child));
      }
    }
    return entry.name() + aspects;
  }
}
