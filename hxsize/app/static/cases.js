// The further operating cases, as a card for each. An empty field keeps the design case's value, which it shows.
import { $, $$, element, fields, inCase, nameOf, say } from "./shared.js";
import { edit, setEntries, state } from "./document.js";
import { applies, kindOf } from "./switches.js";

const USUAL = ["tube", "annulus"].flatMap((side) => [`${side}.flow`, `${side}.inlet_temperature`]).concat("outside.temperature");
const pathOf = (name, key) => `cases.${name}.${key}`;
const list = element("div");
let changeable = [];

// A case that changes nothing yet has no entries, so the document keeps the names too.
function names() {
  const stated = Object.keys(state.doc.entries).map((path) => inCase(path)?.name);
  return [...new Set([...state.doc.cases, ...stated.filter(Boolean)])];
}

const keysOf = (name) => Object.keys(state.doc.entries).map(inCase).filter((own) => own?.name === name).map(({ key }) => key);

// With no new name, the case is removed.
function rename(name, next) {
  const renamed = ([path, text]) => (inCase(path)?.name !== name ? [[path, text]] : next ? [[pathOf(next, inCase(path).key), text]] : []);
  const within = (entries) => Object.fromEntries(Object.entries(entries).flatMap(renamed));
  edit((doc) => {
    doc.cases = names().map((each) => (each === name ? next : each)).filter(Boolean);
    doc.entries = within(doc.entries);
    doc.parked = Object.fromEntries(Object.entries(doc.parked).map(([slot, entries]) => [slot, within(entries)]));
  }, next && `name of ${name}`);
}

function faultOfName(name) {
  if (!name) return "An operating case needs a name.";
  if (inCase(pathOf(name, "target"))?.name !== name) return `"${name}" could be taken for a key. Write it without the dot.`;
  return ["design", ...names()].some((each) => each.toLowerCase() === name.toLowerCase()) ? `There is already a case named "${name}".` : "";
}

function makeCard(firstName) {
  let name = firstName;
  const box = element("div", { class: "fields" }), title = element("input", { "aria-label": "Name of the operating case", value: name });
  const noTarget = element("input", { type: "checkbox", "data-key": "target" }), fault = element("p", { class: "fault" });
  const other = element("select", { "aria-label": "Change something else in this case" });
  const remove = element("button", { type: "button", onclick: () => { rename(name, null); $("#add-case").focus(); } }, "Remove");
  const node = element("div", { class: "card", role: "group" }, element("div", { class: "title" }, title, remove), box, fault,
    element("div", { class: "title" }, element("label", {}, noTarget, " No target in this case"), other));
  const inputOf = (key) => $$("[data-key]", node).find((each) => each.dataset.key === key);

  function addField(key) {
    const input = element("input", { "data-key": key, oninput: () => setEntries({ [pathOf(name, key)]: input.value }, pathOf(name, key)) });
    const label = element("label", { class: "cell" }, element("span", {}, nameOf(key)), element("div", {}, input));
    box.append(element("div", { class: "field" }, label, element("p", { class: "fault" })));
    input.value = state.doc.entries[pathOf(name, key)] ?? "";
    return input;
  }

  // It follows the design case, and never takes a field away from under the hand.
  function follow() {
    const { entries } = state.doc, steam = (key) => kindOf(key.split(".")[0]) === "steam";
    const usual = USUAL.map((key) => (steam(key) ? key.replace(/\..*/, ".pressure") : key)).filter((key) => applies(key) && (key in entries || key.endsWith("flow")));
    const targets = Object.keys(entries).filter((path) => /^target\.(?!confidence|overdesign)/.test(path));
    for (const key of [...usual, ...targets, ...keysOf(name)]) if (!inputOf(key)) addField(key);
    for (const input of $$("[data-key]", node)) {
      const { key } = input.dataset;
      input.name = pathOf(name, key);
      if (input !== noTarget) input.placeholder = [entries[key] ?? "as in the design case", /(flow|duty)$/.test(key) && "or 50 %"].filter(Boolean).join(", ");
    }
    noTarget.checked = pathOf(name, "target") in entries;
    node.ariaLabel = `Operating case ${name}`;
    other.replaceChildren(element("option", { value: "" }, "Change something else…"),
      ...changeable.filter((key) => applies(key) && !inputOf(key)).map((value) => element("option", { value }, nameOf(value))));
  }

  title.onchange = () => {
    const next = title.value.trim(), why = next.toLowerCase() === name.toLowerCase() ? "" : faultOfName(next), before = name;
    say(why);
    if (!why) { name = next; rename(before, next); }
    title.value = name;
  };
  noTarget.onchange = () => setEntries({ [pathOf(name, "target")]: noTarget.checked ? "none" : "" }, pathOf(name, "target"));
  other.onchange = () => { const input = addField(other.value); follow(); input.focus(); };

  function showFaults(faults) {
    for (const input of $$(".field input", node)) {
      const own = faults.filter(({ path }) => path === input.name);
      input.ariaInvalid = own.length > 0;
      input.closest(".field").lastChild.textContent = own.map((each) => each.beside).join(" ");
    }
    fault.textContent = keysOf(name).length ? "" : "It changes nothing yet, so it is not counted.";
  }

  follow();
  return Object.assign(node, { follow, showFaults });
}

export const followDesignCase = () => [...list.children].forEach((card) => card.follow());
export const showCaseFaults = (faults) => [...list.children].forEach((card) => card.showFaults(faults));
export const fillCases = () => list.replaceChildren(...names().map(makeCard));

function addCase() {
  let number = names().length + 2;
  while (faultOfName(`case ${number}`)) number += 1;
  edit((doc) => { doc.cases = [...names(), `case ${number}`]; });
  $("input", list.lastChild).select();
}

export function buildCases(section) {
  changeable = [...fields.values()].filter((field) => field.changeable).map(({ path }) => path);
  section.append(list, element("button", { type: "button", id: "add-case", onclick: addCase }, "Add an operating case"));
}
