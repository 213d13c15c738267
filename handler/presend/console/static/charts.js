// Stacked daily columns, in SVG.

import { h, svg } from "./dom.js";

const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [860, 190, 40, 10, 24];

const shortDay = (day) => new Date(day).toLocaleDateString([], { day: "numeric", month: "short", timeZone: "UTC" });

function roundedUp(value) {
  const unit = 10 ** Math.floor(Math.log10(Math.max(value, 2) / 2));
  return 2 * unit * Math.ceil(Math.max(value, 2) / 2 / unit);
}

/** Each of `series` is [name, tone, a function from a day's counts to a number]. */
export function columns(title, days, series) {
  const total = ({ counts }) => series.reduce((sum, [, , value]) => sum + value(counts), 0);
  const top = roundedUp(Math.max(...days.map(total)));
  const y = (value) => HEIGHT - BOTTOM - (value / top) * (HEIGHT - BOTTOM - TOP);
  const slot = (WIDTH - LEFT) / days.length;

  const grid = [0, top / 2, top].map((value) => [
    svg("line", { x1: LEFT, x2: WIDTH, y1: y(value), y2: y(value) }),
    svg("text", { x: LEFT - 8, y: y(value) + 4, "text-anchor": "end" }, value.toLocaleString()),
  ]);
  const stacks = days.map(({ day, counts }, index) => {
    const x = LEFT + index * slot;
    let base = 0;
    return svg("g", {},
      svg("title", {}, [shortDay(day), ...series.map(([name, , value]) => `${name}: ${value(counts)}`)].join("\n")),
      series.map(([, tone, value]) => {
        const floor = y(base);
        base += value(counts);
        return svg("rect", { class: tone, x: x + 4, width: slot - 8, y: y(base), height: floor - y(base) });
      }),
      index % 5 === 3 && svg("text", { x: x + slot / 2, y: HEIGHT - 6, "text-anchor": "middle" }, shortDay(day)));
  });
  return h("section.card",
    h(".spread", h("h2", title), h(".legend", series.map(([name, tone]) => h("span", h(`i.${tone}`), name)))),
    svg("svg", { class: "chart", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": title }, grid, stacks));
}
