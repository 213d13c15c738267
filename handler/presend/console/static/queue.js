// A list of cases beside the chosen one. A phone shows one or the other.

import { isSaving } from "./acting.js";
import { address, link, remember } from "./address.js";
import { get } from "./api.js";
import { CaseList } from "./case_list.js";
import { casePane } from "./case_pane.js";
import { caseRow } from "./case_row.js";
import { fill, focus, h } from "./dom.js";
import { chosenFilters, chosenTags, filters } from "./filters.js";
import { failure, key, notice, plural, waiting } from "./parts.js";
import { counter } from "./totals.js";

const LANES = {
  open: ["Queue", "worst first", "The queue is clear", "Flagged and reported messages arrive here."],
  appealed: ["Appeals", "oldest first", "No appeals are waiting", "Members' objections arrive here."],
  decided: ["Decided", "newest first", "Nothing is decided yet", "A decision can be changed from here."],
};
const WAVES_MILLISECONDS = 60000;
const PHONE = matchMedia("(max-width: 720px)");

export function queueView(lane, session) {
  const [title, order, ...whenEmpty] = LANES[lane];
  const [rows, banners, count] = [h(".list"), h(".banners"), h("span.muted")];
  const pane = casePane(session.strikes, { waveOf, onDecided, onBack });
  const filter = filters(follow);
  const totals = counter(lane, chosenTags, ({ matching, total, byTag, isWhole }) => {
    const cases = chosenTags() ? `${matching.toLocaleString()} of ${plural(total, "case")}` : plural(total, "case");
    fill(count, isWhole ? `${cases}, ${order}` : `Counting: ${cases} so far`);
    if (!isWhole) return;
    filter.draw(byTag);
    session.onTotal(lane, total);
  });
  const element = h(".split",
    h("section.list-pane", { "aria-label": title },
      h("header", h(".spread", h("h1", title), count), filter.element, banners),
      rows,
      h("footer.muted", key("J"), key("K"), "move", key("C"), "confirm", key("D"), "dismiss")),
    pane.element);
  // `place` is the rank to go on from. `isParked` once the moderator has run off the end.
  let list, chosenId = null, place = "", isParked = false, problem = null, isClosed = false;
  let wasListed = false, waves = [], wavesAt = -Infinity;

  function waveOf(id) {
    return waves.find((wave) => wave.case_ids.includes(id));
  }

  function draw() {
    const current = list.cases.find((item) => item.id === chosenId) ?? list.cases[0];
    wasListed ||= current?.id === chosenId;
    const arrived = list.cases.filter((item) => list.arrived.has(item.id));
    const choose = (item) => () => open(item, { isTapped: true });
    fill(rows,
      list.cases.map((item) => caseRow(item, list.arrived.has(item.id),
        { "aria-current": item.id === chosenId && "true", tabindex: item === current ? 0 : -1, onclick: choose(item) })),
      list.next && h("button.button.more", { onclick: more }, "Show more"),
      !list.isLoaded && !problem && waiting(),
      list.isLoaded && !list.cases.length && h(".on-phone", emptyNotice()));
    fill(banners,
      problem && failure(problem, refresh),
      arrived.length > 0 && h("button.banner", { onclick: choose(arrived[0]) }, `${plural(arrived.length, "new case")}. `, h("strong", "Open the first")),
      waves.length > 0 && h("a.banner", { href: link(...waves.length > 1 ? ["waves", chosenFilters()] : ["group", { wave: waves[0].case_ids[0], ...chosenFilters() }]) },
        `${plural(waves.reduce((sum, wave) => sum + wave.case_ids.length, 0), "case")} in ${plural(waves.length, "wave")}. `, h("strong", "Decide together")),
      list.damaged > 0 && h("p.banner.warn", `${plural(list.damaged, "damaged case")} left out. The server's log names each.`),
      !session.is_converted && h("p.banner.warn", "The store is being upgraded, so filters miss some older cases."));
    element.classList.toggle("has-case", chosenId !== null || isParked);
  }

  function emptyNotice() {
    return chosenTags() ? notice("No case matches", "Change or clear the filters.") : notice(...whenEmpty);
  }

  function open(item, { isTapped = false, isUnasked = false } = {}) {
    const wasInList = rows.contains(document.activeElement);
    [chosenId, place, isParked, wasListed] = [item.id, item.rank ?? place, false, false];
    list.arrived.delete(item.id);
    remember({ case: item.id }, { step: isTapped && PHONE.matches });
    pane.show(item.id, { isUnasked: isUnasked || (isTapped && PHONE.matches) });
    draw();
    const row = rows.querySelector("[aria-current]");
    row?.scrollIntoView({ block: "nearest" });
    if (wasInList) focus(PHONE.matches ? pane.element : row ?? rows);
  }

  function close(content, { parked = false } = {}) {
    [chosenId, isParked] = [null, parked];
    remember({ case: null });
    pane.clear(content);
    draw();
  }

  function onBack() {
    close();
    const near = list.cases.findIndex((item) => item.rank >= place);
    rows.children[Math.max(near, 0)]?.focus();
  }

  /** Loads, and gives whether this list is still the one on the screen. */
  async function load(task) {
    const own = list;
    const error = await task().then(() => null, (caught) => caught);
    if (isClosed || own !== list) return false;
    problem = error;
    draw();
    return true;
  }

  function more(event) {
    fill(event.currentTarget, "Loading…");
    const last = list.cases.at(-1)?.rank ?? "";
    load(() => list.more()).then(() => document.activeElement === rows && rows.children[list.cases.findIndex((item) => item.rank > last)]?.focus());
  }

  async function refresh() {
    pane.refresh();
    totals.recount();
    if (!await load(() => list.refresh())) return;
    if (chosenId === null && !isParked) {
      if (list.cases.length && !PHONE.matches) open(list.cases[0], { isUnasked: list.arrived.size > 0 });
      else pane.clear(problem ? null : list.cases.length ? notice("No case is chosen", "Choose one from the list.") : emptyNotice());
    }
    if (lane === "open" && performance.now() - wavesAt > WAVES_MILLISECONDS) findWaves();
  }

  async function findWaves() {
    const own = list;
    wavesAt = performance.now();
    const answer = await get("waves", { tags: own.tags }).catch(() => null);
    if (!answer || isClosed || own !== list) return;
    waves = answer.waves;
    draw();
    pane.drawWave();
  }

  async function onDecided(item, saved) {
    if (isClosed || lane === "decided") return;
    for (const wave of waves) wave.case_ids = wave.case_ids.filter((id) => id !== item.id);
    waves = waves.filter((wave) => wave.case_ids.length > 2);
    list.drop(saved);
    // A case that was reached by a link stays, so that its decision can be seen.
    if (chosenId !== item.id || !wasListed) return draw();
    close(waiting(), { parked: true });
    let next;
    if (!await load(async () => (next = await list.after(item.rank))) || chosenId !== null) return;
    if (next) return open(next, { isUnasked: true });
    if (!list.cases.length && !list.next) return close(emptyNotice());
    const top = h("button.button", { onclick: () => (list.cases.length ? open(list.cases[0]) : onBack()) }, "Go to the top");
    close(notice(problem ? "The next case can't be loaded" : "That was the last case", "The cases above it are still waiting.", top), { parked: true });
  }

  async function step(isDown) {
    const [from, rank] = [chosenId, list.cases.find((item) => item.id === chosenId)?.rank ?? place];
    let item = isDown ? list.cases.find((each) => each.rank > rank) : list.before(rank);
    if (!item && isDown && list.next) await load(async () => (item = await list.after(rank)));
    if (item && from === chosenId && !isClosed) open(item);
  }

  /** Shows what the address names. */
  function follow() {
    if (list?.tags !== chosenTags()) {
      [list, chosenId, place, isParked, waves, wavesAt] = [new CaseList(lane, chosenTags()), null, "", false, [], -Infinity];
      fill(count, "Counting…");
      filter.draw();
      pane.clear(waiting());
      totals.count();
    }
    const id = address().parameters.case;
    if (id) open(list.cases.find((item) => item.id === id) ?? { id });
    else close(waiting());
    refresh().then(() => (place = list.cases.find((item) => item.id === chosenId)?.rank ?? place));
  }

  return {
    element, lane, follow, refresh,
    opened: follow,
    poll: () => isSaving() || refresh(),
    close() {
      isClosed = true;
      totals.stop();
    },
    onKey(event) {
      const name = event.key.toLowerCase();
      // In the case itself, the arrows scroll.
      const isArrow = name.startsWith("arrow") && !pane.element.contains(event.target);
      const isDown = name === "j" || (isArrow && name === "arrowdown");
      if (isDown || name === "k" || (isArrow && name === "arrowup")) {
        event.preventDefault();
        step(isDown);
      } else if (!event.repeat) pane.onKey(name);
    },
  };
}
