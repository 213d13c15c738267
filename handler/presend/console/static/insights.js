// Volume, each category over time, how cases were decided, and how soon.

import { address, remember } from "./address.js";
import { parts } from "./api.js";
import { columns, legend, shortDay } from "./charts.js";
import { fill, h } from "./dom.js";
import { SOURCES, field, label, loader, meter, page, percent, plural, select, table } from "./parts.js";

const PERIODS = [["7", "The last 7 days"], ["30", "The last 30 days"], ["90", "The last 90 days"]];
const WAIT_NAMES = {
  "1_minute": "Under 1 minute", "5_minutes": "1–5 minutes", "15_minutes": "5–15 minutes", "1_hour": "15–60 minutes",
  "4_hours": "1–4 hours", "1_day": "4–24 hours", "3_days": "1–3 days", "7_days": "3–7 days", longer: "7 days or more",
};
const WAITS = Object.keys(WAIT_NAMES);
const SOURCE_TONES = { models: "accent", dictionary: "warn", rules: "good", reports: "quiet" };
// Shown only to a team that has such cases.
const OPTIONAL_TONES = { photos: "bad", vendor: "faint" };

const of = (name) => (counts) => counts[name] ?? 0;
const figure = (number) => number.toLocaleString();
const wait = (name) => WAIT_NAMES[name];

/** `part` is such as ":models" or ":category:spam". */
function outcomes(opened, part) {
  const [confirmed, dismissed] = [of(`confirmed${part}`), of(`dismissed${part}`)];
  return [
    ["Confirmed", "bad", confirmed],
    ["Dismissed", "accent", dismissed],
    ["Not decided", "faint", (counts) => of(opened)(counts) - confirmed(counts) - dismissed(counts)],
  ];
}

function tiles(totals) {
  const tile = (name, value, note) => h(".card.tile", h("span.muted", name), h("strong", value), h("span.muted", note));
  const rate = (name, status, source) => {
    const [count, decided] = [of(`${status}:${source}`)(totals), of(`confirmed:${source}`)(totals) + of(`dismissed:${source}`)(totals)];
    return tile(name, decided ? percent(count / decided) : "–", `${figure(count)} of ${figure(decided)} decided`);
  };
  const waits = WAITS.map((name) => of(`decided_within:${name}`)(totals));
  const half = waits.reduce((sum, count) => sum + count, 0) / 2;
  let passed = 0;
  const median = half ? wait(WAITS[waits.findIndex((count) => (passed += count) >= half)]) : "–";
  return h(".tiles",
    tile("Cases", figure(of("opened")(totals)), "flagged or reported"),
    tile("Time to decision", median, "the median"),
    rate("Models overturned", "dismissed", "models"),
    rate("Flag words overturned", "dismissed", "dictionary"),
    rate("Reports confirmed", "confirmed", "reports"),
    tile("Appeals upheld", figure(of("appeal_upheld")(totals)), `of ${plural(of("appealed")(totals), "appeal")}`));
}

function waitCard(totals) {
  const counts = WAITS.map((name) => of(`decided_within:${name}`)(totals));
  return h("section.card", h("h2", "Time from a case's opening to its first decision"), h(".bars", WAITS.map((name, index) =>
    [h("span", wait(name)), meter(counts[index] / Math.max(...counts, 1)), h("span.figure", figure(counts[index]))])));
}

function figures(title, rows) {
  const cells = ([name, opened, part, counts]) => [name, figure(of(opened)(counts)), ...outcomes(opened, part).map(([, , value]) => figure(value(counts)))];
  return table(".figures", [title, "Cases", "Confirmed", "Dismissed", "Not decided"], rows.map(cells));
}

function report(days) {
  const totals = {};
  for (const { counts } of days) add(totals, counts);
  const categories = Object.keys(totals).filter((name) => name.startsWith("category:") && totals[name] > 0)
    .sort((a, b) => totals[b] - totals[a]);
  const named = (category) => label(category.slice("category:".length));
  const tones = [...Object.entries(SOURCE_TONES), ...Object.entries(OPTIONAL_TONES).filter(([name]) => totals[`opened:${name}`])];
  const sources = tones.map(([name, tone]) => [SOURCES[name], tone, of(`opened:${name}`)]);
  const heading = (title, series) => h(".spread.wrap", h("h2", title), legend(series));
  return [
    tiles(totals),
    h("section.card", heading("Cases each day", sources), columns("Cases each day", days, sources)),
    categories.length > 0 && h("section.card", heading("Each category", outcomes("", "")), h(".multiples", categories.map((name) =>
      h(".stack", h("strong", `${named(name)}: ${figure(totals[name])}`), columns(named(name), days, outcomes(name, `:${name}`)))))),
    waitCard(totals),
    h("section.card", h("h2", "The figures"),
      figures("Source", tones.map(([name]) => [SOURCES[name], `opened:${name}`, `:${name}`, totals])),
      figures("Category", categories.map((name) => [named(name), name, `:${name}`, totals])),
      h("details", h("summary", "By day"),
        figures("Day", days.toReversed().map(({ day, counts }) => [shortDay(day), "opened", "", counts])),
        h(".wide", { tabindex: 0 }, table(".figures", ["Day", ...categories.map(named)], days.toReversed().map(({ day, counts }) =>
          [shortDay(day), ...categories.map((name) => figure(of(name)(counts)))]))))),
  ];
}

function add(sum, counts) {
  for (const [name, count] of Object.entries(counts)) sum[name] = (sum[name] ?? 0) + count;
}

async function countDays(length) {
  const days = new Map();
  for await (const part of parts("counts", { days: length })) {
    for (const { day, counts } of part.days) add(days.get(day) ?? days.set(day, {}).get(day), counts);
  }
  return [...days].map(([day, counts]) => ({ day, counts }));
}

export function insightsView() {
  const body = h(".stack");
  const chosen = PERIODS.some(([days]) => days === address().parameters.days) ? address().parameters.days : "30";
  const period = select({ name: "days", onchange() {
    remember({ days: period.value });
    fill(body);
    load();
  } }, PERIODS, chosen);
  const load = loader(body, () => countDays(period.value), report);
  const lead = "A case counts on the UTC day on which it was opened, and may be in several categories.";
  return { element: page("Insights", lead, h(".fields", field("Period", period)), body), opened: load };
}
