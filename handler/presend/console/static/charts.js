// Stacked daily columns. They are HTML, so that labels keep their size on any screen.

import { h } from "./dom.js";

export const shortDay = (day) => new Date(day).toLocaleDateString([], { day: "numeric", month: "short", timeZone: "UTC" });
export const legend = (series) => h(".legend", series.map(([name, tone]) => h("span", h(`i.${tone}`), name)));

function roundedUp(value) {
  const unit = 10 ** Math.floor(Math.log10(Math.max(value, 2) / 2));
  return 2 * unit * Math.ceil(Math.max(value, 2) / 2 / unit);
}

/** Each of `series` is [name, tone, a function from a day's counts to a number]. */
export function columns(title, days, series) {
  const total = ({ counts }) => series.reduce((sum, [, , value]) => sum + value(counts), 0);
  const top = roundedUp(Math.max(...days.map(total)));
  const named = [0, Math.floor(days.length / 2), days.length - 1];
  return h(".chart", { role: "img", "aria-label": `${title}. The figures are in the tables below.` },
    h(".scale", [top, top / 2, 0].map((value) => h("span", value.toLocaleString()))),
    h(".plot", days.map(({ day, counts }) =>
      h(".column", { title: [shortDay(day), ...series.map(([name, , value]) => `${name}: ${value(counts)}`)].join("\n") },
        series.map(([, tone, value]) => h(`.${tone}`, { style: { height: `${100 * value(counts) / top}%` } }))))),
    h(".dates", named.map((index) => h("span", shortDay(days[index].day)))));
}
