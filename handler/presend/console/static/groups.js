// Waves of like messages, and deciding a wave or one member's cases together.

import { act, actButton, inBatches } from "./acting.js";
import { address, caseLink, link, memberLink } from "./address.js";
import { get, send } from "./api.js";
import { gist } from "./case_row.js";
import { ask } from "./dialog.js";
import { fill, h } from "./dom.js";
import { chosenFilters, chosenTags } from "./filters.js";
import { SEVERITIES, chip, field, label, loader, marked, notice, page, plural, select } from "./parts.js";

const WORD = /\p{L}+/gu;
// The moderator's own ticks, which outlast a look at one of the cases.
const ticks = new Map();

export function wavesView() {
  const body = h(".stack");
  const refresh = loader(body, () => get("waves", { tags: chosenTags() }), ({ waves }) => [
    waves.length === 0 && notice("No waves", "Three or more near-identical open cases make one."),
    waves.map(({ case_ids, members, message }) =>
      h("a.card.wave", { href: link("group", { wave: case_ids[0], ...chosenFilters() }) },
        h("strong", `${plural(case_ids.length, "message")} from ${plural(members, "member")}`), h(".row-text", marked(message)))),
  ]);
  const lead = "Open cases whose messages are the same but for a few words, among the first 2,000 in the queue.";
  return { element: page("Waves", lead, body), opened: refresh, refresh };
}

/** Marks the words that most of the wave lacks, in place of the models' marks. */
function withDifferences(cases) {
  const words = (item) => [...item.message.text.matchAll(WORD)];
  const uses = new Map();
  for (const item of cases) {
    for (const word of new Set(words(item).map(([text]) => text.toLowerCase()))) uses.set(word, (uses.get(word) ?? 0) + 1);
  }
  return cases.map((item) => {
    const at = (index) => Array.from(item.message.text.slice(0, index)).length;
    const marks = words(item).filter(([text]) => 2 * uses.get(text.toLowerCase()) <= cases.length)
      .map(({ 0: text, index }) => ({ start: at(index), end: at(index + text.length), title: "Most of the wave lacks this word" }));
    return { ...item, message: { ...item.message, marks: [...marks, ...item.message.marks.filter((mark) => mark.term)] } };
  });
}

async function decide(chosen, status, rules) {
  const [count, isConfirmed] = [plural(chosen.length, "case"), status === "confirmed"];
  const members = plural(new Set(chosen.map((item) => item.member_id)).size, "member");
  const grades = [["", "Each case's usual one"], ...SEVERITIES.map((name) => [name, `${label(name)} +${rules[name]}`])];
  const content = isConfirmed
    ? [h("p", `Each case gives a strike. This touches ${members}.`), field("Severity", select({ name: "severity" }, grades))]
    : h("p", `Their strikes are taken back. This touches ${members}.`);
  const verb = isConfirmed ? "Confirm" : "Dismiss";
  const values = await ask(`${verb} ${count}?`, content, `${verb} them`, isConfirmed ? "bad" : "good");
  if (!values) return;
  const revisions = new Map(chosen.map((item) => [item.id, item.revision]));
  const caseIds = [...revisions.keys()];
  await act(async (action_id) => {
    const refused = await inBatches(caseIds, "Saving", (ids) => send("decisions", {
      status, action_id, severity: values.severity || undefined, revisions: Object.fromEntries(ids.map((id) => [id, revisions.get(id)])),
    }));
    const rest = refused.length ? ` Left ${refused.length} alone: ${refused[0]}.` : "";
    return `${label(status)} ${plural(chosen.length - refused.length, "case")}.${rest}`;
  }, { name: `deciding ${count}`, path: "decisions/undo", caseIds, place: location.hash });
}

export function groupView(session) {
  const { wave = "none", member } = address().parameters;
  const [body, bar] = [h(".stack"), h("div")];

  function draw(answer) {
    const cases = member ? answer.cases : withDifferences(answer.cases);
    // Among one member's cases, a threat or a reply to abuse is included only on purpose.
    const isTicked = (item) => ticks.get(item.id) ?? !(member && (item.is_dangerous || item.is_excused));
    const boxes = cases.map((item) => h("input", { type: "checkbox", name: item.id, onchange(event) {
      ticks.set(item.id, event.target.checked);
      update();
    } }));
    const all = h("input", { type: "checkbox", name: "all", onchange() {
      for (const item of cases) ticks.set(item.id, all.checked);
      update();
    } });

    function update() {
      const chosen = cases.filter(isTicked);
      cases.forEach((item, index) => (boxes[index].checked = isTicked(item)));
      Object.assign(all, { checked: chosen.length === cases.length, indeterminate: chosen.length % cases.length > 0 });
      const button = (tone, status, verb) => actButton(tone, () => decide(chosen, status, session.strikes),
        `${verb} ${chosen.length.toLocaleString()}`, { disabled: !chosen.length, "data-key": verb });
      fill(bar, cases.length > 0 && h(".decide", h(".buttons", button(".bad", "confirmed", "Confirm"), button(".good", "dismissed", "Dismiss"))));
    }

    update();
    if (!cases.length) return notice("Nothing is left to decide together", "", h("a.button", { href: link("queue", chosenFilters()) }, "Back to the queue"));
    return h("section.card.group",
      h("label.tick", all, h("strong", `All ${plural(cases.length, "case")}`)),
      cases.map((item, index) => h(".past.spread",
        h("label.tick", boxes[index], h("span", h("bdi.member", item.member_id ?? "No member"), " ",
          item.reports > 0 && chip(plural(item.reports, "report"), "accent"),
          item.is_dangerous && chip("Threat or self-harm", "bad"), item.is_excused && chip("Excused by a rule", "good"),
          h(".group-text", gist(item)))),
        h("a.link", { href: caseLink(item), "data-key": item.id }, "Open"))));
  }

  const load = loader(body, () => (member ? get("member/open", { member_id: member }) : get(`waves/${encodeURIComponent(wave)}`, { tags: chosenTags() })), draw);
  function refresh() {
    fill(bar);
    load();
  }
  const content = member
    ? page(["Open cases of ", h("a.link", { href: memberLink(member) }, h("bdi", member))], "Appeals, and cases about the member's own safety, are decided one by one.", body)
    : page("A wave", "The least typical messages come first, with their unusual words marked. Untick any that don't belong.", body);
  return { element: h(".with-bar", content, bar), opened: refresh, refresh, poll: () => body.querySelector(".failure") && refresh() };
}
