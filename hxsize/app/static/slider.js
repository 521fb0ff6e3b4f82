// A slider on one number, under a chart of the duty along it.
import { element, split } from "./shared.js";
import { endStep, state } from "./document.js";
import { ask } from "./server.js";
import { figure, makeChart } from "./chart.js";

const STEPS = 100;

// The changes that complete a unit that is being sized, so that it can be drawn.
export const sized = { changes: null };

function nearest(numbers, value) {
  const misses = numbers.map((each) => Math.abs(each - value));
  return misses.indexOf(Math.min(...misses));
}

function numbersAround(field, number) {
  const at = (share) => {
    if (field.temperature) return Number((number + 80 * (share - 0.5)).toFixed(1));
    if (field.whole) return Math.round(1 + share * Math.max(3 * number, 10));
    return Number((number ? number * 10 ** (1.5 * share - 1) : share * 1e-3).toPrecision(3));
  };
  const numbers = Array.from({ length: STEPS + 1 }, (_, step) => at(step / STEPS));
  // The number itself is a step, so that the slider can come back to it.
  numbers[nearest(numbers, number)] = number;
  return numbers.sort((a, b) => a - b);
}

export function makeSlider(field, text, set) {
  const [, number, unit = ""] = split(text), numbers = numbersAround(field, Number(number));
  const values = numbers.map((each) => `${each} ${unit}`.trim());
  const axis = { numbers, logarithmic: !field.temperature && !field.whole && numbers[0] > 0, label: unit ? `${field.name}, ${unit}` : field.name };
  const box = element("div", { class: "chart" }, "Drawing…"), readout = element("output"), caption = element("small");
  const range = element("input", { type: "range", max: STEPS, "aria-label": `${field.name}, slider` });
  let drawnFor = null, found = null, chart = null, now = text;

  function wordsAt(place) {
    if (!found) return values[place];
    const duty = found.duty[place], pins = found.pinned.filter((pin) => pin.duty[place] !== null);
    if (duty === null) return `${values[place]}: no solution`;
    const power = (value) => `${figure(value)} ${found.unit}`;
    return [
      [`${values[place]}: ${power(duty)}`, found.regimes[place], found.passes[place] ? "passes" : "fails a check"].filter(Boolean).join(", "),
      found.needed[place] && `Target: ${power(found.needed[place])}`, ...pins.map((pin) => `Pin ${pin.number}: ${power(pin.duty[place])}`),
    ].filter(Boolean).join(". ");
  }

  // False if the text is no longer a number in this unit.
  function follow(next) {
    const [, value, own = ""] = split(next) ?? [];
    if (value === undefined || own !== unit) return false;
    if (values[range.value] !== next) range.value = nearest(numbers, value);
    now = next;
    chart?.mark(Number(value));
    range.ariaValueText = readout.value = wordsAt(range.value);
    return true;
  }

  async function draw() {
    const body = { path: field.path, values, changes: sized.changes ?? {}, pinned: state.pins };
    const others = JSON.stringify([{ ...state.doc.entries, [field.path]: "" }, state.units, body]);
    if (others === drawnFor) return;
    drawnFor = others;
    box.classList.add("stale");
    const reply = await ask("curve", body).catch(() => null);
    if (others !== drawnFor) return;
    found = reply?.duty.some(Boolean) ? reply : null;
    chart = found && makeChart(axis, found);
    box.replaceChildren(chart?.node ?? "The chart needs a unit that can be rated.");
    box.classList.remove("stale");
    caption.textContent = found ? [
      sized.changes && "The unit is held as it is now sized.", found.regimes.some(Boolean) && `The shading is the ${found.side}'s regime.`,
      found.needed.some(Boolean) && "The dashes are the target.", found.passes.includes(false) && "Along the red strip, a check fails.",
    ].filter(Boolean).join(" ") : "";
    follow(now);
  }

  box.onpointermove = (event) => { if (chart) readout.value = wordsAt(chart.point(event)); };
  box.onpointerleave = () => { chart?.point(null); follow(now); };
  range.oninput = () => { set(values[range.value]); follow(values[range.value]); };
  range.onpointerup = endStep;
  follow(text);
  return { node: element("div", { class: "slider" }, box, range, readout, caption), range, follow, draw };
}
