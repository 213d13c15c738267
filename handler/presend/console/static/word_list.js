// The flag words as a searchable table, with a row edited in place.

import { address, remember } from "./address.js";
import { get } from "./api.js";
import { fill, h } from "./dom.js";
import { CATEGORIES, SEVERITIES, field, label, loader, pager, plural, select, table } from "./parts.js";
import { wordChange } from "./word_change.js";

const COLUMNS = ["Word or phrase", "Category", "Severity", "Rule", "Other spellings", "Language", "Note", ""];
const RULES = [["flag", "Flag: any form"], ["exact", "Exact: no endings"], ["disguised", "Only in disguise"], ["allow", "Allow"]];

export const options = (names) => names.map((name) => [name, label(name)]);

function editor(row, session, close) {
  const text = (name, value) => h("input", { name, value, autocomplete: "off" });
  const edited = () => {
    const { also, language, ...values } = Object.fromEntries(new FormData(form));
    const spellings = also.split("|").map((each) => each.trim()).filter(Boolean);
    change.propose({ change: "edit", row: { old: row, new: { ...values, also: spellings, english_only: language === "english" } } });
  };
  const change = wordChange(session, { onSaved: close },
    h("button.button", { onclick: () => change.propose({ change: "edit", row: { old: row } }) }, "Remove…"),
    h("button.button", { onclick: close }, "Cancel"));
  const form = h("form.stack", { oninput: edited, onsubmit: (event) => event.preventDefault(), onkeydown: (event) => event.key === "Escape" && close() },
    h(".fields",
      field("Term", text("term", row.term)),
      field("Category", select({ name: "category" }, options([...new Set([...CATEGORIES, row.category])]), row.category)),
      field("Severity", select({ name: "severity" }, options(SEVERITIES), row.severity)),
      field("Rule", select({ name: "rule" }, RULES, row.rule)),
      field("Language", select({ name: "language" }, [["", "Any"], ["english", "English only"]], row.english_only ? "english" : ""))),
    field("Other spellings, with | between them", text("also", row.also.join(" | "))),
    field("Note", text("note", row.note)),
    change.element);
  return h("tr.editor", h("td", { colspan: COLUMNS.length }, form));
}

export function wordList(session) {
  const body = h(".stack");
  const search = h("input", { type: "search", value: address().parameters.search, placeholder: "Search every column", "aria-label": "Search the words", oninput() {
    remember({ search: search.value });
    go(0);
  } });
  let offset = 0, answer, editing = null;
  const keyOf = (row) => `${row.rule === "allow"} ${row.term}`;

  function edit(row) {
    const last = editing?.key;
    editing = row && { key: keyOf(row), element: editor(row, session, () => edit(null)) };
    fill(body, draw(answer));
    (editing?.element.querySelector("input") ?? [...body.querySelectorAll("button")].find((each) => each.dataset.key === last))?.focus();
  }

  function cells(row) {
    const isAllowed = row.rule === "allow";
    return [
      h("strong", h("bdi", row.term)), !isAllowed && label(row.category), !isAllowed && label(row.severity), label(row.rule),
      row.also.length > 0 && h("bdi", row.also.join(", ")), row.english_only && "English only", row.note,
      h("button.button.small", { onclick: () => edit(row), "data-key": keyOf(row), "aria-label": `Edit ${row.term}` }, "Edit"),
    ];
  }

  function draw(found) {
    answer = found;
    const { rows, count, total } = found;
    return [
      h("p.muted", count === total ? plural(total, "row") : `${count.toLocaleString()} of ${plural(total, "row")}`),
      count > 0 && table(".words", COLUMNS, rows.map((row) => (editing?.key === keyOf(row) ? editing.element : cells(row)))),
      pager(offset, count, go),
    ];
  }

  const refresh = loader(body, () => get("words/list", { search: search.value, offset }), draw, 150);
  function go(to) {
    offset = to;
    refresh();
  }
  return { element: h("section.card", search, body), refresh };
}
