// Talks to the program. Addresses are relative to this file's, which has the token in it.

import { el, isCancelled } from "./dom.js";

const POLL_MILLISECONDS = 120;

/** @param {string} path @param {Query} query */
export function address(path, query = {}) {
  const pairs = Object.entries(query).map(([name, value]) => [name, String(value)]);
  return new URL(`api/${path}?${new URLSearchParams(pairs)}`, import.meta.url).href;
}

/** Calls a route, and returns its JSON. The caller declares the type. @param {string} path @param {Query} query @param {RequestInit} options */
export async function ask(path, query = {}, options = {}) {
  let response;
  try {
    response = await fetch(address(path, query), options);
  } catch (error) {
    throw isCancelled(error) ? error : new Error(
      "Cohortbook did not answer. If the file has been saved since you chose it, choose it again."
      + " Otherwise start Cohortbook again.");
  }
  const text = await response.text();
  if (!response.ok) {
    throw new Error(text);
  }
  return text && JSON.parse(text);
}

/**
 * Uploads the files, has the order done, and gives its last status.
 * @template Result
 * @param {Order} order
 * @param {File[]} files
 * @param {AbortSignal} signal cancels it
 * @param {(step: string) => void} onStep
 * @returns {Promise<Status<Result>>}
 */
export async function perform(order, files, signal, onStep) {
  const ids = [];
  for (const file of files) {
    onStep(`reading ${file.name}`);
    ids.push((await ask("files", { name: file.name }, { method: "POST", body: file, signal })).id);
  }
  const job = await ask("jobs", {}, { method: "POST", body: JSON.stringify({ ...order, files: ids }) });
  for (;;) {
    if (signal.aborted) {
      await ask(`jobs/${job.id}`, {}, { method: "DELETE" });
      signal.throwIfAborted();
    }
    const status = await ask(`jobs/${job.id}`);
    if (status.state !== "running") {
      return status;
    }
    onStep(status.step);
    await new Promise(resolve => setTimeout(resolve, POLL_MILLISECONDS));
  }
}

/** @param {Download} file @param {string} text */
export function link(file, text, isPrimary = false) {
  return el("a", { class: isPrimary ? "button primary" : "button", href: address(`files/${file.id}`), download: file.name }, text);
}

/** @param {Download[]} files */
export function downloads(files) {
  return [...files].reverse().map((file, position) => link(file, `Download the ${file.label.toLowerCase()}`, position === 0));
}
