package org.cohortbook.demography;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Fits cells to control totals by iterative proportional fitting, or says why it cannot. */
public final class Raking {
  private static final int MOST_ROUNDS = 5000;
  private static final double CLOSE = 1e-12;

  /** A control total for some of the cells, which are in ascending order. */
  @SuppressWarnings("ArrayRecordComponent") // Margins are never compared or hashed.
  public record Margin(String name, int[] cells, double target) {
    double sum(double[] values) {
      double sum = 0;
      for (int cell : cells) {
        sum += values[cell];
      }
      return sum;
    }

    /** How far the cells are from the target, as a share of it. */
    public double miss(double[] values) {
      return Math.abs(sum(values) - target) / Math.max(1, target);
    }

    public boolean overlaps(Margin other) {
      return Arrays.stream(cells).anyMatch(cell -> Arrays.binarySearch(other.cells, cell) >= 0);
    }

    BitSet set() {
      BitSet set = new BitSet();
      Arrays.stream(cells).forEach(set::set);
      return set;
    }
  }

  /** The margins cannot all be met. */
  public static final class Impossible extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String margin;

    Impossible(Margin margin, String message) {
      super(message);
      this.margin = margin.name();
    }

    /** The name of the margin at fault. */
    public String margin() {
      return margin;
    }
  }

  private final int size;
  private final boolean whole;
  private final List<List<Margin>> families = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  /**
   * Reconciles margins that disagree only by rounding, in favor of the earlier family.
   *
   * @param families each a list of margins that share no cell, such as all area totals
   * @param whole whether the targets, and the result, are to be whole numbers
   */
  public Raking(int size, List<List<Margin>> families, boolean whole) {
    this.size = size;
    this.whole = whole;
    for (List<Margin> family : families) {
      List<Margin> copies = new ArrayList<>(family);
      if (whole
          && copies.stream().anyMatch(margin -> margin.target() != Math.rint(margin.target()))) {
        notes.add(
            "the controls from " + copies.get(0).name() + " on were rounded to whole persons");
        retarget(
            copies,
            IntStream.range(0, copies.size()).toArray(),
            Math.rint(copies.stream().mapToDouble(Margin::target).sum()));
      }
      this.families.forEach(earlier -> reconcile(earlier, copies));
      this.families.add(copies);
    }
  }

  /** What was reconciled. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** The margins with their targets as reconciled. */
  public List<Margin> margins() {
    return families.stream().flatMap(List::stream).toList();
  }

  /** Compares the families over each block of cells that both cover exactly. */
  private void reconcile(List<Margin> earlier, List<Margin> later) {
    int[] inEarlier = owners(earlier);
    int[] inLater = owners(later);
    BitSet done = new BitSet();
    for (int start = 0; start < later.size(); start = done.nextClearBit(start)) {
      BitSet linked = new BitSet();
      BitSet theirs = new BitSet();
      Deque<Margin> open = new ArrayDeque<>(List.of(later.get(start)));
      linked.set(start);
      boolean exact = true;
      while (!open.isEmpty()) {
        for (int cell : open.pop().cells()) {
          exact &= inEarlier[cell] >= 0 && inLater[cell] >= 0;
          enqueue(inEarlier[cell], theirs, earlier, open);
          enqueue(inLater[cell], linked, later, open);
        }
      }
      done.or(linked);
      double wanted = theirs.stream().mapToDouble(i -> earlier.get(i).target()).sum();
      double given = linked.stream().mapToDouble(i -> later.get(i).target()).sum();
      if (exact && wanted != given) {
        String both =
            describe(later, linked)
                + " "
                + show(given)
                + ", but "
                + describe(earlier, theirs)
                + " "
                + show(wanted);
        if (Math.abs(wanted - given)
            > Math.min(
                0.5 * (linked.cardinality() + theirs.cardinality()), Math.max(2, 0.01 * wanted))) {
          throw new Impossible(
              later.get(start),
              both + " for the same people; expected them to agree but for rounding");
        }
        if (Math.abs(wanted - given) > 1e-6) {
          notes.add(both + "; the difference is rounding, and the former gave way");
        }
        retarget(later, linked.stream().toArray(), wanted);
      }
    }
  }

  private static void enqueue(int margin, BitSet reached, List<Margin> family, Deque<Margin> open) {
    if (margin >= 0 && !reached.get(margin)) {
      reached.set(margin);
      open.push(family.get(margin));
    }
  }

  private static String describe(List<Margin> family, BitSet members) {
    String first = family.get(members.nextSetBit(0)).name();
    return members.cardinality() == 1
        ? "the control for " + first + " is"
        : "the controls for %s and %s like it add up to"
            .formatted(first, members.cardinality() - 1);
  }

  private void retarget(List<Margin> family, int[] members, double total) {
    double[] targets = Arrays.stream(members).mapToDouble(i -> family.get(i).target()).toArray();
    double sum = Arrays.stream(targets).sum();
    double[] scaled =
        whole
            ? Rounding.toTotal(targets, total)
            : Arrays.stream(targets)
                .map(target -> sum == 0 ? total / targets.length : target * total / sum)
                .toArray();
    for (int i = 0; i < members.length; i++) {
      Margin margin = family.get(members[i]);
      family.set(members[i], new Margin(margin.name(), margin.cells(), scaled[i]));
    }
  }

  /** For each cell, the position of the last margin that has it, or -1. */
  private int[] owners(List<Margin> margins) {
    int[] owners = new int[size];
    Arrays.fill(owners, -1);
    for (int i = 0; i < margins.size(); i++) {
      for (int cell : margins.get(i).cells()) {
        owners[cell] = i;
      }
    }
    return owners;
  }

  /** The cells, scaled until every margin is met, and then rounded if they are to be whole. */
  public double[] fit(double[] seed) {
    double[] values = seed.clone();
    List<Margin> margins = margins();
    for (int round = 0;
        margins.stream().anyMatch(margin -> !(margin.miss(values) <= CLOSE));
        round++) {
      if (round == MOST_ROUNDS) {
        double[] fitted =
            NewtonFit.of(values, margins, 10 * CLOSE).orElseThrow(() -> stuck(margins, values));
        return whole ? round(fitted) : fitted;
      }
      for (Margin margin : margins) {
        double sum = margin.sum(values);
        if (sum == 0 && margin.target() > 0) {
          throw new Impossible(
              margin,
              "the control for %s is %s, but all its cells are 0; expected someone there to scale"
                  .formatted(margin.name(), show(margin.target())));
        }
        for (int cell : margin.cells()) {
          values[cell] = sum == 0 ? 0 : values[cell] / sum * margin.target();
        }
      }
    }
    return whole ? round(values) : values;
  }

  private static Impossible stuck(List<Margin> margins, double[] values) {
    Margin worst =
        Collections.max(margins, Comparator.comparingDouble(margin -> margin.miss(values)));
    double gap = worst.sum(values) - worst.target();
    return new Impossible(
        worst,
        "raking does not converge: %s stays %s %s its control of %s; expected controls that the cells with people can all meet"
            .formatted(
                worst.name(),
                Math.abs(gap) < 0.01 ? "just" : show(Math.abs(gap)),
                gap < 0 ? "below" : "above",
                show(worst.target())));
  }

  /** Sorts the families onto two sides, on each of which margins are nested or apart. */
  private double[] round(double[] values) {
    List<List<Margin>> sides = List.of(new ArrayList<>(), new ArrayList<>());
    for (List<Margin> family : families) {
      sides.stream()
          .filter(side -> nests(side, family))
          .findFirst()
          .orElseThrow(
              () ->
                  new Impossible(
                      family.get(0),
                      "the controls from "
                          + family.get(0).name()
                          + " on cut across two other kinds, so whole persons cannot be made to"
                          + " meet all; expected fewer kinds, or whole_persons = false"))
          .addAll(family);
    }
    double total = Math.rint(Arrays.stream(values).sum());
    int[][] classes = new int[2][];
    double[][] totals = new double[2][];
    for (int side = 0; side < 2; side++) {
      List<Margin> margins = sides.get(side);
      margins.sort(Comparator.comparingInt(margin -> -margin.cells().length));
      // A cell's class is the smallest margin that has it; class 0 has the cells that none has.
      classes[side] = Arrays.stream(owners(margins)).map(owner -> owner + 1).toArray();
      double[] sums = new double[margins.size() + 1];
      for (int cell = 0; cell < size; cell++) {
        sums[classes[side][cell]] += values[cell];
      }
      totals[side] = Arrays.stream(sums).map(Math::rint).toArray();
      totals[side][0] += total - Arrays.stream(totals[side]).sum();
    }
    double[] rounded = Rounding.table(values, classes[1], classes[0], totals[1], totals[0]);
    for (Margin margin : margins()) {
      if (margin.sum(rounded) != margin.target()) {
        throw new Impossible(
            margin,
            "whole persons cannot be made to meet the control for "
                + margin.name()
                + "; expected whole_persons = false");
      }
    }
    return rounded;
  }

  private static boolean nests(List<Margin> side, List<Margin> family) {
    List<BitSet> sets = side.stream().map(Margin::set).toList();
    for (Margin margin : family) {
      BitSet covered = margin.set();
      for (BitSet other : sets) {
        if (covered.intersects(other)) {
          long shared = Arrays.stream(margin.cells()).filter(other::get).count();
          if (shared != margin.cells().length && shared != other.cardinality()) {
            return false;
          }
        }
      }
    }
    return true;
  }

  private static String show(double persons) {
    return String.format(Locale.US, "%,.2f", persons).replace(".00", "");
  }
}
