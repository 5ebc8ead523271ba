package org.cohortbook.workbook.ooxml;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An XML element that can be changed and written back. It keeps its prefixes and namespace
 * declarations as they were read, since Excel refers to prefixes from within attribute values.
 * Children go by their local names, and a new child takes its parent's prefix.
 */
public final class Element {
  private final String prefix;
  private final String name;

  /** Qualified names and their values, in turn. */
  private final List<String> attributes = new ArrayList<>();

  private final List<Element> children = new ArrayList<>();

  /** No part that is changed has text and children in one element. */
  private String text = "";

  private Element(String prefix, String name) {
    this.prefix = prefix;
    this.name = name;
  }

  public static Element root(String name, String namespace) {
    return new Element("", name).set("xmlns", namespace);
  }

  /** Parses XML that this program has put together. */
  public static Element parse(String xml) {
    try {
      return parse(new ByteArrayInputStream(xml.getBytes(UTF_8)), (root, row) -> false);
    } catch (IOException defect) {
      throw new UncheckedIOException(defect);
    }
  }

  /**
   * Parses a part, perhaps without keeping all of it.
   *
   * @param taker is offered each grandchild of the root as it ends, such as a row of a sheet,
   *     together with the root as it then stands. What it takes is left out of the tree
   */
  public static Element parse(InputStream in, BiPredicate<Element, Element> taker)
      throws IOException {
    Element document = new Element("", "");
    Deque<Element> open = new ArrayDeque<>(List.of(document));
    StringBuilder characters = new StringBuilder();
    XmlParser.parse(
        in,
        new XmlParser.Handler() {
          @Override
          public void start(String name, XmlParser.Tag tag) {
            Element element = new Element(tag.prefix(), name);
            tag.forEach(element::append);
            open.getFirst().children.add(element);
            open.push(element);
            characters.setLength(0);
          }

          @Override
          public void text(char[] more, int start, int length) {
            characters.append(more, start, length);
          }

          @Override
          public void end(String name) {
            Element element = open.pop();
            element.text = element.children.isEmpty() ? characters.toString() : "";
            characters.setLength(0);
            if (open.size() == 3 && taker.test(document.children.get(0), element)) {
              List<Element> siblings = open.getFirst().children;
              siblings.remove(siblings.size() - 1);
            }
          }
        });
    return document.children.get(0);
  }

  /** The local name. */
  public String name() {
    return name;
  }

  /** With its colon; empty if the name has none. */
  public String prefix() {
    return prefix;
  }

  public boolean is(String localName) {
    return name.equals(localName);
  }

  /** The value of an attribute; empty if it is absent. */
  public String get(String attribute) {
    int at = indexOf(attribute);
    return at < 0 ? "" : attributes.get(at + 1);
  }

  public int getInt(String attribute, int otherwise) {
    return get(attribute).isBlank() ? otherwise : Integer.parseInt(get(attribute).strip());
  }

  public boolean isTrue(String attribute) {
    return Xml.isTrue(get(attribute));
  }

  /** The id of the link that this element follows, whichever prefix that attribute has. */
  public String linkId() {
    for (int i = 0; i < attributes.size(); i += 2) {
      if (attributes.get(i).endsWith(":id") && !attributes.get(i).startsWith("xmlns")) {
        return attributes.get(i + 1);
      }
    }
    return "";
  }

  public Element setLinkId(String id) {
    return set("xmlns:r", Xml.RELATIONSHIPS).set("r:id", id);
  }

  /** Sets an attribute; null removes it. */
  public Element set(String attribute, @Nullable Object value) {
    int at = indexOf(attribute);
    if (value == null) {
      if (at >= 0) {
        attributes.subList(at, at + 2).clear();
      }
    } else if (at >= 0) {
      attributes.set(at + 1, value.toString());
    } else {
      append(attribute, value.toString());
    }
    return this;
  }

  private void append(String attribute, String value) {
    attributes.add(attribute);
    attributes.add(value);
  }

  private int indexOf(String attribute) {
    for (int i = 0; i < attributes.size(); i += 2) {
      if (attributes.get(i).equals(attribute)) {
        return i;
      }
    }
    return -1;
  }

  public Map<String, String> attributes() {
    Map<String, String> all = new LinkedHashMap<>();
    for (int i = 0; i < attributes.size(); i += 2) {
      all.put(attributes.get(i), attributes.get(i + 1));
    }
    return all;
  }

  public String text() {
    return text;
  }

  public Element text(String value) {
    text = value;
    return this;
  }

  /** The children themselves: a change to this list changes the element. */
  public List<Element> children() {
    return children;
  }

  /** The elements at the end of a path of local names. */
  public List<Element> all(String... path) {
    List<Element> level = List.of(this);
    for (String step : path) {
      List<Element> next = new ArrayList<>();
      for (Element parent : level) {
        for (Element child : parent.children) {
          if (child.is(step)) {
            next.add(child);
          }
        }
      }
      level = next;
    }
    return level;
  }

  public Optional<Element> find(String... path) {
    return all(path).stream().findFirst();
  }

  /** The elements of that name at any depth, in the order of the file. */
  public List<Element> descendants(String localName) {
    List<Element> found = new ArrayList<>();
    for (Element child : children) {
      if (child.is(localName)) {
        found.add(child);
      }
      found.addAll(child.descendants(localName));
    }
    return found;
  }

  /** A new element in this one's namespace, which has no place yet. */
  public Element create(String localName) {
    return new Element(prefix, localName);
  }

  /** Appends a new child, and returns it. */
  public Element add(String localName) {
    Element child = create(localName);
    children.add(child);
    return child;
  }

  /** The child of that name. If there is none, it is added where the schema's order wants it. */
  public Element ensure(String localName, List<String> order) {
    return find(localName)
        .orElseGet(
            () -> {
              List<String> earlier = order.subList(0, order.indexOf(localName));
              int at = children.size();
              while (at > 0 && !earlier.contains(children.get(at - 1).name)) {
                at--;
              }
              children.add(at, create(localName));
              return children.get(at);
            });
  }

  /** Removes the matching elements at any depth. */
  public void removeAll(Predicate<Element> unwanted) {
    children.removeIf(unwanted);
    children.forEach(child -> child.removeAll(unwanted));
  }

  public Element copy() {
    Element copy = new Element(prefix, name).text(text);
    copy.attributes.addAll(attributes);
    children.forEach(child -> copy.children.add(child.copy()));
    return copy;
  }

  public void write(StringBuilder out) {
    writeStart(out);
    if (children.isEmpty() && text.isEmpty()) {
      out.insert(out.length() - 1, '/');
      return;
    }
    Xml.escape(children.isEmpty() ? text : "", false, out);
    for (Element child : children) {
      child.write(out);
    }
    writeEnd(out);
  }

  public void writeStart(StringBuilder out) {
    out.append('<').append(prefix).append(name);
    for (int i = 0; i < attributes.size(); i += 2) {
      out.append(' ').append(attributes.get(i)).append("=\"");
      Xml.escape(attributes.get(i + 1), true, out);
      out.append('"');
    }
    out.append('>');
  }

  public void writeEnd(StringBuilder out) {
    out.append("</").append(prefix).append(name).append('>');
  }

  @Override
  public String toString() {
    StringBuilder out = new StringBuilder();
    write(out);
    return out.toString();
  }
}
