package org.cohortbook.table.read;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cohortbook.calc.Origin;
import org.cohortbook.csv.Listing;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.parallel.Cores;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.problem.Spelling;
import org.cohortbook.table.Field;
import org.cohortbook.table.Schema;
import org.cohortbook.table.Table;
import org.cohortbook.table.TableKind;
import org.jspecify.annotations.Nullable;

/** Named grids, the files of a folder or the sheets of a workbook, among which tables are found. */
public final class TableSources {
  /**
   * Ends the name of a further sheet of a table, with inputs that a group's sheet had to give up.
   */
  public static final String MOVED = " (moved)";

  /**
   * A file, a sheet or a table in memory. {@code readAhead} is null unless it was read before the
   * run.
   */
  private record Source(
      String name, Origin origin, boolean isFile, Supplier<Grid> grid, @Nullable Read readAhead) {
    Source(String name, Origin origin, boolean isFile, Supplier<Grid> grid) {
      this(name, origin, isFile, grid, null);
    }
  }

  /**
   * What reading one source gave.
   *
   * @param fits whether the source has the table's header
   * @param isMeant whether it has enough of that header to show that the user meant the table
   * @param isTranslated whether it has the header only in other words than ours
   */
  private record Read(
      Table table, Problems problems, boolean fits, boolean isMeant, boolean isTranslated) {}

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
    return kinds.stream().filter(kind -> holds(name, kind.toString())).findFirst();
  }

  public static TableSources ofSheets(List<Grid> sheets) {
    return new TableSources(
        sheets.stream()
            .map(grid -> new Source(grid.name(), grid.origin(), false, () -> grid))
            .toList(),
        false);
  }

  public static TableSources none() {
    return new TableSources(List.of(), true);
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
        sources.add(new Source(match.group(1), Origin.of(name), true, () -> reader.apply(file)));
      }
    }
    return new TableSources(sources, true);
  }

  /** The same sources, with each file that holds a table read now and never again. */
  public TableSources loaded() {
    return new TableSources(
        Cores.map(
            sources,
            source ->
                new Source(
                    source.name(),
                    source.origin(),
                    source.isFile(),
                    source.grid(),
                    readStandard(source))),
        areFiles);
  }

  /** Null if no standard table has the source's name. */
  private @Nullable Read readStandard(Source source) {
    return kindOf(source.name(), TableKind.standard()).map(kind -> read(source, kind)).orElse(null);
  }

  /** The tables that were read ahead of the run, each as it stands in its source. */
  public List<Table> tables() {
    return sources.stream()
        .map(Source::readAhead)
        .filter(Objects::nonNull)
        .map(Read::table)
        .toList();
  }

  /**
   * The same sources, and tables that the program has made. They are read at once, so that their
   * cells need not be kept.
   *
   * @param prefix stands before each table's name in messages
   */
  public TableSources withMade(List<Listing> tables, String prefix) {
    List<Source> all = new ArrayList<>(sources);
    all.addAll(Cores.map(tables, table -> made(table, prefix + table.name())));
    return new TableSources(all, areFiles);
  }

  private Source made(Listing table, String title) {
    Grid grid = Grid.ofText(title, ',');
    grid.setRow(0, Content.row(table.header()));
    table.forEach(row -> grid.setRow(grid.height(), Content.row(row)));
    Origin origin = Origin.of(title);
    Read read = requireNonNull(readStandard(new Source(table.name(), origin, false, () -> grid)));
    return new Source(table.name(), origin, false, () -> Grid.ofText(title, ','), read);
  }

  /** The same sources, with these grids in the place of any that have their names. */
  public TableSources with(Map<String, Grid> grids) {
    List<Source> all = new ArrayList<>(sources);
    grids.forEach(
        (name, grid) -> {
          all.removeIf(source -> holds(source.name(), name));
          all.add(new Source(name, grid.origin(), false, () -> grid));
        });
    return new TableSources(all, areFiles);
  }

  /** Whether a sheet or a file of this name holds all or a part of the table of that name. */
  public static boolean holds(String name, String table) {
    int moved = name.indexOf(MOVED);
    return Spelling.squeeze(moved < 0 ? name : name.substring(0, moved))
        .equals(Spelling.squeeze(table));
  }

  /** A folder's entries in order, without hidden files and Excel's lock files. */
  public static List<Path> list(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> !isHidden(String.valueOf(file.getFileName()))).sorted().toList();
    } catch (IOException failure) {
      throw InvalidInput.unreadable(folder, failure);
    }
  }

  /** Whether it is the name of a hidden file, or of one of Excel's lock files. */
  public static boolean isHidden(String name) {
    return name.startsWith(".") || name.startsWith("~$");
  }

  public void readSettings(TablesBuilder builder) {
    read(List.of(TableKind.SETTINGS), List.of(), name -> false, builder);
  }

  /** Reads the model's other tables, and reports what looks like a table but is not one of them. */
  public void readTables(Schema model, TablesBuilder builder) {
    readTables(model, name -> false, builder);
  }

  /** As above, where some sheets are known to be older than the tables that have their names. */
  public void readTables(Schema model, Predicate<String> isOlder, TablesBuilder builder) {
    read(model.tables(), model.laterTables(), isOlder, builder);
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
      if (near.isPresent()
          && ((areFiles && !model.laterTables().contains(near.get()))
              || TableReader.fits(source.grid().get(), near.get()))) {
        builder
            .problems()
            .error(
                source.origin(),
                "there is no table \"%s\"; did you mean \"%s\"?"
                    .formatted(source.name(), near.get()));
      } else if (areFiles && !source.isFile()) {
        builder
            .problems()
            .error(
                source.origin(),
                "the %s model has no table of that name; %s"
                    .formatted(model.name(), Spelling.hint(source.name(), names)));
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

  private void read(
      List<TableKind> kinds,
      List<TableKind> later,
      Predicate<String> isOlder,
      TablesBuilder builder) {
    Map<TableKind, Source> seen = new HashMap<>();
    Problems problems = builder.problems();
    boolean unreadable = false;
    for (Source source : sources) {
      TableKind kind = kindOf(source.name(), kinds).orElse(null);
      if (kind == null) {
        continue;
      }
      Read read = Objects.requireNonNullElseGet(source.readAhead(), () -> read(source, kind));
      if (later.contains(kind) && skipsLaterTable(source, kind, read, isOlder, problems)) {
        continue;
      }
      Source earlier = source.name().contains(MOVED) ? null : seen.putIfAbsent(kind, source);
      if (earlier != null) {
        problems.error(
            source.origin(),
            "the " + kind + " table is also in " + earlier.origin() + "; expected it once");
        continue;
      }

      unreadable |= !later.contains(kind) && read.table().isEmpty() && read.problems().hasErrors();
      problems.addAll(read.problems());
      builder.add(read.table());
    }
    if (unreadable) {
      // Going on would bury the cause under a list of the rows that now seem to be missing.
      problems.throwIfAny();
    }
  }

  /**
   * A source with the name of one of the {@linkplain Schema#laterTables later tables} may be the
   * user's own. Says whether to skip it, and if so reports why.
   */
  private boolean skipsLaterTable(
      Source source, TableKind kind, Read read, Predicate<String> isOlder, Problems problems) {
    if (kind == TableKind.AREAS && namesNoParent(read)) {
      problems.note(source.origin(), "not read as a table, since it names no parent");
      return true;
    }
    if (read.isTranslated() && isOlder.test(source.name())) {
      problems.note(
          source.origin(),
          "not read as a table, since the sheet is older than the table of that name and has other"
              + " headings");
      return true;
    }
    if (read.fits() || source.isFile() != areFiles) {
      return false;
    }
    if (read.problems().hasErrors()) {
      Problems.Problem first = read.problems().errors().get(0);
      if (!read.isMeant() || isOlder.test(source.name())) {
        problems.note(first.place(), "not read as a table, since " + first.message());
      } else {
        problems.error(
            first.place(),
            first.message()
                + ". If it is no such table, rename the "
                + (areFiles ? "file" : "sheet"));
      }
    }
    return true;
  }

  /**
   * A model that got the table areas later needs it only for parents, and many planners have a list
   * of their own under that name.
   */
  private static boolean namesNoParent(Read read) {
    return read.table().isEmpty()
        ? !read.fits()
        : read.table().rows().stream().allMatch(row -> row.find(Field.PARENT) == null);
  }

  private Read read(Source source, TableKind kind) {
    Problems ofSource = new Problems();
    Table table = Table.of(kind, source.origin(), List.of());
    boolean fits = true;
    boolean isMeant = true;
    boolean isTranslated = false;
    try {
      Grid grid = source.grid().get();
      table = TableReader.read(grid, kind, ofSource);
      boolean hasOurs = TableReader.fits(grid, kind);
      Grid translated = hasOurs ? grid : OtherHeadings.translate(grid, kind, new Problems());
      fits = hasOurs || !table.isEmpty() || TableReader.fits(translated, kind);
      isMeant = fits || Header.isMeant(translated, kind);
      isTranslated = fits && !hasOurs;
    } catch (InvalidInput failure) {
      ofSource.addAll(failure);
    }
    if (areFiles && table.isEmpty() && !ofSource.hasErrors()) {
      ofSource.note(source.origin(), "the table has no rows");
    }
    return new Read(table, ofSource, fits, isMeant, isTranslated);
  }
}
