// Wires the page: the files, the choice of study, and what follows from a change to the case.
import { $, $$, element, nameOf, say, split, told } from "./shared.js";
import { changed, copies, edit, endStep, redo, remember, replaceDocument, setEntries, state, undo } from "./document.js";
import { ask, encoded } from "./server.js";
import { followDesignCase } from "./cases.js";
import { saveCase } from "./files.js";
import { buildForm, fillForm, numericPaths, showHints } from "./form.js";
import { buildLog, showColumns, takeLog } from "./log.js";
import { buildResult, refreshResult } from "./result.js";
import { takesLog } from "./running.js";
import { chooseJob, study, switched } from "./switches.js";

let examples = [];
// A box that is ticked there turns its key off, as in "No fins".
const isOfTheCase = (input) => input.name.startsWith("search.");

function showStudy() {
  const name = study(), { entries, job } = state.doc;
  for (const button of $$("#studies button")) {
    button.ariaPressed = button.dataset.study === name;
    button.hidden = /batch|reduce/.test(button.dataset.study) && job !== "data";
    if (button.dataset.study === name) $("#question").textContent = button.title;
  }
  for (const label of $$("#arguments [data-for]")) label.hidden = !label.dataset.for.includes(name);
  $("#log").hidden = !takesLog();
  if ($("#arguments").contains(document.activeElement) && document.activeElement.name !== "key") return;
  const paths = /solve|sweep/.test(name) ? numericPaths().sort((a, b) => (b in entries) - (a in entries)) : [];
  const none = element("option", { value: "" }, name === "solve" ? "(the one left out)" : "");
  $("#arguments [name=key]").replaceChildren(none, ...paths.map((value) => element("option", { value }, nameOf(value))));
  for (const input of $$("#arguments [name]")) {
    const given = (isOfTheCase(input) ? entries : state.arguments)[input.name] ?? "";
    if (input.type !== "checkbox") input.value = given;
    else input.checked = isOfTheCase(input) ? /^(false|no)$/i.test(given) : given;
  }
}

// A sweep starts with a range round the input's own value. Solve needs none.
function suggestRange() {
  const { key } = state.arguments, [, number, unit = ""] = split(state.doc.entries[key] ?? "") ?? [];
  const ends = key?.endsWith("temperature") ? [number - 15, Number(number) + 15] : [number / 4, number * 2];
  [state.arguments.start, state.arguments.stop] = ends.map((end) =>
    (study() === "sweep" && Number(number) ? `${Number(end.toPrecision(3))} ${unit}`.trim() : ""));
  state.arguments.rangeOf = `${study()} ${key}`;
}

function choose(name) {
  state.study = name;
  if (name === "sweep") state.arguments.key ||= "tube.flow";
  if (/sweep|solve/.test(name) && state.arguments.rangeOf !== `${name} ${state.arguments.key}`) suggestRange();
  changed();
}

function open(doc) {
  replaceDocument(switched(doc));
}

const openFile = async (file) => open(await ask("open", { file: await encoded(file) }));

async function takeFile(file) {
  if (/\.toml$/i.test(file.name)) return openFile(file);
  state.study = null;
  edit((doc) => { doc.job = "data"; });
  await takeLog(file);
}

// Earlier cases, from this tab or any other, stand on the first view and in the menu.
function showStarts() {
  const own = JSON.stringify(state.doc), earlier = copies().filter(({ doc }) => JSON.stringify(doc) !== own);
  const label = ({ doc: { entries, name }, time }) => {
    const when = time ? `, ${new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" })}` : "";
    return (entries.title || [entries["tube.fluid"], entries["annulus.fluid"]].filter(Boolean).join(" and ") || name).slice(0, 50) + when;
  };
  const group = (title, options) => (options.length ? element("optgroup", { label: title }, ...options) : "");
  $("#examples").replaceChildren(element("option", { value: "" }, "Start from…"), element("option", { value: "-" }, "An empty case"),
    group("An example", examples.map((value) => element("option", { value }, value.replaceAll("_", " ")))),
    group("An earlier case", earlier.map((each) => element("option", { value: `:${each.key}` }, label(each)))));
  $("#recent").replaceChildren(earlier.length ? element("h2", {}, "Or go on with an earlier case") : "",
    ...earlier.slice(0, 5).map((each) => element("button", { onclick: () => open(each.doc) }, label(each))));
}

async function startFrom(name) {
  if (name === "-") return replaceDocument({});
  open(name[0] === ":" ? copies().find(({ key }) => key === name.slice(1)).doc : await ask("open", { example: name }));
}

function onKey(event) {
  const key = event.key?.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key) || $("#arguments").contains(event.target)) return;
  event.preventDefault();
  if (key === "y" || event.shiftKey) redo(); else undo();
}

function onChange({ detail: whole }) {
  $("#welcome").hidden = Boolean(state.doc.job);
  $("main").hidden = !state.doc.job;
  if (whole) { fillForm(); showStarts(); showColumns().catch(() => {}); }
  followDesignCase();
  showStudy();
  showHints();
  $("#undo").disabled = !state.past.length;
  $("#redo").disabled = !state.future.length;
  document.title = state.doc.entries.title ? `${state.doc.entries.title}: hxsize` : "hxsize";
  refreshResult();
}

function wire() {
  for (const [button, input, take] of [["#open", "#case-file", openFile], ["#choose-log", "#log-file", takeLog]]) {
    $(button).onclick = () => $(input).click();
    $(input).onchange = told(async ({ target }) => { const [file] = target.files; target.value = ""; if (file) await take(file); });
  }
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", told(async (event) => {
    const [file] = event.dataTransfer.files;
    if (file) { event.preventDefault(); await takeFile(file); }
  }));
  addEventListener("submit", (event) => event.preventDefault());
  addEventListener("focusout", endStep);
  addEventListener("keydown", onKey);
  addEventListener("case", onChange);
  $("#case").onchange = ({ target }) => {
    if (target.matches("select")) endStep();
    // The suggestions for a log rest on the case.
    if (takesLog()) showColumns().catch(() => {});
  };
  $("#examples").onfocus = showStarts;
  $("#examples").onchange = told(async ({ target }) => {
    const name = target.value;
    target.value = "";
    if (name) await startFrom(name);
  });
  $("#save").onclick = told(saveCase);
  $("#undo").onclick = undo;
  $("#redo").onclick = redo;
  $("#units").onchange = ({ target }) => { state.units = target.value; changed(); };
  for (const button of $$("#jobs button")) button.onclick = () => { chooseJob(button.dataset.job); $('[name="tube.fluid"]').focus(); };
  for (const button of $$("#studies button")) button.onclick = () => choose(button.dataset.study);
  $("#arguments").oninput = ({ target }) => {
    if (isOfTheCase(target)) return setEntries({ [target.name]: target.type === "checkbox" ? target.checked && "false" : target.value }, target.name);
    state.arguments[target.name] = target.type === "checkbox" ? target.checked : target.value;
    if (target.name === "key") suggestRange();
    if (target.name === "sheet") showColumns().catch(() => {});
    changed();
  };
}

told(async () => {
  const start = await ask("start");
  examples = start.examples;
  $("#units").value = state.units;
  buildForm(start);
  buildLog(start.columns);
  buildResult();
  wire();
  // A file given at the start opens once. After that, a reload keeps what was typed.
  const isNew = start.case && start.case.source !== state.given;
  state.given = start.case?.source ?? null;
  remember();
  if (isNew) open(start.case); else changed(true);
})();
