package org.cohortbook.problem;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.cohortbook.calc.Origin;

/** The input cannot be used, or the output cannot be written. No defect of the program. */
public final class InvalidInput extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final List<Problems.Problem> errors;

  private final List<String> notes;

  InvalidInput(List<Problems.Problem> errors, List<String> notes) {
    super(errors.get(0).toString());
    this.notes = notes;
    this.errors = errors;
  }

  /** {@code place} is an {@link Origin}, or else a file or an option. */
  public static InvalidInput at(Object place, String message) {
    Origin origin = place instanceof Origin known ? known : Origin.of(place.toString());
    return new InvalidInput(List.of(new Problems.Problem(origin, message)), List.of());
  }

  public static InvalidInput unreadable(Path file, IOException failure) {
    return at(file, "cannot be read: " + reason(failure)).causedBy(failure);
  }

  /** This refusal, with the failure that {@code --verbose} shows under it. */
  public InvalidInput causedBy(Exception failure) {
    initCause(failure);
    return this;
  }

  /** What was noted before the failure, which often names its cause. */
  public List<String> notes() {
    return notes;
  }

  /** Why a file operation failed, in words for the user. */
  public static String reason(IOException failure) {
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (failure instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (failure instanceof FileSystemException system) {
      return Objects.requireNonNullElse(system.getReason(), "a file is in the way");
    }
    return Objects.requireNonNullElse(failure.getMessage(), "it ends too early");
  }

  public List<Problems.Problem> errors() {
    return errors;
  }

  /** Each problem as a line for the user. */
  public List<String> problems() {
    return errors.stream().map(Problems.Problem::toString).distinct().toList();
  }
}
