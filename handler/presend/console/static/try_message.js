// The try-a-message box.

import { post } from "./api.js";
import { fill, focus, h } from "./dom.js";
import { chip, field, label, language, loader, marked, meter, page, percent, select, waiting } from "./parts.js";

const TONES = { appropriate: "good", potentially_inappropriate: "warn", inappropriate: "bad" };
const SPEAKERS = [["recipient", "Recipient"], ["sender", "Sender"]];
const MOST_EARLIER = 20;

export const policyOptions = (session) => [["", "The bundle's own"], ...session.policies.map((name) => [name, name])];

function verdict(answer) {
  const scores = [["overall risk", answer.score], ...Object.entries(answer.categories)];
  const isUnjudged = !answer.judged && answer.verdict === "appropriate";
  const terms = new Set(answer.matches.map(({ term, severity }) => `Flag word: ${term} (${severity})`));
  return h("section.card.verdict",
    h(".chips",
      isUnjudged ? chip("Not judged", "warn") : chip(label(answer.verdict), TONES[answer.verdict]),
      chip(`Action: ${answer.action}`),
      [...terms].slice(0, 10).map((text) => chip(text, "bad")),
      [...new Set(answer.signals.map(({ name }) => name))].map((name) => chip(label(name), "accent")),
      answer.language_code !== "und" && chip(language(answer.language_code))),
    h(".message", marked(answer.message)),
    h("ul.lines", answer.explanation.map((line) => h("li", line)),
      answer.notices.map(({ to, text }) => h("li", `The ${to} is told: “${text}”`))),
    answer.judged && h(".bars", scores.map(([name, score]) =>
      [h("span", label(name)), meter(score, score >= 0.5 ? "bad" : "accent"), h("span.figure", percent(score))])));
}

export function tryView(session) {
  const [result, earlier] = [h("div", { "aria-live": "polite" }), h(".stack.earlier")];
  const box = h("textarea", { rows: 3, placeholder: "Type or paste a message" });
  const policy = select({ name: "policy" }, policyOptions(session));
  const request = () => ({
    message: box.value,
    policy: policy.value || undefined,
    context: [...earlier.children].map(({ children: [from, text] }) => ({ from: from.value, text: text.value })).filter(({ text }) => text),
  });
  const check = loader(result, async () => box.value.trim() && post("try", request()), (answer) => answer && verdict(answer), 200);

  function edited() {
    // The old verdict goes at once, since it is no longer about this text.
    fill(result, box.value.trim() && waiting("Checking…"));
    add.disabled = earlier.children.length >= MOST_EARLIER;
    check();
  }

  function addEarlier() {
    const text = h("input", { "aria-label": "Earlier text", autocomplete: "off" });
    const remove = () => {
      line.remove();
      edited();
      focus(add);
    };
    const line = h(".earlier-line", select({ "aria-label": "From" }, SPEAKERS), text, h("button.button.small", { onclick: remove }, "Remove"));
    earlier.append(line);
    edited();
    text.focus();
  }

  const add = h("button.button.small", { onclick: addEarlier }, "Add an earlier message");
  const form = h("form.card", { oninput: edited, onsubmit: (event) => event.preventDefault() },
    earlier, h("div", add), field("Message", box), h(".fields", field("Policy", policy)));
  return {
    element: page("Try a message", "See what the live bundle makes of it. Nothing is recorded.", form, result),
    opened: () => box.focus(),
  };
}
