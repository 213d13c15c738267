// Small pieces that several views show.

import { fill, h, latest } from "./dom.js";

export const CATEGORIES = [
  "profanity", "insult", "sexual", "hate", "misogyny", "threat", "self_harm", "spam",
];
export const SEVERITIES = ["mild", "strong", "severe"];
export const SOURCES = {
  models: "Models", dictionary: "Flag words", rules: "Rules", photos: "Photos", vendor: "CleanTalk", reports: "Reports",
  pattern: "Member reviews", restriction: "Restriction appeals", feedback: "Feedback",
};
const LABELS = { self_harm: "urging self-harm", own_self_harm: "own self-harm", bad_ip: "listed IP address" };

export const plural = (count, noun) => `${count.toLocaleString()} ${noun}${count === 1 ? "" : "s"}`;
export const percent = (share) => `${Math.round(100 * share)}%`;
export const chip = (text, tone = "plain") => h(`span.chip.${tone}`, text);
export const key = (name) => h("kbd", { "aria-hidden": "true" }, name);
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const label = (name) => capital(Object.hasOwn(LABELS, name) ? LABELS[name] : name.replaceAll("_", " "));
export const sentence = (text) => capital(text) + (/[.?!]$/.test(text) ? "" : ".");
export const waiting = (text = "Loading…") => h("p.waiting", { role: "status" }, text);
export const field = (name, control) => h("label", h("span", name), control);

/** Each of `options` is [value, text]. */
export function select(attributes, options, chosen) {
  return h("select", attributes, options.map(([value, text]) => h("option", { value, selected: value === chosen }, text)));
}

export function language(code) {
  try {
    return code === "und" ? "Unknown" : new Intl.DisplayNames(["en"], { type: "language" }).of(code);
  } catch {
    return code;
  }
}

export function date(seconds) {
  return new Date(1000 * seconds).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
}

export function ago(seconds) {
  const minutes = Math.floor((Date.now() / 1000 - seconds) / 60);
  const text = minutes < 1 ? "just now"
    : minutes < 60 ? `${minutes} min ago`
    : minutes < 1440 ? `${Math.floor(minutes / 60)} h ago`
    : `${Math.floor(minutes / 1440)} d ago`;
  return h("time", { title: date(seconds) }, text);
}

/** A message with its marks, which count code points. A flag word outranks any other mark. */
export function marked({ text, marks }) {
  const characters = Array.from(text);
  const owners = new Array(characters.length).fill(null);
  for (const mark of [...marks].sort((a, b) => Boolean(a.term) - Boolean(b.term))) {
    owners.fill(mark, mark.start, mark.end);
  }
  const runs = [];
  characters.forEach((character, index) => {
    if (index === 0 || owners[index] !== owners[index - 1]) runs.push({ mark: owners[index], text: "" });
    runs.at(-1).text += character;
  });
  return h("bdi", runs.map(({ mark, text }) => {
    if (!mark) return text;
    return mark.term
      ? h("mark.word", { title: `Flag word: ${mark.term}` }, text)
      : h("mark.doubt", { title: mark.title ?? "The models doubt this" }, text);
  }));
}

export function meter(share, tone = "accent") {
  return h(".meter", h(`.${tone}`, { style: { width: percent(Math.min(share, 1)) } }));
}

export function notice(title, text, ...more) {
  return h(".notice", h("h2", title), h("p", text), more);
}

export function failure(error, retry) {
  return h(".failure", { role: "alert" }, h("p.error", sentence(error.message)),
    h("button.button.small", { onclick: retry }, "Try again"));
}

export function page(title, lead, ...content) {
  return h(".page", h(".page-inner", h("header", h("h1", title), lead && h("p.muted", lead)), content));
}

/** Cells are named by their column, for narrow screens. */
export function table(selector, columns, rows) {
  return h(`table${selector}`,
    h("thead", h("tr", columns.map((name) => h("th", { scope: "col" }, name)))),
    h("tbody", rows.map((cells) => Array.isArray(cells)
      ? h("tr", cells.map((cell, index) => h("td", { "data-column": columns[index] }, cell)))
      : cells)));
}

/** Gives a function that fills `element` with what `draw` makes of the server's answer. */
export function loader(element, fetch, draw, delay = 0) {
  const run = latest(async (isOutdated) => {
    const content = await fetch().then((answer) => () => draw(answer), (error) => () => failure(error, load));
    if (isOutdated()) return;
    fill(element, content());
    element.ariaBusy = null;
  }, delay);
  function load() {
    element.ariaBusy = "true";
    if (!element.hasChildNodes()) fill(element, waiting());
    return run();
  }
  return load;
}

/** "51–100 of 320", between buttons that call `go` with another offset. */
export function pager(offset, count, go, size = 50) {
  const button = (name, to) => h("button.button.small", { disabled: to < 0 || to >= count, onclick: () => go(to) }, name);
  return count > size && h(".spread.pager",
    button("Previous", offset - size),
    h("span.muted", `${offset + 1}–${Math.min(offset + size, count)} of ${count.toLocaleString()}`),
    button("Next", offset + size));
}
