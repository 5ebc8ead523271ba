package org.cohortbook.workbook.write;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cohortbook.workbook.ooxml.Element;
import org.cohortbook.workbook.ooxml.Xml;
import org.cohortbook.workbook.read.Book;
import org.jspecify.annotations.Nullable;

/** The main part of a workbook: its list of sheets, its defined names and its options. */
final class WorkbookPart {
  static final String FILTER = "_xlnm._FilterDatabase";
  static final String PRINT_TITLES = "_xlnm.Print_Titles";

  private static final List<String> ORDER =
      List.of(
          "fileVersion",
          "fileSharing",
          "workbookPr",
          "workbookProtection",
          "bookViews",
          "sheets",
          "functionGroups",
          "externalReferences",
          "definedNames",
          "calcPr");

  /** Names that an .xls file has without the prefix that an .xlsx file requires. */
  private static final Set<String> BUILT_IN =
      Set.of("print_area", "print_titles", "_filterdatabase", "sheet_title", "consolidate_area");

  private final Element root;
  private final Element sheets;
  private final Element names;

  /**
   * The sheet of each local name. The file refers to sheets by position, and positions change until
   * {@link #finish}.
   */
  private final Map<Element, Element> scopes = new HashMap<>();

  private @Nullable Element active;

  WorkbookPart(Element root) {
    this.root = root;
    sheets = root.ensure("sheets", ORDER);
    names = root.ensure("definedNames", ORDER);
    List<Element> all = sheets.children();
    for (Element name : names.children()) {
      if (name.getInt("localSheetId", -1) >= 0) {
        scopes.put(name, all.get(name.getInt("localSheetId", -1)));
      }
    }
    int tab = view().getInt("activeTab", 0);
    active = tab < all.size() ? all.get(tab) : null;
  }

  static WorkbookPart blank(Book.Options options) {
    Element root = Element.root("workbook", Xml.SPREADSHEET);
    root.add("workbookPr").set("date1904", options.from1904() ? 1 : null);
    root.add("calcPr").set("fullPrecision", options.precisionAsDisplayed() ? 0 : null);
    return new WorkbookPart(root);
  }

  private Element view() {
    return root.ensure("bookViews", ORDER).ensure("workbookView", List.of("workbookView"));
  }

  private Optional<Element> find(String sheet) {
    return sheets.children().stream()
        .filter(each -> Xml.decode(each.get("name")).equalsIgnoreCase(sheet))
        .findFirst();
  }

  /** The id of the link to a sheet's part; empty if there is no such sheet. */
  Optional<String> linkId(String sheet) {
    return find(sheet).map(Element::linkId);
  }

  void add(String sheet, String linkId, boolean first) {
    Set<Integer> ids =
        sheets.children().stream()
            .map(each -> each.getInt("sheetId", 0))
            .collect(Collectors.toSet());
    int id =
        IntStream.iterate(1, n -> n + 1).filter(n -> !ids.contains(n)).findFirst().orElseThrow();
    Element added = sheets.create("sheet").set("name", Xml.encode(sheet)).set("sheetId", id);
    sheets.children().add(first ? 0 : sheets.children().size(), added.setLinkId(linkId));
  }

  /** Removes a sheet, and the names that hold only within it. */
  void remove(String sheet) {
    Element gone = find(sheet).orElseThrow();
    sheets.children().remove(gone);
    names.children().removeIf(name -> gone.equals(scopes.get(name)));
  }

  void hide(String sheet) {
    find(sheet).orElseThrow().set("state", "veryHidden");
  }

  /** Makes the workbook open on this sheet. */
  void activate(String sheet) {
    active = find(sheet).orElseThrow();
    view().set("firstSheet", null);
  }

  boolean hasName(String name, String sheet) {
    return names.children().stream().anyMatch(each -> isName(each, name, sheet));
  }

  private boolean isName(Element element, String name, String sheet) {
    return fullName(element.get("name")).equalsIgnoreCase(fullName(name))
        && Objects.equals(scopes.get(element), find(sheet).orElse(null));
  }

  private static String fullName(String name) {
    return BUILT_IN.contains(name.toLowerCase(Locale.ROOT)) ? "_xlnm." + name : name;
  }

  /** Defines or redefines a name: for one sheet or, with an empty sheet, for all. */
  void define(String name, String sheet, String formula) {
    undefine(name, sheet);
    Element added = names.add("definedName").set("name", name).text(Xml.encode(formula));
    find(sheet).ifPresent(scope -> scopes.put(added, scope));
  }

  void undefine(String name, String sheet) {
    names.children().removeIf(each -> isName(each, name, sheet));
  }

  /** The part as it is written. Excel is told to recalculate as it opens, and after every edit. */
  Element finish() {
    List<Element> all = sheets.children();
    Set<String> defined = new HashSet<>();
    for (Iterator<Element> each = names.children().iterator(); each.hasNext(); ) {
      Element name = each.next();
      Element scope = scopes.get(name);
      if (scope != null) {
        name.set("localSheetId", all.indexOf(scope)).set("name", fullName(name.get("name")));
      }
      if (name.get("name").equals(FILTER)) {
        name.set("hidden", 1);
      }
      // Gnumeric saves titles that it cannot read as a call of a function that Excel lacks.
      boolean unreadable =
          name.get("name").equals(PRINT_TITLES) && !name.text().matches(".*![^\"]*");
      if (unreadable
          || !defined.add(
              name.get("localSheetId") + " " + name.get("name").toLowerCase(Locale.ROOT))) {
        each.remove();
      }
    }
    if (names.children().isEmpty()) {
      root.children().remove(names);
    }
    List<Element> shown = all.stream().filter(WorkbookPart::isShown).toList();
    view()
        .set(
            "activeTab",
            all.indexOf(active != null && shown.contains(active) ? active : shown.get(0)));
    for (Element view : root.all("bookViews", "workbookView")) {
      for (String tab : List.of("activeTab", "firstSheet")) {
        if (view.getInt(tab, 0) >= all.size()) {
          view.set(tab, null);
        }
      }
    }
    Element calculation = root.ensure("calcPr", ORDER).set("fullCalcOnLoad", 1);
    if (calculation.get("calcMode").equals("manual")) {
      calculation.set("calcMode", null);
    }
    return root;
  }

  private static boolean isShown(Element sheet) {
    return sheet.get("state").isEmpty() || sheet.get("state").equals("visible");
  }

  /** Gives a name another formula, and keeps its other attributes. */
  void redefine(Book.Name name) {
    names.children().stream()
        .filter(each -> isName(each, name.name(), name.sheet()))
        .forEach(each -> each.text(Xml.encode(name.formula())));
  }

  /** Puts a sheet straight after another, if both are there. */
  void moveAfter(String sheet, String earlier) {
    find(sheet)
        .ifPresent(
            moved ->
                find(earlier)
                    .ifPresent(
                        anchor -> {
                          sheets.children().remove(moved);
                          sheets.children().add(sheets.children().indexOf(anchor) + 1, moved);
                        }));
  }
}
