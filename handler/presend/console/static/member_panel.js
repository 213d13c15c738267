// Under a case: its member's standing and latest other cases.

import { link, memberLink } from "./address.js";
import { pastCase } from "./case_row.js";
import { h } from "./dom.js";
import { plural } from "./parts.js";
import { standingBlock, standingChip } from "./sanctions.js";

export function decideAllLink(id, { open_count }) {
  return open_count > 1 && h("a.banner", { href: link("group", { member: id }) },
    `${plural(open_count, "open case")}. `, h("strong", "Decide them together"));
}

export function memberPanel(item, rules) {
  const { member, member_id } = item;
  return h("section.card.member-panel",
    h(".spread", h("h2", h("a.link", { href: memberLink(member_id) }, h("bdi", member_id))), standingChip(member)),
    standingBlock(member_id, member, rules, item),
    h("h3", "Other cases"),
    decideAllLink(member_id, member),
    member.cases.length === 0 && h("p.muted", "None."),
    h(".history", member.cases.map(pastCase)),
    h("a.link", { href: memberLink(member_id) }, member.case_count > 1 ? `All ${plural(member.case_count, "case")}, and the log` : "The member's log"));
}
