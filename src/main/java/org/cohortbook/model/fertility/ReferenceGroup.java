package org.cohortbook.model.fertility;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cohortbook.calc.Column;
import org.cohortbook.calc.Datum;
import org.cohortbook.calc.Expr;
import org.cohortbook.calc.Origin;
import org.cohortbook.calc.Rule;
import org.cohortbook.calc.Subject;
import org.cohortbook.demography.Age;
import org.cohortbook.model.Context;
import org.cohortbook.problem.Spelling;

/** The history that {@code reference_group} names: one group's, or that of several as one. */
final class ReferenceGroup {
  private static final Pattern JOINT = Pattern.compile("\\s*[+,;]\\s*");
  private static final Rule POOLED =
      Histories.RATE.rule(
          "Pooled rates",
          "The rates of the reference groups, weighted by their women; equally where those are not"
              + " given.",
          History.SOURCE);
  private static final Rule MEAN =
      Histories.TOTAL
          .quantity()
          .rule(
              "Mean of the reference groups",
              "The plain mean of their total fertility rates, since their women by age are not"
                  + " given.",
              Rule.OWN);

  private ReferenceGroup() {}

  static boolean isSeveral(String names) {
    return JOINT.matcher(names).find();
  }

  /** Empty if the setting is blank. Call it only once, since it defines the columns of a pool. */
  static Optional<History> of(Context context, List<History> histories) {
    return context
        .settings()
        .find(FertilityModel.REFERENCE_GROUP)
        .map(setting -> named(context, setting, histories))
        .map(named -> named.size() == 1 ? named.get(0) : pool(context, named));
  }

  private static List<History> named(Context context, Datum setting, List<History> histories) {
    List<String> groups = histories.stream().map(History::group).toList();
    // A group's own name may have a comma in it.
    boolean one =
        groups.stream()
            .anyMatch(group -> Spelling.fold(group).equals(Spelling.fold(setting.text())));
    Stream<String> names =
        one
            ? Stream.of(setting.text())
            : setting.text().contains("+")
                ? Arrays.stream(setting.text().split("\\+"))
                : JOINT.splitAsStream(setting.text());
    return names
        .map(
            name ->
                context
                    .problems()
                    .choose(Datum.of(name.strip(), setting.origin()), groups, "there is no group"))
        .distinct()
        .map(name -> histories.get(groups.indexOf(name)))
        .toList();
  }

  private static History pool(Context context, List<History> parts) {
    History first = parts.get(0);
    Origin place = context.settings().where(FertilityModel.REFERENCE_GROUP);
    if (!parts.stream()
        .allMatch(
            part ->
                part.hasSameShape(first)
                    && part.totals().keySet().equals(first.totals().keySet()))) {
      throw context
          .problems()
          .fatal(
              place,
              "the reference groups have different years or ages; expected the same for all, to"
                  + " pool them");
    }
    boolean weighted = parts.stream().noneMatch(part -> part.women().isEmpty());
    if (!weighted) {
      context
          .problems()
          .note(
              place,
              "the reference groups count equally, since their women are not known. To weight them,"
                  + " give rates by age and a population table");
    }
    History pool =
        new History(
            parts.stream().map(History::group).collect(Collectors.joining(" + ")), first.ages());
    for (int year : first.totals().keySet()) {
      Subject subject = pool.subject(null).in(year);
      if (pool.ages().isEmpty()) {
        pool.totals()
            .put(
                year,
                context
                    .calculation()
                    .define(
                        MEAN,
                        subject,
                        Expr.sumOf(parts, part -> requireNonNull(part.totals().get(year)))
                            .over(parts.size())));
        continue;
      }
      Function<History, Expr> women =
          part -> weighted ? requireNonNull(part.women().get(year)) : Expr.ONE;
      Expr births =
          Expr.sumOf(
              parts, part -> requireNonNull(part.rates().get(year)).times(women.apply(part)));
      Column rates =
          context
              .calculation()
              .define(
                  POOLED,
                  subject,
                  Age.labels(pool.ages()),
                  weighted
                      ? births.over(Expr.sumOf(parts, women), Expr.ZERO)
                      : births.over(parts.size()));
      pool.rates().put(year, rates);
      pool.totals()
          .put(
              year,
              context
                  .calculation()
                  .define(Histories.TOTAL, subject, History.total(rates, pool.ages())));
    }
    return pool;
  }
}
