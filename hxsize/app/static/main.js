// Wires the page: the files, the choice of study, and what follows from a change to the case.
import { $, $$, EMPTY, ask, changed, download, element, encoded, remember, replaceCase, state, told } from "./shared.js";
import { buildForm, fillForm, numericPaths } from "./form.js";
import { buildLog, showColumns, takeLog } from "./log.js";
import { buildResult, refreshResult } from "./result.js";
import { split } from "./slider.js";

const takesLog = () => state.study === "batch" || state.study === "reduce";

function showStudy() {
  for (const button of $$("#studies button")) {
    button.ariaPressed = button.dataset.study === state.study;
    if (button.dataset.study === state.study) $("#question").textContent = button.title;
  }
  for (const label of $$("#arguments [data-for]")) label.hidden = !label.dataset.for.includes(state.study);
  const given = (path) => path in state.case.entries, paths = numericPaths().sort((a, b) => given(b) - given(a));
  const none = element("option", { value: "" }, state.study === "solve" ? "(the one left out)" : "");
  $("#arguments [name=key]").replaceChildren(none, ...paths.map((path) => element("option", {}, path)));
  for (const input of $$("#arguments [name]")) input[input.type === "checkbox" ? "checked" : "value"] = state.arguments[input.name] ?? "";
  $("#log").hidden = !takesLog();
}

// A sweep starts with a range round the input's own value. Solve needs none.
function suggestRange() {
  const { key } = state.arguments, [, number, unit = ""] = split(state.case.entries[key] ?? "") ?? [];
  const ends = key?.endsWith("temperature") ? [number - 15, Number(number) + 15] : [number / 4, number * 2];
  [state.arguments.start, state.arguments.stop] = ends.map((end) =>
    (state.study === "sweep" && Number(number) ? `${Number(end.toPrecision(3))} ${unit}`.trim() : ""));
}

function choose(study) {
  state.study = study;
  if (study === "sweep") state.arguments.key ||= "tube.flow";
  if (study === "sweep" || study === "solve") suggestRange();
  showStudy();
  changed();
}

async function takeFile(file) {
  if (/\.toml$/i.test(file.name)) return replaceCase(await ask("open", { file: await encoded(file) }));
  if (!takesLog()) choose("batch");
  await takeLog(file);
}

function wire() {
  for (const [button, input, take] of [
    ["#open", "#case-file", async (file) => replaceCase(await ask("open", { file: await encoded(file) }))],
    ["#choose-log", "#log-file", takeLog],
  ]) {
    $(button).onclick = () => $(input).click();
    $(input).onchange = told(async ({ target }) => { const [file] = target.files; target.value = ""; if (file) await take(file); });
  }
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", told(async (event) => {
    const [file] = event.dataTransfer.files;
    if (file) { event.preventDefault(); await takeFile(file); }
  }));
  addEventListener("submit", (event) => event.preventDefault());
  $("#examples").onchange = told(async ({ target }) => {
    const example = target.value;
    target.value = "";
    if (example) replaceCase(example === "-" ? EMPTY : await ask("open", { example }));
  });
  $("#save").onclick = told(async () => download(state.case.name, (await ask("save", { source: state.case.source })).text));
  $("#undo").onclick = () => { state.case = state.history.pop(); changed(true); };
  $("#units").onchange = ({ target }) => { state.units = target.value; changed(); };
  $("#kind").onchange = told(async ({ target }) => {
    const single = target.value === "single";
    replaceCase({ single, ...await ask("adopt", { single }) });
  });
  for (const button of $$("#studies button")) button.onclick = () => choose(button.dataset.study);
  $("#arguments").oninput = ({ target }) => {
    state.arguments[target.name] = target.type === "checkbox" ? target.checked : target.value;
    if (target.name === "key") { suggestRange(); showStudy(); }
    if (target.name === "sheet") showColumns().catch(() => {});
    changed();
  };
  addEventListener("case", ({ detail: whole }) => {
    if (whole) { fillForm(); showStudy(); showColumns().catch(() => {}); }
    $("#undo").disabled = !state.history.length;
    refreshResult();
  });
}

told(async () => {
  const start = await ask("start");
  $("#examples").append(...start.examples.map((value) => element("option", { value }, value.replaceAll("_", " "))));
  $("#units").value = state.units;
  buildForm(start.fields);
  buildLog(start.columns);
  buildResult();
  wire();
  // A file given to the command opens once. After that, a reload keeps what was typed.
  const isNew = start.case && start.case.source !== state.given;
  state.given = start.case?.source ?? null;
  remember();
  if (isNew) replaceCase(start.case); else changed(true);
})();
