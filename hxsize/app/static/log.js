// A dropped log, and the menus that say what its columns are.
import { $, element } from "./shared.js";
import { changed, edit, log, rememberLog, setEntries, state } from "./document.js";
import { ask, encoded } from "./server.js";

let keys = [], measured = [], edition = 0;

const mapping = (key, unit) => (key ? `${key}${unit.trim() && ` [${unit.trim()}]`}` : "ignore");

// A log with measurements is fitted, and one without is rated row by row.
function suitStudy() {
  const hasMeasurements = [...$("#columns").querySelectorAll("select")].some((menu) => measured.includes(menu.value));
  if (hasMeasurements !== log.hasMeasurements) { log.hasMeasurements = hasMeasurements; changed(); }
}

function columnRow({ header, tag, first, key, unit, suggested }) {
  const menu = element("select", { "aria-label": `What ${header} is` },
    element("option", { value: "" }, "(passes through)"), ...keys.map(([value, label]) => element("option", { value }, label)));
  const units = element("input", { "aria-label": `Unit of ${header}`, placeholder: "unit", value: unit });
  const guess = element("span", { class: "guess" }, suggested ? `${new Map(keys).get(suggested[0])}${suggested[1] && `, in ${suggested[1]}`}` : "");
  menu.value = key;
  menu.oninput = units.oninput = ({ target }) => {
    guess.textContent = "";
    setEntries({ [`columns.${tag}`]: mapping(menu.value, units.value) }, target.ariaLabel);
    suitStudy();
  };
  return element("tr", {}, ...[header, first, menu, units, guess].map((each) => element("td", {}, each)));
}

const readColumns = (file) => ask("columns", { file, sheet: state.arguments.sheet ?? "" });

export async function showColumns() {
  if (!log.file) return;
  const own = edition += 1, found = await readColumns(log.file), { columns, rows } = found;
  if (own !== edition) return;
  const guessed = columns.filter((each) => each.suggested);
  measured = found.measured;
  $("#log-name").textContent = `${log.file.name}: ${rows.toLocaleString("en")} rows`;
  const head = element("tr", {}, ...["Column", "First value", "Is", "In", guessed.length ? "Suggested" : ""].map((each) => element("th", {}, each)));
  $("#columns").replaceChildren(head, ...columns.map(columnRow));
  $("#suggested").hidden = !guessed.length;
  $("#accept").onclick = () => {
    const open = guessed.filter(({ tag }) => !(`columns.${tag}` in state.doc.entries));
    setEntries(Object.fromEntries(open.map(({ tag, suggested }) => [`columns.${tag}`, mapping(...suggested)])));
  };
  suitStudy();
}

// The mapping of another log's columns would be refused for this one, so it is set aside until such a log comes again.
export async function takeLog(chosen) {
  const file = await encoded(chosen), all = { ...state.doc.parked.columns, ...state.doc.entries };
  const isMapping = ([path]) => path.startsWith("columns.");
  const named = Object.entries(all).filter((entry) => !isMapping(entry) || !entry[0].startsWith("columns.#"));
  const { columns } = await ask("columns", { file, sheet: state.arguments.sheet ?? "", entries: Object.fromEntries(named) });
  const isHere = ([path]) => columns.some(({ tag }) => tag === path.slice("columns.".length)) || (path.startsWith("columns.#") && path in state.doc.entries && !log.file);
  log.file = file;
  rememberLog();
  edit((doc) => {
    const away = Object.entries(all).filter((entry) => isMapping(entry) && !isHere(entry));
    doc.entries = Object.fromEntries(Object.entries(all).filter((entry) => !isMapping(entry) || isHere(entry)));
    if (away.length || doc.parked.columns) doc.parked.columns = Object.fromEntries(away);
  });
  changed(true);
}

export function buildLog(columnKeys) {
  keys = columnKeys;
}
