// Shows a finished run: its answer, its charts, its checks, and the files to take away.

import { capitalized, choice, count, el, failure, fill, number, table } from "./dom.js";
import { describe, scenariosCard } from "./figures.js";
import { regionCard } from "./region.js";
import { address, ask, downloads, link } from "./server.js";
import { whatIfPanel } from "./whatif.js";
import { askWhy } from "./why.js";

const MOST_CHECKS = 400;

/**
 * @param {HTMLElement} place
 * @param {Ran} run
 * @param {(entries: Entries) => unknown} keep makes a what-if a scenario
 */
export async function showForecast(place, run, keep) {
  const chosen = { scenario: run.usualScenario, area: "" };
  const pyramidAt = {};
  const [lead, charts, scenarios, region] = [el("div"), el("div"), el("div"), el("div")];
  const sheets = el("div", { class: "card screen" });
  const files = takeAway(run, chosen);
  const unkept = el("p", { id: "unkept", class: "notice", hidden: true }, "This is a what-if. Keep it as a scenario to download it, or clear it.");
  const doubts = /** @type {[number, string][]} */ ([[run.checks.filter(each => each.kind === "Flag").length, "flag"], [run.warnings.length, "warning"]])
    .filter(([n]) => n > 0).map(([n, noun]) => count(n, noun));
  const areas = run.allAreas.length > 1 && choice("area", "Area",
    [["", "All areas together"], ...run.allAreas.map(name => [name, name])], "", area => show({ area }));
  const panel = run.takesScenarios ? whatIfPanel(run, chosen, draw, keep) : null;
  /** @type {View | null} */
  let view = null;
  /** @type {View | null | undefined} */
  let drawn;
  let latest = 0;

  /** Draws the forecast or a what-if. A what-if hides the parts that it does not redraw, since they would be mistaken for its own. @param {View | null} trial */
  function draw(trial) {
    if (view && trial !== drawn) {
      drawn = trial;
      fill(charts, describe(trial ?? view, trial && view, pyramidAt));
      [lead, files, scenarios, region, sheets].forEach(part => { part.hidden = trial !== null; });
      unkept.hidden = trial === null;
    }
  }

  /** @param {string} area */
  function open(area) {
    const select = areas ? areas.querySelector("select") : null;
    if (select) {
      select.value = area;
      select.focus();
    }
    return show({ area });
  }

  /** @param {Partial<Chosen>} change */
  async function show(change = {}) {
    const own = ++latest;
    Object.assign(chosen, change);
    view = null;
    drawn = undefined;
    [lead, scenarios, region, sheets].forEach(part => fill(part));
    fill(charts, el("p", { role: "status" }, "Drawing…"));
    try {
      /** @type {[View, Record<string, Year[]> | false, {areas: Area[]} | false]} */
      const [shown, totals, all] = await Promise.all([
        ask(`forecasts/${run.id}/view`, { ...chosen }),
        run.scenarios.length > 1 && ask(`forecasts/${run.id}/scenarios`, { ...chosen }),
        run.allAreas.length > 1 && ask(`forecasts/${run.id}/region`, { ...chosen })]);
      if (own === latest) {
        view = shown;
        fill(lead, shown.answer && el("p", { id: "answer" }, shown.answer),
          shown.caveats.length > 0 && el("p", { id: "caveats", class: "hint" }, shown.caveats.join(" ")));
        fill(scenarios, totals && scenariosCard(totals, chosen.scenario, shown));
        fill(region, all && regionCard(all.areas, shown, open));
        fill(sheets, askWhy(run, { ...chosen }, shown));
        draw(null);
        await panel?.refresh();
      }
    } catch (error) {
      if (own === latest) {
        fill(charts, failure(error));
      }
    }
  }

  fill(place,
    el("div", { class: "title" }, el("h1", { id: "forecast-title", tabindex: -1 }, capitalized(run.title)), files),
    el("div", { class: "choices" }, areas,
      run.scenarios.length > 1 && choice("scenario", "Scenario",
        run.scenarios.map(name => [name, name]), chosen.scenario, scenario => show({ scenario }))),
    doubts.length > 0 && el("p", { class: "notice" }, `Before you publish, see Checks below: ${doubts.join(" and ")}.`),
    el("div", { class: panel !== null && "bench" }, el("div", {}, lead, unkept, charts), panel?.form),
    scenarios, region, checks(run), sheets);
  await show();
}

/** @param {Ran} run @param {Chosen} chosen */
function takeAway(run, chosen) {
  const problem = el("span");
  const report = el("button", { id: "report", type: "button" }, "Word report");
  report.addEventListener("click", async () => {
    fill(problem);
    report.disabled = true;
    report.textContent = "Writing…";
    await ask(`forecasts/${run.id}/report`, { ...chosen })
      .then((/** @type {Download} */ file) => link(file, "").click(), error => fill(problem, failure(error)));
    report.disabled = false;
    report.textContent = "Word report";
  });
  return el("div", { class: "actions" },
    downloads(run.downloads), run.takesScenarios && report,
    el("a", { class: "button", href: address(`forecasts/${run.id}/csv`), download: "" }, "CSV files"),
    el("button", { type: "button", click: () => print() }, "Print"), problem);
}

/** Flags and warnings come first, and sources last. What holds for several areas in the same words is listed once. @param {Ran} run */
function checks(run) {
  /** @type {Map<string, Check & {times: number}>} */
  const others = new Map();
  for (const check of run.checks.filter(each => each.kind !== "Warning")) {
    const own = others.get(check.message) ?? { ...check, times: 0 };
    own.times++;
    others.set(check.message, own);
  }
  /** @param {(kind: string) => boolean} test */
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
    rows.length > MOST_CHECKS && el("p", { class: "hint" }, `These are the first ${number(MOST_CHECKS)}. checks.csv, among the CSV files, has all.`));
}
