// The live policy's rules in words, and a draft tried on the stored cases.

import { address, remember } from "./address.js";
import { get, post } from "./api.js";
import { fill, h, latest } from "./dom.js";
import { SEVERITIES, chip, field, loader, page, percent, plural, select, sentence, table, waiting } from "./parts.js";
import { policyOptions } from "./try_message.js";
import { changedCases } from "./word_change.js";

function policyCard({ rules, words, models, strikes }) {
  return [
    h("ul.lines",
      h("li", `The action for a flag word is ${SEVERITIES.map((name) => `${words[name]} if it is ${name}`).join(", ")}.`),
      h("li", `The models flag from a risk of ${percent(models.threshold)}, with the action ${models.action}.`),
      h("li", `A member is warned at ${strikes.warn_at} points, and restricted for ${plural(strikes.restrict_hours, "hour")} at ${strikes.restrict_at}.`)),
    rules.length === 0 ? h("p.muted", "This policy has no rules.")
      : table(".rules", ["Rule", "When all of these hold", "Then"], rules.map(({ name, when, then }) => [h("strong", name), when.join(", "), then.join(", ")])),
  ];
}

function effects({ cases_tried, changes, changed }) {
  const count = changes.reduce((sum, [, number]) => sum + number, 0);
  return [
    h("h3", "Preview"),
    h("p", cases_tried ? `The draft changes ${count} of ${plural(cases_tried, "stored case")}.` : "The draft is valid, but there is no stored message to try it on."),
    h("ul.lines", changes.map(([change, number]) => h("li", `${change}: ${number}`))),
    changedCases(changed, ({ change, rules }) => [chip(change, "accent"), rules.map((name) => chip(name))]),
    h("p.muted", "Only flagged and reported messages are stored, and rules about a member's activity are not tried. To put the draft live, save it as a file and run ", h("code", "presend policy set FILE"), "."),
  ];
}

export function rulesView(session) {
  const [body, preview] = [h(".stack"), h(".preview", { "aria-live": "polite" })];
  const policy = select({ name: "policy", onchange() {
    remember({ policy: policy.value });
    load();
  } }, policyOptions(session), address().parameters.policy);
  const look = latest(async (isOutdated, text) => {
    fill(preview, text && waiting("Checking the stored cases…"));
    const content = text && await post("rules/preview", { draft: text }).then(effects, (error) => h("p.error", sentence(error.message)));
    if (!isOutdated()) fill(preview, content);
  });
  const draft = h("textarea.code", { rows: 14, spellcheck: "false", wrap: "off", oninput: () => look("") });
  const load = loader(body, () => get("rules", { policy: policy.value }), (answer) => {
    draft.value ||= answer.text;
    return policyCard(answer);
  });
  return {
    element: page("Rules", "What the live policy does about signals, categories and counts.",
      h("section.card", h(".fields", field("Policy", policy)), body),
      h("section.card", h("h2", "Try a change"), field("A draft of policy.toml", draft),
        h("div", h("button.button.primary", { onclick: () => look(draft.value) }, "Preview")), preview)),
    opened: load,
  };
}
