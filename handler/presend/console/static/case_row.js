// One case as a line in a list.

import { caseLink } from "./address.js";
import { h } from "./dom.js";
import { ago, chip, label, marked, plural } from "./parts.js";

const WITHOUT_TEXT = {
  pattern: "The models keep doubting this member",
  restriction: "Appeal against a restriction",
};
export const OUTCOMES = {
  supported: "Support offered",
  escalated: "Passed on as an emergency",
  underage: "Under age: noted",
  suspended: "Under age: suspended",
};

export function gist(item) {
  if (item.referral) return h("em", `Ranked high among all members, with a risk of ${item.referral.risk.toFixed(2)}`);
  if (item.finding?.photo) return h("em", "A photo");
  return item.message ? marked(item.message) : h("em", WITHOUT_TEXT[item.kind] ?? "The text is no longer kept");
}

/** A decided case's name and tone. */
export function verdict({ status, outcome, appeal_outcome, finding, kind }) {
  if (outcome) return [OUTCOMES[outcome], "accent"];
  if (appeal_outcome) return [`Appeal ${appeal_outcome}`, status === "dismissed" ? "good" : "bad"];
  const isConcern = finding?.is_for_welfare || kind === "pattern";
  if (status === "dismissed") return [isConcern ? "No concern" : "Dismissed", "good"];
  return isConcern ? ["Concern confirmed", "accent"] : ["Confirmed", "bad"];
}

export function chips(item) {
  const { finding, kind, status } = item;
  const isDecided = status === "confirmed" || status === "dismissed";
  return [
    isDecided && chip(...verdict(item)),
    status === "appealed" && chip("Appealed", "accent"),
    item.is_pardoned && chip("Pardoned", "good"),
    item.reports > 0 && chip(plural(item.reports, "report"), "accent"),
    kind === "pattern" && chip("Member review", "accent"),
    kind === "feedback" && chip("Feedback", "accent"),
    item.was_flagged && finding.action === "block" && chip("Blocked", "warn"),
    !isDecided && item.was_flagged && finding.action === "review" && chip("Needs review", "bad"),
    !isDecided && finding?.is_urgent && chip("Urgent", "bad"),
    (finding?.flagged_by === "rules" || finding?.is_for_welfare)
      && finding.rules.slice(0, 2).map((name) => chip(label(name.replaceAll("-", " ")))),
    !finding?.is_for_welfare && finding?.categories.slice(0, 2).map((name) => chip(label(name))),
  ];
}

export function caseRow(item, isNew, attributes) {
  const urgency = item.priority >= 700 ? "urgent" : item.priority >= 400 ? "high" : "normal";
  return h(`button.row.${urgency}`, { "data-key": item.id, ...attributes },
    h(".row-head", h("bdi.member", item.member_id ?? "No member"), isNew && chip("New", "accent"), ago(item.appealed_at ?? item.created_at)),
    h(".row-text", gist(item)),
    h(".chips", chips(item)));
}

/** A case among others of its member, as a link. */
export function pastCase(item) {
  const points = item.strike && chip(plural(item.is_pardoned ? 0 : item.strike.points, "point"));
  return h("a.past", { href: caseLink(item), "data-key": item.id },
    h(".row-text", gist(item)), h(".spread", h(".chips", chips(item), points), ago(item.created_at)));
}
