// Units that are kept, to compare the next with. A pin holds its inputs, and its figures are found afresh.
import { $, element, nameOf } from "./shared.js";
import { edit, state } from "./document.js";
import { ask } from "./server.js";

const MOST_PINS = 4, known = new Map();
let edition = 0;

// Where a study has found a length, a flow or another input, the unit is the form's with that put in.
function unitOf(current) {
  const { entries, single } = state.doc;
  return { single, entries: { ...entries }, changes: current.in_form ? {} : current.offers[0].changes, chance: current.chance };
}

export const pin = (current) => edit(({ pins }) => pins.push(unitOf(current)), `pin ${Date.now()}`);

async function figuresOf(unit, units) {
  const key = JSON.stringify([unit.entries, unit.changes, units]);
  if (!known.has(key)) {
    const found = await ask("pinned", { pin: unit, units }).catch(() => null);
    if (!found) return { entries: unit.entries, answer: "It cannot be rated now.", figures: [] };
    known.set(key, found);
  }
  const { figures, ...others } = known.get(key);
  return { ...others, figures: [...figures, ...(unit.chance ? [["Chance", unit.chance]] : [])] };
}

function draw(pins, now) {
  const paths = Object.keys(Object.assign({}, now.entries, ...pins.map((each) => each.entries)));
  const differing = paths.filter((path) => pins.some((each) => each.entries[path] !== now.entries[path])), listed = differing.slice(0, 3);
  const labels = [...new Set([...pins, now].flatMap((each) => each.figures.map(([label]) => label)))];
  const row = (tag, ...cells) => element("tr", {}, ...cells.map((each) => element(tag, {}, each)));
  const cells = ({ entries, figures }) => [...listed.map((path) => entries[path] ?? "–"), ...labels.map((label) => new Map(figures).get(label) ?? "–")];
  const line = (each, place) => element("p", {},
    element("button", { "aria-label": `Unpin ${place + 1}`, onclick: () => edit((doc) => doc.pins.splice(place, 1), `unpin ${Date.now()}`) }, "Unpin"),
    element("strong", {}, ` Pin ${place + 1}. `), each.answer);
  $("#pinned").replaceChildren(...pins.map(line),
    element("div", { class: "scroll" }, element("table", {},
      row("th", "", ...listed.map(nameOf), ...labels), ...pins.map((each, place) => row("td", `Pin ${place + 1}`, ...cells(each))), row("td", "Now", ...cells(now)))),
    differing.length > 3 ? `Also changed: ${differing.slice(3).map(nameOf).join(", ")}.` : "");
}

let units = "";

// Only a result that is about one unit can be pinned.
export async function showPins(current) {
  const { pins, entries } = state.doc, own = edition += 1, isAUnit = Boolean(current?.is_a_unit);
  units = state.units || current?.units || units;
  $("#pin").disabled = !isAUnit || pins.length >= MOST_PINS;
  $("#pinned").hidden = !pins.length;
  if (!pins.length) return;
  $("#pinned").classList.add("stale");
  const [now, ...others] = await Promise.all([isAUnit ? figuresOf(unitOf(current), units) : { entries, figures: [] }, ...pins.map((each) => figuresOf(each, units))]);
  if (own !== edition) return;
  draw(others, now);
  $("#pinned").classList.remove("stale");
}
