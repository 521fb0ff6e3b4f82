// The case as a form. Its fields, and which of them clash with what is typed, come from the server.
import { $, $$, element, fields, inCase, latest, split } from "./shared.js";
import { log, setEntries, state } from "./document.js";
import { ask } from "./server.js";
import { JOBS, KINDS, SIDES, SURROUNDINGS, applies, chooseJob, chooseKind, chooseSurroundings, chooseUnit, kindOf, takesLog } from "./switches.js";
import { buildCases, fillCases, showCaseFaults } from "./cases.js";
import { makeGrid } from "./grid.js";
import { makeSlider } from "./slider.js";

const rows = new Map(), sections = new Map(), grids = new Map(), lists = new Map();
let idle = new Set();

export const numericPaths = () => [...rows.keys()].filter((path) => fields.get(path)?.numeric && applies(path) && !idle.has(path));

function choice(name, legend, options, choose) {
  const option = ([value, words]) => element("label", {}, element("input", { type: "radio", name, value, onchange: () => choose(value) }), words);
  return element("fieldset", { class: "choice" }, element("legend", { class: "unseen" }, legend), ...Object.entries(options).map(option));
}

function addSection(name, title) {
  const more = element("button", { type: "button", class: "more", "aria-expanded": false }), box = element("div", { class: "fields" });
  const node = element("fieldset", { id: `section-${name}` }, element("legend", {}, title));
  more.onclick = () => { more.ariaExpanded = more.ariaExpanded !== "true"; show(); };
  if (SIDES.includes(name)) {
    grids.set(name, makeGrid(name));
    node.append(choice(`${name}-kind`, `What the ${name} stream is`, KINDS, (kind) => chooseKind(name, kind)), grids.get(name).node);
  }
  if (name === "outside") node.append(choice("outside-kind", "What the pipe lies in", SURROUNDINGS, chooseSurroundings));
  if (name === "geometry") node.append(element("p", { id: "search-note", class: "note" }, "Leave these empty to search the standard hairpins."));
  if (name === "cases") buildCases(node);
  node.append(box, more, name === "geometry" ? element("div", { id: "drawing", "aria-label": "Cross-section" }) : "");
  sections.set(name, { node, box, more, title });
  $("#tables").append(node);
}

function suggestions(names) {
  const key = names[0] + names.length;
  if (!lists.has(key)) {
    lists.set(key, `list-${lists.size}`);
    document.body.append(element("datalist", { id: lists.get(key) }, ...names.map((value) => element("option", { value }))));
  }
  return lists.get(key);
}

function addRow(field) {
  const { path, label } = field, id = `field-${rows.size}`, title = field.meaning ?? "";
  const input = field.choices?.length
    ? element("select", {}, element("option", { value: "" }, field.default ? `(${field.default})` : ""), ...field.choices.map((each) => element("option", {}, each)))
    : element("input", field.suggestions?.length ? { list: suggestions(field.suggestions) } : {});
  Object.assign(input, { id, name: path, title }).setAttribute("aria-describedby", `${id}-fault`);
  const toggle = element("button", { type: "button", title: "Slider", "aria-label": `Slider: ${field.name}`, "aria-pressed": false }, "↔");
  const fault = element("p", { id: `${id}-fault`, class: "fault" });
  const cell = element("div", { class: field.wide ? "cell wide" : "cell" }, element("label", { for: id, title }, label), element("div", {}, input, toggle));
  const row = { field, input, toggle, fault, slider: null, seen: false, node: element("div", { class: "field" }, cell, fault) };

  function set(text, step) {
    row.seen = true;
    setEntries({ [path]: text }, step);
  }

  input.oninput = () => { closeSlider(row); set(input.value, path); };
  row.openSlider = () => {
    row.slider = makeSlider(field, input.value, (text) => { input.value = text; set(text, `slider ${path}`); });
    toggle.ariaPressed = true;
    row.node.append(row.slider.node);
  };
  toggle.onclick = () => {
    if (row.slider) return closeSlider(row);
    row.openSlider();
    row.slider.range.focus();
    row.slider.draw();
  };
  rows.set(path, row);
  sections.get(field.section).box.append(row.node);
}

function closeSlider(row) {
  row.slider?.node.remove();
  row.slider = null;
  row.toggle.ariaPressed = false;
}

const gridOf = (path) => [...grids.values()].find((grid) => grid.holds(path) && !grid.node.hidden);

// A field shows if it has text or is usual for the job. Once shown it stays, so that nothing moves under the hand.
function show() {
  const { entries, job, single } = state.doc, further = new Map();
  for (const [side, grid] of grids) grid.node.hidden = kindOf(side) !== "own";
  for (const [path, row] of rows) {
    const { section, when = "", numeric } = row.field, text = entries[path] ?? "";
    const tags = ["always", job, single ? "single" : "double", (SIDES.includes(section) || (section === "outside" && single)) && kindOf(section)];
    const isLogged = takesLog() && log.given.includes(path), isChosen = (section === "outside" || when === "changing") && when.split(" ").includes(tags[3]);
    const usable = applies(path) && (isChosen || !idle.has(path)) && !gridOf(path) && !isLogged;
    const typed = Boolean(text) && !gridOf(path) && !(/\.(condensing|phase_change)$/.test(path) && text === "true");
    const inView = typed || row.input === document.activeElement || (usable && (row.seen || when.split(" ").some((each) => tags.includes(each))));
    row.node.hidden = !(inView || (usable && sections.get(section).more.ariaExpanded === "true"));
    row.toggle.hidden = !(numeric && split(text));
    further.set(section, (further.get(section) ?? 0) + (usable && !inView));
  }
  for (const [name, { node, more, title }] of sections) {
    const isOpen = more.ariaExpanded === "true", isBare = name !== "cases" && $$(".field", node).every((each) => each.hidden);
    more.hidden = !further.get(name);
    more.textContent = isOpen ? "Show fewer" : isBare ? `${title}…` : "More…";
    more.ariaLabel = isBare ? null : `${isOpen ? "Fewer" : "More"}: ${title}`;
    node.hidden = (more.hidden && isBare) || (name === "cases" && job === "data" && !$(".card", node));
    node.classList.toggle("bare", isBare);
  }
  $("#search-note").hidden = job !== "size" || single;
  $("#section-outside .choice").hidden = !single;
}

// Of a line, one asks that its end stays within a limit, and seldom that it reaches a target.
function orderOutlet() {
  const [target, least, most] = ["target.tube_", "tube.min_", "tube.max_"].map((start) => rows.get(`${start}outlet_temperature`).node);
  if (state.doc.job === "loss") most.after(target); else least.before(target);
}

export function showFaults(faults) {
  for (const [path, row] of rows) {
    const own = faults.filter((each) => each.path === path), wrong = own.filter((each) => !each.wanted);
    row.seen ||= own.length > 0;
    row.fault.textContent = wrong.map((each) => each.beside).join(" ");
    row.input.ariaInvalid = wrong.length > 0;
    row.node.classList.toggle("wanted", own.length > wrong.length);
  }
  for (const grid of grids.values()) grid.showFaults(faults);
  showCaseFaults(faults);
  show();
}

export function focusField(path) {
  const row = rows.get(path), side = path.replace(/\.fluid$/, ""), grid = gridOf(path) ?? (kindOf(side) === "own" && grids.get(side));
  if (grid) return grid.focus(path);
  if (!row) return $$("main [name]").find((input) => input.name === path)?.focus();
  row.seen = true;
  row.node.hidden = sections.get(row.field.section).node.hidden = false;
  row.input.focus();
  row.input.scrollIntoView({ block: "center" });
}

// The hints follow the menu, or else the temperatures that have been typed, or else any other unit.
function showHints() {
  const typed = Object.entries(state.doc.entries).map(([path, text]) => [fields.get(path), split(text)?.[1]]).filter(([field, unit]) => field?.numeric && unit);
  const logged = Object.values(state.doc.entries).map((text) => [{}, /^\S+temperature \[(.*)]$/.exec(text)?.[1]]).filter(([, unit]) => unit);
  const degrees = [...typed.filter(([field]) => field.temperature), ...logged];
  const isUs = degrees.length ? degrees.every(([, unit]) => /(f|fahrenheit|r)$/i.test(unit)) : typed.some(([, unit]) => /lb|gpm|psi|btu|ft/i.test(unit));
  const system = state.units || (isUs ? "us" : "si");
  const place = Number(system === "us");
  for (const { field: { hints, section }, input } of rows.values()) {
    const hint = (hints?.[kindOf(section)] ?? hints?.any)?.[place];
    if (hint) input.placeholder = `e.g. ${hint}`;
  }
  for (const grid of grids.values()) grid.showHints(place);
}

let laidOutFor = null, drawnFor = null, filledWith = null;

// All that the cross-section depends on. The last letter of each temperature tells the units.
function drawn() {
  const { entries, single } = state.doc, degrees = Object.keys(entries).filter((path) => fields.get(path)?.temperature).map((path) => entries[path].slice(-1));
  return JSON.stringify([Object.entries(entries).filter(([path]) => path.startsWith("geometry.")), single, state.units, degrees]);
}

// After any change, before its result is known.
export function followCase() {
  showHints();
  for (const { slider } of rows.values()) slider?.dimIfStale();
  $("#drawing").classList.toggle("stale", drawn() !== drawnFor);
}

export const refreshForm = latest(async () => {
  const { entries, single } = state.doc, geometry = drawn();
  const shape = JSON.stringify([Object.keys(entries), single, $$("#tables select").map((each) => each.value)]);
  try {
    for (const row of rows.values()) await row.slider?.draw();
    if (shape !== laidOutFor) {
      idle = new Set((await ask("layout")).idle);
      laidOutFor = shape;
      show();
    }
    if (geometry !== drawnFor) {
      $("#drawing").innerHTML = (await ask("section")).svg;
      drawnFor = geometry;
      $("#drawing").classList.toggle("stale", drawn() !== drawnFor);
    }
  } catch { /* the result says what is wrong */ }
});

export function fillForm() {
  const { entries, job, single, id } = state.doc;
  for (const path of Object.keys(entries)) {
    if (!(fields.has(path) || rows.has(path) || inCase(path) || path.startsWith("columns."))) addRow({ path, label: path, name: path, section: "case" });
  }
  for (const [path, row] of rows) {
    const text = entries[path] ?? "";
    if (row.input.options && ![...row.input.options].some((each) => each.value === text)) row.input.append(element("option", {}, text));
    row.input.value = text;
    row.seen = false;
    // A slider's steps lie round the value that it was opened on.
    if (row.slider && (id !== filledWith || !row.slider.follow(text))) {
      closeSlider(row);
      if (id === filledWith && split(text)) row.openSlider();
    }
  }
  filledWith = id;
  orderOutlet();
  const chosen = { job, unit: single ? "single" : "double", "tube-kind": kindOf("tube"), "annulus-kind": kindOf("annulus"), "outside-kind": kindOf("outside") };
  for (const radio of $$("#case [type=radio]")) radio.checked = chosen[radio.name] === radio.value;
  for (const grid of grids.values()) grid.fill();
  fillCases();
  // What clashed with the last case may not clash with this one.
  [idle, laidOutFor] = [new Set(), null];
  show();
}

export function buildForm(start) {
  $("#switches").append(
    choice("job", "The job", JOBS, chooseJob),
    choice("unit", "The unit", { double: "Double pipe", single: "Single tube" }, (unit) => chooseUnit(unit === "single")),
  );
  for (const field of start.fields) fields.set(field.path, field);
  for (const [name, title] of Object.entries(start.sections)) addSection(name, title);
  // The settings of the searches stand beside the studies.
  start.fields.filter(({ path }) => !path.startsWith("search.")).forEach(addRow);
}
