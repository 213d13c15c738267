// The decisions that fit a case, each with its key.

import { actButton } from "./acting.js";
import { OUTCOMES } from "./case_row.js";
import { h } from "./dom.js";
import { SEVERITIES, key, label, plural } from "./parts.js";

const CONFIRM = { status: "confirmed" }, DISMISS = { status: "dismissed" };
const ACTS = { ...OUTCOMES, suspended: "Under age: suspend", underage: "Under age: only note it" };
const welfare = (outcome, shortcut) => ({ name: ACTS[outcome], shortcut, tone: "accent", ruling: { ...CONFIRM, outcome } });

function graded(item, rules) {
  const usual = item.strike?.severity ?? item.usual_severity;
  return SEVERITIES.map((severity, index) => ({
    name: `${label(severity)} +${rules[severity]}`,
    title: plural(rules[severity], "point"),
    shortcut: String(index + 1),
    tone: severity === usual ? "usual" : "plain",
    ruling: { ...CONFIRM, severity },
  }));
}

/** {main, grades, other}: lists of {name, shortcut, tone, ruling}. */
export function rulingsFor(item, rules) {
  const pair = (confirm, dismiss) => [
    { name: confirm, shortcut: "c", tone: "bad", ruling: CONFIRM },
    { name: dismiss, shortcut: "d", tone: "good", ruling: DISMISS },
  ];
  const hasSender = item.member_id && item.finding;
  const outcomes = Object.keys(OUTCOMES).filter((outcome) => item.member_id || outcome !== "suspended");
  if (item.finding?.is_for_welfare) {
    const isMinor = item.finding.signals.includes("says_underage") && !item.finding.is_urgent;
    const fitting = (isMinor ? ["underage", "suspended"] : ["supported", "escalated"]).filter((each) => outcomes.includes(each));
    const dismiss = pair("", item.appealed_at ? "Uphold appeal" : "No concern")[1];
    return {
      main: [...fitting.map((outcome, index) => welfare(outcome, index ? null : "c")), dismiss],
      grades: [],
      other: outcomes.filter((each) => !fitting.includes(each)).map((each) => welfare(each)),
    };
  }
  return {
    main: item.appealed_at ? pair("Reject appeal", "Uphold appeal")
      : item.kind === "pattern" ? pair("Pattern confirmed", "No concern")
      : pair("Confirm harmful", "Dismiss as harmless"),
    grades: hasSender ? graded(item, rules) : [],
    other: hasSender ? outcomes.map((each) => welfare(each)) : [],
  };
}

export function isCurrent(item, { status, severity, outcome = null }) {
  return item.status === status && item.outcome === outcome && (!severity || severity === item.strike?.severity);
}

export function rulingButtons(item, choices, decide, size = "") {
  return choices.map(({ name, title, shortcut, tone, ruling }) =>
    actButton(`.${tone}${size}`, () => decide(ruling), [name, shortcut && key(shortcut.toUpperCase())],
      { title, disabled: isCurrent(item, ruling), "aria-keyshortcuts": shortcut, "data-key": shortcut ?? name }));
}

export function decisionBar(item, { main, grades }, decide) {
  return h(".decide",
    h(".buttons", rulingButtons(item, main, decide)),
    grades.length > 0 && h(".severities", h("span.muted", "Confirm as"), rulingButtons(item, grades, decide, ".small")));
}
