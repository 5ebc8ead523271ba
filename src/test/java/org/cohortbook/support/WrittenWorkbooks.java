package org.cohortbook.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.cohortbook.run.Source;
import org.cohortbook.workbook.ooxml.Seal;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.AnnotatedElementContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDirFactory;

/**
 * Holds every workbook that the program writes in any test to {@link Validity}. JUnit is set up to
 * get all temporary folders from this class and to call it after each test, and {@link Cli} calls
 * it after each command. The program's workbooks are known by their seal.
 */
public final class WrittenWorkbooks implements TempDirFactory, AfterEachCallback {
  /** Test classes run side by side, each on one thread, and look only at their own folders. */
  private static final ThreadLocal<Set<Path>> FOLDERS = ThreadLocal.withInitial(HashSet::new);

  private static final Set<String> CHECKED = ConcurrentHashMap.newKeySet();

  @Override
  public Path createTempDirectory(AnnotatedElementContext element, ExtensionContext test)
      throws IOException {
    Path folder = Files.createTempDirectory("cohortbook-test");
    FOLDERS.get().add(folder);
    return folder;
  }

  @Override
  public void afterEach(ExtensionContext test) {
    check();
  }

  static void check() {
    FOLDERS.get().removeIf(Files::notExists);
    for (Path file : FOLDERS.get().stream().flatMap(WrittenWorkbooks::workbooks).toList()) {
      if (CHECKED.add(file + Source.at(file).stamp()) && Seal.of(file).isPresent()) {
        assertThat(Validity.faults(file)).as("the faults of " + file).isEmpty();
      }
    }
  }

  private static Stream<Path> workbooks(Path folder) {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(file -> file.toString().matches(".*\\.xls[xm]")).toList().stream();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
