// The try-a-message box.

import { api } from "./api.js";
import { fill, h, latest } from "./dom.js";
import { chip, label, marked, meter, page, percent } from "./parts.js";

const TONES = { appropriate: "good", potentially_inappropriate: "warn", inappropriate: "bad" };

function verdict(answer) {
  const scores = [["overall risk", answer.score], ...Object.entries(answer.categories)];
  return h("section.card",
    h(".chips",
      chip(label(answer.verdict), TONES[answer.verdict]),
      chip(`Action: ${answer.action}`),
      answer.signals.map(({ name }) => chip(label(name), "accent")),
      answer.rules.map((name) => chip(`Rule: ${name}`)),
      !answer.judged && chip("The models can't read this language", "warn")),
    h(".message", marked(answer.message)),
    h(".bars", scores.map(([name, score]) =>
      [h("span", label(name)), meter(score, score >= 0.5 ? "bad" : "accent"), h("span.figure", percent(score))])));
}

export function tryView() {
  const result = h("div");
  const check = latest(async (isOutdated, message) => {
    const content = message.trim() && await api("try", { message }).then(verdict, (error) => h("p.error", error.message));
    if (!isOutdated()) fill(result, content);
  }, 200);
  const box = h("textarea", {
    rows: 4, "aria-label": "Message", placeholder: "Type or paste a message", oninput: () => check(box.value),
  });
  return {
    element: page("Try a message", "See what the live bundle makes of it. Nothing is recorded.", box, result),
    opened: () => box.focus(),
  };
}
