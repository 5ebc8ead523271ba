package org.cohortbook.parallel;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * A slow function that is asked about the same few things very often. It remembers a limited number
 * of answers, and threads may share it.
 */
public final class Memo<K, V> {
  private static final int MOST = 4096;

  private final Map<K, V> answers = new ConcurrentHashMap<>();
  private final Function<K, V> function;

  public Memo(Function<K, V> function) {
    this.function = function;
  }

  public V of(K key) {
    V answer = answers.get(key);
    if (answer == null) {
      if (answers.size() >= MOST) {
        answers.clear();
      }
      answer = function.apply(key);
      answers.put(key, answer);
    }
    return answer;
  }
}
