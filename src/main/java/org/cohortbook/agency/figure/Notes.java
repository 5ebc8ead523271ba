package org.cohortbook.agency.figure;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.cohortbook.calc.Subject;
import org.cohortbook.csv.Listing;
import org.cohortbook.model.Check;

/** The sources of an import and what it assumed, for the table provenance and for the user. */
public final class Notes {
  /** {@code area} is empty for a note on all of them. */
  private record Note(Check.Kind kind, String area, String text) {
    boolean isWarning() {
      return kind == Check.Kind.WARNING;
    }

    @Override
    public String toString() {
      return Subject.join(": ", area, text);
    }
  }

  public static final String WARNING = "warning: ";

  private final Set<Note> notes = new LinkedHashSet<>();
  private final Map<SourceFile, String> sources = new LinkedHashMap<>();

  public void assume(String text) {
    assume("", text);
  }

  public void assume(String area, String text) {
    notes.add(new Note(Check.Kind.ASSUMPTION, area, text));
  }

  /** Records a source that is no file of the user's. */
  public void credit(String text) {
    notes.add(new Note(Check.Kind.SOURCE, "", text));
  }

  /** Something that can make the forecast much worse. Every run repeats it. */
  public void warn(String area, String text) {
    notes.add(new Note(Check.Kind.WARNING, area, text));
  }

  /** Records how a file was read. */
  public void read(SourceFile file, String what) {
    sources.merge(file, what, (first, more) -> first + " " + more);
  }

  /** The warnings come first, and each starts with that word. */
  public List<String> lines() {
    return Stream.of(
            notes.stream().filter(Note::isWarning).map(note -> WARNING + note),
            sources.entrySet().stream()
                .map(source -> source.getKey().name() + ": " + source.getValue()),
            notes.stream().filter(note -> !note.isWarning()).map(Note::toString))
        .flatMap(lines -> lines)
        .toList();
  }

  public void addTo(Listing rows) {
    Map<String, Integer> numbers = new HashMap<>();
    sources.forEach(
        (file, what) ->
            rows.add(
                "",
                "File " + numbers.merge("File", 1, Integer::sum),
                file.name() + ": " + what,
                file.address(),
                file.checksum()));
    notes.forEach(
        note ->
            rows.add(
                note.area(),
                note.kind() + " " + numbers.merge(note.kind().toString(), 1, Integer::sum),
                note.text(),
                "",
                ""));
  }
}
