package org.cohortbook.demography;

import java.util.List;
import java.util.function.Function;

/** A pair of values, one for each sex. */
public record BySex<T>(T male, T female) {
  public static <T> BySex<T> of(Function<Sex, T> value) {
    return new BySex<>(value.apply(Sex.MALE), value.apply(Sex.FEMALE));
  }

  public T get(Sex sex) {
    return sex == Sex.MALE ? male : female;
  }

  public <R> BySex<R> map(Function<T, R> change) {
    return new BySex<>(change.apply(male), change.apply(female));
  }

  public List<T> both() {
    return List.of(male, female);
  }
}
