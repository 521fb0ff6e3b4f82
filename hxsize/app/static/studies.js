// The row of studies, and the settings of the one that is chosen.
import { $, $$, element, nameOf, split } from "./shared.js";
import { changed, edit, setEntries, state } from "./document.js";
import { numericPaths } from "./form.js";
import { study, takesLog } from "./switches.js";

// A box that is ticked there turns its key off, as in "No fins".
const isOfTheCase = (name) => name.startsWith("search.");
// Sweep and Solve share their fields, but each keeps its own input and range.
const placeOf = (name) => (["key", "start", "stop"].includes(name) ? `${study()}.${name}` : name);

// A sweep starts with the tube's flow, and with a range round its input's own value.
function usual(name) {
  const { arguments: given, entries } = state.doc;
  if (study() !== "sweep") return "";
  const key = given["sweep.key"] || "tube.flow", [number, unit] = split(entries[key] ?? "") ?? [];
  if (name === "key") return key;
  const ends = key.endsWith("temperature") ? { start: number - 15, stop: number + 15 } : { start: number / 4, stop: number * 2 };
  return name in ends && ends.start < ends.stop ? `${Number(ends[name].toPrecision(3))} ${unit}`.trim() : "";
}

const argument = (name) => state.doc.arguments[placeOf(name)] ?? usual(name);

export function studyArguments() {
  const own = $$("#arguments [data-for]").filter((each) => each.dataset.for.includes(study()));
  const names = own.map((each) => $("[name]", each).name).filter((name) => !isOfTheCase(name));
  const given = Object.fromEntries(names.map((name) => [name, argument(name) || null])), { start, stop, ...others } = given;
  if (study() === "sweep") return given;
  if (study() === "margin") others.remedies = false;
  if (study() === "solve" && (start || stop)) others.between = [start, stop];
  // With a pick, a unit that has the streams swapped is offered even if no other fits.
  if (study() === "design") others.pick = 1;
  return others;
}

function showKeys() {
  const { entries } = state.doc, menu = $("#arguments [name=key]");
  const paths = /solve|sweep/.test(study()) ? [...new Set([...numericPaths(), argument("key")])].filter(Boolean) : [];
  const options = [
    ...(study() === "solve" ? [["", "(the one left out)"]] : []),
    ...paths.sort((a, b) => (b in entries) - (a in entries)).map((path) => [path, nameOf(path)]),
  ];
  if (String(options.map(([value]) => value)) === String([...menu.options].map(({ value }) => value))) return;
  menu.replaceChildren(...options.map(([value, words]) => element("option", { value }, words)));
}

export function showStudy() {
  const name = study(), { entries, job, single } = state.doc;
  for (const button of $$("#studies button")) {
    const own = button.dataset.study;
    button.ariaPressed = own === name;
    button.hidden = (/batch|reduce/.test(own) && job !== "data") || (own === "design" && single);
    if (own === name) $("#question").textContent = button.title;
  }
  for (const label of $$("#arguments [data-for]")) label.hidden = !label.dataset.for.includes(name);
  $("#log").hidden = !takesLog();
  showKeys();
  for (const input of $$("#arguments [name]")) {
    const given = isOfTheCase(input.name) ? entries[input.name] ?? "" : argument(input.name);
    if (input.type === "checkbox") input.checked = isOfTheCase(input.name) ? /^(false|no)$/i.test(given) : given;
    else if (input.value !== given) input.value = given;
  }
}

export function choose(name) {
  state.study = name;
  changed();
}

export function buildStudies() {
  for (const button of $$("#studies button")) button.onclick = () => choose(button.dataset.study);
  $("#arguments").oninput = ({ target: { name, type, checked, value } }) => {
    if (isOfTheCase(name)) return setEntries({ [name]: type === "checkbox" ? checked && "false" : value }, name);
    edit(({ arguments: given }) => {
      given[placeOf(name)] = type === "checkbox" ? checked : value;
      if (name === "key") for (const end of ["start", "stop"]) delete given[placeOf(end)];
      if (name === "sheet") delete given.header;
    }, placeOf(name));
  };
}
