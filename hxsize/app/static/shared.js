// What every part of the page shares: the state, which outlives a reload, and the way to the server.

export const $ = (selector, root = document) => root.querySelector(selector);
export const $$ = (selector, root = document) => [...root.querySelectorAll(selector)];

// Children that are strings become text, never markup.
export function element(tag, attributes = {}, ...children) {
  const made = tag === "svg" || tag === "path"
    ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) made[name] = value;
    else made.setAttribute(name, value);
  }
  made.append(...children);
  return made;
}

export function say(words) {
  $("#alert").textContent = words;
  $("#alert").hidden = !words;
}

export const EMPTY = { name: "case.toml", source: "", entries: {}, single: false };
const USUAL = { case: EMPTY, history: [], study: "rate", arguments: {}, units: "si", pinned: null, given: null };

function stored(key) {
  try { return JSON.parse(localStorage.getItem(key)); } catch { return null; }
}

export const state = { ...structuredClone(USUAL), ...stored("hxsize") };
export const log = { file: stored("hxsize-log") };

export function remember() {
  try {
    localStorage.setItem("hxsize", JSON.stringify(state));
  } catch {
    say("The browser will not keep this case over a reload. Save it.");
  }
}

export function rememberLog() {
  localStorage.removeItem("hxsize-log");
  // A large one would leave no room for what is typed.
  if (log.file.data.length < 2e6) localStorage.setItem("hxsize-log", JSON.stringify(log.file));
}

export class Refused extends Error {}

export async function ask(route, body = {}) {
  const { entries, single } = state.case;
  const reply = await fetch(`page/${route}`, {
    method: "POST", body: JSON.stringify({ entries, single, units: state.units, ...body }),
  }).catch(() => { throw new Error("hxsize has stopped. What you typed is kept: start it again with hxsize app."); });
  const found = await reply.json().catch(() => ({ error: "hxsize failed on this input. Its terminal says why." }));
  if (!reply.ok) throw new Refused(found.error);
  return found;
}

// An action whose failure is told to the user.
export const told = (action) => async (...given) => {
  try { say(""); await action(...given); } catch (error) { say(error.message); }
};

// Runs the work once at a time, and once more afterward if it was asked for meanwhile.
export function latest(work) {
  let busy = false, again = false;
  return async function run() {
    again = busy;
    if (busy) return;
    busy = true;
    try { await work(); } finally { busy = false; if (again) run(); }
  };
}

export function encoded(file) {
  return new Promise((resolve, reject) => {
    if (file.size > 2e7) return reject(new Error(`${file.name} is over 20 MB. Use the hxsize command for it.`));
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, data: reader.result.split(",")[1] ?? "" });
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

export function download(name, data) {
  const href = URL.createObjectURL(new Blob([data]));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 1e4);
}

// Tells the other parts that the case has changed. `whole` means that the fields must be filled anew.
export function changed(whole = false) {
  remember();
  dispatchEvent(new CustomEvent("case", { detail: whole }));
}

export function replaceCase(next) {
  state.history = [...state.history.slice(-29), structuredClone(state.case)];
  state.case = { ...state.case, ...structuredClone(next) };
  changed(true);
}
