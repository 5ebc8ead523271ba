// Draws one view of a forecast: its headline figures and its charts, each with its table.

import { componentsChart, fertilityChart, householdsChart, populationChart, pyramidChart, scenariosChart } from "./charts.js";
import { card, el, fill, number, signed, table } from "./dom.js";

/** @type {Record<Tile["name"], [label: string, decimals: number, suffix: string]>} */
const TILES = {
  population: ["Population", 0, ""], median_age: ["Median age", 1, ""],
  percent_age_65_plus: ["Aged 65 and over", 1, "%"], households: ["Households", 0, ""],
};

/**
 * @param {View} view
 * @param {View | null} before the forecast that a what-if changes, which is drawn in grey
 * @param {{year?: number}} pyramidAt remembers the year of the pyramid from one drawing to the next
 */
export function describe(view, before, pyramidAt) {
  if (view.years.length === 0) {
    return card("Total fertility", fertilityChart(view.fertility),
      figures("fertility", ["Year", "Group", "Method", "Births per woman"],
        view.fertility.map(each => [each.year, each.group, each.method, number(each.tfr, 4)])));
  }
  /** @param {number} year */
  const bounds = year => view.intervals.filter(each => each.year === year)
    .map(each => `${number(each.lower)} to ${number(each.upper)}`).join("");
  return [
    el("div", { class: "tiles" }, view.tiles.map(each => tile(each, view, before))),
    el("div", { class: "charts" },
      card("Population", populationChart(view, before),
        figures("population", ["Year", "Population", "80% interval"],
          view.years.map(each => [each.year, number(each.persons), bounds(each.year)]))),
      pyramid(view, before, pyramidAt),
      card("Births, deaths and migration", componentsChart(view.periods, before?.periods),
        figures("components", ["Period", "Births", "Deaths", "Net migration"],
          view.periods.map(each =>
            [`${each.from}-${each.to}`, number(each.births), number(each.deaths), number(each.migration)]))),
      households(view.households, before?.households)),
  ];
}

/** @param {string} name @param {string[]} headings @param {(string | number)[][]} rows */
function figures(name, headings, rows) {
  return el("details", { id: `${name}-figures` }, el("summary", {}, "The figures"), table(headings, rows, true));
}

/** @param {Tile} own @param {View} view @param {View | null} before */
function tile({ name, base, last, change }, { baseYear, lastYear }, before) {
  const [label, decimals, suffix] = TILES[name];
  const earlier = before?.tiles.find(each => each.name === name);
  return el("div", { class: "tile" },
    el("span", {}, `${label} in ${lastYear}`),
    el("strong", {}, number(last, decimals) + suffix),
    el("span", {}, earlier ? `Before: ${number(earlier.last, decimals)}${suffix}`
      : `${signed(change, decimals)} from ${number(base, decimals)}${suffix} in ${baseYear}`));
}

/** @param {View} view @param {View | null} before @param {{year?: number}} at */
function pyramid({ pyramids, baseYear }, before, at) {
  const last = pyramids.length - 1;
  const remembered = pyramids.findIndex(each => each.year === at.year);
  const base = pyramids.find(each => each.year === baseYear) ?? pyramids[0];
  const drawing = pyramidChart([...pyramids, ...before?.pyramids ?? []], before ? "Before" : `In ${base.year}`);
  const year = el("output", { id: "pyramid-year", for: "year" });
  const rows = el("div");
  const slider = el("input", { id: "year", type: "range", min: 0, max: last, value: remembered < 0 ? last : remembered, "aria-label": "Year" });

  function show() {
    const shown = pyramids[slider.valueAsNumber];
    year.value = String(shown.year);
    slider.setAttribute("aria-valuetext", year.value);
    drawing.show(shown, before?.pyramids.find(each => each.year === shown.year) ?? base);
    fill(rows, table(["Age", "Male", "Female"],
      shown.ages.map((age, i) => [age, number(shown.male[i]), number(shown.female[i])]), true));
  }

  slider.addEventListener("input", () => {
    at.year = pyramids[slider.valueAsNumber].year;
    show();
  });
  show();
  return el("div", { class: "card" },
    el("div", { class: "line" }, el("h2", {}, "Age and sex in ", year), slider), drawing.element,
    el("details", { id: "pyramid-figures" }, el("summary", {}, "The figures"), rows));
}

/** @param {Homes[]} counts @param {Homes[]} [before] */
function households(counts, before) {
  if (counts.length === 0) {
    return card("Households and homes", el("p", { class: "hint" },
      "To see these, give your latest count on the workbook's sheet households, under year, households"
      + " and housing_units. Then run it again."));
  }
  return card("Households and homes", householdsChart(counts, before),
    figures("households", ["Year", "People in households", "Households", "Homes needed"],
      counts.map(each => [each.year, number(each.people), number(each.households), number(each.homes)])));
}

/** @param {Record<string, Year[]>} scenarios @param {string} shown @param {View} view */
export function scenariosCard(scenarios, shown, { baseYear, pyramids }) {
  const years = pyramids.map(each => each.year).filter(year => year === baseYear || year > baseYear && (year % 5 === 0 || year === pyramids.at(-1)?.year));
  return el("div", { id: "scenarios", class: "card" }, el("h2", {}, "All scenarios"), scenariosChart(scenarios, shown),
    figures("scenarios", ["Scenario", ...years.map(String)], Object.entries(scenarios).map(([name, totals]) =>
      [name, ...totals.filter(each => years.includes(each.year)).map(each => number(each.persons))])));
}
