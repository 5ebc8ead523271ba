// Builds the page's elements. Text only ever goes in as text, never as markup.

/**
 * An element. A function among its properties listens for that event; a false child is left out.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Properties} properties
 * @param {Child[]} children
 */
export function el(tag, properties = {}, ...children) {
  return made(document.createElement(tag), properties, children);
}

/** The same for an SVG element. @param {string} tag @param {Properties} properties @param {Child[]} children */
export function shape(tag, properties = {}, ...children) {
  return made(document.createElementNS("http://www.w3.org/2000/svg", tag), properties, children);
}

/** @template {Element} Made @param {Made} element @param {Properties} properties @param {Child[]} children */
function made(element, properties, children) {
  for (const [name, value] of Object.entries(properties)) {
    if (typeof value === "function") {
      element.addEventListener(name, /** @type {EventListener} */ (value));
    } else if (value !== false) {
      element.setAttribute(name, String(value));
    }
  }
  fill(element, children);
  return element;
}

/** @param {Child} child @returns {(Node | string)[]} */
const flat = child => Array.isArray(child) ? child.flatMap(flat) : child ? [child] : [];

/** @param {Element} element @param {Child[]} children */
export function fill(element, ...children) {
  element.replaceChildren(...flat(children));
}

/** A number as the workbook shows it. @param {number} value */
export function number(value, decimals = 0) {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return value.toLocaleString("en-US", digits).replace(/^-(?=[0.]*$)/, "");
}

/** @param {number} value */
export function signed(value, decimals = 0) {
  return number(value, decimals).replace(/^(?=[\d,.]*[1-9])/, "+");
}

/** @param {number} n @param {string} noun */
export function count(n, noun) {
  return `${number(n)} ${noun}${n === 1 ? "" : "s"}`;
}

/** Capitalizes a text, unless it starts with the name of a file or a setting. @param {string} text */
export function capitalized(text) {
  return text.replace(/^[a-z](?=[a-z'-]*( |$))/, first => first.toUpperCase());
}

/**
 * A table. With `figures`, all but its first column are set flush right.
 * @param {Child[]} headings
 * @param {(Child | number)[][]} rows
 */
export function table(headings, rows, figures = false) {
  return el("div", { class: "scroll", tabindex: 0 },
    el("table", { class: figures && "figures" },
      el("thead", {}, el("tr", {}, headings.map(text => el("th", { scope: "col" }, text)))),
      el("tbody", {}, rows.map(row =>
        el("tr", {}, row.map(cell => el("td", {}, typeof cell === "number" ? String(cell) : cell)))))));
}

/** @param {string[]} texts */
export function list(texts) {
  return texts.length > 0 && el("ul", {}, texts.map(text => el("li", {}, text)));
}

/** @param {string} title @param {Child[]} children */
export function card(title, ...children) {
  return el("div", { class: "card" }, el("h2", {}, title), children);
}

/**
 * A labelled list to choose from.
 * @param {string} id
 * @param {string} label
 * @param {string[][]} options each is its value and its text
 * @param {string} chosen
 * @param {(value: string) => unknown} onChange
 */
export function choice(id, label, options, chosen, onChange) {
  const select = el("select", { id }, options.map(([value, text]) => el("option", { value, selected: value === chosen }, text)));
  select.addEventListener("change", () => onChange(select.value));
  return el("label", { class: "choice" }, label, select);
}

/** @param {unknown} error */
export function failure(error) {
  return el("p", { class: "problem", role: "alert" }, error instanceof Error ? error.message : String(error));
}

/** @param {unknown} error */
export function isCancelled(error) {
  return error instanceof DOMException && error.name === "AbortError";
}
