// What leaves the page: the case, the report and the tables.
import { $, element } from "./shared.js";
import { state } from "./document.js";
import { ask, askAndWait } from "./server.js";
import { study } from "./switches.js";

const bytesOf = (data) => Uint8Array.from(atob(data), (each) => each.charCodeAt(0));

function download(name, data) {
  const href = URL.createObjectURL(new Blob([data]));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 1e4);
}

export async function saveCase() {
  download(state.doc.name, (await ask("save", { source: state.doc.source })).text);
}

export async function saveResult(result, suffix) {
  const { data } = await ask("download", { result, suffix });
  download(`${state.doc.name.replace(/\.\w+$/, "")}-${study()}${suffix}`, bytesOf(data));
}

// The page is printed as its report. The server escapes every text in that.
export function layOutForPrint(result) {
  $("#printed").textContent = "There is no current result to print. Complete the case, wait for its answer, and print again.";
  if (!result) return;
  const report = new TextDecoder().decode(bytesOf(askAndWait("download", { result, suffix: ".html" }).data));
  $("#printed").replaceChildren(...new DOMParser().parseFromString(report, "text/html").body.childNodes);
}
