package org.cohortbook.model.step;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.cohortbook.calc.Expr;
import org.cohortbook.demography.BySex;
import org.cohortbook.demography.Time;
import org.cohortbook.demography.Timeline;
import org.cohortbook.model.Context;
import org.cohortbook.model.housing.AreaHouseholds;
import org.cohortbook.projection.ByAge;
import org.cohortbook.projection.Change;
import org.cohortbook.projection.GroupState;
import org.cohortbook.table.Dimension;
import org.cohortbook.table.Key;

/**
 * One area under one scenario, as the {@link Step} sees it. A model's subclass computes births,
 * deaths, the trend and jobs, and defines the columns that show the moves of the shared stages.
 * This class keeps the finished years.
 *
 * <p>Areas take their stages on several cores at once, so each needs a context of its own.
 */
public abstract class AreaForecast {
  private final Context context;
  private final String name;
  private final Optional<AreaHouseholds> homes;
  private final List<List<GroupState>> states = new ArrayList<>();

  /** {@code homes} are the area's households if its migration follows planned homes. */
  protected AreaForecast(Context context, String name, Optional<AreaHouseholds> homes) {
    this.context = context;
    this.name = name;
    this.homes = homes;
  }

  /** A group's people who age, die and move, in a finished year. */
  protected abstract BySex<Expr> ordinary(int group, int year);

  /** A group's special populations that are set aside, in any year of the timeline. */
  protected abstract BySex<Expr> special(int group, int year);

  protected abstract AreaStep birthsAndDeaths(AreaStep step);

  /**
   * Adds the trend of migration. A model whose births depend on its migrants adds them in {@link
   * #birthsAndDeaths} instead.
   */
  protected AreaStep trend(AreaStep step) {
    return step;
  }

  /** Does nothing in a model with no age anchor. */
  protected AreaStep anchor(AreaStep step) {
    return step;
  }

  /** Does nothing in a model with no labor market. */
  protected AreaStep jobs(AreaStep step) {
    return step;
  }

  /** Does nothing in a model that takes no total after its base year. */
  protected AreaStep latestTotal(AreaStep step) {
    return step;
  }

  /** Defines the columns of a shared stage's moves, and adds their part to the group's change. */
  protected abstract GroupStep move(
      GroupStep group, Time period, MigrationPart part, BySex<Move> moves);

  /**
   * Lets a model give columns to the people before a year's controls, since the factors are
   * computed from them.
   */
  protected AreaStep beforeControls(AreaStep step) {
    return step;
  }

  /**
   * Runs instead of the controls in a year without any, for an area that has controls in other
   * years.
   */
  protected AreaStep withoutControls(AreaStep step) {
    return step;
  }

  /** Defines the whole population at the period's end. */
  protected abstract AreaStep putSpecialBack(AreaStep step);

  /** A group as the projection reports it, once all stages are done. */
  protected abstract GroupState state(GroupStep group, int year);

  /** Called on one thread, for each area in order, after areas have taken a stage side by side. */
  protected void afterStage() {}

  /** Whether a parent's base population and special populations are the sums of its children's. */
  protected boolean startsAsItsChildren() {
    return false;
  }

  final AreaStep setSpecialAside(Time period) {
    int count = context.scope().groups().size();
    List<GroupStep> groups = new ArrayList<>(count);
    for (int group = 0; group < count; group++) {
      groups.add(
          new GroupStep(
              group,
              ordinary(group, period.from()).map(ByAge::unshown),
              special(group, period.to()),
              Change.NONE));
    }
    return new AreaStep(this, period, groups);
  }

  /** Adds the year in which the step ends. */
  protected final void finish(AreaStep step) {
    add(step.groups().stream().map(group -> state(group, step.period().to())).toList());
  }

  /** Adds the next year, starting with the first of the timeline. */
  protected final void add(List<GroupState> year) {
    states.add(year);
  }

  /** The groups in each finished year. */
  public final List<List<GroupState>> states() {
    return states;
  }

  /** The groups in a finished year. */
  public final List<GroupState> in(int year) {
    Timeline timeline = context.scope().timeline();
    return states.get((year - timeline.first()) / timeline.step());
  }

  /** The people of one of its groups and sexes in a finished year, by age. */
  public final Expr people(Key cohort, int year) {
    GroupState group = in(year).get(groups().indexOf(cohort.text(Dimension.GROUP)));
    return group.population().get(requireNonNull(cohort.sex())).ages();
  }

  /** The total population of a finished year. */
  public final Expr total(int year) {
    return Expr.sumOf(in(year), GroupState::total);
  }

  /** The total population of each of these areas in each finished year. */
  public static List<Expr> totals(Collection<? extends AreaForecast> areas) {
    return areas.stream()
        .flatMap(area -> area.states().stream())
        .map(year -> Expr.sumOf(year, GroupState::total))
        .toList();
  }

  /** The last year that is finished. Before any step, it is that of the area's last count. */
  final int lastFinished() {
    Timeline timeline = context.scope().timeline();
    return timeline.first() + (states.size() - 1) * timeline.step();
  }

  public final List<String> groups() {
    return context.scope().groups();
  }

  public final String name() {
    return name;
  }

  public final Context context() {
    return context;
  }

  final Optional<AreaHouseholds> homes() {
    return homes;
  }
}
