// A change of words: its preview, with the rows before and after, and putting it live.

import { act, actButton } from "./acting.js";
import { post, send } from "./api.js";
import { fill, h, latest } from "./dom.js";
import { chip, label, marked, plural, sentence, waiting } from "./parts.js";

export function rowText({ term, category, severity, rule, also, english_only, note }) {
  const settings = rule === "allow" ? ["allowed"] : [category, severity, rule !== "flag" && rule];
  const details = [...settings, english_only && "English only", also.length > 0 && `also ${also.join(", ")}`, note && `note: ${note}`];
  return [h("strong", h("bdi", term)), " ", h("bdi", details.filter(Boolean).join(", "))];
}

export function rowChanges({ rows, row_count }) {
  return [
    rows.map((row) => h("dl.facts.row-change",
      row.old && [h("dt", row.new ? "Old" : "Removed"), h("dd.old", rowText(row.old))],
      row.new && [h("dt", row.old ? "New" : "Added"), h("dd.new", rowText(row.new))])),
    row_count > rows.length && h("p.muted", `And ${plural(row_count - rows.length, "more row")}.`),
  ];
}

export function changedCases(changed, note) {
  return changed.map((item) => h(".past", h(".row-text", marked(item.message)),
    h(".chips", chip(label(item.status), item.status === "dismissed" ? "good" : "plain"), note?.(item))));
}

function effects(answer) {
  const { lines, cases_tried, changed_count, changed } = answer;
  if (!answer.changes_anything) return [h("h3", "This would change nothing"), h("ul.lines", lines.slice(1).map((line) => h("li", line)))];
  return [
    h("h3", "Preview"),
    rowChanges(answer),
    h("ul.lines", lines.map((line) => h(/^Warning|no effect|policy ignores/.test(line) ? "li.caution" : "li", line)),
      cases_tried > 0 && h("li", `It changes the matches in ${changed_count} of ${plural(cases_tried, "stored case")}.`)),
    changedCases(changed),
  ];
}

/** `propose(change)` previews it. Only the change that is previewed can be put live. */
export function wordChange(session, { onSaved, onPreview }, ...moreButtons) {
  const [preview, buttons] = [h(".preview", { "aria-live": "polite" }), h(".severities")];
  let ready = null;
  const draw = () => fill(buttons, actButton(".primary", save, "Put it live", { disabled: !ready }), moreButtons);

  const look = latest(async (isOutdated, change) => {
    if (!change) return;
    try {
      const answer = await post("words/preview", change);
      if (isOutdated()) return;
      ready = answer.changes_anything && session.can_edit_words ? { ...change, seen: answer.rows } : null;
      fill(preview, effects(answer));
      onPreview?.(answer);
      draw();
    } catch (error) {
      if (isOutdated()) return;
      fill(preview, h("p.error", sentence(error.message)),
        !(error.status < 500) && h("div", h("button.button.small", { onclick: () => propose(change) }, "Try again")));
    }
  }, 400);

  function propose(change) {
    ready = null;
    fill(preview, change && waiting("Working out what this would change…"));
    draw();
    look(change);
  }

  async function save() {
    if (!ready) return;
    const { seen, ...change } = ready;
    const isSaved = await act(async (action_id) => {
      session.onNewBundle((await send("words", { ...change, seen, action_id })).bundle);
      onSaved();
      return "Saved. Running functions pick it up at their next reload.";
    }, { name: "the change of words", path: "words", body: { change: "undo" } });
    if (!isSaved) propose(change);
  }

  draw();
  return { element: [preview, buttons], propose, save };
}
