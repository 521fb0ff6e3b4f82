// A copy of each tab's case, which outlives the tab. No tab ever writes over the copy of another.
import { store, stored } from "./storage.js";

const PREFIX = "hxsize-case-", MOST_EDITED = 200, MOST_UNTOUCHED = 10;
// By each document's id: the key of its copy, and what this tab last wrote there.
const own = new Map(stored(sessionStorage, "hxsize-copies") ?? []);

export const isBlank = (doc) => !Object.keys(doc.entries).length;
export const contentOf = ({ entries, single }) => JSON.stringify([entries, single]);

// Newest first. The key "hxsize" is where an earlier version kept its one case.
function all() {
  const found = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX)).map((key) => ({ key, ...stored(localStorage, key) }));
  const earlier = stored(localStorage, "hxsize")?.case;
  if (earlier) found.push({ key: "hxsize", time: 0, doc: earlier });
  return found.filter(({ doc }) => doc?.entries && !isBlank(doc)).sort((a, b) => b.time - a.time);
}

// Of those that are alike, the newest.
export function copies() {
  const seen = new Set();
  return all().filter(({ doc }) => !seen.has(contentOf(doc)) && seen.add(contentOf(doc)));
}

// A file or an example that was only opened is still where it came from, so those go first.
function makeRoom() {
  const found = all(), untouched = found.filter(({ doc }) => doc.isUntouched), edited = found.filter(({ doc }) => !doc.isUntouched);
  for (const { key } of [...untouched.slice(MOST_UNTOUCHED), ...edited.slice(MOST_EDITED)]) localStorage.removeItem(key);
}

const isIntact = (doc) => own.has(doc.id) && stored(localStorage, own.get(doc.id).key)?.stamp === own.get(doc.id).stamp;

// False if there is no room. A tab that was duplicated starts with its twin's key, and the later one to write takes another.
export function keepCopy(doc) {
  if (isBlank(doc)) return true;
  const isNew = !isIntact(doc), key = isNew ? PREFIX + crypto.randomUUID() : own.get(doc.id).key, stamp = crypto.randomUUID();
  own.set(doc.id, { key, stamp });
  store(sessionStorage, "hxsize-copies", [...own].slice(-60));
  const isKept = store(localStorage, key, { time: Date.now(), stamp, doc });
  if (isNew) makeRoom();
  return isKept;
}

export function guardCopy(current) {
  addEventListener("storage", ({ key }) => {
    const doc = current();
    if (key === own.get(doc.id)?.key && !doc.isUntouched && !isIntact(doc)) keepCopy(doc);
  });
}
