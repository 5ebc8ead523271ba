package org.cohortbook.workbook.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.poi.poifs.filesystem.FileMagic;
import org.cohortbook.problem.InvalidInput;
import org.cohortbook.problem.Limits;
import org.cohortbook.workbook.ooxml.Archive;

/** The kind of a file, going by its content, so that a message can say what an unusable file is. */
public enum FileKind {
  WORKBOOK("a workbook"),
  /** Text, or anything that is not recognized. */
  TEXT("text"),
  JSON("a JSON file"),
  ZIP("a zip file"),
  OTHER_ARCHIVE("a 7z or RAR archive"),
  MARKUP("a web page or an XML file"),
  PDF("a PDF document"),
  WORD("a Word document"),
  SLIDES("a PowerPoint presentation"),
  NUMBERS("a file of Apple's Numbers"),
  PICTURE("a picture"),
  EMPTY("an empty file");

  private static final Pattern STARTS_AS_JSON = Pattern.compile("(?s)(\\[\\s*[\\[{]|\\{\\s*\").*");
  private static final Pattern STARTS_AS_MARKUP =
      Pattern.compile("(?is)<(\\?xml|!doctype|!--|html|head|body|table|meta).*");

  private final String words;

  FileKind(String words) {
    this.words = words;
  }

  public static FileKind of(Path file) {
    byte[] start = start(file);
    return switch (magic(start)) {
      case OOXML -> ofZip(file);
      case OLE2, BIFF2, BIFF3, BIFF4 -> WORKBOOK;
      case PDF -> PDF;
      case RTF, WORD2 -> WORD;
      case JPEG, GIF, PNG, TIFF -> PICTURE;
      default -> ofOther(new String(start, ISO_8859_1));
    };
  }

  static FileMagic magic(Path file) {
    return magic(start(file));
  }

  private static FileMagic magic(byte[] start) {
    return FileMagic.valueOf(Arrays.copyOf(start, 64));
  }

  private static byte[] start(Path file) {
    try {
      Limits.checkFile(file);
      try (InputStream in = Files.newInputStream(file)) {
        return in.readNBytes(256);
      }
    } catch (IOException failure) {
      throw InvalidInput.unreadable(file, failure);
    }
  }

  private static FileKind ofOther(String bytes) {
    // Without a byte-order mark and zeros, the start of any Unicode text reads as ASCII.
    String text = bytes.replaceAll("^[\\xEF\\xBB\\xBF\\xFE\\xFF]+|\\x00", "").strip();
    if (bytes.startsWith("PK\u0005\u0006")) {
      return ZIP;
    }
    if (bytes.startsWith("Rar!\u001a") || bytes.startsWith("7z\u00bc\u00af")) {
      return OTHER_ARCHIVE;
    }
    if (STARTS_AS_MARKUP.matcher(text).matches()) {
      return MARKUP;
    }
    return bytes.isEmpty() ? EMPTY : STARTS_AS_JSON.matcher(text).matches() ? JSON : TEXT;
  }

  /** Office's files are zip files too. One that does not open goes by its extension. */
  private static FileKind ofZip(Path file) {
    try (Archive archive = new Archive(file)) {
      if (archive.has("word/document.xml")) {
        return WORD;
      }
      if (archive.has("ppt/presentation.xml")) {
        return SLIDES;
      }
      if (archive.has("Index/Document.iwa")) {
        return NUMBERS;
      }
      return Stream.of(Archive.CONTENT_TYPES, "xl/workbook.xml", "mimetype").anyMatch(archive::has)
          ? WORKBOOK
          : ZIP;
    } catch (IOException | RuntimeException damaged) {
      return file.toString().toLowerCase(Locale.ROOT).endsWith(".zip") ? ZIP : WORKBOOK;
    }
  }

  /** As in "this is a PDF document". */
  @Override
  public String toString() {
    return words;
  }
}
