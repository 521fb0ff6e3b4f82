// Wires the page, and says what follows from a change to the case.
import { $, $$, told } from "./shared.js";
import { changed, endStep, redo, state, undo } from "./document.js";
import { ask } from "./server.js";
import { followDesignCase } from "./cases.js";
import { saveCase } from "./files.js";
import { buildForm, fillForm, followCase } from "./form.js";
import { buildLog, followLog, takeLog } from "./log.js";
import { buildResult, refreshResult } from "./result.js";
import { buildStarts, openFile, showStarts, takeGiven } from "./starts.js";
import { buildStudies, showStudy } from "./studies.js";
import { chooseJob } from "./switches.js";

function onKey(event) {
  const key = event.key?.toLowerCase();
  if (key === "enter") endStep();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key)) return;
  event.preventDefault();
  if (key === "y" || event.shiftKey) redo(); else undo();
}

// Typing over a field's whole text is a new entry, and so a step of its own.
function onInput({ target: { value, selectionStart, selectionEnd } }) {
  if (value && selectionEnd - selectionStart === value.length) endStep();
}

function onChange({ detail: whole }) {
  $("#welcome").hidden = Boolean(state.doc.job);
  $("main").hidden = !state.doc.job;
  if (whole) { fillForm(); showStarts(); }
  followLog(whole);
  followDesignCase();
  followCase();
  showStudy();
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
    if (file) { event.preventDefault(); await (/\.toml$/i.test(file.name) ? openFile : takeLog)(file); }
  }));
  addEventListener("submit", (event) => event.preventDefault());
  addEventListener("focusout", endStep);
  addEventListener("beforeinput", onInput);
  addEventListener("keydown", onKey);
  addEventListener("case", onChange);
  addEventListener("change", ({ target }) => {
    if (target.matches("select, [type=checkbox]")) endStep();
    // The suggestions for a log rest on the case.
    if ($("#case").contains(target) && !$("#suggested").hidden) followLog(true);
  });
  $("#save").onclick = told(saveCase);
  $("#undo").onclick = undo;
  $("#redo").onclick = redo;
  $("#units").onchange = ({ target }) => { state.units = target.value; changed(); };
  for (const button of $$("#jobs button")) button.onclick = () => { chooseJob(button.dataset.job); $('[name="tube.fluid"]').focus(); };
}

told(async () => {
  const start = await ask("start");
  $("#units").value = state.units;
  buildForm(start);
  buildLog(start.columns);
  buildResult();
  buildStarts(start.examples);
  buildStudies();
  wire();
  takeGiven(start.case);
})();
