// Builds the page's elements. Text only ever goes in as text, never as markup.

/** An element. A function among its properties listens for that event; a false child is left out. */
export function el(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (typeof value === "function") {
      element.addEventListener(name, value);
    } else if (value !== false) {
      element.setAttribute(name, value);
    }
  }
  fill(element, ...children);
  return element;
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(Boolean));
}

/** A number as the workbook shows it. */
export function number(value, decimals = 0) {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return value.toLocaleString("en-US", digits).replace(/^-(?=[0.]*$)/, "");
}

export function signed(value, decimals = 0) {
  return (value > 0 ? "+" : "") + number(value, decimals);
}

export function count(n, noun) {
  return `${number(n)} ${noun}${n === 1 ? "" : "s"}`;
}

/** A text that starts with the name of a file or a setting keeps its spelling. */
export function capitalized(text) {
  return text.replace(/^[a-z](?=[a-z']*( |$))/, first => first.toUpperCase());
}

/** A table of texts. With `figures`, all but its first column are set flush right. */
export function table(headings, rows, figures = false) {
  return el("div", { class: "scroll", tabindex: 0 },
    el("table", { class: figures && "figures" },
      el("thead", {}, el("tr", {}, headings.map(text => el("th", { scope: "col" }, text)))),
      el("tbody", {}, rows.map(row => el("tr", {}, row.map(text => el("td", {}, String(text))))))));
}

export function list(texts) {
  return texts.length > 0 && el("ul", {}, texts.map(text => el("li", {}, text)));
}

export function card(title, ...children) {
  return el("div", { class: "card" }, el("h2", {}, title), children);
}

/** A labelled list to choose from. Each option is its value and its text. */
export function choice(id, label, options, chosen, onChange) {
  return el("label", { class: "choice" }, label,
    el("select", { id, change: event => onChange(event.target.value) },
      options.map(([value, text]) => el("option", { value, selected: value === chosen }, text))));
}

export function failure(error) {
  return el("p", { class: "problem", role: "alert" }, error.message);
}
