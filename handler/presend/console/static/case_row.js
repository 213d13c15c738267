// One case as a line in a list.

import { h } from "./dom.js";
import { ago, chip, label, marked, plural } from "./parts.js";

const WITHOUT_TEXT = {
  pattern: "The models keep doubting this member",
  restriction: "Appeal against a restriction",
};

export function gist(item) {
  return item.message ? marked(item.message) : h("em", WITHOUT_TEXT[item.kind] ?? "The text has expired");
}

export function chips(item) {
  const { finding, kind } = item;
  return [
    item.status === "confirmed" && chip("Confirmed", "bad"),
    item.status === "dismissed" && chip("Dismissed", "good"),
    item.status === "appealed" && chip("Appealed", "accent"),
    item.reports > 0 && chip(plural(item.reports, "report"), "accent"),
    kind === "pattern" && chip("Member review", "accent"),
    kind === "feedback" && chip("Feedback", "accent"),
    item.was_flagged && finding.action === "block" && chip("Blocked", "warn"),
    item.was_flagged && finding.action === "review" && chip("Needs review", "bad"),
    finding?.is_urgent && chip("Urgent", "bad"),
    finding?.flagged_by === "rules" && finding.rules.slice(0, 2).map((name) => chip(label(name.replaceAll("-", " ")))),
    finding?.categories.slice(0, 2).map((name) => chip(label(name))),
  ];
}

export function caseRow(item, attributes) {
  const urgency = item.priority >= 700 ? "urgent" : item.priority >= 400 ? "high" : "normal";
  return h(`button.row.${urgency}`, { type: "button", ...attributes },
    h(".row-head", h("bdi.member", item.member_id ?? "No member"), ago(item.appealed_at ?? item.created_at)),
    h(".row-text", gist(item)),
    h(".chips", chips(item)));
}
