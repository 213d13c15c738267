// Small pieces that several views show.

import { h } from "./dom.js";

export const CATEGORIES = [
  "profanity", "insult", "sexual", "hate", "misogyny", "threat", "self_harm", "spam",
];
export const SEVERITIES = ["mild", "strong", "severe"];

export const plural = (count, noun) => `${count.toLocaleString()} ${noun}${count === 1 ? "" : "s"}`;
export const percent = (share) => `${Math.round(100 * share)}%`;
export const chip = (text, tone = "plain") => h(`span.chip.${tone}`, text);
export const key = (name) => h("kbd", name);

export function label(name) {
  const words = name === "self_harm" ? "urging self-harm" : name.replaceAll("_", " ");
  return words[0].toUpperCase() + words.slice(1);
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

/** A message with its marks, which count code points. A flag word outranks a doubted span. */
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
      : h("mark.doubt", { title: "The models doubt this" }, text);
  }));
}

export function meter(share, tone = "accent") {
  return h(".meter", h(`.${tone}`, { style: { width: percent(Math.min(share, 1)) } }));
}

export function page(title, lead, ...content) {
  return h(".page", h(".page-inner", h("header", h("h1", title), h("p.muted", lead)), content));
}
