package org.cohortbook.grid;

import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cohortbook.calc.Origin;
import org.cohortbook.parallel.Memo;
import org.jspecify.annotations.Nullable;

/** A cell of a workbook. Rows and columns count from 0. */
public record Address(String sheet, int row, int column) {
  /** Sheet by sheet, and down each column in turn. */
  public static final Comparator<Address> BY_COLUMN =
      (one, other) ->
          !one.sheet.equals(other.sheet)
              ? one.sheet.compareTo(other.sheet)
              : one.column != other.column
                  ? Integer.compare(one.column, other.column)
                  : Integer.compare(one.row, other.row);

  /** A name that even starts like a reference, in the A1 or the R1C1 style, must be quoted. */
  private static final Pattern PLAIN =
      Pattern.compile("(?i)(?![a-z]{1,3}\\d|(?:r|c|rc)(?![a-z])|true$|false$)[a-z_]\\w*");

  /** Every formula and trace row asks for the same few. */
  private static final Memo<String, String> PREFIXES =
      new Memo<>(
          name ->
              (PLAIN.matcher(name).matches() ? name : "'" + name.replace("'", "''") + "'") + "!");

  public static Address of(Origin origin) {
    return new Address(origin.sheet(), origin.row(), origin.column());
  }

  /** Reads White!CF56 or 'Labor force'!B5, with or without the quotes. */
  public static Optional<Address> parse(String text) {
    int mark = text.lastIndexOf('!');
    Matcher cell =
        Pattern.compile("\\$?([A-Za-z]{1,3})\\$?([1-9]\\d{0,6})")
            .matcher(text.substring(mark + 1).strip());
    if (!cell.matches()) {
      return Optional.empty();
    }
    String sheet = text.substring(0, Math.max(mark, 0));
    if (sheet.length() > 2 && sheet.startsWith("'") && sheet.endsWith("'")) {
      sheet = sheet.substring(1, sheet.length() - 1).replace("''", "'");
    }
    return Optional.of(
        new Address(sheet, Integer.parseInt(cell.group(2)) - 1, columnOf(cell.group(1))));
  }

  /** The column, from 0, that these letters name. A row number may follow them. */
  public static int columnOf(String letters) {
    int column = 0;
    for (int i = 0; i < letters.length() && Character.isLetter(letters.charAt(i)); i++) {
      column = column * 26 + Character.toUpperCase(letters.charAt(i)) - 'A' + 1;
    }
    return column - 1;
  }

  /** A sheet's name as a formula must write it, with the exclamation mark. */
  public static String prefix(String sheet) {
    return PREFIXES.of(sheet);
  }

  /** The address without its sheet. */
  public String local() {
    return append(new StringBuilder(), false).toString();
  }

  public String absolute() {
    return append(new StringBuilder(), true).toString();
  }

  /** Appends the address without its sheet. */
  public StringBuilder append(StringBuilder text, boolean absolute) {
    return absolute
        ? text.append('$').append(Origin.letters(column)).append('$').append(row + 1)
        : text.append(Origin.letters(column)).append(row + 1);
  }

  @Override
  public int hashCode() {
    return (sheet.hashCode() * 31 + row) * 16_411 + column;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Address that
        && row == that.row
        && column == that.column
        && sheet.equals(that.sheet);
  }

  @Override
  public String toString() {
    return prefix(sheet) + local();
  }
}
