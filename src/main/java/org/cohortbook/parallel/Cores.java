package org.cohortbook.parallel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Runs independent pieces of work on all cores. The number of cores changes no result and no error.
 */
public final class Cores {
  private Cores() {}

  /** The outcome for each item, in the items' order. */
  public static <T, R> List<R> map(List<T> items, Function<? super T, R> work) {
    if (items.size() == 1) {
      return Collections.singletonList(work.apply(items.get(0)));
    }
    List<R> outcomes = new ArrayList<>(Collections.nCopies(items.size(), null));
    forEach(items.size(), i -> outcomes.set(i, work.apply(items.get(i))));
    return Collections.unmodifiableList(outcomes);
  }

  /**
   * Does the work for each position from 0. Each core takes the next piece when it is free, since
   * pieces can differ greatly in size. Of several failures, that of the first position is thrown.
   */
  public static void forEach(int count, IntConsumer work) {
    AtomicInteger next = new AtomicInteger();
    NavigableMap<Integer, RuntimeException> failures = new ConcurrentSkipListMap<>();
    IntStream.range(0, Math.min(count, ForkJoinPool.getCommonPoolParallelism() + 1))
        .parallel()
        .forEach(
            core -> {
              for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
                try {
                  work.accept(i);
                } catch (RuntimeException failure) {
                  failures.put(i, failure);
                  next.set(count);
                }
              }
            });
    if (!failures.isEmpty()) {
      throw failures.firstEntry().getValue();
    }
  }

  /** As {@link #forEach}, for many small pieces, which are handed out in batches. */
  public static void forEachOfMany(int count, IntConsumer work) {
    int batch = 2048;
    forEach(
        (count + batch - 1) / batch,
        number -> {
          for (int i = number * batch; i < Math.min(count, (number + 1) * batch); i++) {
            work.accept(i);
          }
        });
  }
}
