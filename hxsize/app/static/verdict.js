// The answer and its checklist, which stay in view. What is wrong leads to its field, or to a cure.
import { $, element, nameOf } from "./shared.js";
import { focusField } from "./form.js";

const MARKS = { pass: "✓", fail: "✗", risk: "!", caution: "!", accepted: "!", unchecked: "?" };
const isTrouble = ({ status }) => ["fail", "risk", "caution"].includes(status);
const link = (words, onclick) => element("button", { class: "link", onclick }, words);

function show(tone, words, summary, ...parts) {
  $("#verdict").replaceChildren(element("p", { class: `answer ${tone}` }, words), ...parts);
  $("#ticker").className = tone;
  $("#ticker").textContent = `${summary} ${words}`.trim();
}

// `cures` are buttons: each either makes a change, or looks for one.
export function showVerdict({ answer, tone, checks, faults, in_form: isInForm }, cures) {
  const troubles = checks.filter(isTrouble), others = checks.filter((each) => !isTrouble(each));
  const trouble = ({ status, label, words, field }) => element("li", { class: status },
    element("strong", {}, `${MARKS[status]} ${label}. `), `${words} `, field ? link(`Go to ${nameOf(field).toLowerCase()}`, () => focusField(field)) : "");
  const chip = ({ status, label, words }) => element("li", { class: status, title: words },
    `${MARKS[status]} ${label}${{ accepted: " (accepted)", unchecked: " (not checked)" }[status] ?? ""}`);
  show(tone, answer, troubles.filter(({ field }) => field).map(({ status, label }) => `${MARKS[status]} ${label}.`).join(" "),
    isInForm ? "" : element("p", { class: "note proposed" }, "This answer is not in the form yet. Adopt it if you want Save case to store it."),
    faults.length ? element("p", {}, "U and the fouling need the pipes. Give: ", ...faults.flatMap(({ path }) => [link(nameOf(path), () => focusField(path)), ". "])) : "",
    element("ul", { class: "troubles" }, ...troubles.map(trouble)),
    element("div", { class: "offers" }, ...cures),
    element("ul", { class: "chips", "aria-label": "The other checks" }, ...others.map(chip)));
}

// In the place of a result: a prompt, a refusal, or the faults of the case.
export function showWords({ prompt, refusal, faults = [] }) {
  const wrong = faults.some((each) => !each.wanted);
  const words = prompt ?? (refusal ? `No solution. ${refusal}` : wrong ? "Mend this first:" : "Fill in the marked fields, each with its unit:");
  const brief = ({ path, text, wanted }) => (wanted && (!text || text.includes(": ")) ? `${nameOf(path)}. ${/ (Or|Only|Give) .*/.exec(text)?.[0] ?? ""}` : text);
  const item = (fault) => element("li", {}, fault.path ? link(brief(fault), () => focusField(fault.path)) : fault.text);
  show(wrong || refusal ? "bad" : "plain", words, "");
  const toField = ({ path }) => element("li", {}, link(`Go to ${nameOf(path).toLowerCase()}`, () => focusField(path)));
  $("#details").replaceChildren(element("ul", { class: "faults" }, ...faults.map(refusal ? toField : item)));
  if (faults.length && !refusal) $("#ticker").textContent = `${words} ${brief(faults.find((each) => !each.wanted) ?? faults[0])}`;
}
