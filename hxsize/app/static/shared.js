// Small helpers that every part of the page uses.

export const $ = (selector, root = document) => root.querySelector(selector);
export const $$ = (selector, root = document) => [...root.querySelectorAll(selector)];

const DRAWN = ["svg", "g", "path", "rect", "circle", "text"];

// Children that are strings become text, never markup.
export function element(tag, attributes = {}, ...children) {
  const made = DRAWN.includes(tag) ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) made[name] = value;
    else made.setAttribute(name, value);
  }
  made.append(...children);
  return made;
}

export function say(words) {
  $("#alert").textContent = words;
  $("#alert").hidden = !words;
}

// An action whose failure is told to the user.
export const told = (action) => async (...given) => {
  try { say(""); await action(...given); } catch (error) { say(error.message); }
};

// Runs the work once at a time, and once more afterward if it was asked for meanwhile.
export function latest(work) {
  let busy = false, again = false;
  return async function run() {
    again = busy;
    if (busy) return;
    busy = true;
    try { await work(); } finally { busy = false; if (again) run(); }
  };
}

// A number and its unit, or null. The number may have a decimal comma, or be a fraction of an inch.
export function split(text) {
  const fraction = /^\s*(?:(\d+)[ -])?(\d+)\/(\d+)\s*([^\d.,/\s-].*)?$/.exec(text);
  if (fraction) return [Number(fraction[1] ?? 0) + fraction[2] / fraction[3], fraction[4] ?? ""];
  const plain = /^\s*(-?\d*[.,]?\d+(?:e[-+]?\d+)?)\s*([^\d.,/\s-].*)?$/i.exec(text);
  // In 1,500 the comma could mark thousands, and the case refuses that.
  return plain && !/^[1-9]\d{0,2},\d{3}$/.test(plain[1]) ? [Number(plain[1].replace(",", ".")), plain[2] ?? ""] : null;
}

// The name and the key in a path such as "cases.winter.tube.flow". Any other path has none.
export const inCase = (path) => /^cases\.(?<name>.*?)\.(?<key>(?:tube|annulus|outside|target|geometry)(?:\..*)?)$/is.exec(path)?.groups;

// The form's fields by their paths, as the server describes them.
export const fields = new Map();
export const nameOf = (path) => (inCase(path) ? `${nameOf(inCase(path).key)} in "${inCase(path).name}"` : fields.get(path)?.name ?? path);
