package org.cohortbook.agency.read;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.cohortbook.grid.Content;
import org.cohortbook.grid.Grid;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Limits;

/**
 * An answer of the Census Bureau's API: in JSON, a list of rows, the first of which names the
 * columns.
 */
final class ApiAnswer {
  private ApiAnswer() {}

  static Grid read(Path file) {
    Grid grid = Grid.ofText(String.valueOf(file.getFileName()), ',');
    try (JsonParser json = new JsonFactory().createParser(file.toFile())) {
      expect(json.nextToken() == JsonToken.START_ARRAY, file);
      long cells = 0;
      while (json.nextToken() == JsonToken.START_ARRAY) {
        List<Content> row = new ArrayList<>();
        for (JsonToken token = json.nextToken();
            token != null && token.isScalarValue();
            token = json.nextToken()) {
          Limits.checkCells(++cells, file);
          row.add(Content.of(json.getText()));
        }
        expect(
            json.currentToken() == JsonToken.END_ARRAY
                && (grid.height() == 0 || row.size() == grid.width(0)),
            file);
        grid.setRow(grid.height(), row.toArray(Content[]::new));
      }
      expect(json.currentToken() == JsonToken.END_ARRAY && json.nextToken() == null, file);
    } catch (JsonProcessingException failure) {
      throw InvalidInput.at(
              grid.origin(
                  failure.getLocation() == null ? -1 : failure.getLocation().getLineNr() - 1, -1),
              "this JSON is damaged or cut short; save the API's answer again, as raw data")
          .causedBy(failure);
    } catch (IOException failure) {
      throw InvalidInput.unreadable(file, failure);
    }
    return grid;
  }

  private static void expect(boolean found, Path file) {
    if (!found) {
      throw InvalidInput.at(
          file,
          "this is JSON, but not as the Census Bureau's API gives it; expected one list of rows of"
              + " the same length, with the names of the columns first");
    }
  }
}
