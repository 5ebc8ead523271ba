package org.cohortbook.workbook.ooxml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A user of the library has Java's own parser, and the program another. They must agree. */
class XmlParserTest {
  private static List<String> events(boolean builtIn, String xml) throws IOException {
    List<String> events = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    XmlParser.Handler handler =
        new XmlParser.Handler() {
          @Override
          public void start(String name, XmlParser.Tag tag) {
            events.add(tag.prefix() + name + " " + tag.get("id"));
            tag.forEach((key, value) -> events.add(key + "=" + value));
          }

          @Override
          public void text(char[] characters, int from, int length) {
            text.append(characters, from, length);
          }

          @Override
          public void end(String name) {
            events.add(text + "/" + name);
            text.setLength(0);
          }
        };
    InputStream in = new ByteArrayInputStream(xml.getBytes(UTF_8));
    if (builtIn) {
      XmlParser.parse(XmlParser.builtIn(), in, handler);
    } else {
      XmlParser.parse(in, handler);
    }
    return events;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void readsPrefixesAttributesAndText(boolean builtIn) throws IOException {
    assertThat(
            events(
                builtIn,
                "\ufeff<x:a xmlns:x='u' xmlns='v'><b x:id='1'"
                    + " id='2&#10;'>\u00e9&amp;<![CDATA[<]]></b><c x:id='3'/></x:a>"))
        .containsExactly(
            "x:a null",
            "xmlns:x=u",
            "xmlns=v",
            "b 2\n",
            "x:id=1",
            "id=2\n",
            "\u00e9&</b",
            "c null",
            "x:id=3",
            "/c",
            "/a");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void refusesWhatNoWorkbookHas(boolean builtIn) {
    for (String xml :
        List.of(
            "<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>",
            "<a>&e;</a>",
            "<a><b></a>",
            "<a>",
            "",
            "<a>".repeat(600) + "</a>".repeat(600))) {
      assertThatThrownBy(() -> events(builtIn, xml)).as(xml).isInstanceOf(IOException.class);
    }
  }
}
