package org.cohortbook.table.read;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cohortbook.calc.Origin;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Schema;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;

/** Named grids, the files of a folder or the sheets of a workbook, among which tables are found. */
public final class TableSources {
  /**
   * Ends the name of a further sheet of a table, with inputs that a group's sheet had to give up.
   */
  public static final String MOVED = " (moved)";

  private record Source(String name, Origin origin, Supplier<Grid> grid) {}

  private static final Pattern FILE =
      Pattern.compile("(?i)(.+?)\\.(?:csv|tsv|txt|csv\\.gz|xlsx|xlsm|xls)");

  private final List<Source> sources;
  private final boolean areFiles;

  private TableSources(List<Source> sources, boolean areFiles) {
    this.sources = sources;
    this.areFiles = areFiles;
  }

  /** Which of the tables a sheet or a file of this name holds. */
  public static Optional<TableKind> kindOf(String name, List<TableKind> kinds) {
    String own = name.contains(MOVED) ? name.substring(0, name.indexOf(MOVED)) : name;
    return kinds.stream().filter(kind -> kind.isCalled(own)).findFirst();
  }

  public static TableSources ofSheets(List<Grid> sheets) {
    return new TableSources(
        sheets.stream().map(grid -> new Source(grid.name(), grid.origin(), () -> grid)).toList(),
        false);
  }

  public static TableSources ofFolder(Path folder, Function<Path, Grid> reader) {
    List<Source> sources = new ArrayList<>();
    List<String> names = TableKind.standard().stream().map(TableKind::toString).toList();
    for (Path file : list(folder)) {
      String name = String.valueOf(file.getFileName());
      Matcher match = FILE.matcher(name);
      boolean mayBeTable =
          match.matches()
              && (name.toLowerCase(Locale.ROOT).contains(".csv")
                  || TableKind.find(match.group(1)).isPresent()
                  || Spelling.findNear(match.group(1), names).isPresent());
      if (mayBeTable) {
        sources.add(new Source(match.group(1), Origin.of(name), () -> reader.apply(file)));
      }
    }
    return new TableSources(sources, true);
  }

  /** A folder's entries in order, without hidden files and Excel's lock files. */
  public static List<Path> list(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> !String.valueOf(file.getFileName()).matches("(?s)(~\\$|\\.).*"))
          .sorted()
          .toList();
    } catch (IOException failure) {
      throw InvalidInput.at(folder, "cannot be read: " + InvalidInput.reason(failure));
    }
  }

  public void readSettings(TablesBuilder builder) {
    read(List.of(TableKind.SETTINGS), builder);
  }

  /** Reads the model's other tables, and reports what looks like a table but is not one of them. */
  public void readTables(Schema model, TablesBuilder builder) {
    read(model.tables(), builder);
    List<TableKind> kinds = new ArrayList<>(model.tables());
    kinds.add(TableKind.SETTINGS);
    List<String> names = kinds.stream().map(TableKind::toString).toList();
    for (Source source : sources) {
      if (kindOf(source.name(), kinds).isPresent()) {
        continue;
      }
      Optional<TableKind> kind = kindOf(source.name(), TableKind.standard());
      Optional<TableKind> near =
          kind.isPresent()
              ? Optional.empty()
              : Spelling.findNear(source.name(), names).flatMap(name -> kindOf(name, kinds));
      if (near.isPresent() && (areFiles || TableReader.fits(source.grid().get(), near.get()))) {
        builder
            .problems()
            .error(
                source.origin(),
                "there is no table \""
                    + source.name()
                    + "\"; did you mean \""
                    + near.get()
                    + "\"?");
      } else if (areFiles
          || kind.filter(k -> TableReader.fits(source.grid().get(), k)).isPresent()) {
        builder
            .problems()
            .note(
                source.origin(),
                "not read, since the " + model.name() + " model has no table of that name");
      }
    }
  }

  private void read(List<TableKind> kinds, TablesBuilder builder) {
    Map<TableKind, Source> seen = new HashMap<>();
    Problems problems = builder.problems();
    boolean unreadable = false;
    for (Source source : sources) {
      TableKind kind = kindOf(source.name(), kinds).orElse(null);
      if (kind == null) {
        continue;
      }
      Source earlier = source.name().contains(MOVED) ? null : seen.putIfAbsent(kind, source);
      if (earlier != null) {
        problems.error(
            source.origin(),
            "the " + kind + " table is also in " + earlier.origin() + "; expected it once");
        continue;
      }
      try {
        Problems own = new Problems();
        Table table = TableReader.read(source.grid().get(), kind, own);
        unreadable |= table.isEmpty() && own.hasErrors();
        if (areFiles && table.isEmpty() && !own.hasErrors()) {
          own.note(source.origin(), "the table has no rows");
        }
        problems.addAll(own);
        builder.add(table);
      } catch (InvalidInput failure) {
        problems.addAll(failure);
        unreadable = true;
      }
    }
    if (unreadable) {
      // Going on would bury the cause under a list of the rows that now seem to be missing.
      problems.throwIfAny();
    }
  }
}
