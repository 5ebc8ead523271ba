// Says why the population changes: first the causes, and then any figure's rule and what it reads.

import { capitalized, choice, el, failure, fill, signed, table } from "./dom.js";
import { ask } from "./server.js";

/** The causes that need other words than their names, and the sheets that work them out. @type {Record<string, string[]>} */
const CAUSES = {
  "births": ["Births", "Totals"],
  "deaths": ["Deaths", "Totals"],
  "trend": ["Migration: the trend", "Migration trend", "Totals"],
  "labor-induced": ["Migration: for jobs", "Labor force", "Totals"],
  "change": ["Change in the population", "Totals"],
};

/** @param {Ran} run @param {Chosen} chosen @param {View} view */
export function askWhy(run, chosen, { causes }) {
  const browser = run.workbookForEachArea && !run.areas.includes(chosen.area) ? null : sheetBrowser(run.id, chosen);
  const rows = Object.entries(causes.rows).map(([name, figures]) => {
    const [label, ...sheets] = CAUSES[name] ?? [`Migration: ${name}`, "By area", "Totals"];
    return [browser ? el("button", { type: "button", class: "link", click: () => browser.goTo(sheets) }, label) : label,
      ...figures.map(persons => signed(persons))];
  });
  return [
    el("h2", {}, "Ask why"),
    rows.length > 0 && el("div", { id: "causes" }, table(["What changes the population", ...causes.headings], rows, true)),
    browser?.parts ?? el("p", {}, "Each area has a workbook of its own. Choose one above to look into its arithmetic."),
  ];
}

/** @param {string} id @param {Chosen} chosen */
function sheetBrowser(id, chosen) {
  const grid = el("div", { class: "sheet" }, el("p", { role: "status" }, "Reading the sheets…"));
  const tree = el("div", { id: "why", "aria-live": "polite" },
    el("p", { class: "hint" }, "Choose a figure to see its rule. Open what it reads, level by level, down to the inputs."));
  const picker = el("div");
  /** @param {string} path @param {Query} query */
  const question = (path, query) => ask(`forecasts/${id}/${path}`, { ...chosen, ...query });
  let latest = 0;

  /** @param {string} sheet @param {SheetEntry[][]} earlier */
  async function open(sheet, earlier = []) {
    const own = ++latest;
    try {
      /** @type {Rows} */
      const part = await question("rows", { sheet, from: earlier.length });
      if (own !== latest) {
        return;
      }
      const rows = [...earlier, ...part.rows];
      if (!picker.hasChildNodes()) {
        fill(picker, choice("sheet", "The arithmetic, on the sheet", part.sheets.map(name => [name, name]), part.sheet, name => open(name)));
      }
      fill(grid, sheetTable(rows, explain),
        rows.length < part.total && el("button", { type: "button", click: () => open(part.sheet, rows) }, "More rows"));
    } catch (error) {
      fill(grid, failure(error));
    }
  }

  /** @param {string} cell @param {HTMLElement} button */
  async function explain(cell, button) {
    grid.querySelector("[aria-pressed='true']")?.removeAttribute("aria-pressed");
    button.setAttribute("aria-pressed", "true");
    const parts = await question("why", { cell, path: "" })
      .then(why => [el("h3", {}, headline(why)), level(why, cell, [])], failure);
    if (button.hasAttribute("aria-pressed")) {
      fill(tree, parts);
      tree.scrollIntoView({ block: "nearest" });
    }
  }

  /** @param {Why} why @param {string} cell @param {number[]} path @returns {Child} */
  function level(why, cell, path) {
    return [
      why.rule && el("p", {}, el("b", {}, `${why.rule.title}. `), why.rule.statement,
        why.rule.source && el("span", { class: "hint" }, ` (${why.rule.source})`)),
      why.remark && el("p", {}, why.remark),
      why.formula && el("code", {}, `=${why.formula}`),
      why.reads.map((read, i) => branch(read, cell, [...path, i])),
    ];
  }

  /** @param {Read} read @param {string} cell @param {number[]} path */
  function branch(read, cell, path) {
    const body = el("div");
    const load = async () => fill(body, await question("why", { cell, path: path.join(".") })
      .then(why => why.rule || why.formula || why.remark ? level(why, cell, path)
        : el("p", { class: "hint" }, "This is given, and rests on nothing else."), failure));
    return el("details", { toggle: () => body.hasChildNodes() || load() }, el("summary", {}, headline(read)), body);
  }

  /** Opens the first of these sheets that the workbook has. @param {string[]} wanted */
  async function goTo(wanted) {
    await opening;
    const select = picker.querySelector("select");
    const names = [...select?.options ?? []].map(option => option.value);
    const sheet = wanted.flatMap(name => [`${name}, ${chosen.scenario}`, name]).find(name => names.includes(name));
    if (select && sheet) {
      select.value = sheet;
      select.focus();
      open(sheet);
    }
  }

  const opening = open("");
  return { parts: [picker, grid, tree], goTo };
}

/** @param {Read} figure */
function headline(figure) {
  return [
    el("b", {}, figure.shown), " ", capitalized(figure.meaning), " ",
    el("span", { class: "hint" }, [figure.cell, figure.note].filter(Boolean).join(", ")),
  ];
}

/**
 * One figure is in the tab order, and the arrow keys lead to the others.
 * @param {SheetEntry[][]} rows
 * @param {(cell: string, button: HTMLElement) => unknown} explain
 */
function sheetTable(rows, explain) {
  const body = el("tbody", { keydown: move }, rows.map(entries => {
    /** @type {HTMLElement[]} */
    const cells = [];
    for (const entry of entries) {
      while (cells.length < entry.column) {
        cells.push(el(entries[0].isHeading ? "th" : "td"));
      }
      cells.push(entry.cell
        ? el("td", {}, el("button", { type: "button", tabindex: -1, title: entry.cell,
          click: (/** @type {{currentTarget: HTMLElement}} */ event) => explain(entry.cell, event.currentTarget) }, entry.text))
        : el("th", { scope: entry.isHeading ? "col" : "row" }, entry.text));
    }
    return el("tr", { class: entries[0].isHeading && "heading" }, cells);
  }));
  body.querySelector("button")?.setAttribute("tabindex", "0");
  return el("div", { class: "scroll" }, el("table", { class: "figures" }, body));
}

/** @param {KeyboardEvent & {target: HTMLElement, currentTarget: HTMLTableSectionElement}} event */
function move(event) {
  const step = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] }[event.key];
  const from = event.target.closest("td");
  if (!step || !from) {
    return;
  }
  event.preventDefault();
  const rows = event.currentTarget.rows;
  let row = /** @type {HTMLTableRowElement} */ (from.parentElement).sectionRowIndex + step[0];
  let column = from.cellIndex + step[1];
  for (; rows[row] && (step[0] || rows[row].cells[column]); row += step[0], column += step[1]) {
    const button = rows[row].cells[column]?.querySelector("button");
    if (button) {
      event.target.tabIndex = -1;
      button.tabIndex = 0;
      button.focus();
      return;
    }
  }
}
