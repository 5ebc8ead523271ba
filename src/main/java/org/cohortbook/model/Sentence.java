package org.cohortbook.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.cohortbook.calc.Expr;

/** A line of text with live figures in it. It never contains text that the user typed. */
public record Sentence(List<Part> parts) {
  /** Fixed words, a figure, or a word that depends on a figure's sign. */
  public sealed interface Part permits Words, Figure, Either {}

  /** Fixed text. */
  public record Words(String text) implements Part {}

  /** A number with its thousands separated. */
  public record Figure(Expr value, int decimals) implements Part {}

  /** One word if the value is below 0, and else the other. */
  public record Either(Expr value, String below, String otherwise) implements Part {}

  /** Puts the parts in the place of each {} of the text. */
  public static Sentence of(String text, Part... parts) {
    List<Part> all = new ArrayList<>();
    String[] words = text.split("\\{}", -1);
    for (int i = 0; i < words.length; i++) {
      all.add(new Words(words[i]));
      if (i < parts.length) {
        all.add(parts[i]);
      }
    }
    return new Sentence(all);
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    for (Part part : parts) {
      if (part instanceof Words words) {
        text.append(words.text());
      } else if (part instanceof Figure figure) {
        text.append(
            String.format(Locale.US, "%,." + figure.decimals() + "f", figure.value().value()));
      } else if (part instanceof Either either) {
        text.append(either.value().value() < 0 ? either.below() : either.otherwise());
      }
    }
    return text.toString();
  }
}
