package org.cohortbook.agency;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.support.Cli;
import org.cohortbook.support.Folder;

/** Imports invented files, given by their names and contents. */
record Imports(Path temp) {
  /** A content is text, or bytes. */
  Path files(Map<String, ?> files) {
    Folder folder = Folder.in(temp);
    files.forEach(
        (name, content) ->
            folder.write(
                name,
                content instanceof byte[] bytes ? bytes : content.toString().getBytes(UTF_8)));
    return folder.path();
  }

  private static Object[] command(Path given, Path out, String... areas) {
    return Stream.concat(
            Stream.of("import", given, "-o", out),
            Stream.of(areas).flatMap(area -> Stream.of("--area", area)))
        .toArray();
  }

  Folder of(Path given, String... areas) {
    Folder tables = Folder.in(temp);
    Cli.ok(command(given, tables.path(), areas));
    return tables;
  }

  Folder of(Map<String, ?> files, String... areas) {
    return of(files(files), areas);
  }

  String refused(Path given, String... areas) {
    return Cli.refused(command(given, temp.resolve("none"), areas));
  }

  /** The warnings that every run of the tables repeats. */
  static String warnings(Folder tables) {
    return tables.rows("provenance").stream()
        .filter(row -> row.get("name").toLowerCase(Locale.ROOT).startsWith("warning"))
        .map(row -> row.get("note"))
        .collect(Collectors.joining("\n"));
  }
}
