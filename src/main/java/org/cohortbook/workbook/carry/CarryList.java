package org.cohortbook.workbook.carry;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Subject;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Content;
import org.cohortbook.table.Row;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.Style;
import org.cohortbook.workbook.read.Book;

/** What an update could not keep just as it was: each with its old place and value. */
public final class CarryList {
  public static final String SHEET = "Not carried";

  /** What became of something. */
  public enum Fate {
    NOT_CARRIED("Not carried"),
    CHECK("Check"),
    MOVED("Moved"),
    KEPT("Kept");

    private final String words;

    Fate(String words) {
      this.words = words;
    }

    @Override
    public String toString() {
      return words;
    }
  }

  /** {@code value} is a number, or a text; a formula is a text that starts with its equals sign. */
  public record Entry(Fate fate, String place, String what, Content value, String why) {}

  private final Book book;
  private final Set<Entry> entries = new LinkedHashSet<>();

  /** For the workbook that is being updated. */
  public CarryList(Book book) {
    this.book = book;
  }

  public void add(Fate fate, String place, String what, String value, String why) {
    entries.add(new Entry(fate, place, what, Content.of(value), why));
  }

  /** Lists a cell, with its formula or else its value. */
  public void add(Fate fate, Address cell, String what, String why) {
    Content content = book.get(cell);
    entries.add(
        new Entry(
            fate,
            cell.toString(),
            what,
            content.formula() != null
                ? Content.of("=" + content.formula())
                : content.isNumber() ? content : Content.of(content.shown()),
            why));
  }

  /** Lists each figure of a table's row. */
  public void add(Fate fate, Row row, String why) {
    row.data().forEach(datum -> add(fate, row, datum, why));
  }

  public void add(Fate fate, Row row, Datum datum, String why) {
    if (book.holds(datum.origin())) {
      add(fate, Address.of(datum.origin()), row.describe(datum), why);
    }
  }

  /** What was not carried comes first. */
  public List<Entry> entries() {
    return entries.stream().sorted(Comparator.comparing(Entry::fate)).toList();
  }

  /** The list as a sheet, which is written once and is the user's from then on. */
  Page page() {
    Page page = new Page(SHEET, Page.Kind.INPUT);
    page.add(0, 0, Style.TITLE, "What the update could not keep as it was");
    page.add(
        1,
        0,
        Style.REMARK,
        "The places are those of "
            + book.fileName()
            + ". Delete this sheet once you have dealt with it.");
    List<String> headings = List.of("Fate", "Old place", "What it is", "Why", "Old value");
    List<Integer> widths = List.of(12, 24, 44, 60, 26);
    for (int column = 0; column < headings.size(); column++) {
      page.add(2, column, Style.HEADING_LEFT, headings.get(column));
      page.widen(column, widths.get(column));
    }
    int row = 2;
    for (Entry entry : entries()) {
      page.add(++row, 0, Style.PROSE, entry.fate().toString());
      page.add(row, 1, Style.PROSE, entry.place());
      page.add(row, 2, Style.PROSE, Subject.capitalize(entry.what()));
      page.add(row, 3, Style.PROSE, Subject.capitalize(entry.why()) + ".");
      page.add(row, 4, null, Style.PROSE, entry.value());
    }
    page.view(new Page.View(3, 0, 1, true));
    return page;
  }
}
