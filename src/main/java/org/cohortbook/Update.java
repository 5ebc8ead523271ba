package org.cohortbook;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.update.UpdateRequest;
import org.cohortbook.update.UpdateRun;
import org.cohortbook.workbook.carry.CarryList;

/**
 * Brings newer figures into a workbook, and writes a new one that keeps all that is the planner's.
 * The old one is never changed. Instances are immutable.
 *
 * <pre>{@code
 * Update.Result result = Update.of(Path.of("sumter.xlsx")).write(Path.of("sumter-2026.xlsx"), false);
 * }</pre>
 */
public final class Update {
  /**
   * Something of the planner's that could not stay just as it was.
   *
   * @param place in the old workbook, such as {@code All!P14}
   * @param value what it held; a formula has its equals sign
   */
  public record Item(String place, String what, String value, String why) {}

  /**
   * What an update did.
   *
   * @param launch the last year whose total the workbook now has
   * @param workbook the new one; empty if there was nothing newer, and then so is {@code revision}
   * @param notCarried what the new workbook only lists on its sheet Not carried, or still holds but
   *     no longer uses
   * @param changed what was moved to another year, or was kept although the agency has a new figure
   *     for it
   */
  public record Result(
      int launch,
      Optional<Path> workbook,
      Optional<Revision> revision,
      List<Item> notCarried,
      List<Item> changed,
      List<String> warnings) {}

  private final Path workbook;
  private final List<Path> files;
  private final List<String> areas;
  private final CensusBureau bureau;

  private Update(Path workbook, List<Path> files, List<String> areas, CensusBureau bureau) {
    this.workbook = workbook;
    this.files = files;
    this.areas = areas;
    this.bureau = bureau;
  }

  /** An update to the figures that ship with the program. Nothing is read yet. */
  public static Update of(Path workbook) {
    return new Update(requireNonNull(workbook), List.of(), List.of(), CensusBureau.OFFLINE);
  }

  /** Takes the newest figures from this source, unless files are given. */
  public Update from(CensusBureau figures) {
    return new Update(workbook, files, areas, requireNonNull(figures));
  }

  /**
   * Takes the figures from an agency's files, as {@code import} does, or from tables such as {@code
   * population.csv}.
   */
  public Update from(List<Path> newer) {
    return new Update(workbook, List.copyOf(newer), areas, bureau);
  }

  /**
   * Says which place an area is, where its name does not: {@code "Our county=Sumter County,
   * Florida"}.
   */
  public Update withArea(String choice) {
    return new Update(
        workbook, files, Stream.concat(areas.stream(), Stream.of(choice)).toList(), bureau);
  }

  /**
   * Writes the new workbook, unless there is nothing newer.
   *
   * @param force whether to replace an edited file that is in the way, and not keep it as a backup
   * @throws CohortbookException if the workbook or the figures cannot be used, or the file cannot
   *     be written
   */
  public Result write(Path out, boolean force) {
    requireNonNull(out);
    return write(usualName -> out, force);
  }

  /** The same into a folder, named after the old workbook and the new launch: sumter-2026.xlsx. */
  public Result writeInto(Path folder, boolean force) {
    return write(folder::resolve, force);
  }

  private Result write(Function<String, Path> target, boolean force) {
    return CohortbookException.translating(
        () -> {
          UpdateRun.Done done =
              new UpdateRun(new UpdateRequest(workbook, files, areas, bureau.download()))
                  .write(target, force);
          Map<Boolean, List<Item>> items =
              done.entries().stream()
                  .collect(
                      Collectors.partitioningBy(
                          entry -> entry.fate() == CarryList.Fate.NOT_CARRIED,
                          Collectors.mapping(
                              entry ->
                                  new Item(
                                      entry.place(),
                                      entry.what(),
                                      entry.value().shown(),
                                      entry.why()),
                              Collectors.toUnmodifiableList())));
          return new Result(
              done.launch(),
              done.workbook(),
              done.movement().map(Revision::of),
              requireNonNull(items.get(true)),
              requireNonNull(items.get(false)),
              done.warnings());
        });
  }
}
