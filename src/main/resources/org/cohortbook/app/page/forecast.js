// Shows a finished run: its answer, its charts, its checks, and the files to take away.

import { componentsChart, fertilityChart, householdsChart, populationChart, pyramidChart } from "./charts.js";
import { capitalized, card, choice, count, el, failure, fill, number, signed, table } from "./dom.js";
import { address, ask, downloads } from "./server.js";
import { sheetBrowser } from "./why.js";

const MOST_CHECKS = 400;

export async function showForecast(place, run) {
  const chosen = { scenario: run.scenarios[0] ?? "", area: "" };
  const answer = el("div");
  const sheets = el("div", { class: "card screen" });
  const doubts = [[run.checks.filter(each => each.kind === "Flag").length, "flag"], [run.warnings.length, "warning"]]
    .filter(([n]) => n > 0).map(([n, noun]) => count(n, noun));
  let latest = 0;

  async function show(change = {}) {
    const own = ++latest;
    Object.assign(chosen, change);
    fill(answer, el("p", { role: "status" }, "Drawing…"));
    fill(sheets, el("h2", {}, "Ask why"), run.workbookForEachArea && !chosen.area
      ? el("p", {}, "Each area has a workbook of its own. Choose one above to look into its figures.")
      : sheetBrowser(run.id, { ...chosen }));
    const parts = await ask(`forecasts/${run.id}/view`, chosen).then(describe, failure);
    if (own === latest) {
      fill(answer, parts);
    }
  }

  fill(place,
    el("div", { class: "title" },
      el("h1", { id: "forecast-title", tabindex: -1 }, capitalized(run.title)),
      el("div", { class: "actions" },
        downloads(run.downloads),
        el("a", { class: "button", href: address(`forecasts/${run.id}/csv`), download: "" }, "CSV files"),
        el("button", { type: "button", click: () => print() }, "Print"))),
    el("div", { class: "choices" },
      run.areas.length > 1 && choice("area", "Area",
        [["", "All areas together"], ...run.areas.map(name => [name, name])], "", area => show({ area })),
      run.scenarios.length > 1 && choice("scenario", "Scenario",
        run.scenarios.map(name => [name, name]), chosen.scenario, scenario => show({ scenario }))),
    doubts.length > 0 && el("p", { class: "notice" }, `Before you publish, see Checks below: ${doubts.join(" and ")}.`),
    answer, checks(run), sheets);
  await show();
}

function describe(view) {
  if (view.years.length === 0) {
    return card("Total fertility", fertilityChart(view.fertility),
      figures("fertility", ["Year", "Group", "Method", "Births per woman"],
        view.fertility.map(each => [each.year, each.group, each.method, number(each.tfr, 4)])));
  }
  const bounds = year => view.intervals.filter(each => each.year === year)
    .map(each => `${number(each.lower)} to ${number(each.upper)}`).join("");
  return [
    view.answer && el("p", { id: "answer" }, view.answer),
    view.caveats.length > 0 && el("p", { id: "caveats", class: "hint" }, view.caveats.join(" ")),
    tiles(view),
    el("div", { class: "charts" },
      card("Population", populationChart(view),
        figures("population", ["Year", "Population", "80% interval"],
          view.years.map(each => [each.year, number(each.persons), bounds(each.year)]))),
      view.pyramids.length > 0 && pyramid(view),
      card("Births, deaths and migration", componentsChart(view.periods),
        figures("components", ["Period", "Births", "Deaths", "Net migration"],
          view.periods.map(each =>
            [`${each.from}-${each.to}`, number(each.births), number(each.deaths), number(each.migration)]))),
      households(view.households)),
  ];
}

function figures(name, headings, rows) {
  return el("details", { id: `${name}-figures` }, el("summary", {}, "The figures"), table(headings, rows, true));
}

/** A figure of any year, on the straight line between those that are given, as the workbook has it. */
function inYear(items, field, year) {
  const before = items.findLast(each => each.year <= year) ?? items[0];
  const after = items.find(each => each.year >= year) ?? before;
  const part = after === before ? 0 : (year - before.year) / (after.year - before.year);
  return before[field] + part * (after[field] - before[field]);
}

function tiles({ years, households, indicators, baseYear, lastYear }) {
  const tile = (label, items, field, decimals, suffix = "") => {
    if (items.length === 0) {
      return false;
    }
    const [from, to] = [baseYear, lastYear].map(year => inYear(items, field, year));
    return el("div", { class: "tile" },
      el("span", {}, `${label} in ${lastYear}`),
      el("strong", {}, number(to, decimals) + suffix),
      el("span", {}, `${signed(to - from, decimals)} from ${number(from, decimals)}${suffix} in ${baseYear}`));
  };
  const indicator = name => indicators.filter(each => each.name === name);
  return el("div", { class: "tiles" },
    tile("Population", years, "persons", 0),
    tile("Median age", indicator("median_age"), "value", 1),
    tile("Aged 65 and over", indicator("percent_age_65_plus"), "value", 1, "%"),
    tile("Households", households, "households", 0));
}

function pyramid({ pyramids, baseYear }) {
  const drawing = pyramidChart(pyramids, pyramids.find(each => each.year === baseYear) ?? pyramids[0], pyramids.at(-1));
  const year = el("output", { id: "pyramid-year", for: "year" });
  const rows = el("div");
  const last = pyramids.length - 1;
  const slider = el("input", { id: "year", type: "range", min: 0, max: last, value: last, "aria-label": "Year", input: show });

  function show() {
    const shown = pyramids[slider.valueAsNumber];
    year.value = shown.year;
    slider.setAttribute("aria-valuetext", shown.year);
    drawing.show(shown);
    fill(rows, table(["Age", "Male", "Female"],
      shown.ages.map((age, i) => [age, number(shown.male[i]), number(shown.female[i])]), true));
  }

  show();
  return el("div", { class: "card" },
    el("div", { class: "line" }, el("h2", {}, "Age and sex in ", year), slider), drawing,
    el("details", { id: "pyramid-figures" }, el("summary", {}, "The figures"), rows));
}

function households(counts) {
  if (counts.length === 0) {
    return card("Households and homes", el("p", { class: "hint" },
      "To see these, add a sheet called households to the workbook, with the columns year, households"
      + " and housing_units and your latest count. Then run it again."));
  }
  return card("Households and homes", householdsChart(counts),
    figures("households", ["Year", "People in households", "Households", "Homes needed"],
      counts.map(each => [each.year, number(each.people), number(each.households), number(each.homes)])));
}

/** Flags and warnings come first, and sources last. What holds for several areas in the same words is listed once. */
function checks(run) {
  const others = new Map();
  for (const check of run.checks.filter(each => each.kind !== "Warning")) {
    const own = others.get(check.message) ?? { ...check, times: 0 };
    own.times++;
    others.set(check.message, own);
  }
  const ofKind = test => [...others.values()].filter(each => test(each.kind)).sort((a, b) => b.times - a.times).map(each =>
    [each.kind, (each.times === 1 && run.workbookForEachArea ? `${each.area}: ` : "") + capitalized(each.message)]);
  const rows = [
    ...ofKind(kind => kind === "Flag"),
    ...run.warnings.map(text => ["Warning", capitalized(text)]),
    ...ofKind(kind => kind !== "Flag" && kind !== "Source"),
    ...ofKind(kind => kind === "Source"),
  ];
  return el("div", { id: "checks", class: "card" }, el("h2", {}, "Checks"),
    rows.length === 0 ? el("p", {}, "No limit was reached, and nothing was assumed.")
      : table(["Kind", "What to know"], rows.slice(0, MOST_CHECKS)),
    rows.length > MOST_CHECKS && el("p", { class: "hint" }, "These are the first. checks.csv, among the CSV files, has all."));
}
