// Where a case comes from: a file, an example, an earlier case, or the file that the command was given.
import { $, element, told } from "./shared.js";
import { contentOf, copies, isBlank } from "./copies.js";
import { changed, remember, replaceDocument, state } from "./document.js";
import { ask, encoded } from "./server.js";
import { switched } from "./switches.js";

let examples = [];
const open = (doc) => replaceDocument(switched(doc));

// One who has dropped a log and then opens its unit's file wants both.
export async function openFile(file) {
  const { job, log } = state.doc;
  open({ ...await ask("open", { file: await encoded(file) }), ...(job === "data" && log && { job, log }) });
}

// Earlier cases, from this tab or any other, stand on the first view and in the menu.
export function showStarts() {
  const earlier = copies().filter(({ doc }) => contentOf(doc) !== contentOf(state.doc));
  const label = ({ doc: { entries, name }, time }) => {
    const when = time ? `, ${new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" })}` : "";
    return (entries.title || [entries["tube.fluid"], entries["annulus.fluid"]].filter(Boolean).join(" and ") || name).slice(0, 50) + when;
  };
  const group = (title, options) => (options.length ? element("optgroup", { label: title }, ...options) : "");
  $("#examples").replaceChildren(element("option", { value: "" }, "Start from…"), element("option", { value: "-" }, "An empty case"),
    group("An example", examples.map((value) => element("option", { value }, value.replaceAll("_", " ")))),
    group("An earlier case", earlier.map((each) => element("option", { value: `:${each.key}` }, label(each)))));
  $("#recent").replaceChildren(earlier.length ? element("h2", {}, "Or go on with an earlier case") : "",
    ...earlier.slice(0, 5).map((each) => element("button", { onclick: () => open(each.doc) }, label(each))));
}

async function startFrom(name) {
  if (name === "-") return replaceDocument({});
  open(name[0] === ":" ? copies().find(({ key }) => key === name.slice(1)).doc : await ask("open", { example: name }));
}

// A tab with no case opens it. A tab with one keeps that, and is offered the file until it has answered.
export function takeGiven(given) {
  const isNew = given && given.source !== state.given && given.source !== state.doc.source;
  const answer = (opens) => {
    state.given = given.source;
    $("#given").hidden = true;
    if (opens) open(given); else remember();
  };
  if (isNew && isBlank(state.doc)) return answer(true);
  $("#given").hidden = !isNew;
  $("#given").replaceChildren(`hxsize was started with ${given?.name}, which differs from the case in this tab. `,
    element("button", { onclick: () => answer(true) }, "Open that file"), " ", element("button", { onclick: () => answer(false) }, "Keep this case"));
  changed(true);
}

export function buildStarts(names) {
  examples = names;
  $("#examples").onfocus = showStarts;
  // On a closed menu, these keys would choose at once.
  $("#examples").onkeydown = (event) => {
    if (!/^(Arrow\w+|Page\w+|Home|End|\S)$/.test(event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    event.target.showPicker?.();
  };
  $("#examples").onchange = told(async ({ target }) => {
    const name = target.value;
    target.value = "";
    if (name) await startFrom(name);
  });
}
