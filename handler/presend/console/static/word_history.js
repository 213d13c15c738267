// Who changed which words, with the old values and a way back.

import { get } from "./api.js";
import { fill, h } from "./dom.js";
import { ago, loader, pager, plural } from "./parts.js";
import { rowChanges, wordChange } from "./word_change.js";

// Store format 1 noted only these and the term.
const VERBS = { add: "flagged", allow: "allowed", remove: "stopped flagging", remove_allowed: "stopped allowing" };

function headline({ change, term, rows, row_count }) {
  if (change) return [VERBS[change], " ", h("strong", h("bdi", term))];
  if (row_count !== 1) return row_count ? `changed ${plural(row_count, "row")}` : "took in a list that was edited in place";
  const [row] = rows;
  const isAllowed = (row.new ?? row.old).rule === "allow";
  const verb = row.old && row.new ? "edited" : VERBS[row.new ? (isAllowed ? "allow" : "add") : (isAllowed ? "remove_allowed" : "remove")];
  return [verb, " ", h("strong", h("bdi", (row.new ?? row.old).term))];
}

function entry(change, session) {
  const undoing = h(".stack");
  const close = () => fill(undoing, h("div", h("button.button.small", { onclick: open, "data-key": change.id }, "Undo this…")));
  function open() {
    const undo = wordChange(session, { onSaved: close }, h("button.button", { onclick: close, "data-key": change.id }, "Cancel"));
    fill(undoing, undo.element);
    undo.propose({ change: "undo", undoes: change.id });
  }
  if (change.row_count && session.can_edit_words) close();
  return h(".past", h(".spread", h("span", `${change.moderator ?? "The command line"} `, headline(change)), ago(change.at)),
    change.rows && rowChanges(change), undoing.hasChildNodes() && undoing);
}

export function wordHistory(session) {
  const element = h("section.card");
  let offset = 0;
  const refresh = loader(element, () => get("words", { offset }), ({ changes, count }) => [
    count === 0 ? h("p.muted", "No word has been changed yet.") : h(".history", changes.map((change) => entry(change, session))),
    pager(offset, count, (to) => {
      offset = to;
      refresh();
    }),
  ]);
  return { element, refresh };
}
