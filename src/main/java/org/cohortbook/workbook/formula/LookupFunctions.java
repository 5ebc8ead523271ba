package org.cohortbook.workbook.formula;

import java.util.function.Predicate;

/** Functions that find a key in a row or a column. */
final class LookupFunctions {
  private static final int NOT_FOUND = -1;

  private LookupFunctions() {}

  static void define(Functions f) {
    f.add("VLOOKUP", "srs,s", a -> inTable(a, true));
    f.add("HLOOKUP", "srs,s", a -> inTable(a, false));
    f.addNumber(
        "MATCH",
        "vr,s",
        a -> {
          int type = (int) Math.signum(a.number(2, 1));
          return 1
              + orNotAvailable(
                  type == 0
                      ? exact(a.scalar(0).checked(), line(a, 1), true, false)
                      : sorted(key(a), line(a, 1), type));
        });
    f.add("LOOKUP", "va,a", LookupFunctions::lookUp);
    f.addNumber("XMATCH", "va,ss", a -> 1 + orNotAvailable(search(a, 2)));
    f.add("XLOOKUP", "saa,rss", LookupFunctions::xlookUp);
  }

  private static Scalar key(Arguments a) {
    Scalar key = a.scalar(0).checked();
    a.require(key.isNumber() || key.isTruth() || !key.text().isEmpty(), "an empty key");
    return key;
  }

  private static Value line(Arguments a, int i) {
    a.require(
        a.table(i).isLine() && !(a.table(i) instanceof Scalar),
        "no single row or column to search");
    return a.table(i);
  }

  private static int length(Value line) {
    return line.columns() == 1 ? line.usedRows() : line.usedColumns();
  }

  private static int orNotAvailable(int position) {
    ErrorValue.unless(position != NOT_FOUND, ErrorValue.NOT_AVAILABLE);
    return position;
  }

  /** Whether an item is of the kind that a search for the key looks at. */
  private static boolean isComparable(Scalar item, Scalar key) {
    return item.type() == key.type();
  }

  private static int exact(Scalar key, Value line, boolean wildcards, boolean backwards) {
    if (key.isBlank() || key.equals(Scalar.of(""))) {
      // A look-up that is filled down past the last key finds nothing, unless the list has gaps.
      line.forEach(
          item ->
              Unproven.unless(
                  item.isError() || item.number() != 0 || (item.isText() && !item.text().isEmpty()),
                  "an empty key, and a list with gaps or zeros"));
      Unproven.unless(
          length(line) == line.size() || key.isBlank(),
          "an empty key, and a list with gaps or zeros");
      return NOT_FOUND;
    }
    Predicate<String> test =
        wildcards ? Criterion.textTest(key.text()) : key.text()::equalsIgnoreCase;
    int length = length(line);
    for (int step = 0; step < length; step++) {
      int at = backwards ? length - 1 - step : step;
      Scalar item = line.at(at);
      if (key.isText()
          ? Criterion.matchesText(item, test)
          : (item.isNumber() || item.isTruth()) && item.isEqual(key)) {
        Unproven.unless(item.number() == key.number(), "a key that matches only to 15 digits");
        return at;
      }
    }
    return NOT_FOUND;
  }

  /**
   * The last item that is not past the key, in a list that ascends or, with -1, descends. Each
   * program has its own binary search, so they agree only if all items past the key come after all
   * others.
   */
  private static int sorted(Scalar key, Value line, int direction) {
    Unproven.unless(
        !key.isTruth() && !Wildcards.areIn(key.text()), "such a key in an approximate look-up");
    int last = NOT_FOUND;
    boolean passed = false;
    boolean mixed = false;
    for (int at = 0; at < length(line); at++) {
      Scalar item = line.at(at);
      if (!isComparable(item, key)) {
        mixed |=
            (item.isError() && line instanceof Reference)
                || item.isTruth()
                || item.isNumber()
                || (item.isText() && at > 0);
      } else if (direction * item.compare(key) > 0) {
        passed = true;
      } else {
        boolean leavesMatch =
            last != NOT_FOUND
                && line.at(last).isEqual(key)
                && (direction < 0 || !item.isEqual(key));
        Unproven.unless(
            !passed && !leavesMatch, "an approximate look-up in a list that is not sorted");
        last = at;
      }
    }
    Unproven.unless(
        !mixed && line.size() > 1,
        "an approximate look-up among numbers, texts and errors, or in one cell");
    return last;
  }

  private static Value inTable(Arguments a, boolean down) {
    Value table = a.table(1);
    int index = a.whole(2) - 1;
    a.require(
        index >= 0 && index < (down ? table.columns() : table.rows()) && !(table instanceof Scalar),
        "an index outside the table");
    Value keys = down ? table.part(0, 0, table.rows(), 1) : table.part(0, 0, 1, table.columns());
    int at =
        orNotAvailable(
            a.truth(3, true)
                ? sorted(key(a), keys, 1)
                : exact(a.scalar(0).checked(), keys, true, false));
    return down ? table.get(at, index) : table.get(index, at);
  }

  private static Value lookUp(Arguments a) {
    Scalar key = key(a);
    Value table = a.table(1);
    if (a.count() == 3) {
      a.require(line(a, 1).size() == line(a, 2).size(), "lists of different lengths");
      return a.value(2).at(orNotAvailable(sorted(key, table, 1)));
    }
    return table.columns() > table.rows()
        ? table.get(
            table.rows() - 1, orNotAvailable(sorted(key, table.part(0, 0, 1, table.columns()), 1)))
        : table.get(
            orNotAvailable(sorted(key, table.part(0, 0, table.rows(), 1), 1)), table.columns() - 1);
  }

  /** The search of XLOOKUP and XMATCH, whose two modes start at that argument. */
  private static int search(Arguments a, int modes) {
    Scalar key = key(a);
    Value line = line(a, 1);
    int match = a.has(modes) ? a.whole(modes) : 0;
    int way = a.has(modes + 1) ? a.whole(modes + 1) : 1;
    a.require(match >= -1 && match <= 2 && Math.abs(way) == 1, "these modes");
    int best = exact(key, line, match == 2, way < 0);
    if (best != NOT_FOUND || Math.abs(match) != 1) {
      return best;
    }
    for (int step = 0; step < length(line); step++) {
      int at = way < 0 ? length(line) - 1 - step : step;
      Scalar item = line.at(at);
      a.require(isComparable(item, key), "a nearest match among numbers, texts or empty cells");
      if (match * item.compare(key) > 0
          && (best == NOT_FOUND || match * item.compare(line.at(best)) < 0)) {
        best = at;
      }
    }
    a.require(
        best != NOT_FOUND || length(line) == line.size(),
        "a nearest match among numbers, texts or empty cells");
    return best;
  }

  private static Value xlookUp(Arguments a) {
    Value results = a.table(2);
    boolean down = line(a, 1).columns() == 1 && a.value(1).rows() == results.rows();
    a.require(
        down || (a.value(1).rows() == 1 && a.value(1).columns() == results.columns()),
        "lists of different lengths");
    int at = search(a, 4);
    if (at == NOT_FOUND && a.has(3)) {
      return a.value(3);
    }
    return down
        ? results.part(orNotAvailable(at), 0, 1, results.columns())
        : results.part(0, orNotAvailable(at), results.rows(), 1);
  }
}
