// Shows what is to be mended, a comparison, an audit, and a blank workbook.

import { waterfallChart } from "./charts.js";
import { capitalized, card, count, el, fill, list, number, signed, table } from "./dom.js";
import { downloads } from "./server.js";

const MOST_ROWS = 1000;

/** @param {string} text @param {Download[]} files */
function title(text, files) {
  return el("div", { class: "title" },
    el("h2", { class: "verdict", tabindex: -1 }, text), el("div", { class: "actions" }, downloads(files)));
}

/** @param {string[]} texts */
function notes(texts) {
  return texts.length > 0 && card("Notes", list(texts));
}

/** A column that is empty in every row is left out. @param {string[]} headings @param {string[][]} rows */
function compactTable(headings, rows) {
  /** @param {string} _ @param {number} column */
  const used = (_, column) => rows.some(row => row[column]);
  return [
    table(headings.filter(used), rows.slice(0, MOST_ROWS).map(row => row.filter(used))),
    rows.length > MOST_ROWS && el("p", { class: "hint" }, `These are the first ${number(MOST_ROWS)}.`),
  ];
}

/** @param {HTMLElement} place @param {Status<unknown>} status */
export function showProblems(place, { problems, warnings }) {
  // The names of commands and options mean nothing on the page.
  const source = (/** @type {Problem} */ each) => /^(--|start$|import$|update$)/.test(each.source) ? "" : each.source;
  fill(place, el("div", { id: "problems", class: "card problem", role: "alert" },
    el("h2", { tabindex: -1 }, `${count(problems.length, "problem")} to mend`),
    compactTable(["File", "Sheet", "Cell", "What is wrong"],
      problems.map(each => [source(each), each.sheet, each.cell, capitalized(each.message)])),
    warnings.length > 0 && [el("h3", {}, "This may be why"), list(warnings)]));
}

/** @param {HTMLElement} place @param {{downloads: Download[]}} made */
export function showBlank(place, made) {
  fill(place, el("div", { class: "card" }, title("Your blank workbook is ready", made.downloads),
    el("p", {}, "Its first sheet says what to fill in. Then save it, and bring it to Run.")));
}

/** @param {HTMLElement} place @param {Compared} comparison */
export function showComparison(place, comparison) {
  const { same, compared, effects, causes, others, differences } = comparison;
  /** @param {Change[]} rows */
  const changes = rows => compactTable(["Kind", "Cell", "What it is", "Change"],
    rows.map(each => [capitalized(each.kind), each.cell, each.what, each.change.replace("->", "→")]));
  fill(place,
    title(same ? `No differences in ${count(compared, "cell")}` : count(differences, "difference"), comparison.downloads),
    comparison.revision && revised(comparison.revision),
    effects.map(effect),
    causes.length > 0 && card("Causes", changes(causes)),
    others.length > 0 && card("What follows from them",
      el("details", {}, el("summary", {}, `The first ${number(others.length)}; the report has all`), changes(others))),
    notes(comparison.notes));
}

/** @param {Effect} effect */
function effect({ figure, isPersons, expected, actual, shares, interaction }) {
  const decimals = isPersons ? 0 : 4;
  const all = Object.entries(shares);
  const rest = all.some(([, amount]) => amount === null) ? "The rest" : "The causes acting on each other";
  /** @type {[string, number | null][]} */
  const steps = [...all, ...interaction === 0 ? [] : [/** @type {[string, number]} */ ([rest, interaction])]];
  return el("div", { class: "card effect" },
    el("h2", {}, `${capitalized(figure)}: from ${number(expected, decimals)} to ${number(actual, decimals)}`),
    waterfallChart(steps.flatMap(([name, amount]) => amount === null ? [] : [{ name, amount }]), decimals),
    table(["Cause", "Its share"],
      steps.map(([name, amount]) => [name, amount === null ? "cannot be run alone" : signed(amount, decimals)]), true));
}

/** Why a forecast differs from an earlier one: for the whole place, and then by area. @param {Revision} revision */
function revised({ year, before, after, steps, areas }) {
  return [
    el("div", { id: "revision", class: "card effect" },
      el("h2", {}, `The population in ${year} was ${number(before)}, and is now ${number(after)}`),
      waterfallChart(steps.map(step => ({ name: step.cause, amount: step.persons })), 0),
      table(["Cause", "People"], steps.map(step => [step.cause, signed(step.persons)]), true)),
    Object.keys(areas).length > 0 && card("By area",
      table(["Area", "Was", ...steps.map(step => step.cause), "Is now"], Object.entries(areas).map(([name, own]) =>
        [name, number(own.before), ...own.steps.map(step => signed(step.persons)), number(own.after)]), true)),
  ];
}

/** @param {HTMLElement} place @param {Updated} update */
export function showUpdate(place, { launch, revision, notCarried, changed, warnings, downloads: files }) {
  /** @param {string} heading @param {Item[]} all */
  const items = (heading, all) => all.length > 0 && card(heading,
    compactTable(["Old place", "What it is", "Old value", "Why"],
      all.map(each => [each.place, capitalized(each.what), each.value, capitalized(each.why)])));
  fill(place,
    title(revision ? `Updated to the figures of ${launch}` : `There is nothing newer than the workbook's figures of ${launch}`, files),
    revision && revised(revision),
    items("Not carried", notCarried), items("Moved or kept", changed), notes(warnings.map(capitalized)));
}

/** @param {HTMLElement} place @param {Audited} audit */
export function showAudit(place, audit) {
  const found = audit.findings.length;
  fill(place,
    title(`${found === 0 ? "No findings" : count(found, "finding")} in ${count(audit.checked, "computed cell")}`, audit.downloads),
    found > 0 && card("Findings",
      compactTable(["Kind", "Cell", "What was found"], audit.findings.map(each => [each.kind, each.cell, each.message]))),
    notes(audit.notes));
}
