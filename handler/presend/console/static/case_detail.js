// One case in full, with the buttons that decide it.

import { chips, gist } from "./case_row.js";
import { h } from "./dom.js";
import { memberPanel } from "./member.js";
import { SEVERITIES, ago, date, key, label, percent, plural } from "./parts.js";

const EXPLANATIONS = {
  pattern: "Doubts alone never restrict anyone. Read the history, and restrict the member if it is warranted.",
  restriction: "Upholding lifts the restriction. If the system made it, the strikes that led to it are pardoned.",
};

function why({ finding, was_flagged, kind, suggested_scores, message }) {
  if (!finding) return EXPLANATIONS[kind];
  const risk = `The models put the risk at ${percent(finding.score)}.`;
  if (kind === "feedback") {
    const scores = Object.entries(suggested_scores).map(([name, value]) => `${name} ${percent(value)}`);
    return `A client suggests ${scores.join(", ")}. ${risk}`;
  }
  if (finding.flagged_by === "dictionary") {
    const terms = new Set(message?.marks.filter((mark) => mark.term).map((mark) => `“${mark.term}”`));
    return `Matches the flag word ${[...terms].slice(0, 5).join(", ")} (${finding.severity}). ${risk}`;
  }
  if (finding.flagged_by === "rules") return `A rule opened this case. ${risk}`;
  return was_flagged || finding.flagged_by ? risk : `The check let this through. ${risk}`;
}

function conversation({ context }) {
  return context?.length > 0 && h("ol.conversation", { "aria-label": "Earlier messages" },
    context.map(({ speaker, text }) => h(`li.${speaker}`,
      h("span.muted", speaker === "sender" ? "This member" : "Recipient"),
      text === null ? h("em", "Erased") : h("bdi", text))));
}

function facts({ finding }) {
  const list = (title, names) => names?.length > 0 && h("p.muted", `${title}: ${names.join(", ")}.`);
  return [
    list("Rules", finding?.rules),
    list("Signals", finding?.signals?.map((name) => name.replaceAll("_", " "))),
    finding?.is_for_welfare && h("p.muted", "This case is for the member's own safety. Confirming it gives no strike."),
  ];
}

function timeline(item) {
  const note = (kind) => item.notes.filter((each) => each.kind === kind);
  const events = [
    ...note("report").map((each) => [each.written_at, "A recipient reported it", each.text]),
    ...item.decisions.map((each) => [each.at, `${each.moderator} ${each.status} it`]),
    ...(item.appealed_at ? [[item.appealed_at, "The member appealed", note("appeal")[0]?.text]] : []),
  ].sort((a, b) => a[0] - b[0]);
  return events.length > 0 && h("ol.timeline", events.map(([at, what, words]) =>
    h("li", h(".spread", h("strong", what), ago(at)), words && h("blockquote", h("bdi", words)))));
}

function buttons(item, rules, decide) {
  // By a double click's second half, the next case is under the pointer.
  const once = (...ruling) => (event) => event.detail < 2 && decide(...ruling);
  const isAppeal = item.status === "appealed";
  const [confirm, dismiss] = isAppeal || item.kind === "restriction" ? ["Reject appeal", "Uphold appeal"]
    : item.kind === "pattern" ? ["Pattern confirmed", "No concern"]
    : item.finding?.is_for_welfare ? ["Concern confirmed", "No concern"]
    : ["Confirm harmful", "Dismiss as harmless"];
  const severity = item.strike?.severity ?? (item.finding?.is_for_welfare ? null : item.usual_severity);
  const canStrike = item.member_id && item.finding;
  return h(".decide",
    h(".buttons",
      h("button.button.bad", { onclick: once("confirmed"), disabled: item.status === "confirmed" }, confirm, key("C")),
      h("button.button.good", { onclick: once("dismissed"), disabled: item.status === "dismissed" }, dismiss, key("D"))),
    canStrike && h(".severities", h("span.muted", "Confirm as"), SEVERITIES.map((name, index) =>
      h(`button.button.small${name === severity ? ".usual" : ""}`,
        { onclick: once("confirmed", name), title: plural(rules[name], "point") },
        `${label(name)} +${rules[name]}`, key(index + 1)))));
}

export function caseDetail(item, rules, actions) {
  return [
    h("section.card",
      h(".spread", h(".chips", chips(item)), h("span.muted", date(item.created_at))),
      conversation(item),
      h(".message", gist(item)),
      h("p.muted", why(item), item.strike && ` It counts ${plural(item.strike.points, "point")} against the member.`),
      facts(item),
      timeline(item),
      buttons(item, rules, actions.decide)),
    item.member && memberPanel(item, rules, actions),
  ];
}
