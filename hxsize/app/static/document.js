// The case as a document: one for each tab, with undo and redo. All that decides an answer is in it.
import { say } from "./shared.js";
import { guardCopy, keepCopy } from "./copies.js";
import { store, stored } from "./storage.js";

const MOST_STEPS = 500, PAUSE = 2000;  // ms without typing, after which a new step starts

// `cases` names the further operating cases, `parked` holds what a switch has set aside, and `adopted` what a candidate changed.
// `arguments` are the studies' own settings, and `log` names the file that was dropped.
const EMPTY = {
  id: "", name: "case.toml", source: "", entries: {}, job: null, single: false, cases: [], kinds: {}, parked: {}, adopted: null,
  arguments: {}, pins: [], log: null, isUntouched: false,
};
const USUAL = { doc: EMPTY, past: [], future: [], study: null, units: "", given: null };

export const state = { ...structuredClone(USUAL), ...stored(sessionStorage, "hxsize") };
const lastLog = stored(sessionStorage, "hxsize-log"), logs = new Map(lastLog ? [[lastLog.id ?? "log", lastLog]] : []);

// A tab that an earlier version left open kept its pins, its log and the settings of its studies beside the case.
function migrate() {
  const { confidence, no_fins: noFins, no_tapes: noTapes, key, start, stop, rangeOf = "sweep", ...others } = state.arguments ?? {};
  const search = { "search.confidence": confidence, "search.fins": noFins && "false", "search.tapes": noTapes && "false" };
  const range = Object.entries({ key, start, stop }).map(([name, text]) => [`${rangeOf.split(" ")[0]}.${name}`, text]);
  const beside = { id: crypto.randomUUID(), arguments: { ...others, ...Object.fromEntries(range) }, pins: state.pins ?? [], log: lastLog && "log" };
  for (const doc of [state.doc, ...state.past, ...state.future]) Object.assign(doc, structuredClone({ ...EMPTY, ...beside, ...doc }));
  Object.assign(state.doc.entries, Object.fromEntries(Object.entries(search).filter(([, text]) => text)));
  delete state.arguments;
  delete state.pins;
}
migrate();
guardCopy(() => state.doc);

// `given` are the keys that its columns give, and `passing` the entries that let its other columns pass through.
export const log = { given: [], passing: {}, hasMeasurements: false, get file() { return logs.get(state.doc.log) ?? null; } };

// Returns the name by which a document holds it.
export function holdLog(file) {
  const id = crypto.randomUUID();
  logs.set(id, { ...file, id });
  sessionStorage.removeItem("hxsize-log");
  // A large one would leave no room for what is typed.
  if (file.data.length < 2e6) store(sessionStorage, "hxsize-log", logs.get(id));
  return id;
}

// Only the last steps outlive a reload, and fewer if there is no room.
export function remember() {
  const withSteps = (count) => ({ ...state, past: count ? state.past.slice(-count) : [], future: count ? state.future.slice(-count) : [] });
  if (![50, 3, 0].some((count) => store(sessionStorage, "hxsize", withSteps(count)))) {
    say("The browser will not keep this case over a reload. Save it.");
  }
}

// Tells the other parts. `whole` means that the fields must be filled anew.
export function changed(whole = false) {
  remember();
  dispatchEvent(new CustomEvent("case", { detail: whole }));
}

let typingIn = null, typedAt = 0;

export function endStep() {
  typingIn = null;
}

function settle(whole) {
  if (!keepCopy(state.doc)) say("The browser has no room to keep this case once the tab is closed. Save it.");
  changed(whole);
}

// One step that can be undone. Changes that follow one another in the same `field` are one step, as in typing or dragging.
export function edit(change, field = null) {
  const before = structuredClone(state.doc);
  change(state.doc);
  if (JSON.stringify(before) === JSON.stringify(state.doc)) return;
  if (state.doc.id === before.id) state.doc.isUntouched = false;
  const goesOn = field && field === typingIn && (Date.now() - typedAt < PAUSE || field.startsWith("slider"));
  if (!goesOn) state.past = [...state.past.slice(1 - MOST_STEPS), before];
  state.future = [];
  [typingIn, typedAt] = [field, Date.now()];
  settle(!field);
}

export function setEntries(texts, field = null) {
  edit(({ entries }) => {
    for (const [path, text] of Object.entries(texts)) if (text) entries[path] = text; else delete entries[path];
  }, field);
}

// Nothing of the last case is carried over. That keeps its own copy, and Undo brings it back.
export function replaceDocument(next) {
  state.study = null;
  edit((doc) => Object.assign(doc, structuredClone({ ...EMPTY, ...next, id: crypto.randomUUID(), isUntouched: true })));
}

function travel(from, to) {
  if (!from.length) return;
  const { job, id } = state.doc;
  to.push(state.doc);
  state.doc = from.pop();
  if (state.doc.job !== job || state.doc.id !== id) state.study = null;
  endStep();
  settle(true);
}

export const undo = () => travel(state.past, state.future);
export const redo = () => travel(state.future, state.past);
