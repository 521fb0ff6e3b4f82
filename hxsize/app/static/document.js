// The case as a document: one for each tab, with undo and redo, and a copy that outlives the tab.
import { say } from "./shared.js";

const MOST_STEPS = 500, MOST_COPIES = 20, COPY = "hxsize-case-";

// `cases` names the further operating cases, `parked` holds what a switch has set aside, and `adopted` what a candidate changed.
export const EMPTY = { name: "case.toml", source: "", entries: {}, job: null, single: false, cases: [], kinds: {}, parked: {}, adopted: null };
const USUAL = { doc: EMPTY, past: [], future: [], study: null, arguments: {}, units: "", pins: [], given: null };

function stored(storage, key) {
  try { return JSON.parse(storage.getItem(key)); } catch { return null; }
}

function store(storage, key, value) {
  try { storage.setItem(key, JSON.stringify(value)); return true; } catch { return false; }
}

export const state = { ...structuredClone(USUAL), ...stored(sessionStorage, "hxsize") };

// A tab that an earlier version left open kept the settings of its searches beside the case.
function migrate() {
  const { confidence, no_fins: noFins, no_tapes: noTapes, ...others } = state.arguments;
  const search = { "search.confidence": confidence, "search.fins": noFins && "false", "search.tapes": noTapes && "false" };
  for (const doc of [state.doc, ...state.past, ...state.future]) doc.cases ??= [];
  Object.assign(state.doc.entries, Object.fromEntries(Object.entries(search).filter(([, text]) => text)));
  state.arguments = others;
}
migrate();

export const log = { file: stored(sessionStorage, "hxsize-log"), hasMeasurements: false };

const isBlank = (doc) => !Object.keys(doc.entries).length;
let copyKey = COPY + crypto.randomUUID(), typingIn = null;

// The cases of all tabs, the newest first. The key "hxsize" is where an earlier version kept its one case.
export function copies() {
  const found = Object.keys(localStorage).filter((key) => key.startsWith(COPY)).map((key) => ({ key, ...stored(localStorage, key) }));
  const earlier = stored(localStorage, "hxsize")?.case;
  if (earlier) found.push({ key: "hxsize", time: 0, doc: earlier });
  return found.filter(({ doc }) => doc?.entries && !isBlank(doc)).sort((a, b) => b.time - a.time);
}

function keepCopy() {
  if (isBlank(state.doc)) return;
  const text = JSON.stringify(state.doc);
  for (const [place, { key, doc }] of copies().entries()) {
    if (key !== copyKey && (place >= MOST_COPIES || JSON.stringify(doc) === text)) localStorage.removeItem(key);
  }
  store(localStorage, copyKey, { time: Date.now(), doc: state.doc });
}

// Only the last steps outlive a reload, and fewer if there is no room.
export function remember() {
  const withSteps = (count) => ({ ...state, past: count ? state.past.slice(-count) : [], future: count ? state.future.slice(-count) : [] });
  if (![50, 3, 0].some((count) => store(sessionStorage, "hxsize", withSteps(count)))) {
    say("The browser will not keep this case over a reload. Save it.");
  }
}

export function rememberLog() {
  sessionStorage.removeItem("hxsize-log");
  // A large one would leave no room for what is typed.
  if (log.file.data.length < 2e6) store(sessionStorage, "hxsize-log", log.file);
}

// Tells the other parts. `whole` means that the fields must be filled anew.
export function changed(whole = false) {
  remember();
  dispatchEvent(new CustomEvent("case", { detail: whole }));
}

// One step that can be undone. Changes in a row with the same `field` are one step, as in typing or dragging.
export function edit(change, field = null) {
  const before = structuredClone(state.doc);
  change(state.doc);
  if (JSON.stringify(before) === JSON.stringify(state.doc)) return;
  if (!field || field !== typingIn) state.past = [...state.past.slice(1 - MOST_STEPS), before];
  state.future = [];
  typingIn = field;
  keepCopy();
  changed(!field);
}

export function endStep() {
  typingIn = null;
}

export function setEntries(texts, field = null) {
  edit(({ entries }) => {
    for (const [path, text] of Object.entries(texts)) if (text) entries[path] = text; else delete entries[path];
  }, field);
}

// The case that it replaces keeps its own copy.
export function replaceDocument(next) {
  copyKey = COPY + crypto.randomUUID();
  state.study = null;
  edit((doc) => Object.assign(doc, structuredClone({ ...EMPTY, ...next })));
  changed(true);
}

function travel(from, to) {
  if (!from.length) return;
  const { job, name } = state.doc;
  to.push(state.doc);
  state.doc = from.pop();
  if (state.doc.job !== job) state.study = null;
  if (state.doc.name !== name) copyKey = COPY + crypto.randomUUID();
  endStep();
  keepCopy();
  changed(true);
}

export const undo = () => travel(state.past, state.future);
export const redo = () => travel(state.future, state.past);
