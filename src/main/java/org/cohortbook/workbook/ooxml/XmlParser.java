package org.cohortbook.workbook.ooxml;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Streams the XML of one part to a handler. It refuses a document type, so no entity can be
 * declared, expanded or fetched.
 */
public final class XmlParser {
  private static final int DEEPEST = 500;
  private static final XMLInputFactory FASTEST = fastest();

  /** Is told of each element by its local name. */
  @FunctionalInterface
  public interface Handler {
    /** The {@code tag} is valid only until the call returns. */
    void start(String name, Tag tag) throws Enough;

    /** One text may come in several pieces. */
    default void text(char[] characters, int from, int length) {}

    default void end(String name) throws Enough {}
  }

  /** The start tag of an element. */
  public static final class Tag {
    private final XMLStreamReader reader;

    private Tag(XMLStreamReader reader) {
      this.reader = reader;
    }

    /** An attribute that has no prefix; null if it is absent. */
    public @Nullable String get(String attribute) {
      return reader.getAttributeValue("", attribute);
    }

    /**
     * How many attributes it has. Going through them is quicker than asking for several by name.
     */
    public int size() {
      return reader.getAttributeCount();
    }

    public String name(int attribute) {
      return qualified(
          reader.getAttributePrefix(attribute), reader.getAttributeLocalName(attribute));
    }

    public String value(int attribute) {
      return reader.getAttributeValue(attribute);
    }

    /** The element's prefix with its colon; empty if it has none. */
    String prefix() {
      return qualified(reader.getPrefix(), "");
    }

    /** Visits the namespace declarations and the attributes, by their qualified names. */
    void forEach(BiConsumer<String, String> visitor) {
      for (int i = 0; i < reader.getNamespaceCount(); i++) {
        String prefix = Objects.toString(reader.getNamespacePrefix(i), "");
        visitor.accept(
            prefix.isEmpty() ? "xmlns" : "xmlns:" + prefix,
            Objects.toString(reader.getNamespaceURI(i), ""));
      }
      for (int i = 0; i < reader.getAttributeCount(); i++) {
        visitor.accept(name(i), value(i));
      }
    }

    private static String qualified(@Nullable String prefix, String name) {
      return prefix == null || prefix.isEmpty() ? name : prefix + ":" + name;
    }
  }

  /** Thrown by a handler that has read all it needs. */
  public static final class Enough extends Exception {
    private static final long serialVersionUID = 1L;
  }

  private XmlParser() {}

  /** The program ships with Aalto. A user of the library may not have it. */
  private static XMLInputFactory fastest() {
    try {
      XMLInputFactory aalto =
          Class.forName("com.fasterxml.aalto.stax.InputFactoryImpl")
              .asSubclass(XMLInputFactory.class)
              .getConstructor()
              .newInstance();
      // Otherwise a fault in a text would come as an unchecked exception.
      aalto.setProperty("com.ctc.wstx.lazyParsing", false);
      return limited(aalto);
    } catch (ReflectiveOperationException absent) {
      return builtIn();
    }
  }

  static XMLInputFactory builtIn() {
    XMLInputFactory factory = limited(XMLInputFactory.newDefaultFactory());
    // Java 24 counts each &amp; against the first two. The size of a whole file is limited instead.
    for (String limit :
        List.of("maxGeneralEntitySizeLimit", "totalEntitySizeLimit", "maxElementDepth")) {
      factory.setProperty("jdk.xml." + limit, "0");
    }
    return factory;
  }

  private static XMLInputFactory limited(XMLInputFactory factory) {
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    return factory;
  }

  /**
   * Parses a part.
   *
   * @throws IOException if the XML is not well-formed, or has a document type
   */
  public static void parse(InputStream in, Handler handler) throws IOException {
    parse(FASTEST, in, handler);
  }

  static void parse(XMLInputFactory factory, InputStream in, Handler handler) throws IOException {
    try {
      XMLStreamReader reader;
      synchronized (factory) {
        reader = factory.createXMLStreamReader(in);
      }
      try {
        stream(reader, handler);
      } finally {
        reader.close();
      }
    } catch (Enough expected) {
      // The rest of the part is not wanted.
    } catch (XMLStreamException failure) {
      throw new IOException(failure.getMessage(), failure);
    }
  }

  private static void stream(XMLStreamReader reader, Handler handler)
      throws XMLStreamException, Enough {
    Tag tag = new Tag(reader);
    int depth = 0;
    while (reader.hasNext()) {
      switch (reader.next()) {
        case XMLStreamConstants.START_ELEMENT -> {
          if (++depth > DEEPEST) {
            throw new XMLStreamException("its elements are nested too deeply");
          }
          handler.start(reader.getLocalName(), tag);
        }
        case XMLStreamConstants.END_ELEMENT -> {
          depth--;
          handler.end(reader.getLocalName());
        }
        case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA ->
            handler.text(reader.getTextCharacters(), reader.getTextStart(), reader.getTextLength());
        case XMLStreamConstants.DTD ->
            throw new XMLStreamException("a part has a DOCTYPE, which no workbook needs");
        default -> {}
      }
    }
  }
}
