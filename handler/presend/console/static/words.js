// The words view: a form for a new word, above the list or its history.

import { isReady } from "./acting.js";
import { address, remember } from "./address.js";
import { fill, h } from "./dom.js";
import { CATEGORIES, SEVERITIES, field, label, page, select } from "./parts.js";
import { wordChange } from "./word_change.js";
import { wordHistory } from "./word_history.js";
import { options, wordList } from "./word_list.js";

const CHANGES = [
  ["add", "Flag a word or phrase"], ["allow", "Allow a phrase"],
  ["remove", "Stop flagging a word"], ["remove_allowed", "Stop allowing a phrase"],
];

function changeForm(session) {
  const term = h("input", { name: "term", autocomplete: "off", maxlength: 100, placeholder: "A word or wildcard*" });
  const kind = select({ name: "change" }, CHANGES);
  const grades = {
    category: select({ name: "category" }, options(CATEGORIES), "profanity"),
    severity: select({ name: "severity" }, options(SEVERITIES), "strong"),
  };
  // Only the grades that the moderator chose are sent, so that a listed word keeps its others.
  let stated = {};

  function edited(event) {
    if (event?.target.name in grades) stated[event.target.name] = event.target.value;
    for (const box of Object.values(grades)) box.parentElement.hidden = kind.value !== "add";
    change.propose(term.value.trim() && { change: kind.value, term: term.value, ...(kind.value === "add" && stated) });
  }

  const change = wordChange(session, {
    onPreview({ rows: [row] }) {
      for (const [name, box] of row?.new && kind.value === "add" ? Object.entries(grades) : []) {
        const value = row.new[name];
        if (![...box.options].some((option) => option.value === value)) box.append(h("option", { value }, label(value)));
        box.value = value;
      }
    },
    onSaved() {
      form.reset();
      stated = {};
      edited();
      term.focus();
    },
  });
  const onsubmit = (event) => {
    event.preventDefault();
    if (isReady()) change.save();
  };
  const form = h("form.card", { oninput: edited, onsubmit },
    h(".fields", field("Change", kind), field("Word or phrase", term), field("Category", grades.category), field("Severity", grades.severity)),
    !session.can_edit_words && h("p.banner.warn", "The starter bundle can't be changed. Serve a copy of it: see presend copy."),
    change.element);
  return form;
}

export function wordsView(session) {
  const views = { "": ["All words", wordList(session)], history: ["History", wordHistory(session)] };
  const [tabs, body] = [h(".tabs"), h("div")];
  const current = () => (address().parameters.tab === "history" ? "history" : "");

  function show(tab) {
    remember({ tab });
    fill(tabs, Object.entries(views).map(([name, [title]]) =>
      h("button", { "aria-pressed": String(name === tab), onclick: () => show(name) }, title)));
    fill(body, views[tab][1].element);
    views[tab][1].refresh();
  }

  return {
    element: page("Words", "A flag word blocks a message in any disguise, so check the preview first.", changeForm(session), tabs, body),
    opened: () => show(current()),
    refresh: () => views[current()][1].refresh(),
  };
}
