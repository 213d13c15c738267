// One member: their standing, every case, and the log of who did what.

import { address, caseLink, remember } from "./address.js";
import { get } from "./api.js";
import { OUTCOMES, pastCase } from "./case_row.js";
import { fill, h } from "./dom.js";
import { decideAllLink } from "./member_panel.js";
import { date, loader, page, pager, plural } from "./parts.js";
import { restrictionText, standingBlock, standingChip } from "./sanctions.js";

const ACTS = {
  struck: "gave a strike", confirmed: "confirmed a case", regraded: "regraded a case", dismissed: "dismissed a case",
  upheld: "upheld an appeal", rejected: "rejected an appeal", warned: "warned the member",
  restriction_lifted: "lifted the restriction",
};
const CONSEQUENCES = { warned: "Warned", warning_lifted: "The warning ended", restriction_lifted: "The restriction was lifted" };
const UNDONE = { warned: "a warning", restricted: "a restriction", restriction_lifted: "the lifting of a restriction" };

function describe({ kind, moderator, strike, outcome, restriction, undoes, is_consequence }) {
  const after = is_consequence && moderator ? `, after what ${moderator} did` : "";
  if (restriction) return restrictionText(restriction) + after;
  if (is_consequence) return CONSEQUENCES[kind] + (after || " by the system");
  if (kind === "undone") return `${moderator} undid ${UNDONE[undoes] ?? "a decision"}`;
  if (outcome) return `${moderator} decided a case: ${OUTCOMES[outcome].toLowerCase()}`;
  return `${moderator ?? "The system"} ${ACTS[kind]}${strike ? `: ${strike.severity}, ${plural(strike.points, "point")}` : ""}`;
}

function logEntry(entry) {
  const reference = entry.case_id && `case ${entry.case_id.slice(-6)}`;
  return h("li",
    h(entry.is_undone ? "s" : "span", describe(entry)),
    h(".muted.small-print", date(entry.at), reference && " · ",
      entry.has_case ? h("a.link", { href: caseLink({ id: entry.case_id }), "data-key": entry.id }, reference) : reference));
}

export function memberView(session) {
  const { id = "", ...offsets } = address().parameters;
  const offset = (name) => Math.max(Math.floor(offsets[name]) || 0, 0);
  const [standing, cases, log] = [h("section.card.member-panel"), h("section.card"), h("section.card")];
  const go = (name, load) => (to) => {
    remember({ [name]: (offsets[name] = to) });
    load();
  };

  const loadMember = loader(standing, () => get("member", { member_id: id, offset: offset("cases") }), (member) => {
    cases.hidden = false;
    fill(cases, h("h2", plural(member.case_count, "case")), decideAllLink(id, member),
      member.case_count === 0 && h("p.muted", "No case is kept for this id. Ids must match exactly, capitals included."),
      h(".history", member.cases.map(pastCase)), pager(offset("cases"), member.case_count, go("cases", loadMember)));
    return [h(".spread", h("h2", "Standing"), standingChip(member)), standingBlock(id, member, session.strikes, member.cases)];
  });
  const loadLog = loader(log, () => get("member/log", { member_id: id, offset: offset("log") }), ({ entries, count, damaged }) => [
    h("h2", "Log"),
    damaged > 0 && h("p.banner.warn", `${plural(damaged, "damaged record")} left out, so the standing may be wrong.`),
    count === 0 ? h("p.muted", "Nothing has happened to this member.") : h("ol.timeline.log", entries.map(logEntry)),
    pager(offset("log"), count, go("log", loadLog)),
  ]);
  const refresh = () => [loadMember(), loadLog()];
  cases.hidden = true;
  return {
    element: page(h("bdi", id), null, standing, h(".columns", cases, log)),
    opened: refresh,
    refresh,
    poll: () => standing.querySelector(".failure") && refresh(),
  };
}
