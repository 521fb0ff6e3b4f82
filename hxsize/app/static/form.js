// The case as a form. Its fields, and which of them apply, come from the server.
import { $, $$, ask, changed, element, latest, state } from "./shared.js";
import { makeSlider, split } from "./slider.js";

const rows = new Map(), tables = new Map(), lists = new Map();
let idle = new Set();

const sentence = (words) => words[0].toUpperCase() + words.slice(1);
const tableOf = (path) => (path.includes(".") ? path.split(".")[0] : "case");
export const numericPaths = () => [...rows.values()].filter((row) => row.field.numeric && !idle.has(row.field.path)).map((row) => row.field.path);

function table(name) {
  if (!tables.has(name)) {
    const more = element("button", { type: "button", class: "more", "aria-expanded": false });
    const node = element("fieldset", {}, element("legend", {}, name), more);
    more.onclick = () => { more.ariaExpanded = more.ariaExpanded !== "true"; show(); };
    tables.set(name, { node, more });
    $("#tables").append(node);
  }
  return tables.get(name);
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
  const { path } = field, id = `field-${rows.size}`, name = tableOf(path);
  const label = sentence(path.slice(name === "case" ? 0 : name.length + 1).replace(/[._]/g, " ") || path);
  const input = field.choices?.length
    ? element("select", {}, element("option", { value: "" }, field.example.startsWith("e.g.") ? "" : `(${field.example})`),
      ...field.choices.map((each) => element("option", {}, each)))
    : element("input", { placeholder: field.example ?? "", ...(field.suggestions?.length && { list: suggestions(field.suggestions) }) });
  Object.assign(input, { id, name: path, title: field.meaning ?? "" }).setAttribute("aria-describedby", `${id}-fault`);
  const toggle = element("button", { type: "button", title: "Slider", "aria-label": `Slider for ${name} ${label}`, "aria-pressed": false }, "↔");
  const fault = element("p", { id: `${id}-fault`, class: "fault" });
  const row = { field, input, toggle, fault, slider: null, seen: false };
  row.node = element("div", { class: "field" }, element("label", { for: id, title: field.meaning ?? "" }, label), input, toggle, fault);

  function set(text) {
    row.seen = true;
    if (text) state.case.entries[path] = text; else delete state.case.entries[path];
    changed();
  }

  input.oninput = () => { closeSlider(row); set(input.value); };
  toggle.onclick = () => {
    if (row.slider) return closeSlider(row);
    row.slider = makeSlider(field, label, input.value, (text) => { input.value = text; row.slider.follow(text); set(text); });
    toggle.ariaPressed = true;
    row.node.append(row.slider.node);
    row.slider.range.focus();
    row.slider.draw();
  };
  rows.set(path, row);
  table(name).more.before(row.node);
}

function closeSlider(row) {
  row.slider?.node.remove();
  row.slider = null;
  row.toggle.ariaPressed = false;
}

// A field shows if it has text or is asked for. Once shown it stays, so that nothing moves under the hand.
function show() {
  const further = new Map();
  for (const [path, row] of rows) {
    const name = tableOf(path), text = state.case.entries[path], applies = !idle.has(path);
    const inUse = name !== "outside" || state.case.single;
    const asked = row.seen || (row.field.usual && inUse) || (state.case.single && /^outside\.(temperature|fluid)$/.test(path));
    const always = Boolean(text) || row.input === document.activeElement || (applies && asked);
    row.node.hidden = !(always || (applies && table(name).more.ariaExpanded === "true"));
    row.toggle.hidden = !(row.field.numeric && split(text ?? ""));
    further.set(name, (further.get(name) ?? 0) + (applies && !always));
  }
  for (const [name, { node, more }] of tables) {
    more.hidden = !further.get(name);
    more.textContent = more.ariaExpanded === "true" ? `Fewer ${name} keys` : `${further.get(name)} more ${name} keys…`;
    node.hidden = more.hidden && $$(".field", node).every((each) => each.hidden);
  }
}

export function showFaults(faults) {
  for (const [path, row] of rows) {
    const own = faults.filter((each) => each.path === path), wrong = own.filter((each) => !each.wanted);
    row.seen ||= own.length > 0;
    row.fault.textContent = wrong.map((each) => sentence(each.text.replace(`${path}: `, "").replace(`${path} = `, ""))).join(" ");
    row.input.ariaInvalid = wrong.length > 0;
    row.node.classList.toggle("wanted", own.length > wrong.length);
  }
  show();
}

export function focusField(path) {
  const row = rows.get(path);
  if (row) { row.node.hidden = false; row.input.focus(); }
}

let laidOutFor = null, drawnFor = null;

export const refreshForm = latest(async () => {
  const { entries, single } = state.case;
  const shape = JSON.stringify([Object.keys(entries), single, $$("#tables select").map((each) => each.value)]);
  const geometry = JSON.stringify([Object.entries(entries).filter(([path]) => path.startsWith("geometry.")), single, state.units]);
  try {
    if (shape !== laidOutFor) {
      idle = new Set((await ask("layout")).idle);
      laidOutFor = shape;
      show();
    }
    if (geometry !== drawnFor) {
      $("#drawing").innerHTML = (await ask("section")).svg;
      drawnFor = geometry;
    }
    for (const row of rows.values()) await row.slider?.draw();
  } catch { /* the result says what is wrong */ }
});

export function fillForm() {
  const { entries, single } = state.case;
  for (const path of Object.keys(entries)) if (!rows.has(path) && !path.startsWith("columns.")) addRow({ path });
  for (const [path, row] of rows) {
    const text = entries[path] ?? "";
    if (row.input.options && ![...row.input.options].some((each) => each.value === text)) row.input.append(element("option", {}, text));
    row.input.value = text;
    row.seen = false;
    closeSlider(row);
  }
  $(`#kind [value=${single ? "single" : "double"}]`).checked = true;
  show();
}

export function buildForm(fields) {
  fields.forEach(addRow);
}
