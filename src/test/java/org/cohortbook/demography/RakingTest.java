package org.cohortbook.demography;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.cohortbook.demography.Raking.Margin;
import org.junit.jupiter.api.Test;

class RakingTest {
  private static List<List<Margin>> margins(double[] truth, int width) {
    IntFunction<List<Margin>> family =
        side ->
            IntStream.range(0, side == 0 ? width : truth.length / width)
                .mapToObj(
                    line -> {
                      int[] cells =
                          IntStream.range(0, truth.length)
                              .filter(i -> (side == 0 ? i % width : i / width) == line)
                              .toArray();
                      return new Margin(
                          (side == 0 ? "column " : "row ") + line,
                          cells,
                          Arrays.stream(cells).mapToDouble(i -> truth[i]).sum());
                    })
                .toList();
    return List.of(family.apply(0), family.apply(1));
  }

  @Property(tries = 200, seed = "2005")
  void meetsEveryMarginAndRoundsEachCellUpOrDown(
      @ForAll @IntRange(min = 1, max = 8) int width,
      @ForAll @IntRange(min = 1, max = 8) int height,
      @ForAll long seed) {
    Random random = new Random(seed);
    double[] seeds = random.doubles((long) width * height, 0.1, 50).toArray();
    List<List<Margin>> families =
        margins(
            random.ints(seeds.length, 0, 1 + random.nextInt(40)).asDoubleStream().toArray(), width);
    double[] exact = new Raking(seeds.length, families, false).fit(seeds);
    double[] whole = new Raking(seeds.length, families, true).fit(seeds);
    families.stream()
        .flatMap(List::stream)
        .forEach(
            margin -> {
              assertThat(margin.sum(exact)).isCloseTo(margin.target(), within(1e-8));
              assertThat(margin.sum(whole)).isEqualTo(margin.target());
            });
    IntStream.range(0, seeds.length)
        .forEach(
            i ->
                assertThat(whole[i])
                    .isNotNegative()
                    .isIn(Math.floor(exact[i]), Math.ceil(exact[i])));
  }

  @Property(tries = 200, seed = "2005")
  void roundsToATotal(
      @ForAll @IntRange(min = 1, max = 50) int size,
      @ForAll @IntRange(max = 1000) int total,
      @ForAll long seed) {
    double[] values = new Random(seed).doubles(size).toArray();
    double[] whole = Rounding.toTotal(values, total);
    assertThat(Arrays.stream(whole).sum()).isEqualTo(total);
    IntStream.range(0, size)
        .forEach(
            i ->
                assertThat(whole[i])
                    .isCloseTo(values[i] * total / Arrays.stream(values).sum(), within(1.0)));
  }

  @Test
  void keepsTheOddsRatio() {
    double[] fit =
        new Raking(4, margins(new double[] {10, 20, 30, 5}, 2), false)
            .fit(new double[] {1, 2, 3, 4});
    assertThat(fit[0] * fit[3] / (fit[1] * fit[2])).isCloseTo(4 / 6.0, within(1e-9));
  }

  @Test
  void neverReturnsABadFit() {
    Raking raking = new Raking(4, margins(new double[] {10, 20, 0, 5}, 2), false);
    assertThatThrownBy(() -> raking.fit(new double[] {1, 0, 0, 1}))
        .isInstanceOf(Raking.Impossible.class)
        .hasMessageContaining("does not converge")
        .hasMessageContaining("column");
  }

  /** The first row can only be men, which leaves 10 of the 5,110 for the second. */
  @Test
  void meetsControlsThatLeaveAlmostNoOneForACell() {
    double[] truth = {5100, 0, 10, 10_190};
    assertThat(new Raking(4, margins(truth, 2), false).fit(new double[] {5100, 0, 5100, 5100}))
        .containsExactly(truth, within(1e-6));
  }
}
