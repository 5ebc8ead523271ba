package org.cohortbook.problem;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Origin;
import org.cohortbook.parallel.Cores;

/** Collects what is wrong with the input, so that the user gets one list, and notes on the rest. */
public final class Problems {
  /** What is wrong, and where. */
  public record Problem(Origin place, String message) {
    @Override
    public String toString() {
      return place + ": " + message;
    }
  }

  private final Set<Problem> errors = new LinkedHashSet<>();
  private final Set<String> notes = new LinkedHashSet<>();

  /** Something that stops the run. The message says what is wrong and what was expected. */
  public void error(Origin place, String message) {
    errors.add(new Problem(place, message));
  }

  /** Something repaired, assumed or left unread. */
  public void note(Origin place, String message) {
    note(place + ": " + message);
  }

  public void note(String message) {
    notes.add(message);
  }

  public void addAll(Problems other) {
    errors.addAll(other.errors);
    notes.addAll(other.notes);
  }

  public void addAll(InvalidInput failure) {
    errors.addAll(failure.errors());
    notes.addAll(failure.notes());
  }

  public boolean hasErrors() {
    return !errors.isEmpty();
  }

  public List<Problem> errors() {
    return List.copyOf(errors);
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }

  public void throwIfAny() {
    if (hasErrors()) {
      throw new InvalidInput(errors(), notes());
    }
  }

  /** Does the work for each item on all cores, and reports the problems of all in one list. */
  public static <T, R> List<R> ofAll(List<T> items, Function<T, R> work) {
    Map<Integer, InvalidInput> failures = new ConcurrentSkipListMap<>();
    List<Optional<R>> outcomes =
        Cores.map(
            IntStream.range(0, items.size()).boxed().toList(),
            i -> {
              try {
                return Optional.of(work.apply(items.get(i)));
              } catch (InvalidInput failure) {
                failures.put(i, failure);
                return Optional.empty();
              }
            });
    Problems problems = new Problems();
    failures.values().forEach(problems::addAll);
    problems.throwIfAny();
    return outcomes.stream().map(Optional::orElseThrow).toList();
  }

  /** An error after which nothing more can be checked, together with those found before it. */
  public InvalidInput fatal(Origin place, String message) {
    error(place, message);
    return new InvalidInput(errors(), notes());
  }

  /**
   * The known name that the user typed, whatever its case or spacing. Any other stops the run.
   *
   * @param lack starts the message, as "there is no group" does
   */
  public String choose(Datum typed, List<String> known, String lack) {
    String name = typed.text();
    for (String each : known) {
      if (Spelling.fold(each).equals(Spelling.fold(name))) {
        return each;
      }
    }
    throw fatal(typed.origin(), lack + " \"" + name + "\"; " + Spelling.hint(name, known));
  }
}
