package org.cohortbook.cli;

import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.cohortbook.app.App;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description = "Use Cohortbook in the browser. Only this computer can reach the page.",
    footer = {"", "Example:", "  cohortbook app"})
final class AppCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port to listen on. Default: any free one.")
  private int port;

  @Option(names = "--no-browser", description = "Only print the address.")
  private boolean noBrowser;

  @Mixin private SourceOptions source;

  @Override
  public Integer call() {
    if (port < 0 || port > 65_535) {
      throw new CommandLine.ParameterException(
          spec.commandLine(), "--port must be from 0 to 65535");
    }
    Printer printer = new Printer(spec);
    try (App app = new App(port, source.bureau())) {
      // Ctrl+C must remove the uploads too.
      Runtime.getRuntime().addShutdownHook(new Thread(() -> close(app, printer)));
      printer.line(app.address().toString());
      printer.progress(
          "Cohortbook is at that address. Choose Quit on the page, or press Ctrl+C here. --help"
              + " lists the commands.");
      if (!noBrowser) {
        browse(app.address(), printer);
      }
      app.awaitQuit();
    } catch (IOException failure) {
      printer.progress("error: " + failure.getMessage());
      return Main.BAD_INPUT;
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
    return Main.DONE;
  }

  private static void close(App app, Printer printer) {
    try {
      app.close();
    } catch (IOException failure) {
      printer.progress("warning: the uploads could not all be removed: " + failure.getMessage());
    }
  }

  /**
   * Opens the browser with the system's command. {@code java.awt.Desktop} would need a graphical
   * toolkit, which the program does without.
   */
  private static void browse(URI address, Printer printer) {
    String system = System.getProperty("os.name");
    List<String> opener =
        system.startsWith("Windows")
            ? List.of("rundll32", "url.dll,FileProtocolHandler")
            : List.of(system.startsWith("Mac") ? "open" : "xdg-open");
    try {
      new ProcessBuilder(Stream.concat(opener.stream(), Stream.of(address.toString())).toList())
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .redirectError(ProcessBuilder.Redirect.DISCARD)
          .start();
    } catch (IOException noOpener) {
      printer.progress("No browser could be started; open the address yourself.");
    }
  }
}
