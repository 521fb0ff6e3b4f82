// Shows the result of the chosen study. One that is out of date is dimmed at once, and cannot be used.
import { $, $$, element, latest, say, told } from "./shared.js";
import { state } from "./document.js";
import { Refused, Stopped, ask } from "./server.js";
import { adopt, adoptedLabel } from "./adoption.js";
import { layOutForPrint, saveResult } from "./files.js";
import { refreshForm, showFaults } from "./form.js";
import { pin, showPins } from "./pins.js";
import { answer, finished, forgetSearch, pause, question, search } from "./running.js";
import { sized } from "./slider.js";
import { choose } from "./studies.js";
import { study } from "./switches.js";
import { showVerdict, showWords } from "./verdict.js";

const RETRY = 1500;  // ms between calls to a server that has stopped
let edition = 0, stopped = false, current = null, asked = null, faults = [];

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
  showPins(found);
}

// A server that has stopped is waited for. One that was started anew no longer holds the result.
async function recover(error) {
  const own = edition;
  if (error instanceof Stopped) {
    setStatus(error.message, { again: true });
    do await pause(RETRY); while (own === edition && !await ask("leave").catch(() => null));
  }
  if (own === edition) runAgain();
}

const drawPlots = latest(async () => {
  const next = () => $$("#result .plot.stale").find(inView);
  const inView = (node) => node.getBoundingClientRect().top < innerHeight + 400;
  for (let box, shown; (shown = current) && (box = next());) {
    const found = await ask("plot", { result: shown.result, place: Number(box.dataset.place) }).catch((error) => error);
    if (shown !== current) continue;
    if (found instanceof Stopped || found instanceof Refused) return void recover(found);
    box.innerHTML = found.svg ?? "This plot cannot be drawn.";
    box.firstElementChild?.setAttribute("aria-label", box.dataset.title);
    box.classList.remove("stale");
    box.ariaBusy = false;
  }
});

// The button is about to go, so the focus waits on the bar, where no key can do harm.
function offersOf({ offers }) {
  const button = (offer) => element("button", {
    onclick: told(async () => { $("#bar").focus({ preventScroll: true }); await adopt(offer); }),
    ...(study() === "design" && { "aria-pressed": offer.label === adoptedLabel() }),
  }, offer.label);
  return offers.length ? [element("strong", {}, "Adopt:"), ...offers.map(button)] : [];
}

function showResult(found) {
  const earlier = new Map($$("#result .plot").map((each) => [each.dataset.title, each.firstChild]));
  $("#details").innerHTML = found.html;  // the server escapes every text in it
  for (const box of $$("#result .plot")) {
    box.classList.add("stale");
    box.ariaBusy = true;
    box.append(earlier.get(box.dataset.title) ?? "");
  }
  const seek = element("button", { onclick: () => { choose("margin"); $("#studies").focus(); } }, "Find what would cure it");
  // A margin needs a target or a limit.
  const fails = study() === "rate" && found.checks.some((each) => each.status === "fail") && found.checks.some((each) => each.stated);
  showVerdict(found, study() === "margin" ? offersOf(found) : fails ? [seek] : []);
  $("#details .offers").append(...(study() === "margin" ? [] : offersOf(found)));
}

function present(found) {
  showFaults(faults = found.faults ?? []);
  if (found.html) showResult(found); else showWords(found);
  $("#result").classList.remove("stale");
  $("#result").inert = $("#result").ariaBusy = false;
  sized.changes = ["size", "design"].includes(study()) ? found.offers?.[0]?.changes ?? null : null;
  setCurrent(found.html ? found : null);
  setStatus("");
}

// A margin's verdict is shown first, and its remedies follow.
async function addRemedies(found, isWanted) {
  const whole = await finished(await ask("remedies", { result: found.result }), isWanted, (done, seconds) => setStatus("Looking for cures…", { done, seconds }));
  if (whole && isWanted()) { present(whole); drawPlots(); }
  else if (stopped) setStatus("The search for cures was cancelled.", { again: true });
}

// The unit in the form is shown first. The candidates follow, apart from it.
async function addCandidates(isWanted) {
  setStatus("Looking for other candidates…");
  const found = await search(isWanted, (done, seconds) => setStatus("Looking for other candidates…", { done, seconds }));
  if (stopped) setStatus("The search for other candidates was cancelled.", { again: true });
  if (!found || !isWanted()) return;
  const box = element("div", { id: "candidates" });
  if (found.html) box.innerHTML = found.candidates;
  else box.append(element("p", {}, `The search finds no other unit. ${found.refusal ?? found.faults.map(({ text }) => text).join(" ")}`));
  box.append(element("div", { class: "offers" }, ...offersOf({ offers: found.offers ?? [] })),
    element("p", { class: "note" }, "All else on this page is about the unit in the form."));
  $("#details .offers").replaceWith(box);
  setStatus("");
}

const run = latest(async () => {
  const own = edition, isWanted = () => own === edition && !stopped;
  if (!state.doc.job) return;
  let isFirst = true;
  function watch(done, seconds) {
    if (isFirst) { showFaults(faults = []); refreshForm(); }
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
    if (found.awaitsCandidates || found.remediable) setStatus("Working…");
    await pause(60);
    if (own !== edition) return;
    drawPlots();
    refreshForm();
    if (found.awaitsCandidates) await addCandidates(isWanted);
    if (found.remediable) await addRemedies(found, isWanted);
  } catch (error) {
    forgetSearch();
    if (own !== edition) return;
    if (error instanceof Refused) present({ faults: [{ text: error.message }] });
    else if (error instanceof Stopped) recover(error);
    else setStatus(error.message, { again: true });
  }
});

export function refreshResult() {
  if (question() === asked && !stopped) {
    showFaults(faults);
    showPins(current);
    if (!$("#result").inert) refreshForm();
    return;
  }
  [asked, stopped, edition] = [question(), false, edition + 1];
  $("#result").classList.add("stale");
  $("#result").inert = $("#result").ariaBusy = true;
  setCurrent(null);
  setStatus(state.doc.job ? "Updating…" : "");
  if (state.doc.job) run(); else $("#ticker").textContent = "";
}

function runAgain() {
  forgetSearch();
  asked = null;
  refreshResult();
}

export function buildResult() {
  $("#cancel").onclick = () => { stopped = true; };
  $("#again").onclick = runAgain;
  $("#pin").onclick = () => pin(current);
  $("#print").onclick = () => print();
  for (const button of $$("[data-suffix]")) {
    button.onclick = told(() => saveResult(current.result, button.dataset.suffix).catch((error) => {
      if (!(error instanceof Refused || error instanceof Stopped)) throw error;
      recover(error);
      say(error instanceof Refused ? "hxsize was started anew, so the study has run again. Download it once more." : error.message);
    }));
  }
  addEventListener("beforeprint", () => layOutForPrint(current?.result));
  addEventListener("afterprint", () => $("#printed").replaceChildren());
  addEventListener("scroll", drawPlots, true);
}
