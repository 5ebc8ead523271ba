package org.cohortbook.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * One LibreOffice process that converts the workbooks of all tests, since starting it takes longer
 * than most of its work here. {@code --convert-to} ends even a process that was running before, so
 * a macro takes the jobs from a file instead.
 */
final class RunningOffice {
  private static final Path JOB = Programs.PROFILE.resolve("job");
  private static final long PATIENCE_NANOS = TimeUnit.MINUTES.toNanos(5);
  private static final Map<String, String> FILTERS =
      Map.of("xlsx", "Calc MS Excel 2007 XML", "xls", "MS Excel 97", "ods", "calc8");
  private static final String MACRO =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <script:module xmlns:script="http://openoffice.org/2000/script"
          script:name="Module1" script:language="StarBasic">
      Sub Serve
        Dim loading(0) As New com.sun.star.beans.PropertyValue
        Dim saving(0) As New com.sun.star.beans.PropertyValue
        loading(0).Name = "Hidden"
        loading(0).Value = True
        saving(0).Name = "FilterName"
        Do
          If FileExists("JOB") Then
            Open "JOB" For Input As #1
            Line Input #1, source
            Line Input #1, target
            Line Input #1, kind
            Close #1
            saving(0).Value = kind
            On Error Resume Next
            book = StarDesktop.loadComponentFromURL(source, "_blank", 0, loading())
            book.storeToURL(target, saving())
            book.close(True)
            On Error GoTo 0
            Kill "JOB"
          End If
          Wait 20
        Loop
      End Sub
      </script:module>
      """;

  private static Process office;

  private RunningOffice() {}

  /** {@code start} is the command that starts LibreOffice with our profile. */
  static synchronized void convert(List<String> start, Path source, Path target) {
    String filter = FILTERS.get(target.toString().replaceFirst(".*\\.", ""));
    try {
      if (office == null || !office.isAlive()) {
        office = launch(start);
      }
      List<String> job = List.of(source.toUri().toString(), target.toUri().toString(), filter);
      Files.move(
          Files.write(JOB.resolveSibling("next job"), job), JOB, StandardCopyOption.ATOMIC_MOVE);
      long begun = System.nanoTime();
      while (Files.exists(JOB) && office.isAlive() && System.nanoTime() - begun < PATIENCE_NANOS) {
        Thread.sleep(10);
      }
    } catch (IOException | InterruptedException failure) {
      throw new IllegalStateException(failure);
    }
    assertThat(target).as("LibreOffice's copy of " + source).exists();
  }

  private static Process launch(List<String> start) throws IOException {
    // The first start only sets the profile up.
    Programs.execute(Stream.concat(start.stream(), Stream.of("--terminate_after_init")).toList());
    Files.deleteIfExists(JOB);
    Files.writeString(
        Programs.PROFILE.resolve("user/basic/Standard/Module1.xba"),
        MACRO.replace("JOB", JOB.toUri().toString().replace("&", "%26")));
    Stream<String> serve = Stream.of("--norestore", "macro:///Standard.Module1.Serve");
    Process process =
        new ProcessBuilder(Stream.concat(start.stream(), serve).toList())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  process.descendants().forEach(ProcessHandle::destroyForcibly);
                  process.destroyForcibly();
                }));
    return process;
  }
}
