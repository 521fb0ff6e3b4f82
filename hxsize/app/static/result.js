// Runs the chosen study on the case as it is now, and shows the result. One that is out of date is dimmed at once.
import { $, $$, Refused, ask, download, element, latest, log, remember, replaceCase, state, told } from "./shared.js";
import { focusField, refreshForm, showFaults } from "./form.js";

const PATIENCE = 400;  // ms of quiet before a long study starts
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
let edition = 0, stopped = false, current = null;

function studyArguments() {
  const { study } = state, own = $$("#arguments [data-for]").filter((each) => each.dataset.for.includes(study));
  const given = Object.fromEntries(own.map((each) => $("[name]", each).name).map((name) => [name, state.arguments[name] || null]));
  const { start, stop, no_fins: noFins, no_tapes: noTapes, ...others } = given;
  if (study === "sweep") return given;
  if (study === "solve" && (start || stop)) others.between = [start, stop];
  if (study === "design") others.catalogue = { ...(noFins && { finned: [] }), ...(noTapes && { tapes: [] }) };
  return others;
}

function setStatus(words, { done = null, again = false } = {}) {
  $("#status").textContent = words;
  $("#progress").hidden = $("#cancel").hidden = done === null;
  if (done) $("#progress").value = done; else $("#progress").removeAttribute("value");
  $("#again").hidden = !again;
  if (words) $("#ticker").textContent = words;
}

function setCurrent(found) {
  current = found;
  for (const button of $$("#tools button")) button.disabled = !found || (!found.table && /csv|xlsx/.test(button.dataset.suffix));
  showPinned();
}

function showPinned() {
  const { pinned } = state, box = $("#pinned"), { entries } = state.case;
  box.hidden = !pinned;
  if (!pinned) return;
  const now = new Map(current?.figures), row = (tag, ...cells) => element("tr", {}, ...cells.map((each) => element(tag, {}, each)));
  const differing = Object.keys({ ...pinned.entries, ...entries }).filter((path) => pinned.entries[path] !== entries[path]);
  box.replaceChildren(
    element("button", { onclick: () => { state.pinned = null; remember(); showPinned(); } }, "Unpin"),
    element("p", {}, element("strong", {}, "Pinned: "), pinned.answer),
    element("div", { class: "scroll" }, element("table", {},
      row("th", "", ...differing.slice(0, 3), ...pinned.figures.map(([label]) => label)),
      row("td", "Pinned", ...differing.slice(0, 3).map((path) => pinned.entries[path] ?? "–"), ...pinned.figures.map(([, value]) => value)),
      row("td", "Now", ...differing.slice(0, 3).map((path) => entries[path] ?? "–"), ...pinned.figures.map(([label]) => now.get(label) ?? "–")))),
    differing.length > 3 ? `Also changed: ${differing.slice(3).join(", ")}.` : "");
}

const drawPlots = latest(async () => {
  const next = () => $$("#result .plot.stale").find(inView);
  const inView = (node) => node.getBoundingClientRect().top < innerHeight + 400;
  for (let box; current && (box = next());) {
    const found = await ask("plot", { result: current.result, place: Number(box.dataset.place) }).catch(() => null);
    if (!found) return;
    box.innerHTML = found.svg;
    box.firstChild?.setAttribute("aria-label", box.dataset.title);
    box.classList.remove("stale");
  }
});

function showResult(found) {
  const earlier = new Map($$("#result .plot").map((each) => [each.dataset.title, each.firstChild]));
  $("#result").innerHTML = found.html;  // the server escapes every text in it
  for (const box of $$("#result .plot")) {
    box.classList.add("stale");
    box.append(earlier.get(box.dataset.title) ?? "");
  }
  const adopt = (changes) => told(async () => { replaceCase(await ask("adopt", { changes })); $("#undo").focus(); });
  $("#result .offers").append(...(found.offers.length ? [element("strong", {}, "Adopt:")] : []),
    ...found.offers.map(({ label, changes }) => element("button", { onclick: adopt(changes) }, label)));
}

function showWords(tone, words, faults = []) {
  const item = ({ path, text }) => element("li", {}, path ? element("button", { onclick: () => focusField(path) }, text) : text);
  $("#result").replaceChildren(element("p", { class: `answer ${tone}` }, words), element("ul", {}, ...faults.map(item)));
}

function present(found) {
  const faults = found.faults ?? [], wrong = faults.some((each) => !each.wanted);
  const words = found.answer ?? found.prompt ?? (found.refusal ? `No solution. ${found.refusal}` : null)
    ?? (wrong ? "Mend this first:" : "Fill in the marked fields, each with its unit:");
  showFaults(faults);
  if (found.html) showResult(found); else showWords(wrong || found.refusal ? "bad" : "plain", words, faults);
  setStatus("");
  $("#ticker").textContent = faults.length ? `${words} ${faults[0].text}` : words;
  $("#result").classList.remove("stale");
  $("#result").inert = $("#result").ariaBusy = false;
  setCurrent(found.html ? found : null);
}

async function answer(isWanted) {
  const { study } = state, needsLog = study === "batch" || study === "reduce", given = studyArguments();
  if (needsLog && !log.file) return { prompt: "Choose a log, or drop one on the page." };
  if (study === "sweep" && !(given.key && given.start && given.stop)) return { prompt: "Choose an input, and its two ends." };
  if ((study !== "rate" && study !== "size") || given.confidence) await pause(PATIENCE);
  if (!isWanted()) return null;
  let found = await ask("run", { study, arguments: given, file: needsLog ? log.file : null });
  if (found.job) { showFaults([]); refreshForm(); }
  while (found.job) {
    if (!isWanted()) return ask("cancel", { job: found.job }).then(() => null);
    setStatus("Working…", { done: found.done ?? 0 });
    await pause(100);
    found = await ask("job", { job: found.job });
  }
  return found.cancelled ? null : found;
}

const run = latest(async () => {
  const own = edition, isWanted = () => own === edition && !stopped;
  try {
    const found = await answer(isWanted);
    if (own !== edition) {
      // While a slider moves, each answer is shown as it comes, but stays dimmed.
      if (found?.html) showResult(found);
      return;
    }
    if (!found || stopped) return setStatus("Cancelled. What is shown is out of date.", { again: true });
    present(found);
    await pause(60);
    if (own === edition) { drawPlots(); refreshForm(); }
  } catch (error) {
    if (own !== edition) return;
    if (error instanceof Refused) present({ faults: [{ text: error.message }] });
    else setStatus(error.message, { again: true });
  }
});

export function refreshResult() {
  edition += 1;
  stopped = false;
  $("#result").classList.add("stale");
  $("#result").inert = $("#result").ariaBusy = true;
  setStatus("Updating…");
  setCurrent(null);
  run();
}

export function buildResult() {
  $("#cancel").onclick = () => { stopped = true; };
  $("#again").onclick = refreshResult;
  $("#pin").onclick = () => {
    state.pinned = { answer: current.answer, figures: current.figures, entries: { ...state.case.entries } };
    remember();
    showPinned();
  };
  for (const button of $$("[data-suffix]")) {
    const { suffix } = button.dataset;
    button.onclick = told(async () => {
      const { data } = await ask("download", { result: current.result, suffix });
      download(`${state.case.name.replace(/\.\w+$/, "")}-${state.study}${suffix}`, Uint8Array.from(atob(data), (each) => each.charCodeAt(0)));
    });
  }
  addEventListener("scroll", drawPlots, true);
}
