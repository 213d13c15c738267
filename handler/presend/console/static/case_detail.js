// One case in full.

import { link } from "./address.js";
import { get } from "./api.js";
import { chips, gist, verdict } from "./case_row.js";
import { h } from "./dom.js";
import { chosenFilters } from "./filters.js";
import { memberPanel } from "./member_panel.js";
import { ago, chip, date, label, language, loader, percent, plural } from "./parts.js";
import { photoFindings, photoPanel } from "./photo.js";
import { rulingButtons } from "./rulings.js";

const EXPLANATIONS = {
  pattern: "Scores alone never restrict anyone. Read the history, and restrict the member if it is warranted.",
  restriction: "Upholding lifts the restriction. If the system made it, the strikes that led to it are pardoned.",
};

function why({ finding, was_flagged, kind, suggested_scores, message }) {
  if (!finding) return EXPLANATIONS[kind];
  if (finding.photo) return photoFindings(finding.photo);
  if (finding.flagged_by === "vendor") return "CleanTalk took this for spam. Our own check would have let it through.";
  const risk = finding.is_judged ? `The models put the risk at ${percent(finding.score)}.` : "The models can't read this language.";
  if (kind === "feedback") {
    const scores = Object.entries(suggested_scores).map(([name, value]) => `${name} ${percent(value)}`);
    return `A client suggests ${scores.join(", ")}. ${risk}`;
  }
  if (finding.is_for_welfare) return "This case is for the member's own safety, and no decision here gives a strike.";
  if (finding.flagged_by === "dictionary") {
    const terms = new Set(message?.marks.filter((mark) => mark.term).map((mark) => `“${mark.term}”`));
    return `Matches the flag word ${[...terms].slice(0, 5).join(", ")} (${finding.severity}). ${risk}`;
  }
  if (finding.flagged_by === "rules") return `A rule opened this case. ${risk}`;
  return was_flagged || finding.flagged_by ? risk : `The check let this through. ${risk}`;
}

function cost({ strike, is_pardoned }) {
  if (!strike) return null;
  if (is_pardoned) return " An upheld appeal pardoned it, so it counts 0 points.";
  if (strike.expires_at < Date.now() / 1000) return " Its strike has expired.";
  return ` It counts ${plural(strike.points, "point")} against the member.`;
}

function conversation({ context }) {
  return context.length > 0 && h("ol.conversation", { "aria-label": "Earlier messages", tabindex: 0 },
    context.map(({ speaker, text }) => h(`li.${speaker}`,
      h("span.muted", speaker === "sender" ? "This member" : "Recipient"),
      text === null ? h("em", "Erased") : h("bdi", text))));
}

function facts({ finding, rules }) {
  const fact = (name, value) => [h("dt", name), h("dd", value)];
  return finding && h("dl.facts",
    finding.signals.length > 0 && fact("Signals", h(".chips", finding.signals.map((name) => chip(label(name), "accent")))),
    finding.rules.length > 0 && fact("Rules", Object.entries(rules).map(([name, words]) => h("p", h("strong", name), " ", h("span.muted", words)))),
    finding.policy && fact("Policy", finding.policy),
    finding.language !== "und" && fact("Language", language(finding.language)));
}

function referral({ referral, evidence }) {
  return referral && h("dl.facts",
    h("dt", "Reasons"), h("dd", referral.reasons.map((reason) => h("p", reason))),
    referral.ring_id && [h("dt", "Ring"), h("dd", referral.ring_id)],
    evidence.length > 0 && [h("dt", "Worst messages"), h("dd", evidence.map((text) => h("blockquote", h("bdi", text))))]);
}

function decided(item, { status, moderator, outcome, strike, at }) {
  const isAppeal = item.appealed_at && item.appealed_at <= at;
  if (outcome) return `${moderator} decided: ${verdict({ outcome })[0].toLowerCase()}`;
  const what = isAppeal ? `${status === "dismissed" ? "upheld" : "rejected"} the appeal` : `${status} it`;
  return `${moderator} ${what}${strike ? ` (${strike.severity})` : ""}`;
}

function timeline(item) {
  const note = (kind) => item.notes.filter((each) => each.kind === kind);
  const events = [
    ...note("report").map((each) => [each.written_at, "A recipient reported it", each.text]),
    ...item.decisions.map((each) => [each.at, each.undone ? h("s", decided(item, each)) : decided(item, each)]),
    ...item.decisions.filter((each) => each.undone).map(({ undone }) => [undone.at, `${undone.moderator} undid a decision`]),
    ...(item.appealed_at ? [[item.appealed_at, "The member appealed", note("appeal")[0]?.text]] : []),
  ].sort((a, b) => a[0] - b[0]);
  return events.length > 0 && h("ol.timeline", events.map(([at, what, words]) =>
    h("li", h(".spread", h("strong", what), ago(at)), words && h("blockquote", h("bdi", words)))));
}

function statement({ id }) {
  const body = h("div");
  const fetch = () => get(`cases/${id}/statement`).catch((error) => {
    if (error.status !== 404) throw error;
    return { text: "This case has cost the member nothing, so it has no statement." };
  });
  const load = loader(body, fetch, ({ text }) => h("blockquote.statement", text));
  return h("details", { ontoggle: (event) => event.target.open && load() }, h("summary", "Statement of reasons"), body);
}

export function waveNote(wave) {
  return wave && h("a.banner", { href: link("group", { wave: wave.case_ids[0], ...chosenFilters() }) },
    `One of ${wave.case_ids.length.toLocaleString()} near-identical messages. `, h("strong", "Decide them together"));
}

export function caseDetail(item, rules, { other }, decide) {
  return [
    h("section.card",
      h(".spread.wrap", h(".chips", chips(item)), h("span.muted", date(item.created_at))),
      conversation(item),
      h(".message", item.finding?.photo ? photoPanel(item) : gist(item)),
      h("p.muted", why(item), cost(item)),
      facts(item),
      referral(item),
      timeline(item),
      other.length > 0 && h("details", h("summary", item.finding.is_for_welfare ? "Other decisions" : "Is this member at risk, or under age?"),
        h("p.muted", "These decide the case with no strike."),
        h(".severities", rulingButtons(item, other, decide, ".small"))),
      item.member && statement(item)),
    item.member && memberPanel(item, rules),
  ];
}

/** The end of the conversation, and the first marked part of the message. */
export function scrollToOffence(pane) {
  const [earlier, message] = [".conversation", ".message"].map((name) => pane.querySelector(name));
  pane.scrollTop = 0;
  if (message.querySelector(".photo")) return;
  if (earlier) earlier.scrollTop = earlier.scrollHeight;
  const mark = message.querySelector("mark.word") ?? message.querySelector("mark");
  if (mark) message.scrollTop = mark.offsetTop - message.clientHeight / 3;
  if (message.scrollHeight > message.clientHeight) message.tabIndex = 0;
  pane.scrollTop = Math.max(0, message.getBoundingClientRect().bottom - pane.getBoundingClientRect().bottom + 16);
}
