// Results that are kept, to compare the next with.
import { $, element, nameOf } from "./shared.js";
import { remember, state } from "./document.js";
import { refreshForm } from "./form.js";
import { sized } from "./slider.js";

export const MOST_PINS = 4;

function setPins(pins, current) {
  state.pins = pins;
  remember();
  showPins(current);
  refreshForm();
}

export function pin(current) {
  const { entries, single } = state.doc, { answer, figures } = current;
  setPins([...state.pins, { answer, figures, single, entries: { ...entries }, changes: sized.changes ?? {} }], current);
}

export function showPins(current) {
  const { pins } = state, now = { entries: state.doc.entries, figures: current?.figures ?? [] };
  $("#pin").disabled = !current || pins.length >= MOST_PINS;
  $("#pinned").hidden = !pins.length;
  const paths = Object.keys(Object.assign({}, now.entries, ...pins.map((each) => each.entries)));
  const differing = paths.filter((path) => pins.some((each) => each.entries[path] !== now.entries[path])), listed = differing.slice(0, 3);
  const labels = [...new Set(pins.flatMap((each) => each.figures.map(([label]) => label)))];
  const row = (tag, ...cells) => element("tr", {}, ...cells.map((each) => element(tag, {}, each)));
  const cells = ({ entries, figures }) => [...listed.map((path) => entries[path] ?? "–"), ...labels.map((label) => new Map(figures).get(label) ?? "–")];
  const line = (each, place) => element("p", {},
    element("button", { "aria-label": `Unpin ${place + 1}`, onclick: () => setPins(pins.filter((other) => other !== each), current) }, "Unpin"),
    element("strong", {}, ` Pin ${place + 1}. `), each.answer);
  $("#pinned").replaceChildren(...pins.map(line),
    element("div", { class: "scroll" }, element("table", {},
      row("th", "", ...listed.map(nameOf), ...labels), ...pins.map((each, place) => row("td", `Pin ${place + 1}`, ...cells(each))), row("td", "Now", ...cells(now)))),
    differing.length > 3 ? `Also changed: ${differing.slice(3).map(nameOf).join(", ")}.` : "");
}
