// A fluid's own properties against temperature, typed or pasted from a spreadsheet. No unit is ever assumed.
import { $, $$, element, fields, say } from "./shared.js";
import { endStep, setEntries, state } from "./document.js";

// Each column's heading, and how a spreadsheet may head it.
const COLUMNS = {
  temperature: ["Temp.", /^(t|temp.*)$/],
  density: ["Density", /dens|^(rho|ρ)$/],
  specific_heat: ["Specific heat", /specific.heat|heat.cap|^c_? ?p?$/],
  viscosity: ["Viscosity", /visc|^(mu|nu|eta|[μµνη])$/],
  conductivity: ["Conduct.", /conduct|^(cond\.?|k|lambda|λ)$/],
};
const NAMES = Object.keys(COLUMNS);
const isNumber = (cell) => /^[-+−]?[.,]?\d[\d.,' ]*(e[-+]?\d+)?$/i.test(cell);

function listOf(text = "") {
  try { return /^\s*\[/.test(text) ? JSON.parse(text).map(String) : [text]; } catch { return [text]; }
}

// Its cells, and the unit that they all share, if they do.
function columnOf(text) {
  const cells = listOf(text), parts = cells.filter(Boolean).map((cell) => /^(\S+) (.+)$/.exec(cell));
  const unit = parts.length && parts.every((each) => each && isNumber(each[1]) && each[2] === parts[0][2]) ? parts[0][2] : "";
  return { unit, cells: cells.map((cell) => (unit ? cell.split(" ")[0] : cell)) };
}

// A lone value holds at every temperature. A gap stays a gap, so that no value slips to another row.
function textOf({ unit, cells }, count) {
  const texts = cells.slice(0, count).map((cell) => (isNumber(cell) ? `${cell} ${unit}`.trim() : cell));
  return texts.slice(1).some(Boolean) ? JSON.stringify(texts) : texts[0] ?? "";
}

function headingOf(cell) {
  // The unit may follow a symbol or a name with only a space or a slash, as in "Cp kJ/kgK" and "T/°C".
  const bare = /^(t|temp\w*\.?|k|c_?p|rho|mu|nu|eta|[ρμµνηλ]|[a-z. ]*(?:ity|heat|dens\.?|visc\.?|cond\.?))(?:\s*\/\s*|\s+(?!in\b))([^\s[(].*)$/i.exec(cell);
  const isUnit = bare && !/^(capacity|heat)/i.test(bare[2]);
  const [, name, ...units] = isUnit ? bare : /^(.*?)\s*(?:\[(.*)\]|\((.*)\)|(?:,|\bin\b|\s\/)\s*(.+))?$/.exec(cell);
  return { name: name.trim().toLowerCase(), unit: units.find(Boolean)?.trim() ?? "" };
}

// The pasted columns by name, and the headings that name none. With no headings they go in order, from the place `first`.
function pasted(text, first) {
  const separator = ["\t", ";"].find((each) => text.includes(each)) ?? /,\s+|\s{2,}|(?<=\d)\s+(?=[-\d])/;
  const lines = text.split(/\r?\n/).filter((line) => line.trim()).map((line) => line.split(separator).map((cell) => cell.trim()));
  const start = lines.findIndex((cells) => cells.some((cell) => /^[-+−]?[.,]?\d(?!\/K)/.test(cell)));
  const head = lines.slice(0, Math.max(start, 0)), body = start < 0 ? [] : lines.slice(start);
  const named = head.findIndex((cells) => cells.some((cell) => NAMES.some((name) => COLUMNS[name][1].test(headingOf(cell).name))));
  const columns = {}, unknown = [];
  for (let place = 0; place < Math.max(0, ...body.map((cells) => cells.length)); place += 1) {
    const heading = headingOf(head[named]?.[place] ?? "");
    const below = head.length > named + 1 ? head.at(-1)[place]?.replace(/^[[(](.*)[\])]$/, "$1") : "";
    const name = named < 0 ? NAMES[first + place] : NAMES.slice(1).find((each) => COLUMNS[each][1].test(heading.name))
      ?? (COLUMNS.temperature[1].test(heading.name) && "temperature");
    if (name && !(name in columns)) columns[name] = { unit: heading.unit || below || "", cells: body.map((cells) => cells[place] ?? "") };
    else unknown.push(head[named]?.[place] || `column ${place + 1}`);
  }
  return { columns, unknown, hasHeadings: named >= 0 };
}

export function makeGrid(side) {
  const pathOf = (name) => `${side}.fluid.${name}`, body = element("tbody"), fault = element("p", { class: "fault" });
  const cellsOf = (name) => $$(`[data-name=${name}]`, body);
  const units = Object.fromEntries(NAMES.map((name) => [name, element("input", { "data-name": name, "aria-label": `Unit of ${fields.get(pathOf(name)).name}` })]));
  const head = element("thead", {},
    element("tr", {}, ...NAMES.map((name) => element("th", {}, COLUMNS[name][0]))),
    element("tr", {}, ...NAMES.map((name) => element("td", {}, units[name]))));
  const note = element("p", { class: "note" }, "Paste a table, with its headings and units. For constant properties, fill one row and no temperature.");
  const placed = element("p", { class: "guess", role: "status" });
  const node = element("div", { class: "grid" }, element("table", {}, head, body), placed, note, fault);

  function grow(count) {
    while (body.rows.length < count) {
      const row = body.rows.length;
      const cell = (name) => element("input", { "data-name": name, "data-row": row, inputmode: "decimal", "aria-label": `${fields.get(pathOf(name)).name}, row ${row + 1}` });
      body.append(element("tr", {}, ...NAMES.map((name) => element("td", {}, cell(name)))));
    }
  }

  function write(step) {
    const count = [...body.rows].findLastIndex((row) => $$("input", row).some((cell) => cell.value.trim())) + 1;
    const column = (name) => ({ unit: units[name].value.trim(), cells: cellsOf(name).map((cell) => cell.value.trim()) });
    grow(count + 1);
    setEntries(Object.fromEntries(NAMES.map((name) => [pathOf(name), textOf(column(name), count)])), step);
  }

  function put(name, { unit, cells }, firstRow) {
    grow(firstRow + cells.length + 1);
    units[name].value = unit || units[name].value;
    cells.forEach((text, row) => { cellsOf(name)[firstRow + row].value = text; });
  }

  function fill() {
    placed.textContent = "";
    const columns = NAMES.map((name) => [name, columnOf(state.doc.entries[pathOf(name)])]);
    const needed = Math.max(...columns.map(([, { cells }]) => cells.length)) + 1;
    while (body.rows.length > needed && !body.lastChild.contains(document.activeElement)) body.lastChild.remove();
    for (const cell of $$("input", body)) cell.value = "";
    for (const [name, column] of columns) {
      if (column.cells.some(Boolean)) units[name].value = "";
      put(name, column, 0);
    }
  }

  node.oninput = ({ target }) => write(`grid ${target.ariaLabel}`);
  node.onpaste = (event) => {
    const text = event.clipboardData.getData("text"), { name, row = 0 } = event.target.dataset;
    if (!/[\t\n;]/.test(text.trim())) return;
    event.preventDefault();
    const { columns, unknown, hasHeadings } = pasted(text, NAMES.indexOf(name));
    // A whole table is another fluid, and keeps nothing of the last.
    const taken = Object.keys(columns), isWhole = taken.length > 2 || (taken.length > 1 && "temperature" in columns);
    if (isWhole && (hasHeadings || (!Number(row) && name === NAMES[0]))) for (const cell of $$("input", hasHeadings ? node : body)) cell.value = "";
    for (const [each, column] of Object.entries(columns)) {
      if (hasHeadings) for (const cell of cellsOf(each)) cell.value = "";
      put(each, column, hasHeadings ? 0 : Number(row));
    }
    endStep();
    write("grid paste");
    endStep();
    const order = `There were no headings, so the columns were taken as ${taken.join(", ").replaceAll("_", " ")}. Check that they are.`;
    say(!taken.length ? "No numbers were found in what was pasted." : unknown.length ? `These columns were not taken: ${unknown.join(", ")}.` : "");
    placed.textContent = taken.length > 1 && !hasHeadings ? order : "";
  };

  const holds = (path) => NAMES.some((name) => pathOf(name) === path);
  return {
    node, fill, holds,
    focus: (path) => (cellsOf(path.split(".")[2] ?? "temperature")[0] ?? $("input", node)).focus(),
    showFaults(faults) { fault.textContent = faults.filter((each) => holds(each.path) && !each.wanted).map((each) => each.text).join(" "); },
    showHints(place) { for (const name of NAMES) units[name].placeholder = `${fields.get(pathOf(name)).hints.any[place].replace(/^\S+ /, "")}?`; },
  };
}
