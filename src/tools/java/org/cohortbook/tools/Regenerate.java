package org.cohortbook.tools;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import org.cohortbook.support.Examples;
import org.cohortbook.support.References;

/** Rewrites the examples and the references. It leaves a workbook that is up to date. */
public final class Regenerate {
  private Regenerate() {}

  public static void main(String[] arguments) throws IOException {
    Path scratch = Files.createTempDirectory(Path.of("target"), "regenerated");
    for (Path file : Examples.files()) {
      Path fresh = Examples.build(file, scratch);
      if (!Examples.differences(file, fresh).isEmpty()) {
        Files.createDirectories(file.getParent());
        Files.copy(fresh, file, StandardCopyOption.REPLACE_EXISTING);
        System.out.println("Wrote " + file);
      }
    }
    for (Map.Entry<Path, String> page : References.pages().entrySet()) {
      Files.writeString(page.getKey(), page.getValue());
    }
  }
}
