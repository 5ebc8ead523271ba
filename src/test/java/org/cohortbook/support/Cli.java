package org.cohortbook.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.UUID;
import java.util.stream.Stream;
import org.cohortbook.cli.Main;

/** One command, run in this process. */
public record Cli(int code, String out, String err) {
  public static Cli run(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code =
        Main.execute(
            new PrintWriter(out),
            new PrintWriter(err),
            Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
    WrittenWorkbooks.check();
    // Lines of progress depend on how busy the machine is.
    return new Cli(code, out.toString(), err.toString().replaceAll("(?m)^\\d+ s: .*\\R", ""));
  }

  public static Cli ok(Object... arguments) {
    return exits(0, arguments);
  }

  /** Expects bad input, and gives the message. */
  public static String refused(Object... arguments) {
    return exits(2, arguments).err();
  }

  public static Cli exits(int code, Object... arguments) {
    Cli cli = run(arguments);
    assertThat(cli.code)
        .as("%s%n%s%s", Arrays.toString(arguments), cli.out, cli.err)
        .isEqualTo(code);
    return cli;
  }

  /** Runs an input to a workbook in the folder. */
  public static Path results(Path input, Path folder, String name, Object... more) {
    Path out = folder.resolve(name + ".xlsx");
    ok(Stream.concat(Stream.of("run", input, "-o", out), Arrays.stream(more)).toArray());
    return out;
  }

  /** Runs an input to output tables in a new folder under {@code folder}. */
  public static Folder tables(Path input, Path folder, Object... more) {
    Path out = folder.resolve("out-" + UUID.randomUUID());
    ok(Stream.concat(Stream.of("run", input, "--csv", out), Arrays.stream(more)).toArray());
    return new Folder(out);
  }

  public JsonObject json() {
    return JsonParser.parseString(out).getAsJsonObject();
  }
}
