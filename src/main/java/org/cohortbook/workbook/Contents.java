package org.cohortbook.workbook;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.cohortbook.grid.Address;
import org.cohortbook.grid.Grid;
import org.cohortbook.model.Topics;
import org.cohortbook.table.TableKind;
import org.cohortbook.table.read.TableSources;
import org.cohortbook.workbook.layout.AboutPage;
import org.cohortbook.workbook.layout.Instructions;
import org.cohortbook.workbook.layout.Page;
import org.cohortbook.workbook.layout.ReportPage;
import org.cohortbook.workbook.layout.Style;
import org.cohortbook.workbook.layout.TopicPages;
import org.cohortbook.workbook.reconcile.Alignment;
import org.cohortbook.workbook.reconcile.Placement;

/** The sheet that lists the others, and says in plain words what each is for. */
final class Contents {
  private static final String STEP =
      "A step of the calculation. The sheet Rules explains each of its tables.";

  private static final Map<String, String> PURPOSES =
      Map.ofEntries(
          Map.entry(Topics.SUMMARY, "The answer, on one page."),
          Map.entry(
              Topics.INDICATORS,
              "Growth, median age, age bands, dependency, fertility, life expectancy and the share"
                  + " of each group."),
          Map.entry(
              Topics.AGES, "How many people there are of each age, in each year of the model."),
          Map.entry(Topics.EVERY_YEAR, "The main figures for every calendar year."),
          Map.entry(
              Topics.HOUSEHOLDS,
              "Households, the homes that they need, and how much of their change comes from growth"
                  + " and from ageing."),
          Map.entry(
              Topics.WORKERS, "The size of the labor force, and any jobs that it leaves unfilled."),
          Map.entry(
              Topics.TOTALS,
              "The population, births, deaths and migration of each period, with any interval and"
                  + " adjustment factors."),
          Map.entry(
              Topics.WORKERS_BY_AGE,
              "The labor force by age and sex, in the years that do not move people for jobs."),
          Map.entry(
              Topics.LIFE_EXPECTANCY,
              "The years of life left at each age, in the life tables that were given."),
          Map.entry(
              Topics.HOUSEHOLD_WORKINGS,
              "Headship, group quarters, and any migration that planned homes bring."),
          Map.entry(
              Topics.INDICATOR_WORKINGS, "Steps on the way to the median age and life expectancy."),
          Map.entry(Topics.CHART_DATA, "The rows that the charts of the summary are drawn from."),
          Map.entry("About", "The settings: the years, the methods and their parameters."),
          Map.entry("Age structure", "The figures behind the pyramid."),
          Map.entry("Areas", "The population, births, deaths and migration of each area."),
          Map.entry("Groups", "The population of each group in each area."),
          Map.entry(
              "Sums of the areas",
              "The areas added up by age and sex, from which the indicators of the region are"
                  + " worked out."),
          Map.entry(
              "By area",
              "Each area's population, and the parts of migration that come from homes, controls or"
                  + " special populations."),
          Map.entry("Counties", "The forecast shared among the smaller areas within it."),
          Map.entry("County fits", "The curve that carries each county's history forward."),
          Map.entry(
              "Factors", "How far reported births and deaths were from those that the rates give."),
          Map.entry("Migration summary", "Net migration as a rate, for all ages together."),
          Map.entry("Migration rates", "Net migration as a rate, age by age."),
          Map.entry(
              "Migration trend",
              "How the past sets the level and the age pattern of future migration."),
          Map.entry("Midpoints", "How the population halfway between two censuses is worked out."),
          Map.entry("Interval", "How wide the 80% interval is, and why."),
          Map.entry(
              "Labor force",
              "Jobs, the workers that they need, and the migration that brings them."),
          Map.entry("Survival rates", "The share of each age that survives."),
          Map.entry("Life table workings", "The life tables, completed from what was given."),
          Map.entry(
              "National rates", "The national survival rates, whose trend the local ones follow."),
          Map.entry("Fertility rates", "Births for each woman, by her age."),
          Map.entry("Projection", "The population by group, sex and single age, in every year."),
          Map.entry(
              "Estimates", "The estimated population by group, sex and single age, in every year."),
          Map.entry("Events", "The births and deaths of each year."),
          Map.entry(
              "Special",
              "People in prisons, on campuses and on bases, who do not age with the rest."),
          Map.entry("Control totals", "What it took to meet the totals that you imposed."),
          Map.entry("Control", "How the areas are scaled so that they add up to the larger one."),
          Map.entry(
              "Checks",
              "What the run assumed, repaired or found doubtful. Read this before you publish."),
          Map.entry("Rules", "Each equation in words, with its source."),
          Map.entry("Trace", "Every cell with its value, its rule and the cells that it reads."),
          Map.entry(
              "Replaced rates", "The rates of small areas that were replaced as unreasonable."));

  private static final Map<String, String> TABLES =
      Map.ofEntries(
          Map.entry("settings", "The years, the methods and their parameters."),
          Map.entry("population", "The counted or estimated population, by age and sex."),
          Map.entry("survival", "The share of each age that survives a period."),
          Map.entry("life-tables", "Mortality by age, from which survival is worked out."),
          Map.entry("fertility", "Birth rates by the age of the mother."),
          Map.entry(
              "vital-events", "Reported births and deaths, to which the rates are calibrated."),
          Map.entry("labor-migration", "Net migrants who come for work."),
          Map.entry("given-migration", "Net migrants that take the place of the forecast ones."),
          Map.entry("participation", "The share of each age that is in the labor force."),
          Map.entry("labor-market", "Jobs, commuting and unemployment."),
          Map.entry("adjustments", "Your factors on fertility, mortality or migration."),
          Map.entry("county-history", "The past totals of the smaller areas."),
          Map.entry("county-overrides", "Totals that you fix for smaller areas."),
          Map.entry("scenarios", "The variants of the forecast."),
          Map.entry("migration", "Net migration rates by age."),
          Map.entry("fertility-targets", "The total fertility that the rates move to."),
          Map.entry("total-fertility", "Births in a woman's life, by year."),
          Map.entry("newborn-groups", "The group that a child of each group of mothers joins."),
          Map.entry("special-populations", "People in prisons, on campuses and on bases."),
          Map.entry("areas", "Which area lies in which."),
          Map.entry("births", "Reported births."),
          Map.entry("deaths", "Reported deaths."),
          Map.entry("foreign-born", "The foreign-born population."),
          Map.entry("out-migration", "The chance of moving from one area to another."),
          Map.entry("in-migration", "Each area's share of those who move."),
          Map.entry("international-migration", "Net migrants from abroad."),
          Map.entry("special-changes", "Changes in prisons, campuses and bases."),
          Map.entry("controls", "Totals that the results must meet."),
          Map.entry(
              "past-totals", "The total population of earlier years, for the long-run trend."),
          Map.entry("headship", "The share of each age that heads a household."),
          Map.entry("group-quarters", "People who do not live in households."),
          Map.entry("households", "Counted households and homes, to calibrate on."),
          Map.entry("housing", "Planned homes, and the share that stands empty."),
          Map.entry(
              "provenance", "Where the inputs come from, and what was assumed in making them."),
          Map.entry("age-bands", "Your own bands of ages to report."));

  private Contents() {}

  /** {@code reports} are the pages that follow the model's own. */
  static Page of(Placement placement, List<Page> reports) {
    ReportPage contents =
        new ReportPage(ReportPage.CONTENTS)
            .column("Sheet", 34, Style.KEY)
            .column("Kind", 12, Style.KEY)
            .column("What it is for", 100, Style.PROSE);
    Set<String> listed = new HashSet<>();
    BiConsumer<String, List<String>> add =
        (sheet, words) -> {
          if (listed.add(sheet)) {
            contents.add(
                ReportPage.link("", new Address(sheet, 0, 0), sheet), words.get(0), words.get(1));
          }
        };
    for (Alignment sheet : placement.sheets()) {
      if (!sheet.page().items().isEmpty()) {
        add.accept(sheet.sheet(), describe(sheet.page()));
      }
    }
    for (Grid sheet : placement.survey().others()) {
      add.accept(sheet.name(), describe(sheet, placement));
    }
    reports.forEach(
        page ->
            add.accept(
                placement.sheetOf(page),
                List.of(
                    "Record", PURPOSES.getOrDefault(page.name(), "A list that the run made."))));
    return contents.page();
  }

  private static List<String> describe(Page page) {
    if (page.kind() == Page.Kind.INPUT) {
      return table(page.name());
    }
    if (page.kind() == Page.Kind.FIGURE) {
      return List.of(
          "Model",
          "The whole calculation for this group, period by period. Type your figures into its"
              + " shaded cells.");
    }
    String topic = TopicPages.topicOf(page);
    String kind =
        topic.equals(AboutPage.NAME)
            ? "Input"
            : TopicPages.isResult(page) || topic.equals("Counties") ? "Result" : "Workings";
    return List.of(kind, PURPOSES.getOrDefault(topic, STEP));
  }

  private static List<String> describe(Grid sheet, Placement placement) {
    if (TableSources.kindOf(sheet.name(), placement.results().tables().schema().tables())
            .isPresent()
        || TableKind.SETTINGS.isCalled(sheet.name())) {
      return table(sheet.name());
    }
    return Instructions.is(sheet)
        ? List.of("Record", "Where the inputs come from, or how to fill them in.")
        : List.of("Yours", "A sheet of your own. Cohortbook keeps it as it is.");
  }

  private static List<String> table(String name) {
    return List.of(
        "Input",
        TableSources.kindOf(name, TableKind.standard())
            .map(kind -> TABLES.get(kind.toString()))
            .orElse("A table of inputs."));
  }
}
