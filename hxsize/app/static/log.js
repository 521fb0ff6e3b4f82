// A dropped log, and the menus that say what its columns are.
import { $, element } from "./shared.js";
import { changed, edit, holdLog, log, setEntries, state } from "./document.js";
import { Refused, ask, encoded } from "./server.js";

let labels = new Map(), found = null, readFor = null, reading = Promise.resolve();

const mapping = (key, unit) => (key ? `${key}${unit.trim() && ` [${unit.trim()}]`}` : "ignore");
const isMapping = ([path]) => path.startsWith("columns.");

// A log with measurements is fitted, and one without is rated row by row.
function takeKeys() {
  const columns = found?.columns ?? [], before = JSON.stringify([log.given, log.passing]);
  log.given = columns.map(({ key }) => key).filter(Boolean);
  log.passing = Object.fromEntries(columns.filter(({ key, refusable }) => refusable && !key).map(({ tag }) => [`columns.${tag}`, "ignore"]));
  log.hasMeasurements = log.given.some((key) => found.measured.includes(key));
  return JSON.stringify([log.given, log.passing]) !== before;
}

// With two answers, all that is still open is which stream is in the tube.
function guessOf(place) {
  const { answers, columns } = found, [key, unit] = answers[0]?.keys[place] ?? columns[place].clock ?? [];
  if (!key) return { words: "", unit: "" };
  const stream = key.startsWith("tube") === (answers[0]?.stream === "hot") ? "Hot" : "Cold";
  const label = answers[1] && key.includes(".") ? `${stream} ${labels.get(key).replace(/^\w+ /, "")}` : labels.get(key);
  return { words: `${label}${unit && `, in ${unit}`}`, unit };
}

function columnRow(column, place) {
  const { header, tag, first, key, unit } = column, guessed = guessOf(place);
  const menu = element("select", { "aria-label": `What ${header} is` },
    element("option", { value: "" }, "(passes through)"), ...[...labels].map(([value, label]) => element("option", { value }, label)));
  const units = element("input", { "aria-label": `Unit of ${header}`, placeholder: "unit", value: unit || guessed.unit });
  const guess = element("span", { class: "guess" }, guessed.words);
  menu.value = key;
  menu.oninput = units.oninput = ({ target }) => {
    Object.assign(column, { key: menu.value, unit: units.value });
    // A unit alone leaves the suggestion open.
    if (target === units && !menu.value) return;
    guess.textContent = "";
    takeKeys();
    setEntries({ [`columns.${tag}`]: mapping(menu.value, units.value) }, target.ariaLabel);
  };
  return element("tr", {}, ...[header, first, menu, units, guess].map((each) => element("td", {}, each)));
}

// What the user has set by hand stays.
function accept(answer) {
  const taken = new Set(log.given), texts = {};
  for (const [place, { tag, clock, unit: typed }] of found.columns.entries()) {
    const [key, unit] = answer?.keys[place] ?? clock ?? [];
    if (!key || taken.has(key) || `columns.${tag}` in state.doc.entries) continue;
    taken.add(key);
    texts[`columns.${tag}`] = mapping(key, (answer?.keys[place] && typed) || unit);
  }
  setEntries(texts);
}

function showQuestion() {
  const { answers, columns } = found, isOpen = answers.length > 0;
  const button = (answer, words) => element("button", { class: "accept", onclick: () => accept(answer) }, words);
  const inTheTube = (answer) => button(answer, `The ${answer.stream} stream${answer.columns.length ? `: ${answer.columns.join(", ")}` : ""}`);
  $("#suggested").hidden = !isOpen && !columns.some(({ clock }) => clock);
  $("#suggested").replaceChildren(
    ...(answers[1] ? [element("strong", {}, "Which stream is in the tube?"), ...answers.map(inTheTube)] : [button(answers[0], "Use the suggestions")]),
    element("span", {}, "The columns are guessed from their headers and their values. Check each of them, and its unit."));
}

function show() {
  $("#log-name").textContent = found ? `${log.file.name}: ${found.rows.toLocaleString("en")} rows` : log.file?.name ?? "or drop a .csv or .xlsx file here";
  $("#header-row").hidden = !(found?.headers.length > 1);
  $("#suggested").hidden = true;
  $("#columns").replaceChildren();
  if (!found) return;
  $("#header-row select").replaceChildren(...found.headers.map(([value, words]) => element("option", { value }, `Line ${value}: ${words}`)));
  $("#header-row select").value = found.header;
  showQuestion();
  const head = ["Column", "First value", "Is", "In", $("#suggested").hidden ? "" : "Suggested"].map((each) => element("th", {}, each));
  $("#columns").append(element("tr", {}, ...head), ...found.columns.map(columnRow));
}

// The columns are read again if the file, its sheet or its header is another, and whenever the whole case is.
export function followLog(whole) {
  const { entries, log: id, arguments: { sheet = "", header = "" } } = state.doc, asked = { name: JSON.stringify([id, sheet, header]) };
  if (!whole && asked.name === readFor?.name) return;
  readFor = asked;
  reading = (async () => {
    let reply = null, fault = null;
    try { reply = log.file && await ask("columns", { file: log.file, sheet, header, entries }); } catch (error) { fault = error; }
    if (readFor !== asked) return reading;
    // After a server that has stopped, the next change asks again.
    if (fault && !(fault instanceof Refused)) readFor = null;
    found = reply;
    show();
    if (takeKeys()) changed();
    if (fault) throw fault;
  })();
  reading.catch(() => {});  // the study that waits for it says why
}

// What the user must do before the log can be used, if anything.
export async function logLacks() {
  if (!readFor) followLog(true);
  await reading;
  if (!log.file) return "Choose a log, or drop one on the page.";
  if (log.given.some((key) => !["date", "time"].includes(key))) return "";
  if (found.answers[1]) return "Say which stream is in the tube, above.";
  return found.answers[0] ? "Check the suggestions above, and then use them." : "Say in the menus what each column is.";
}

// The mapping of other columns would be refused for these, so it is set aside until such a log comes again.
function keepMapping(doc, isHere) {
  const all = Object.entries({ ...doc.parked.columns, ...doc.entries }), isAway = (entry) => isMapping(entry) && !isHere(entry[0]);
  doc.entries = Object.fromEntries(all.filter((entry) => !isAway(entry)));
  if (all.some(isAway) || doc.parked.columns) doc.parked.columns = Object.fromEntries(all.filter(isAway));
}

export async function takeLog(chosen) {
  const file = await encoded(chosen), { parked, entries } = state.doc, isFirst = !state.doc.log;
  const named = Object.entries({ ...parked.columns, ...entries }).filter(([path]) => !path.startsWith("columns.#"));
  const { columns } = await ask("columns", { file, entries: Object.fromEntries(named) });
  // A mapping by places fits no other log, unless it came with the case.
  const isHere = (path) => (path.startsWith("columns.#") ? isFirst && path in entries : columns.some(({ tag }) => `columns.${tag}` === path));
  state.study = null;
  edit((doc) => {
    Object.assign(doc, { job: "data", log: holdLog(file) });
    for (const name of ["sheet", "decimal", "header", "steady"]) delete doc.arguments[name];
    keepMapping(doc, isHere);
  });
}

export function buildLog(columnKeys) {
  labels = new Map(columnKeys);
  $("#header-row select").onchange = ({ target }) => edit((doc) => {
    doc.arguments.header = target.value;
    keepMapping(doc, () => false);
  });
}
