// Shows the result of the chosen study. One that is out of date is dimmed at once, and cannot be used.
import { $, $$, element, latest, told } from "./shared.js";
import { changed, state } from "./document.js";
import { Refused, ask } from "./server.js";
import { adopt, adoptedLabel } from "./adoption.js";
import { layOutForPrint, saveResult } from "./files.js";
import { refreshForm, showFaults } from "./form.js";
import { pin, showPins } from "./pins.js";
import { answer, finished, forgetSearch, pause } from "./running.js";
import { sized } from "./slider.js";
import { study } from "./switches.js";
import { showVerdict, showWords } from "./verdict.js";

let edition = 0, stopped = false, current = null;
const unitOf = (found) => (found?.unit?.html ? found.unit : found);

function setStatus(words, { done = null, seconds = 0, again = false } = {}) {
  if ($("#status").textContent !== words) $("#status").textContent = words;
  $("#elapsed").textContent = seconds ? `${seconds} s` : "";
  $("#progress").hidden = $("#cancel").hidden = done === null;
  if (done) $("#progress").value = done; else $("#progress").removeAttribute("value");
  $("#again").hidden = !again;
  if (words && !current) Object.assign($("#ticker"), { textContent: words, className: "" });
}

function setCurrent(found) {
  current = found;
  for (const button of $$("#tools button")) button.disabled = !found || (!found.table && button.dataset.suffix === ".csv");
  showPins(unitOf(found));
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
    box.ariaBusy = false;
  }
});

function showResult(found) {
  const earlier = new Map($$("#result .plot").map((each) => [each.dataset.title, each.firstChild]));
  $("#details").innerHTML = found.html;  // the server escapes every text in it
  for (const box of $$("#result .plot")) {
    box.classList.add("stale");
    box.ariaBusy = true;
    box.append(earlier.get(box.dataset.title) ?? "");
  }
  const button = (offer) => element("button", {
    onclick: told(async () => { await adopt(offer); $("#undo").focus(); }),
    ...(study() === "design" && { "aria-pressed": offer.label === adoptedLabel() }),
  }, offer.label);
  const offers = found.offers.length ? [element("strong", {}, "Adopt:"), ...found.offers.map(button)] : [];
  const seek = element("button", { onclick: () => { state.study = "margin"; changed(); $("#studies").focus(); } }, "Find what would cure it");
  // A margin needs a target or a limit.
  const fails = study() === "rate" && found.checks.some((each) => each.status === "fail") && found.checks.some((each) => each.stated);
  showVerdict(unitOf(found), study() === "margin" ? offers : fails ? [seek] : []);
  $("#details .offers").append(...(study() === "margin" ? [] : offers));
}

function present(found) {
  showFaults(found.faults ?? []);
  if (found.html) showResult(found); else showWords(found);
  $("#result").classList.remove("stale");
  $("#result").inert = $("#result").ariaBusy = false;
  sized.changes = ["size", "design"].includes(study()) && !found.unit ? found.offers?.[0]?.changes ?? null : null;
  setCurrent(found.html ? found : null);
  setStatus("");
}

// A margin's verdict is shown first, and its remedies follow.
async function addRemedies(found, isWanted) {
  const whole = await finished(await ask("remedies", { result: found.result }), isWanted, (done, seconds) => setStatus("Looking for cures…", { done, seconds }));
  if (whole && isWanted()) { present(whole); drawPlots(); }
  else if (stopped) setStatus("The search for cures was cancelled.", { again: true });
}

const run = latest(async () => {
  const own = edition, isWanted = () => own === edition && !stopped;
  let isFirst = true;
  function watch(done, seconds) {
    if (isFirst) { showFaults([]); refreshForm(); }
    isFirst = false;
    setStatus("Working…", { done, seconds });
  }
  try {
    const found = await answer(isWanted, watch);
    if (own !== edition) {
      // While a slider moves, each answer is shown as it comes, but stays dimmed.
      if (found?.html) showResult(found);
      return;
    }
    if (!found || stopped) return setStatus("Cancelled. What is shown is out of date.", { again: true });
    present(found);
    await pause(60);
    if (own !== edition) return;
    drawPlots();
    refreshForm();
    if (found.remediable) await addRemedies(found, isWanted);
  } catch (error) {
    forgetSearch();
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
  setCurrent(null);
  setStatus(state.doc.job ? "Updating…" : "");
  if (state.doc.job) run(); else $("#ticker").textContent = "";
}

function runAgain() {
  forgetSearch();
  refreshResult();
}

export function buildResult() {
  $("#cancel").onclick = () => { stopped = true; };
  $("#again").onclick = runAgain;
  $("#pin").onclick = () => pin(unitOf(current));
  $("#print").onclick = () => print();
  for (const button of $$("[data-suffix]")) {
    const { suffix } = button.dataset;
    button.onclick = told(() => saveResult((suffix === ".csv" ? current : unitOf(current)).result, suffix).catch((error) => {
      if (error instanceof Refused) runAgain();  // the server was started anew
      throw error;
    }));
  }
  addEventListener("beforeprint", () => layOutForPrint(unitOf(current)?.result));
  addEventListener("afterprint", () => $("#printed").replaceChildren());
  addEventListener("scroll", drawPlots, true);
}
