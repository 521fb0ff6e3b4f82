// A dropped log, and the menus that map its columns to keys.
import { $, ask, changed, element, encoded, log, rememberLog, replaceCase, state } from "./shared.js";

let keys = [];

function columnRow({ header, first, key, unit }) {
  const menu = element("select", { "aria-label": `Key of ${header}` },
    element("option", { value: "" }, "(passes through)"), ...keys.map((each) => element("option", {}, each)));
  const units = element("input", { "aria-label": `Unit of ${header}`, placeholder: "unit", value: unit });
  menu.value = key;
  menu.oninput = units.oninput = () => {
    const stated = units.value.trim() && ` [${units.value.trim()}]`;
    state.case.entries[`columns.${header}`] = menu.value ? menu.value + stated : "ignore";
    changed();
  };
  return element("tr", {}, ...[header, first, menu, units].map((each) => element("td", {}, each)));
}

const readColumns = (file) => ask("columns", { file, sheet: state.arguments.sheet ?? "" });

export async function showColumns() {
  if (!log.file) return;
  const { columns, rows } = await readColumns(log.file);
  $("#log-name").textContent = `${log.file.name}: ${rows.toLocaleString("en")} rows`;
  const head = element("tr", {}, ...["Column", "First value", "Is", "In"].map((each) => element("th", {}, each)));
  $("#columns").replaceChildren(head, ...columns.map(columnRow));
}

export async function takeLog(chosen) {
  const file = await encoded(chosen), { columns } = await readColumns(file);
  log.file = file;
  rememberLog();
  // The tags of an earlier log would be refused for this one.
  const isHere = (tag) => columns.some(({ header }) => header.toLowerCase().startsWith(tag.toLowerCase()));
  const kept = Object.entries(state.case.entries).filter(([path]) => !path.startsWith("columns.") || isHere(path.slice(8)));
  if (kept.length < Object.keys(state.case.entries).length) replaceCase({ entries: Object.fromEntries(kept) });
  else changed(true);
}

export function buildLog(columnKeys) {
  keys = columnKeys;
}
