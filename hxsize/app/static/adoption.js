// Takes what a result offers into the case. After a design's candidate, the search goes on from the case as it was.
import { edit, state } from "./document.js";
import { ask } from "./server.js";
import { kindsIn, study } from "./switches.js";

const differing = (one, other) => Object.keys({ ...one, ...other }).filter((path) => one[path] !== other[path]);

// The entries with the candidate taken out again. One that has been edited since stays, and so is fixed.
export function searchedEntries() {
  const { entries, adopted } = state.doc, searched = { ...entries };
  for (const [path, [before, after]] of Object.entries(adopted?.changes ?? {})) {
    if ((entries[path] ?? null) !== after) continue;
    if (before === null) delete searched[path]; else searched[path] = before;
  }
  return searched;
}

// The label of the candidate that the case holds, unless it has been altered.
export function adoptedLabel() {
  const { entries, adopted } = state.doc;
  return adopted && Object.entries(adopted.changes).every(([path, [, after]]) => (entries[path] ?? null) === after) ? adopted.label : null;
}

export async function adopt({ label, changes }) {
  const fromSearch = study() === "design", base = fromSearch ? searchedEntries() : state.doc.entries, asItWas = JSON.stringify(state.doc);
  const { entries } = await ask("adopt", { entries: base, changes });
  if (JSON.stringify(state.doc) !== asItWas) throw new Error("The case changed meanwhile, so nothing was adopted.");
  const pairs = differing(base, entries).map((path) => [path, [base[path] ?? null, entries[path] ?? null]]);
  state.study = study();
  edit((doc) => Object.assign(doc, { entries, kinds: { ...doc.kinds, ...kindsIn(entries) } }, fromSearch && { adopted: { label, changes: Object.fromEntries(pairs) } }));
}
