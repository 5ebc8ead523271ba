// Shows what is to be mended, a comparison, an audit, and a blank workbook.

import { waterfallChart } from "./charts.js";
import { capitalized, card, count, el, fill, list, number, signed, table } from "./dom.js";
import { downloads } from "./server.js";

const MOST_ROWS = 1000;

function title(text, files) {
  return el("div", { class: "title" },
    el("h2", { class: "verdict", tabindex: -1 }, text), el("div", { class: "actions" }, downloads(files)));
}

function notes(texts) {
  return texts.length > 0 && card("Notes", list(texts));
}

/** A column that is empty in every row is left out. */
function compactTable(headings, rows) {
  const used = (_, column) => rows.some(row => row[column]);
  return [
    table(headings.filter(used), rows.slice(0, MOST_ROWS).map(row => row.filter(used))),
    rows.length > MOST_ROWS && el("p", { class: "hint" }, `These are the first ${number(MOST_ROWS)}.`),
  ];
}

export function showProblems(place, { problems, warnings }) {
  // The names of commands and options mean nothing on the page.
  const source = each => /^(--|start$|import$|update$)/.test(each.source) ? "" : each.source;
  fill(place, el("div", { id: "problems", class: "card problem", role: "alert" },
    el("h2", { tabindex: -1 }, `${count(problems.length, "problem")} to mend`),
    compactTable(["File", "Sheet", "Cell", "What is wrong"],
      problems.map(each => [source(each), each.sheet, each.cell, capitalized(each.message)])),
    warnings.length > 0 && [el("h3", {}, "This may be why"), list(warnings)]));
}

export function showBlank(place, made) {
  fill(place, el("div", { class: "card" }, title("Your blank workbook is ready", made.downloads),
    el("p", {}, "Its first sheet says what to fill in. Then save it, and bring it to Run.")));
}

export function showComparison(place, comparison) {
  const { same, compared, effects, causes, others, differences } = comparison;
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

function effect({ figure, isPersons, expected, actual, shares, interaction }) {
  const decimals = isPersons ? 0 : 4;
  const all = Object.entries(shares);
  const rest = all.some(([, amount]) => amount === null) ? "The rest" : "The causes acting on each other";
  const steps = [...all, ...interaction === 0 ? [] : [[rest, interaction]]];
  return el("div", { class: "card effect" },
    el("h2", {}, `${capitalized(figure)}: from ${number(expected, decimals)} to ${number(actual, decimals)}`),
    waterfallChart(steps.filter(([, amount]) => amount !== null), decimals),
    table(["Cause", "Its share"],
      steps.map(([name, amount]) => [name, amount === null ? "cannot be run alone" : signed(amount, decimals)]), true));
}

/** Why a forecast differs from an earlier one: for the whole place, and then by area. */
function revised({ year, before, after, steps, areas }) {
  return [
    el("div", { id: "revision", class: "card effect" },
      el("h2", {}, `The population in ${year} was ${number(before)}, and is now ${number(after)}`),
      waterfallChart(steps.map(step => [step.cause, step.persons]), 0),
      table(["Cause", "People"], steps.map(step => [step.cause, signed(step.persons)]), true)),
    Object.keys(areas).length > 0 && card("By area",
      table(["Area", "Was", ...steps.map(step => step.cause), "Is now"], Object.entries(areas).map(([name, own]) =>
        [name, number(own.before), ...own.steps.map(step => signed(step.persons)), number(own.after)]), true)),
  ];
}

export function showUpdate(place, { launch, revision, notCarried, changed, warnings, downloads: files }) {
  const items = (heading, all) => all.length > 0 && card(heading,
    compactTable(["Old place", "What it is", "Old value", "Why"],
      all.map(each => [each.place, capitalized(each.what), each.value, capitalized(each.why)])));
  fill(place,
    title(revision ? `Updated to the figures of ${launch}` : `There is nothing newer than the workbook's figures of ${launch}`, files),
    revision && revised(revision),
    items("Not carried", notCarried), items("Moved or kept", changed), notes(warnings.map(capitalized)));
}

export function showAudit(place, audit) {
  const found = audit.findings.length;
  fill(place,
    title(`${found === 0 ? "No findings" : count(found, "finding")} in ${count(audit.checked, "computed cell")}`, audit.downloads),
    found > 0 && card("Findings",
      compactTable(["Kind", "Cell", "What was found"], audit.findings.map(each => [each.kind, each.cell, each.message]))),
    notes(audit.notes));
}
