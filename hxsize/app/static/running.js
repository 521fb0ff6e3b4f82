// Asks the server for a study of the case as it is now.
import { $, $$ } from "./shared.js";
import { log, state } from "./document.js";
import { ask } from "./server.js";
import { adoptedLabel, searchedEntries } from "./adoption.js";
import { study } from "./switches.js";

const PATIENCE = 400;  // ms of quiet before a long study starts
export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
export const takesLog = () => study() === "batch" || study() === "reduce";

// A search that is asked again, as after a candidate is adopted, is not run again.
let lastSearch = null;
export const forgetSearch = () => { lastSearch = null; };

function studyArguments(name) {
  const own = $$("#arguments [data-for]").filter((each) => each.dataset.for.includes(name));
  const keys = own.map((each) => $("[name]", each).name).filter((key) => !key.startsWith("search."));
  const given = Object.fromEntries(keys.map((key) => [key, state.arguments[key] || null])), { start, stop, ...others } = given;
  if (name === "sweep") return given;
  if (name === "margin") others.remedies = false;
  if (name === "solve" && (start || stop)) others.between = [start, stop];
  // With a pick, a unit that has the streams swapped is offered even if no other fits.
  if (name === "design") others.pick = 1;
  return others;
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

export async function answer(isWanted, watch) {
  const name = study(), given = studyArguments(name), isSearch = name === "design";
  if (takesLog() && !log.file) return { prompt: "Choose a log, or drop one on the page." };
  if (name === "sweep" && !(given.key && given.start && given.stop)) return { prompt: "Choose an input, and its two ends." };
  const body = { study: name, arguments: given, file: takesLog() ? log.file : null, ...(isSearch && { entries: searchedEntries() }) };
  const question = isSearch && JSON.stringify([Object.entries(body.entries).sort(), given, state.units, state.doc.single]);
  let found = lastSearch?.question === question ? lastSearch.found : null;
  if (!found) {
    if (name !== "rate" && name !== "size") await pause(PATIENCE);
    if (!isWanted()) return null;
    if (isSearch) forgetSearch();
    found = await finished(await ask("run", body), isWanted, watch);
    if (isSearch && found?.html) lastSearch = { question, found };
  }
  // The verdict and the sheet are then those of the unit that the case holds.
  return isSearch && found?.html && adoptedLabel() ? { ...found, unit: await ask("run", { study: "rate" }) } : found;
}
