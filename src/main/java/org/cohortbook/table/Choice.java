package org.cohortbook.table;

import java.util.List;
import java.util.Locale;
import org.cohortbook.calc.Datum;

/**
 * A setting that is one of some words, each of which stands for a constant of an enum: long-run for
 * {@code LONG_RUN}. The first is the default.
 */
public record Choice<E extends Enum<E>>(Setting setting, List<E> options) {
  public static <E extends Enum<E>> Choice<E> of(String name, Class<E> type, String meaning) {
    List<E> options = List.of(type.getEnumConstants());
    List<String> words = options.stream().map(Choice::word).toList();
    return new Choice<>(Setting.text(name, meaning).among(words).byDefault(words.get(0)), options);
  }

  /** An option as the user types it. */
  public static String word(Enum<?> option) {
    return option.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The row of the settings table holds this for an option. */
  public Datum datum(E option) {
    return Datum.of(word(option), Settings.DEFAULT);
  }
}
