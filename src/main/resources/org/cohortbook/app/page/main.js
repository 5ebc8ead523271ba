// Ties the forms to their tasks, and shows one section at a time.

import { capitalized, el, failure, fill, isCancelled } from "./dom.js";
import { showForecast } from "./forecast.js";
import { showAudit, showBlank, showComparison, showProblems, showUpdate } from "./reports.js";
import { ask, perform } from "./server.js";

/** @param {string} id */
const byId = id => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
const field = id => /** @type {HTMLInputElement} */ (byId(id));
/** @param {string} id */
const filesOf = id => [...field(id).files ?? []];
/** @param {string} section */
const outcomeOf = section => /** @type {HTMLElement} */ (document.querySelector(`#${section} .outcome`));
/** @param {ParentNode} within @param {string} selector */
const focus = (within, selector) => /** @type {HTMLElement | null} */ (within.querySelector(selector))?.focus({ preventScroll: true });
const SECTIONS = ["start", "run", "update", "compare", "audit"];

/** @type {AbortController | null} */
let running = null;

function reveal() {
  const shown = SECTIONS.find(name => location.hash === `#${name}`) ?? "start";
  SECTIONS.forEach(name => { byId(name).hidden = name !== shown; });
  for (const link of document.querySelectorAll("nav a")) {
    link.setAttribute("aria-current", link.getAttribute("href") === `#${shown}` ? "page" : "false");
  }
  scrollTo(0, 0);
}

/**
 * Does a task that was asked for in one section, and shows its result there or in another.
 * @template Result
 * @param {string} section
 * @param {Order} order
 * @param {File[]} files
 * @param {(place: HTMLElement, result: Result) => unknown} show
 */
async function work(section, order, files, show, destination = section) {
  running?.abort();
  const own = running = new AbortController();
  const onStep = (/** @type {string} */ step) => {
    if (running === own) {
      byId("step").textContent = capitalized(step);
    }
  };
  // Clear the last result at once, so that it is not mistaken for the new one. Keeping a what-if leaves its forecast up.
  const remarks = order.entries ? byId("what-if-notes") : outcomeOf(section);
  fill(remarks);
  onStep("starting");
  byId("progress").hidden = false;
  try {
    /** @type {Status<Result>} */
    const status = await perform(order, files, own.signal, onStep);
    own.signal.throwIfAborted();
    const done = status.state === "done";
    const place = done ? outcomeOf(destination) : remarks;
    history.replaceState(null, "", `#${done ? destination : section}`);
    reveal();
    await (done ? show(place, status.result) : showProblems(place, status));
    focus(place, "[tabindex='-1']");
  } catch (error) {
    if (running === own) {
      fill(remarks, isCancelled(error) ? el("p", { role: "status" }, "Cancelled.") : failure(error));
    }
  } finally {
    if (running === own) {
      byId("progress").hidden = true;
      running = null;
    }
  }
}

/** @param {string} id @param {() => unknown} action */
function onSubmit(id, action) {
  byId(id).addEventListener("submit", event => {
    event.preventDefault();
    action();
  });
}

/** The input is emptied, so that the same file can be chosen again once it has been edited. @param {string} id @param {(files: File[]) => unknown} action */
function onFile(id, action) {
  byId(id).addEventListener("change", () => {
    const files = filesOf(id).slice(0, 1);
    field(id).value = "";
    if (files.length > 0) {
      action(files);
    }
  });
}

for (const zone of document.querySelectorAll(".drop")) {
  const input = /** @type {HTMLInputElement} */ (zone.querySelector("input"));
  zone.addEventListener("dragover", () => zone.classList.add("over"));
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", event => {
    zone.classList.remove("over");
    input.files = /** @type {DragEvent} */ (event).dataTransfer?.files ?? null;
    input.dispatchEvent(new Event("change"));
  });
}
// A file that is dropped outside a drop zone must not replace the page.
for (const name of ["dragover", "drop"]) {
  addEventListener(name, event => event.preventDefault());
}

/** @param {HTMLElement} place @param {Ran} run @returns {Promise<void>} */
const showRun = (place, run) => showForecast(place, run, entries => work("run", { task: "keep", text: run.id, entries }, [], showRun));
/** @param {Order} order @param {File[]} files */
const start = (order, files = []) => work("start", order, files, showRun, "run");
onSubmit("place-form", () => start({
  task: field("download").checked ? "place" : "shipped", text: field("place").value, scenarios: field("with-scenarios").checked,
}));
onSubmit("import-form", () => start({ task: "import", text: field("areas").value }, filesOf("agency-files")));
onSubmit("example-form", () => start({ task: "example", text: field("example").value }));
onSubmit("blank-form", () => work("start", { task: "blank", text: field("model").value }, [], showBlank));
onSubmit("update-form", () => {
  const newer = filesOf("newer-files");
  const task = newer.length === 0 && field("update-download").checked ? "update-online" : "update";
  work("update", { task, text: field("update-areas").value }, [filesOf("old-file")[0], ...newer], showUpdate);
});
onSubmit("compare-form", () => work("compare", { task: "compare" },
  [filesOf("expected-file")[0], filesOf("actual-file")[0]], showComparison));
onFile("run-file", files => work("run", { task: "run" }, files, showRun));
onFile("audit-file", files => work("audit", { task: "audit" }, files, showAudit));

// Suggests the last place of a list. An answer to earlier typing is dropped.
byId("place").addEventListener("input", async () => {
  const text = field("place").value;
  const [, before, typed] = text.match(/^(.*[+;=]\s*|)(.*)$/s) ?? [];
  /** @type {string[]} */
  const names = await ask("places", { typed }).catch(() => []);
  if (field("place").value === text) {
    fill(byId("places"), names.map(name => el("option", { value: before + name })));
  }
});

byId("cancel").addEventListener("click", () => running?.abort());
byId("quit").addEventListener("click", async () => {
  if (confirm("Quit Cohortbook? Results that you have not downloaded will be removed.")) {
    // A program that does not answer has stopped already.
    await ask("quit", {}, { method: "POST" }).catch(() => {});
    fill(document.body, el("main", {}, el("h1", {}, "Cohortbook has stopped"), el("p", {}, "You can close this tab.")));
  }
});

addEventListener("hashchange", () => {
  reveal();
  focus(document, "section:not([hidden]) h1");
});
reveal();
