// The form beside the charts. It sends what was typed, and the program does all the reading and computing.

import { capitalized, choice, el, failure, fill, list, signed } from "./dom.js";
import { ask } from "./server.js";

/** @type {{name: string, label: string, min: number, max: number, step: number, none: number, words: (value: number) => string}[]} */
const RATES = [
  { name: "migration", label: "Net migration", min: -15, max: 15, step: 0.5, none: 0, words: value => `${signed(value, 1)} a year per 1,000` },
  { name: "fertility", label: "Birth rates", min: 0.6, max: 1.4, step: 0.01, none: 1, words: value => `× ${value.toFixed(2)}` },
  { name: "mortality", label: "Death rates", min: 0.6, max: 1.4, step: 0.01, none: 1, words: value => `× ${value.toFixed(2)}` },
];
const DATED = [
  ["total", "A total to meet", "people"], ["homes", "Planned homes", "in all"], ["jobs", "New jobs", "jobs"],
  ["campus", "A new campus", "students"], ["prison", "A new prison", "inmates"],
];

/**
 * @param {Ran} run
 * @param {Chosen} chosen the scenario and the area that are shown, which may change
 * @param {(trial: View | null) => unknown} onTrial gets the outcome, or null for none
 * @param {(entries: Entries) => unknown} keep
 */
export function whatIfPanel(run, chosen, onTrial, keep) {
  /** @type {Map<string, HTMLElement>} */
  const messages = new Map();
  const said = el("div", { id: "what-if-notes", class: "hint", "aria-live": "polite" });
  const keeper = el("button", { id: "keep", class: "primary", disabled: true }, "Keep as a scenario");
  const names = ["what-if", ...run.scenarios.map((_, i) => `what-if ${i + 2}`)];
  let area = "";
  let isBusy = false;
  let isStale = false;

  /** @param {string} name */
  function message(name) {
    const element = el("p", { id: `what-if-${name}-problem`, class: "mistake", "aria-live": "polite" });
    messages.set(name, element);
    return element;
  }

  /** @param {string} name @param {Properties} properties */
  const input = (name, properties, field = name) =>
    el("input", { id: `what-if-${name}`, name, autocomplete: "off", "aria-describedby": `what-if-${field}-problem`, ...properties });

  const sliders = RATES.map(rate => ({
    ...rate, output: el("output", { for: `what-if-${rate.name}` }),
    slider: input(rate.name, { type: "range", min: rate.min, max: rate.max, step: rate.step, value: rate.none }),
  }));
  const name = input("name", { value: names.find(free => !run.scenarios.includes(free)) ?? "" });
  const form = el("form", { id: "what-if", class: "card screen", "aria-label": "What if" },
    el("h2", {}, "What if"),
    sliders.map(({ name: rate, label, output, slider }) =>
      [el("label", { for: slider.id, class: "spread" }, label, output), slider, message(rate)]),
    run.allAreas.length > 1 && choice("what-if-area", "In",
      [["", "All areas"], ...run.allAreas.map(each => [each, each])], "", each => { area = each; refresh(); }),
    DATED.map(([field, label, unit]) => [
      el("div", { class: "entry" }, el("label", { for: `what-if-${field}` }, label),
        input(field, { placeholder: unit, inputmode: "numeric" }),
        input(`${field}-year`, { placeholder: "year", inputmode: "numeric", "aria-label": `${label}: the year` }, field)),
      message(field)]),
    message(""), said,
    el("label", { for: name.id }, "Its name"), name, message("name"),
    el("div", { class: "actions" }, keeper, el("button", { type: "reset" }, "Clear")));

  /** @returns {Entries} */
  function entries() {
    const idle = ["name", ...sliders.filter(each => each.slider.valueAsNumber === each.none).map(each => each.name)];
    const fields = Object.fromEntries([...new FormData(form)].filter(([field]) => !idle.includes(field)).map(([field, text]) => [field, String(text)]));
    return { scenario: chosen.scenario, area, name: name.value, fields };
  }

  /** @param {Tried} tried */
  function show({ view, problems, warnings }) {
    for (const [field, element] of messages) {
      element.textContent = capitalized(problems[field] ?? "");
      form.querySelector(`#what-if-${field}`)?.setAttribute("aria-invalid", String(field in problems));
    }
    fill(said, list(warnings.map(capitalized)));
    keeper.disabled = !view;
    onTrial(view);
  }

  /** Sends one request at a time, and then one for the latest entries, so that dragging a slider builds no queue. */
  async function refresh() {
    for (const { output, slider, none, words } of sliders) {
      output.value = slider.valueAsNumber === none ? "as it is" : words(slider.valueAsNumber);
      slider.setAttribute("aria-valuetext", output.value);
    }
    isStale = true;
    keeper.disabled = true;
    if (isBusy) {
      return;
    }
    isBusy = true;
    form.setAttribute("aria-busy", "true");
    while (isStale) {
      isStale = false;
      const typed = entries();
      const { scenario, area: shown } = chosen;
      const none = { view: null, problems: {}, warnings: [] };
      try {
        const isBlank = Object.entries(typed.fields).every(([field, text]) => field.endsWith("-year") || !text.trim());
        /** @type {Tried} */
        const tried = isBlank ? none : await ask(`forecasts/${run.id}/what-if`, { area: shown }, { method: "POST", body: JSON.stringify(typed) });
        if (scenario === chosen.scenario && shown === chosen.area) {
          show(tried);
        }
      } catch (error) {
        show(none);
        fill(said, failure(error));
      }
    }
    isBusy = false;
    form.setAttribute("aria-busy", "false");
  }

  form.addEventListener("input", refresh);
  // The browser resets the fields only after this event, so the refresh must wait.
  form.addEventListener("reset", () => { area = ""; setTimeout(refresh); });
  form.addEventListener("submit", event => {
    event.preventDefault();
    keep(entries());
  });
  return { form, refresh };
}
