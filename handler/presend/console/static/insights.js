// Volume, categories, and how often moderators overturn the check.

import { api } from "./api.js";
import { columns } from "./charts.js";
import { fill, h, notice } from "./dom.js";
import { label, meter, page, percent, plural } from "./parts.js";

const of = (name) => (counts) => counts[name] ?? 0;

function report(days) {
  const totals = {};
  for (const { counts } of days) {
    for (const [name, count] of Object.entries(counts)) totals[name] = (totals[name] ?? 0) + count;
  }
  const total = (name) => totals[name] ?? 0;
  const tile = (name, figure, note) => h(".card.tile", h("span.muted", name), h("strong", figure), h("span.muted", note));
  const rate = (name, status, source) => {
    const decided = total(`confirmed:${source}`) + total(`dismissed:${source}`);
    const count = total(`${status}:${source}`);
    return tile(name, decided ? percent(count / decided) : "–", `${count} of ${plural(decided, "decided case")}`);
  };
  const opened = total("opened:models") + total("opened:dictionary") + total("opened:rules") + total("opened:reports");
  const categories = Object.keys(totals).filter((name) => name.startsWith("category:") && totals[name] > 0)
    .sort((a, b) => totals[b] - totals[a]);

  return [
    h(".tiles",
      tile("Cases", opened.toLocaleString(), "flagged or reported"),
      rate("Models overturned", "dismissed", "models"),
      rate("Flag words overturned", "dismissed", "dictionary"),
      rate("Reports confirmed", "confirmed", "reports")),
    columns("Cases each day", days, [
      ["Models", "accent", of("opened:models")],
      ["Flag words", "warn", of("opened:dictionary")],
      ["Rules", "good", of("opened:rules")],
      ["Only reported", "quiet", of("opened:reports")],
    ]),
    columns("Decisions on the models' doubts", days, [
      ["Confirmed", "accent", of("confirmed:models")],
      ["Overturned", "bad", of("dismissed:models")],
    ]),
    categories.length > 0 && h("section.card", h("h2", "Categories"), h(".bars", categories.map((name) => [
      h("span", label(name.slice("category:".length))),
      meter(totals[name] / totals[categories[0]]),
      h("span.figure", totals[name].toLocaleString()),
    ]))),
  ];
}

export function insightsView() {
  const body = h(".stack");
  api("counts").then(
    ({ days }) => fill(body, report(days)),
    (error) => fill(body, notice("The figures can't be loaded", error.message)));
  return { element: page("Insights", "The last 30 days, by the UTC day on which each case was opened.", body) };
}
