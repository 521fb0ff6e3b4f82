// Asks the server for a study of the case as it is now.
import { log, state } from "./document.js";
import { ask } from "./server.js";
import { searchedEntries } from "./adoption.js";
import { logLacks } from "./log.js";
import { studyArguments } from "./studies.js";
import { study, takesLog } from "./switches.js";

const PATIENCE = 400;  // ms of quiet before a long study starts
export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

// A search that is asked again, as after a candidate is adopted, is not run again.
let lastSearch = null;
export const forgetSearch = () => { lastSearch = null; };

// All that decides the answer. While it stays the same, so does the result.
export function question() {
  const { entries, single, adopted, log: file, job } = state.doc;
  return JSON.stringify([Boolean(job), entries, single, adopted, study(), studyArguments(), state.units, takesLog() && [file, log.given, log.passing]]);
}

// Follows a job to its end. Null if it is no longer wanted.
export async function finished(reply, isWanted, watch) {
  let found = reply;
  const started = Date.now();
  while (found.job) {
    if (!isWanted()) return ask("cancel").then(() => null);
    watch(found.done ?? 0, Math.floor((Date.now() - started) / 1000));
    await pause(100);
    found = await ask("job", { job: found.job });
  }
  if (found.stopped) throw new Error(found.stopped);
  return found.cancelled ? null : found;
}

export async function search(isWanted, watch) {
  const body = { study: "design", arguments: studyArguments(), entries: searchedEntries() };
  const asked = JSON.stringify([Object.entries(body.entries).sort(), state.units, state.doc.single]);
  if (lastSearch?.asked === asked) return lastSearch.found;
  await pause(PATIENCE);
  if (!isWanted()) return null;
  forgetSearch();
  const found = await finished(await ask("run", body), isWanted, watch);
  if (found?.html) lastSearch = { asked, found };
  return found;
}

// Once a candidate has been adopted, the answer is about the unit in the form, however that is changed afterward.
async function designed(isWanted, watch) {
  const unit = state.doc.adopted && await finished(await ask("run", { study: "rate" }), isWanted, watch);
  const isWhole = unit && !(unit.faults?.length && unit.faults.every(({ wanted }) => wanted));
  return isWhole ? { ...unit, awaitsCandidates: Boolean(unit.html) } : isWanted() ? search(isWanted, watch) : null;
}

export async function answer(isWanted, watch) {
  const prompt = takesLog() && await logLacks(), name = study(), given = studyArguments();
  if (prompt) return { prompt };
  if (name === "design") return designed(isWanted, watch);
  if (name === "sweep" && !(given.start && given.stop)) return { prompt: "Choose an input, and its two ends." };
  if (name !== "rate" && name !== "size") await pause(PATIENCE);
  if (!isWanted()) return null;
  return finished(await ask("run", { study: name, arguments: given, ...(takesLog() && { file: log.file, given: log.given }) }), isWanted, watch);
}
