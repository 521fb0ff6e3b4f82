// The way to the server. It keeps each tab's results apart.
import { $, say } from "./shared.js";
import { log, state } from "./document.js";

const tab = crypto.randomUUID();
addEventListener("pagehide", () => navigator.sendBeacon("page/leave", JSON.stringify({ tab })));

export class Refused extends Error {}
export class Stopped extends Error {}
const STOPPED = "hxsize has stopped. What you typed is kept: start it again.";

function request(body) {
  const { entries, single } = state.doc;
  return JSON.stringify({ tab, entries: { ...log.passing, ...entries }, single, units: state.units, ...body });
}

export async function ask(route, body = {}) {
  const reply = await fetch(`page/${route}`, { method: "POST", body: request(body) })
    .catch(() => { throw new Stopped(STOPPED); });
  if ($("#alert").textContent === STOPPED) say("");
  if (reply.status === 503) throw new Stopped(STOPPED);
  const found = await reply.json().catch(() => { throw new Error("hxsize failed on this input. The window that it runs in says why."); });
  if (!reply.ok) throw new Refused(found.error);
  return found;
}

// The browser prints as soon as its event returns, so that one request has to block.
export function askAndWait(route, body) {
  const call = new XMLHttpRequest();
  call.open("POST", `page/${route}`, false);
  call.send(request(body));
  return JSON.parse(call.responseText);
}

export function encoded(file) {
  return new Promise((resolve, reject) => {
    if (file.size > 2e7) return reject(new Error(`${file.name} is over 20 MB. Split it, or remove the columns that are not needed.`));
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, data: reader.result.split(",")[1] ?? "" });
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}
