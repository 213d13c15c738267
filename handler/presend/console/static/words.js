// Changing the flag words, after a preview.

import { api } from "./api.js";
import { fill, h, latest, toast } from "./dom.js";
import { CATEGORIES, SEVERITIES, ago, chip, label, marked, page, plural } from "./parts.js";

const CHANGES = {
  add: ["Flag a word or phrase", "flagged"],
  allow: ["Allow a phrase", "allowed"],
  remove: ["Stop flagging a word", "stopped flagging"],
  remove_allowed: ["Stop allowing a phrase", "stopped allowing"],
};

const field = (name, control) => h("label", h("span", name), control);

function select(name, values, text, chosen) {
  return h("select", { name }, values.map((value) => h("option", { value, selected: value === chosen }, text(value))));
}

function effects({ lines, cases_tried, changed_count, changed }) {
  return [
    h("h3", "Preview"),
    h("ul", lines.map((line) => h("li", line)),
      cases_tried > 0 && h("li", `It changes the matches in ${changed_count} of ${plural(cases_tried, "stored case")}.`)),
    changed.map(({ status, message }) =>
      h(".past.spread", h(".row-text", marked(message)), chip(label(status), status === "dismissed" ? "good" : "plain"))),
  ];
}

export function wordsView(session, onNewBundle) {
  const preview = h(".preview");
  const recent = h("div");
  const term = h("input", { name: "term", autocomplete: "off", maxlength: 100, placeholder: "A word, a phrase or a wildcard*" });
  const submit = h("button.button.primary", { disabled: true }, "Put it live");
  const grading = [
    field("Category", select("category", CATEGORIES, label, "insult")),
    field("Severity", select("severity", SEVERITIES, label, "strong")),
  ];
  const values = () => Object.fromEntries(new FormData(form));

  const look = latest(async (isOutdated, change) => {
    if (!change.term.trim()) return fill(preview);
    try {
      const answer = await api("words/preview", change);
      if (isOutdated()) return;
      fill(preview, effects(answer));
      submit.disabled = !(answer.changes_anything && session.can_edit_words);
    } catch (error) {
      if (!isOutdated()) fill(preview, h("p.error", error.message));
    }
  }, 400);

  function edited() {
    submit.disabled = true;
    for (const each of grading) each.hidden = values().change !== "add";
    look(values());
  }

  async function save(event) {
    event.preventDefault();
    submit.disabled = true;
    try {
      onNewBundle((await api("words", values())).bundle);
      toast("done", "Saved. Running functions pick it up at their next reload.");
      term.value = "";
      listChanges();
    } catch (error) {
      toast("problem", error.message);
    }
    edited();
  }

  async function listChanges() {
    const { changes } = await api("words").catch(() => ({ changes: [] }));
    fill(recent, changes.length > 0 && h("section.card", h("h2", "Recent changes"), changes.map((each) =>
      h(".past.spread", h("span", `${each.moderator} ${CHANGES[each.change][1]} `, h("strong", h("bdi", each.term))), ago(each.at)))));
  }

  const form = h("form.card", { oninput: edited, onsubmit: save },
    h(".fields", field("Change", select("change", Object.keys(CHANGES), (name) => CHANGES[name][0])), grading),
    field("Word or phrase", term),
    preview,
    !session.can_edit_words && h("p.error", "The starter bundle can't be changed. Serve a copy of it: see presend copy."),
    h("div", submit));
  listChanges();
  return {
    element: page("Words", "A flag word blocks a message in any disguise, so check the preview first.", form, recent),
    opened: () => term.focus(),
  };
}
