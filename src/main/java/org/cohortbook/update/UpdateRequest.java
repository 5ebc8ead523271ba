package org.cohortbook.update;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.cohortbook.agency.Start;

/**
 * What to update, and from what.
 *
 * @param files those with newer figures; if there are none, the figures come from where {@code
 *     start} gets them
 * @param areas each says which place an area of the workbook is, as AREA=PLACE
 * @param download empty for the shipped figures alone
 */
public record UpdateRequest(
    Path workbook, List<Path> files, List<String> areas, Optional<Start.Download> download) {}
