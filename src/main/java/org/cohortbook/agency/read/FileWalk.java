package org.cohortbook.agency.read;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.cohortbook.agency.figure.Notes;
import org.cohortbook.agency.figure.SourceFile;
import org.cohortbook.calc.Origin;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Problems;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.read.BookReader;
import org.cohortbook.workbook.read.FileKind;

/**
 * Opens what the user gave, and hands on the tables of each file. A zip file is read as a folder
 * is.
 *
 * <p>It is an error if the reader does not know a file that the user named, or a CSV file or a
 * workbook in a folder. A folder's other text, JSON and zip files are skipped if they are unknown.
 */
final class FileWalk {
  private static final Pattern TABLE = Pattern.compile("(?i).*\\.(csv|gz|xlsx?)");
  private static final Pattern MAYBE_TABLE = Pattern.compile("(?i).*\\.(txt|tsv|json|zip)");

  /** What comes beside the data in an export's zip file. */
  private static final Pattern DESCRIPTIVE =
      Pattern.compile("(?i).*(metadata|table-notes|readme).*");

  private static final String UNKNOWN_FILE =
      "this is not a file that import knows. It reads the Census Bureau's cc-est*-alldata,"
          + " cc-est*-agesex, cc-est*-syasex, prm-est*-agesex, co-est00int-alldata,"
          + " co-est*-alldata, co-est00int-tot, sc-est*-agesex-civ and state-to-state flows; the"
          + " tables P12, DP1, S0101 and B01001 from data.census.gov, its API or FactFinder; births"
          + " from CDC WONDER by county and mother's age; NCHS life tables and birth rates; the"
          + " Congressional Budget Office's fertility and mortality rates; and BLS participation"
          + " rates";

  /** Reads the tables of one file, and says whether it knew any. */
  private final Predicate<List<AgencyTable>> reader;

  private final Notes notes;
  private final Problems problems = new Problems();

  /** The files that were read, by name, so that a zip file beside its own files adds nothing. */
  private final Set<String> seen = new HashSet<>();

  FileWalk(Predicate<List<AgencyTable>> reader, Notes notes) {
    this.reader = reader;
    this.notes = notes;
  }

  /** Reports the faults of all the files in one list. */
  void read(List<SourceFile> given) {
    for (SourceFile source : given) {
      if (Files.isDirectory(source.path())) {
        TableSources.list(source.path()).stream()
            .filter(file -> isData(name(file)))
            .forEach(file -> readOutermost(new SourceFile(file, ""), isTable(name(file))));
      } else if (given.size() == 1 || !DESCRIPTIVE.matcher(source.name()).matches()) {
        readOutermost(source, true);
      }
    }
    problems.throwIfAny();
  }

  private static String name(Path file) {
    return String.valueOf(file.getFileName());
  }

  private static boolean isTable(String name) {
    return TABLE.matcher(name).matches();
  }

  private static boolean isData(String name) {
    return (isTable(name) || MAYBE_TABLE.matcher(name).matches())
        && !DESCRIPTIVE.matcher(name).matches();
  }

  private void readOutermost(SourceFile source, boolean mustBeKnown) {
    try (Zips zips = new Zips(source.path())) {
      if (!read(source, source.path(), zips, mustBeKnown)) {
        notes.assume(source.name() + " was not read, since import does not know it.");
      }
    } catch (InvalidInput failure) {
      problems.addAll(failure);
    }
  }

  /** {@code file} has the content: the source itself, or what was unpacked from it. */
  private boolean read(SourceFile source, Path file, Zips zips, boolean mustBeKnown) {
    FileKind kind = FileKind.of(file);
    if (kind == FileKind.ZIP) {
      return readZip(source, file, zips, mustBeKnown);
    }
    if (!seen.add(name(file) + " " + new SourceFile(file, "").checksum())) {
      return true;
    }
    List<AgencyTable> tables;
    try {
      tables = open(source, file, kind);
    } catch (InvalidInput unreadable) {
      if (mustBeKnown) {
        throw unreadable;
      }
      return false;
    }
    boolean known = reader.test(tables);
    if (!known && mustBeKnown) {
      throw InvalidInput.at(file, UNKNOWN_FILE);
    }
    return known;
  }

  private static List<AgencyTable> open(SourceFile source, Path file, FileKind kind) {
    return switch (kind) {
      case TEXT -> List.of(AgencyTable.ofText(source, file));
      case JSON -> List.of(AgencyTable.of(source, ApiAnswer.read(file)));
      case WORKBOOK ->
          BookReader.read(file).sheets().stream()
              .map(sheet -> AgencyTable.of(source, sheet))
              .toList();
      default ->
          throw InvalidInput.at(
              file,
              "this is "
                  + kind
                  + "; "
                  + switch (kind) {
                    case OTHER_ARCHIVE -> "unpack it, and give the files";
                    case MARKUP ->
                        "a site may have sent it in the place of the data. Download the table"
                            + " again, as CSV, Excel or zip";
                    case NUMBERS -> "export it as CSV or Excel";
                    case EMPTY -> "download it again";
                    default -> "expected the table itself, as CSV, Excel, JSON or zip";
                  });
    };
  }

  private boolean readZip(SourceFile source, Path file, Zips zips, boolean mustBeKnown) {
    boolean known = false;
    for (Zips.Entry entry : zips.unpack(file, FileWalk::isData)) {
      SourceFile inner = source.within(entry.name());
      try {
        known |= read(inner, entry.file(), zips, mustBeKnown && isTable(entry.name()));
      } catch (InvalidInput failure) {
        known = true;
        failure
            .errors()
            .forEach(error -> problems.error(placed(error.place(), entry, inner), error.message()));
      }
    }
    if (!known && mustBeKnown) {
      throw InvalidInput.at(
          file,
          "this zip file holds no table that import knows; expected one as CSV, Excel or JSON");
    }
    return known;
  }

  /** Names the file as the user knows it, in the place of its unpacked copy. */
  private static Origin placed(Origin place, Zips.Entry entry, SourceFile inner) {
    return place.source().endsWith(name(entry.file()))
        ? new Origin(inner.name(), place.sheet(), place.row(), place.column())
        : place;
  }
}
