// A member's standing, with the buttons that warn, restrict, ban and lift.

import { act, actButton } from "./acting.js";
import { send } from "./api.js";
import { ask } from "./dialog.js";
import { h } from "./dom.js";
import { chip, date, field, meter, plural, select } from "./parts.js";

const STANDINGS = { good: ["Good standing", "good"], warned: ["Warned", "warn"], restricted: ["Restricted", "bad"] };
const PERMANENT = { ban: "Banned", underage: "Suspended for age" };
const LENGTHS = [["24", "1 day"], ["72", "3 days"], ["168", "7 days"], ["720", "30 days"], ["2160", "90 days"]];

export function standingChip({ status, restriction }) {
  return chip(PERMANENT[restriction?.kind] ?? STANDINGS[status][0], STANDINGS[status][1]);
}

export function restrictionText({ kind, moderator, until }) {
  return kind in PERMANENT ? `${PERMANENT[kind]} by ${moderator}` : `Restricted by ${moderator ?? "the system"} until ${date(until)}`;
}

/** `cited` is the case that a sanction is for, or else a list of cases to choose from. */
export function standingBlock(member_id, member, rules, cited) {
  const { restriction, points, status } = member;
  const seen = restriction?.since;

  function save(path, body, done, name) {
    const undoing = { name, path: "member/undo", body: { member_id } };
    act((action_id) => send(path, { member_id, action_id, seen, ...body }).then(() => done), undoing);
  }

  async function sanction(path, title, content, done, name) {
    const choices = Array.isArray(cited) && cited.length > 0 && field("For which case", select({ name: "case_id" },
      [...cited.map((item) => [item.id, Array.from(item.message?.text ?? date(item.created_at)).slice(0, 50).join("")]), ["", "No case"]]));
    const values = await ask(`${title} this member?`, [h("p", h("strong", h("bdi", member_id))), content, choices], title);
    if (values) save(path, { hours: Number(values.hours) || undefined, case_id: values.case_id || cited.id }, done, name);
  }

  const stays = h("p.muted", `${restriction ? "It replaces the present restriction, and it" : "It"} stays even if the case is dismissed.`);
  return [
    meter(points / rules.restrict_at, STANDINGS[status][1]),
    h("p.muted", `${plural(points, "point")}. Warned at ${rules.warn_at}, restricted at ${rules.restrict_at}.`,
      !restriction && points >= rules.restrict_at && " These have not led to a restriction that still holds, so the next strike starts one."),
    restriction && h("p", `${restrictionText(restriction)}.`),
    h(".severities",
      restriction
        ? actButton(".small.good", () => save("lift", {}, "The restriction is lifted.", "lifting the restriction"), "Lift restriction", { "data-key": "lift" })
        : actButton(".small", () => sanction("warn", "Warn", h("p.muted", `The warning lasts ${plural(rules.expire_days, "day")}, and adds no points.`), "The member is warned.", "the warning"), "Warn…"),
      actButton(".small", () => sanction("restrict", "Restrict", [field("For how long", select({ name: "hours" }, LENGTHS)), stays], "The member is restricted.", "the restriction"), "Restrict…"),
      restriction?.kind !== "ban" && actButton(".small", () => sanction("ban", "Ban", [h("p", "They can send nothing until a moderator lifts the ban."), stays], "The member is banned.", "the ban"), "Ban…")),
  ];
}
