// The queue's filters. They live in the address, and each choice shows how many cases it has.

import { address, remember } from "./address.js";
import { fill, h } from "./dom.js";
import { SOURCES, capital, field, label, language } from "./parts.js";

const KINDS = {
  category: label,
  signal: label,
  rule: (name) => name,
  language,
  source: (name) => (Object.hasOwn(SOURCES, name) ? SOURCES[name] : name),
};

export function chosenFilters() {
  const { parameters } = address();
  return Object.fromEntries(Object.keys(KINDS).filter((kind) => parameters[kind]).map((kind) => [kind, parameters[kind]]));
}

export const chosenTags = () => Object.entries(chosenFilters()).map((pair) => pair.join(":")).join(",");

export function filters(onChange) {
  const choose = (changes) => {
    remember({ ...changes, case: null }, { step: true });
    onChange();
  };
  const boxes = Object.fromEntries(Object.keys(KINDS).map((kind) =>
    [kind, h("select", { name: kind, onchange: (event) => choose({ [kind]: event.target.value }) })]));
  const summary = h("summary");
  const clear = () => choose(Object.fromEntries(Object.keys(KINDS).map((kind) => [kind, null])));
  const element = h("details.filters", summary,
    h(".filter-fields", Object.entries(boxes).map(([kind, box]) => field(capital(kind), box)),
      h("button.button.small", { onclick: clear }, "Clear filters")));

  /** Without `byTag`, the counts are not known yet. */
  function draw(byTag) {
    const chosen = chosenFilters();
    const names = Object.entries(chosen).map(([kind, value]) => KINDS[kind](value));
    fill(summary, "Filters", names.length > 0 && h("strong", `: ${names.join(", ")}`));
    for (const [kind, box] of Object.entries(boxes)) {
      const found = Object.keys(byTag ?? {}).filter((tag) => tag.startsWith(`${kind}:`)).map((tag) => tag.slice(kind.length + 1));
      const options = [["", "Any"], ...[...new Set([...found, chosen[kind] ?? ""])].filter(Boolean).sort().map((value) =>
        [value, KINDS[kind](value) + (byTag ? ` (${(byTag[`${kind}:${value}`] ?? 0).toLocaleString()})` : "")])];
      // Redrawing would close a list that the moderator has open.
      if (String([...box.options].map((option) => [option.value, option.text])) !== String(options)) {
        fill(box, options.map(([value, text]) => h("option", { value }, text)));
      }
      box.value = chosen[kind] ?? "";
    }
  }

  draw();
  return { element, draw };
}
