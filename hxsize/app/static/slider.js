// A slider on one number, under a chart of the duty along it.
import { element, split } from "./shared.js";
import { endStep, state } from "./document.js";
import { Stopped, ask } from "./server.js";
import { study } from "./switches.js";
import { figure, makeChart } from "./chart.js";

const STEPS = 100;

// The changes that complete a unit that is being sized, so that it can be drawn.
export const sized = { changes: null };

function nearest(numbers, value) {
  const misses = numbers.map((each) => Math.abs(each - value));
  return misses.indexOf(Math.min(...misses));
}

// How far a slider reaches from zero, by its unit. A gauge pressure has no natural ratio, so it runs evenly from zero too.
const REACHES = [[/psi/i, 150], [/^(kpa|mbar)/i, 1000], [/^mpa/i, 1], [/^pa/i, 1e6], [/m2|m²|ft2|ft²/, 1e-3], [/^mm/, 3], [/^in/, 0.125], [/./, 10]];
const isGauge = (field, unit) => /pressure$/.test(field.path) && /(g\)?|gauge)$/i.test(unit);
const isEven = (field, number, unit) => field.temperature || field.whole || number <= 0 || isGauge(field, unit);

function numbersAround(field, number, unit) {
  const reach = Math.max(3 * Math.abs(number), REACHES.find(([pattern]) => pattern.test(unit))?.[1] ?? 1), least = Math.min(number, 0);
  const at = (share) => {
    if (field.temperature) return Number((number + 80 * (share - 0.5)).toFixed(1));
    if (field.whole) return Math.round(1 + share * Math.max(3 * number, 10));
    if (isGauge(field, unit) || !number) return Number((least + share * reach).toPrecision(3));
    return Number((number * 10 ** (1.5 * share - 1)).toPrecision(3));
  };
  const numbers = Array.from({ length: STEPS + 1 }, (_, step) => at(step / STEPS));
  // The number itself is a step, so that the slider can come back to it.
  numbers[nearest(numbers, number)] = number;
  return numbers.sort((a, b) => a - b);
}

export function makeSlider(field, text, set) {
  const [number, unit] = split(text), numbers = numbersAround(field, number, unit);
  const values = numbers.map((each) => (each === number ? text : `${each} ${unit}`.trim()));
  const axis = { numbers, logarithmic: !isEven(field, number, unit), label: unit ? `${field.name}, ${unit}` : field.name };
  const box = element("div", { class: "chart" }, "Drawing…"), readout = element("output"), caption = element("small");
  const range = element("input", { type: "range", max: STEPS, "aria-label": `${field.name}, slider` });
  let drawnFor = null, found = null, chart = null, now = text;

  function wordsAt(place) {
    if (!found) return values[place];
    const duty = found.duty[place], pins = found.pinned.filter((pin) => pin.own);
    if (duty === null) return `${values[place]}: no solution`;
    const power = (value) => `${figure(value)} ${found.unit}`;
    return [
      [`${values[place]}: ${power(duty)}`, found.regimes[place], found.passes[place] ? "passes" : "fails a check"].filter(Boolean).join(", "),
      found.needed[place] && `Target: ${power(found.needed[place])}`, ...pins.map((pin) => `Pin ${pin.number}: ${power(pin.own)} at ${pin.text}`),
    ].filter(Boolean).join(". ");
  }

  // False if the text is not one of the steps.
  function follow(next) {
    if (!values.includes(next)) return false;
    if (values[range.value] !== next) range.value = values.indexOf(next);
    now = next;
    chart?.mark(numbers[range.value]);
    range.ariaValueText = readout.value = wordsAt(range.value);
    return true;
  }

  const others = () => JSON.stringify([{ ...state.doc.entries, [field.path]: "" }, state.units, state.doc.pins, study()]);

  // Until it has been drawn again, it shows no figure of the case as it was.
  function dimIfStale() {
    if (drawnFor?.others === others()) return;
    found = drawnFor = null;
    box.classList.add("stale");
    follow(now);
  }

  async function draw() {
    const body = { path: field.path, values, changes: sized.changes ?? {}, pinned: state.doc.pins };
    if (drawnFor?.others === others() && drawnFor.changes === JSON.stringify(body.changes)) return;
    const own = drawnFor = { others: others(), changes: JSON.stringify(body.changes) };
    box.classList.add("stale");
    const reply = await ask("curve", body).catch((error) => error);
    if (own !== drawnFor) return;
    if (reply instanceof Stopped) { drawnFor = null; return; }
    found = reply.duty?.some(Boolean) ? reply : null;
    chart = found && makeChart(axis, found);
    box.replaceChildren(chart?.node ?? "The chart needs a unit that can be rated.");
    box.classList.remove("stale");
    caption.textContent = found ? [
      sized.changes ? "The unit is held as it is now sized." : "This is the unit in the form, on paper.", found.regimes.some(Boolean) && `The shading is the ${found.side}'s regime.`,
      found.needed.some(Boolean) && "The dashes are the target.", found.passes.includes(false) && "Along the red strip, a check fails.",
    ].filter(Boolean).join(" ") : "";
    follow(now);
  }

  box.onpointermove = (event) => { if (chart && found) readout.value = wordsAt(chart.point(event)); };
  box.onpointerleave = () => { chart?.point(null); follow(now); };
  range.oninput = () => { set(values[range.value]); follow(values[range.value]); };
  range.onpointerup = endStep;
  follow(text);
  return { node: element("div", { class: "slider" }, box, range, readout, caption), range, follow, draw, dimIfStale };
}
