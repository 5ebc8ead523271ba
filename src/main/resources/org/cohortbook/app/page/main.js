// Ties the forms to their tasks, and shows one section at a time.

import { capitalized, el, failure, fill } from "./dom.js";
import { showForecast } from "./forecast.js";
import { showAudit, showBlank, showComparison, showProblems, showUpdate } from "./reports.js";
import { ask, perform } from "./server.js";

const byId = id => document.getElementById(id);
const outcomeOf = section => document.querySelector(`#${section} .outcome`);
const SECTIONS = ["start", "run", "update", "compare", "audit"];

let running = null;

function reveal() {
  const shown = SECTIONS.find(name => location.hash === `#${name}`) ?? "start";
  SECTIONS.forEach(name => { byId(name).hidden = name !== shown; });
  for (const link of document.querySelectorAll("nav a")) {
    link.setAttribute("aria-current", link.hash === `#${shown}` ? "page" : "false");
  }
  scrollTo(0, 0);
}

/** Does a task that was asked for in one section, and shows its result there or in another. */
async function work(section, order, files, show, destination = section) {
  running?.abort();
  const own = running = new AbortController();
  const onStep = step => {
    if (running === own) {
      byId("step").textContent = capitalized(step);
    }
  };
  // The last result goes at once, so that it cannot be taken for that of the new input.
  fill(outcomeOf(section));
  onStep("starting");
  byId("progress").hidden = false;
  try {
    const status = await perform(order, files, own.signal, onStep);
    own.signal.throwIfAborted();
    const done = status.state === "done";
    const place = outcomeOf(done ? destination : section);
    history.replaceState(null, "", `#${done ? destination : section}`);
    reveal();
    await (done ? show(place, status.result) : showProblems(place, status));
    place.querySelector("[tabindex='-1']")?.focus({ preventScroll: true });
  } catch (error) {
    if (running === own) {
      fill(outcomeOf(section),
        error.name === "AbortError" ? el("p", { role: "status" }, "Cancelled.") : failure(error));
    }
  } finally {
    if (running === own) {
      byId("progress").hidden = true;
      running = null;
    }
  }
}

function onSubmit(id, action) {
  byId(id).addEventListener("submit", event => {
    event.preventDefault();
    action();
  });
}

/** The input is emptied, so that the same file can be chosen again once it has been edited. */
function onFile(id, action) {
  byId(id).addEventListener("change", event => {
    const files = [...event.target.files].slice(0, 1);
    event.target.value = "";
    if (files.length > 0) {
      action(files);
    }
  });
}

for (const zone of document.querySelectorAll(".drop")) {
  const input = zone.querySelector("input");
  zone.addEventListener("dragover", () => zone.classList.add("over"));
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", event => {
    zone.classList.remove("over");
    input.files = event.dataTransfer.files;
    input.dispatchEvent(new Event("change"));
  });
}
// A file that misses its mark must not replace the page.
for (const name of ["dragover", "drop"]) {
  addEventListener(name, event => event.preventDefault());
}

const start = (order, files = []) => work("start", order, files, showForecast, "run");
onSubmit("place-form", () => start({
  task: byId("download").checked ? "place" : "shipped", text: byId("place").value, scenarios: byId("with-scenarios").checked,
}));
onSubmit("import-form", () => start({ task: "import", text: byId("areas").value }, [...byId("agency-files").files]));
onSubmit("example-form", () => start({ task: "example", text: byId("example").value }));
onSubmit("blank-form", () => work("start", { task: "blank", text: byId("model").value }, [], showBlank));
onSubmit("update-form", () => {
  const newer = [...byId("newer-files").files];
  const task = newer.length === 0 && byId("update-download").checked ? "update-online" : "update";
  work("update", { task, text: byId("update-areas").value }, [byId("old-file").files[0], ...newer], showUpdate);
});
onSubmit("compare-form", () => work("compare", { task: "compare" },
  [byId("expected-file").files[0], byId("actual-file").files[0]], showComparison));
onFile("run-file", files => work("run", { task: "run" }, files, showForecast));
onFile("audit-file", files => work("audit", { task: "audit" }, files, showAudit));

// Suggests the last place of a list. An answer to earlier typing is dropped.
byId("place").addEventListener("input", async ({ target }) => {
  const text = target.value;
  const [, before, typed] = text.match(/^(.*[+;=]\s*|)(.*)$/s);
  const names = await ask("places", { typed }).catch(() => []);
  if (target.value === text) {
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
  document.querySelector("section:not([hidden]) h1")?.focus({ preventScroll: true });
});
reveal();
