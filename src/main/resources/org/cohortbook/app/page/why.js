// Shows the workbook's sheets, and opens any figure on them into its rule and what it reads.

import { capitalized, choice, el, failure, fill } from "./dom.js";
import { ask } from "./server.js";

/** `chosen` has the scenario and the area. */
export function sheetBrowser(id, chosen) {
  const grid = el("div", { class: "sheet" }, el("p", { role: "status" }, "Reading the sheets…"));
  const tree = el("div", { id: "why", "aria-live": "polite" },
    el("p", { class: "hint" }, "Choose a figure to see its rule. Open what it reads, level by level, down to the inputs."));
  const picker = el("div");
  const question = (path, query) => ask(`forecasts/${id}/${path}`, { ...chosen, ...query });
  let latest = 0;

  async function open(sheet, earlier = []) {
    const own = ++latest;
    try {
      const part = await question("rows", { sheet, from: earlier.length });
      if (own !== latest) {
        return;
      }
      const rows = [...earlier, ...part.rows];
      if (!picker.hasChildNodes()) {
        fill(picker, choice("sheet", "Sheet", part.sheets.map(name => [name, name]), part.sheet, name => open(name)));
      }
      fill(grid, sheetTable(rows, explain),
        rows.length < part.total && el("button", { type: "button", click: () => open(part.sheet, rows) }, "More rows"));
    } catch (error) {
      fill(grid, failure(error));
    }
  }

  async function explain(cell, button) {
    grid.querySelector("[aria-pressed='true']")?.removeAttribute("aria-pressed");
    button.setAttribute("aria-pressed", "true");
    const parts = await question("why", { cell, path: "" })
      .then(why => [el("h3", {}, headline(why)), level(why, cell, [])], failure);
    if (button.hasAttribute("aria-pressed")) {
      fill(tree, parts);
    }
  }

  function level(why, cell, path) {
    return [
      why.rule && el("p", {}, el("b", {}, `${why.rule.title}. `), why.rule.statement,
        why.rule.source && el("span", { class: "hint" }, ` (${why.rule.source})`)),
      why.remark && el("p", {}, why.remark),
      why.formula && el("code", {}, `=${why.formula}`),
      why.reads.map((read, i) => branch(read, cell, [...path, i])),
    ];
  }

  function branch(read, cell, path) {
    const body = el("div");
    const load = async () => fill(body, await question("why", { cell, path: path.join(".") })
      .then(why => why.rule || why.formula || why.remark ? level(why, cell, path)
        : el("p", { class: "hint" }, "This is given, and rests on nothing else."), failure));
    return el("details", { toggle: () => body.hasChildNodes() || load() }, el("summary", {}, headline(read)), body);
  }

  open("");
  return [picker, el("div", { class: "browser" }, grid, tree)];
}

function headline(figure) {
  return [
    el("b", {}, figure.shown), " ", capitalized(figure.meaning), " ",
    el("span", { class: "hint" }, [figure.cell, figure.note].filter(Boolean).join(", ")),
  ];
}

/** One figure is in the tab order, and the arrow keys lead to the others. */
function sheetTable(rows, explain) {
  const body = el("tbody", { keydown: move }, rows.map(entries => {
    const cells = [];
    for (const entry of entries) {
      while (cells.length < entry.column) {
        cells.push(el(entries[0].isHeading ? "th" : "td"));
      }
      cells.push(entry.cell
        ? el("td", {}, el("button", { type: "button", tabindex: -1, title: entry.cell,
          click: event => explain(entry.cell, event.currentTarget) }, entry.text))
        : el("th", { scope: entry.isHeading ? "col" : "row" }, entry.text));
    }
    return el("tr", { class: entries[0].isHeading && "heading" }, cells);
  }));
  body.querySelector("button")?.setAttribute("tabindex", 0);
  return el("div", { class: "scroll" }, el("table", { class: "figures" }, body));
}

function move(event) {
  const step = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] }[event.key];
  const from = event.target.closest("td");
  if (!step || !from) {
    return;
  }
  event.preventDefault();
  const rows = event.currentTarget.rows;
  let row = from.parentElement.sectionRowIndex + step[0];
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
