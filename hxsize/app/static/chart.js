// The duty along a slider, over the stream's regimes, with the target and any pinned cases.
import { element } from "./shared.js";

const WIDTH = 420, HEIGHT = 200, LEFT = 52, RIGHT = 410, TOP = 20, BOTTOM = 164;

export const figure = (value) => Number(value.toPrecision(3)).toLocaleString("en", { maximumSignificantDigits: 3 });

function evenTicks(low, high) {
  const power = 10 ** Math.floor(Math.log10((high - low) / 5)), step = [1, 2, 5, 10].find((each) => (high - low) / (each * power) <= 6) * power;
  return Array.from({ length: 8 }, (_, place) => (Math.ceil(low / step) + place) * step).filter((each) => each <= high);
}

function logTicks(low, high) {
  const power = Math.floor(Math.log10(low));
  return [0, 1, 2].flatMap((more) => [1, 2, 5].map((each) => each * 10 ** (power + more))).filter((each) => each >= low && each <= high);
}

// Stretches of equal values, each as its value with its first and its last place.
function runs(values) {
  const starts = [...values.keys()].filter((place) => !place || values[place] !== values[place - 1]);
  return starts.map((start, at) => [values[start], start, (starts[at + 1] ?? values.length) - 1]);
}

export function makeChart({ numbers, logarithmic, label }, found) {
  const scale = logarithmic ? Math.log : (value) => value, [low, high] = [numbers[0], numbers.at(-1)];
  const top = 1.05 * Math.max(...[found.duty, found.needed, ...found.pinned.map((pin) => pin.duty)].flat());
  const x = (value) => LEFT + (RIGHT - LEFT) * (scale(value) - scale(low)) / (scale(high) - scale(low));
  const y = (value) => BOTTOM - (BOTTOM - TOP) * value / top;
  const edge = (place) => (x(numbers[Math.max(place - 1, 0)]) + x(numbers[Math.min(place, numbers.length - 1)])) / 2;
  const text = (left, base, words, anchor = "middle", more = {}) => element("text", { x: left, y: base, "text-anchor": anchor, ...more }, words);
  const line = (look, values) => element("path", {
    class: look,
    d: values.map((value, place) => (value === null ? "" : `${place && values[place - 1] !== null ? "L" : "M"}${x(numbers[place])} ${y(value)}`)).join(""),
  });
  const band = (look, start, end, from, height) => element("rect", { class: look, x: edge(start), y: from, width: edge(end + 1) - edge(start), height });

  let lastLabel = -Infinity;
  const regimes = runs(found.regimes).filter(([name]) => name).flatMap(([name, start, end]) => {
    const middle = Math.min((edge(start) + edge(end + 1)) / 2, WIDTH - 24), hasRoom = middle - lastLabel > 48;
    if (hasRoom) lastLabel = middle;
    return [band(name, start, end, TOP, BOTTOM - TOP), hasRoom ? text(middle, TOP - 5, name) : ""];
  });
  const failing = runs(found.passes).filter(([passes]) => !passes).map(([, start, end]) => band("failing", start, end, BOTTOM - 4, 4));
  const axes = [
    ...evenTicks(0, top).flatMap((tick) => [element("path", { class: "rule", d: `M${LEFT} ${y(tick)}H${RIGHT}` }), text(LEFT - 4, y(tick) + 3, figure(tick), "end")]),
    ...(logarithmic ? logTicks : evenTicks)(low, high).flatMap((tick) => [element("path", { class: "axis", d: `M${x(tick)} ${BOTTOM}v4` }), text(x(tick), BOTTOM + 15, figure(tick))]),
    element("path", { class: "axis", d: `M${LEFT} ${TOP}V${BOTTOM}H${RIGHT}` }),
    text((LEFT + RIGHT) / 2, HEIGHT - 5, label),
    text(-(TOP + BOTTOM) / 2, 9, `Duty, ${found.unit}`, "middle", { transform: "rotate(-90)" }),
  ];
  const nearest = (value) => numbers.reduce((best, each, place) => (Math.abs(x(each) - value) < Math.abs(x(numbers[best]) - value) ? place : best), 0);
  const pins = found.pinned.flatMap(({ number, duty, at, own }) => {
    const height = at >= low && at <= high ? own : null;
    const mark = height === null ? [] : [element("circle", { class: "pin", cx: x(at), cy: y(height), r: 7 }), text(x(at), y(height) + 3.5, number, "middle", { class: "pin" })];
    return [line("pinned", duty), ...mark];
  });
  const [here, hover] = ["here", "hover"].map((look) => element("path", { class: look }));
  const node = element("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": `Duty against ${label}` },
    ...regimes, ...failing, ...axes, line("needed", found.needed), line("duty", found.duty), here, hover, ...pins);
  const upright = (path, value) => path.setAttribute("d", value === null ? "" : `M${x(value)} ${TOP}V${BOTTOM}`);
  return {
    node,
    mark: (value) => upright(here, value >= low && value <= high ? value : null),
    // The place under the pointer, or null once it has left.
    point(event) {
      const box = node.getBoundingClientRect(), place = event && nearest((event.clientX - box.left) * WIDTH / box.width);
      upright(hover, event && numbers[place]);
      return place;
    },
  };
}
