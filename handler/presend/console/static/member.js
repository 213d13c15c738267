// A member's standing and history, and restricting them.

import { chips, gist } from "./case_row.js";
import { h } from "./dom.js";
import { ago, chip, date, meter, plural } from "./parts.js";

const STANDINGS = {
  good: ["Good standing", "good"],
  warned: ["Warned", "warn"],
  restricted: ["Restricted", "bad"],
};
const LENGTHS = [["1 day", 24], ["7 days", 168], ["30 days", 720]];

function restricting({ member, member_id, id }, act) {
  if (member.restriction) {
    const { moderator, until } = member.restriction;
    return h(".spread",
      h("span.muted", `Restricted by ${moderator ?? "the system"} until ${date(until)}`),
      h("button.button.small", { onclick: () => act("lift", { member_id }) }, "Lift restriction"));
  }
  return h(".severities", h("span.muted", "Restrict for"), LENGTHS.map(([name, hours]) =>
    h("button.button.small", { onclick: () => act("restrict", { member_id, hours, case_id: id }) }, name)));
}

export function memberPanel(item, rules, { act, show }) {
  const { member } = item;
  const [name, tone] = STANDINGS[member.status];
  const hidden = member.other_cases - member.history.length;
  return h("section.card.member-panel",
    h(".spread", h("h2", h("bdi", item.member_id)), chip(name, tone)),
    meter(member.points / rules.restrict_at, tone),
    h("p.muted", `${plural(member.points, "point")}. Warned at ${rules.warn_at}, restricted at ${rules.restrict_at}.`),
    restricting(item, act),
    h("h3", "History"),
    member.history.length === 0 && h("p.muted", "No other cases."),
    h(".history", member.history.map((other) =>
      h("button.past", { onclick: () => show(other.id) },
        h(".row-text", gist(other)), h(".spread", h(".chips", chips(other)), ago(other.created_at))))),
    hidden > 0 && h("p.muted", `And ${plural(hidden, "older case")}.`));
}
