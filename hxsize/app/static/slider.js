// A slider on one number, with the duty drawn along it.
import { ask, element, state } from "./shared.js";

const STEPS = 100;
export const split = (text) => /^\s*(-?\d*\.?\d+(?:e[-+]?\d+)?)\s*([^\d.,/\s-].*)?$/i.exec(text);

function valuesAround(field, number, unit) {
  const at = (share) => {
    if (field.temperature) return (number + 80 * (share - 0.5)).toFixed(1);
    if (field.whole) return Math.round(1 + share * Math.max(3 * number, 10));
    return Number((number ? number * 10 ** (1.5 * share - 1) : share * 1e-3).toPrecision(3));
  };
  return Array.from({ length: STEPS + 1 }, (_, step) => `${at(step / STEPS)} ${unit ?? ""}`.trim());
}

function line(values, top) {
  const point = (value, step) => `${step && values[step - 1] !== null ? "L" : "M"}${step} ${100 - 95 * value / top}`;
  return values.map((value, step) => (value === null ? "" : point(value, step))).join("");
}

export function makeSlider(field, label, text, set) {
  const [, number, unit] = split(text), values = valuesAround(field, Number(number), unit);
  const [duty, needed, here] = ["duty", "needed", "here"].map((name) => element("path", { class: name }));
  const chart = element("svg", { viewBox: `0 0 ${STEPS} 100`, preserveAspectRatio: "none", "aria-hidden": true }, needed, duty, here);
  const caption = element("small"), range = element("input", { type: "range", max: STEPS, "aria-label": `${label}, slider` });
  let drawnFor = null;

  function follow(now) {
    const misses = values.map((each) => Math.abs(parseFloat(each) - parseFloat(now)));
    if (values[range.value] !== now) range.value = Math.max(misses.indexOf(Math.min(...misses)), 0);
    range.setAttribute("aria-valuetext", now);
    here.setAttribute("d", `M${range.value} 0V100`);
  }

  async function draw() {
    const others = JSON.stringify([{ ...state.case.entries, [field.path]: "" }, state.units]);
    if (others === drawnFor) return;
    drawnFor = others;
    chart.style.opacity = 0.3;
    const found = await ask("curve", { path: field.path, values }).catch(() => null);
    if (others !== drawnFor) return;
    const top = found ? Math.max(...found.duty) : 0;
    chart.style.cssText = top ? "" : "display: none";
    caption.textContent = `${values[0]} to ${values[STEPS]}`;
    if (!top) return;
    duty.setAttribute("d", line(found.duty, top));
    needed.setAttribute("d", line(found.needed, top));
    const target = found.needed.some(Boolean) ? " The dashes are the target." : "";
    caption.textContent = `Duty, 0 to ${Number(top.toPrecision(3))} ${found.unit}, from ${caption.textContent}.${target}`;
  }

  range.oninput = () => set(values[range.value]);
  follow(text);
  return { node: element("div", { class: "slider" }, chart, range, caption), range, follow, draw };
}
