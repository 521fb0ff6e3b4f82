// The job, the kind of unit and the kind of each stream. A switch sets aside what no longer applies, and brings it back.
import { inCase } from "./shared.js";
import { edit, log, state } from "./document.js";

export const JOBS = { size: "Size a new unit", rate: "Rate an existing unit", loss: "Heat loss from a line", data: "Plant data" };
export const KINDS = { plain: "Liquid or gas", steam: "Steam", changing: "Changing phase", own: "My own properties" };
export const SURROUNDINGS = { air: "In air", soil: "Buried", bath: "In a bath", given: "Given wall or heat" };
export const SIDES = ["tube", "annulus"];

const OF_THE_SHELL = /^(target\.|uncertainty\.)?annulus|^geometry\.(shell_|fins\.|nozzle_|tube_pitch|annulus_|arrangement)/;
const OF_THE_SURROUNDINGS = /^(uncertainty\.)?outside\.|^geometry\.(insulation\.|emissivity)/;

// For each kind of stream: the entries that are its own, and those that it starts with.
const OWN = {
  steam: (side) => [
    new RegExp(`^(uncertainty\\.)?${side}\\.(?!fouling|design_|max_pressure_drop|control)|^target\\.${side}_`),
    { [`${side}.fluid`]: "steam", [`${side}.condensing`]: "true" },
  ],
  changing: (side) => [
    new RegExp(`^${side}\\.(phase_change|inlet_quality)|^target\\.${side}_(outlet_quality|subcooling|superheat)`),
    { [`${side}.phase_change`]: "true" },
  ],
  own: (side) => [new RegExp(`^${side}\\.fluid`), {}],
};

function exchange(doc, owns, from, to, usual = {}) {
  const leaving = Object.entries(doc.entries).filter(([path]) => owns(inCase(path)?.key ?? path));
  for (const [path] of leaving) delete doc.entries[path];
  Object.assign(doc.entries, doc.parked[to] ?? usual);
  delete doc.parked[to];
  doc.parked[from] = Object.fromEntries(leaving);
}

function setSingle(doc, single) {
  if (doc.single === single) return;
  const owns = (path) => OF_THE_SHELL.test(path) || OF_THE_SURROUNDINGS.test(path);
  exchange(doc, owns, single ? "double" : "single", single ? "single" : "double");
  doc.single = single;
}

function surroundingsIn(entries) {
  if (Object.keys(entries).some((path) => path.startsWith("outside.soil."))) return "soil";
  if (!Object.keys(entries).some((path) => path.startsWith("outside.fluid"))) return "given";
  return /air|gas|nitrogen/i.test(entries["outside.fluid"] ?? "") ? "air" : "bath";
}

export const kindOf = (side) => state.doc.kinds[side] ?? (side === "outside" ? surroundingsIn(state.doc.entries) : "plain");

// The temperature stays, whatever the pipe lies in.
export function chooseSurroundings(kind) {
  edit((doc) => {
    const owns = (path) => /^(uncertainty\.)?outside\.(?!temperature)/.test(path), fluid = { air: "air", bath: "water" }[kind];
    exchange(doc, owns, `outside ${kindOf("outside")}`, `outside ${kind}`, fluid && { "outside.fluid": fluid });
    doc.kinds.outside = kind;
  });
}

export const chooseUnit = (single) => edit((doc) => setSingle(doc, single));

export function chooseJob(job) {
  state.study = null;
  edit((doc) => {
    if (job === "loss" || doc.job === "loss") setSingle(doc, job === "loss");
    if (job === "loss" && !Object.keys(doc.entries).some((path) => path.startsWith("outside."))) {
      doc.entries["outside.fluid"] = doc.kinds.outside = "air";
    }
    doc.job = job;
  });
}

// By way of the plain kind, so that each needs only its own rule. A pressure that was typed goes along to steam.
export function chooseKind(side, kind) {
  edit((doc) => {
    const path = `${side}.pressure`, pressure = doc.entries[path];
    for (const [each, entering] of [[kindOf(side), false], [kind, true]].filter(([name]) => name in OWN)) {
      const [pattern, usual] = OWN[each](side), slots = [`${side} ${each}`, `${side} not ${each}`];
      exchange(doc, (path) => pattern.test(path), ...(entering ? slots.reverse() : slots), entering ? usual : {});
    }
    if (kind === "steam" && pressure) doc.entries[path] ??= pressure;
    doc.kinds[side] = kind;
  });
}

export function kindsIn(entries) {
  const isOn = (path) => /^(true|yes)$/i.test(entries[path] ?? "");
  const kind = (side) => {
    if (isOn(`${side}.condensing`)) return "steam";
    const changing = Object.keys(entries).some((path) => OWN.changing(side)[0].test(path) && !path.endsWith("phase_change"));
    if (changing || isOn(`${side}.phase_change`)) return "changing";
    return Object.keys(entries).some((path) => path.startsWith(`${side}.fluid.`)) ? "own" : "plain";
  };
  return Object.fromEntries(SIDES.map((side) => [side, kind(side)]));
}

// A case from a file, with its switches set to suit it.
export function switched(doc) {
  const has = (...paths) => paths.some((path) => path in doc.entries);
  const isLine = doc.single && has("outside.fluid", "outside.soil.depth");
  const job = !has("geometry.length", "geometry.hairpins", "geometry.area") ? "size" : isLine ? "loss" : "rate";
  return { job, kinds: kindsIn(doc.entries), ...doc };
}

// Whether the switches leave a field any use.
export function applies(path) {
  if (state.doc.single && OF_THE_SHELL.test(path)) return false;
  if (state.doc.single && path.startsWith("outside.soil.")) return kindOf("outside") === "soil";
  if (state.doc.single && /^outside\.(fluid|velocity|humidity)/.test(path)) return ["air", "bath"].includes(kindOf("outside"));
  return SIDES.every((side) => {
    if (path === `${side}.condensing` || path === `${side}.phase_change`) return false;
    if (path.startsWith(`${side}.fluid`)) return (kindOf(side) === "own") === (path !== `${side}.fluid`);
    return kindOf(side) === "changing" || !OWN.changing(side)[0].test(path);
  });
}

// The one that the user chose, or else the one that fits the job.
export function study() {
  const { job, single, entries } = state.doc;
  const isHidden = (state.study === "design" && single) || (/batch|reduce/.test(state.study) && job !== "data");
  if (state.study && !isHidden) return state.study;
  if (job === "data") return log.hasMeasurements ? "reduce" : "batch";
  if (job !== "size") return "rate";
  const hasPipes = Object.keys(entries).some((path) => /^geometry\.(tube_(size|\w+_diameter)|coil\.|overall_)/.test(path));
  return single || hasPipes ? "size" : "design";
}

export const takesLog = () => study() === "batch" || study() === "reduce";
