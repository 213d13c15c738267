// A list of cases beside the chosen one, worked from the keyboard.

import { api } from "./api.js";
import { caseDetail } from "./case_detail.js";
import { caseRow } from "./case_row.js";
import { fill, h, latest, notice, toast } from "./dom.js";
import { SEVERITIES, key } from "./parts.js";

const LANES = {
  open: ["Queue", "Worst first", "The queue is clear", "Flagged and reported messages arrive here."],
  appealed: ["Appeals", "Oldest first", "No appeals are waiting", "Members' objections arrive here."],
  decided: ["Decided", "Newest first", "Nothing is decided yet", "A decision can be changed from here."],
};
const POLL_MILLISECONDS = 15000;

export function queueView(lane, session, onCount) {
  const [title, order, ...whenEmpty] = LANES[lane];
  const list = h(".list");
  const detail = h(".detail");
  // The index behind a list may lag, and offer a case that was decided a moment ago.
  const decidedHere = new Map();
  let cases = [], next = null, chosenId = null, shown = null, lastDecidedId = null, isBusy = false;
  // Where in the list to go on from, after deciding a case that is not in it.
  let place = 0;

  function drawList() {
    fill(list,
      cases.map((item) => caseRow(item, { "aria-current": item.id === chosenId && "true", onclick: () => show(item.id) })),
      next && h("button.button.more", { onclick: () => load(next) }, "Show more"));
    onCount(lane, cases.length, next);
  }

  async function load(after = "") {
    try {
      const answer = await api(`cases?lane=${lane}&after=${after}`);
      const kept = after ? cases : [];
      const known = new Set(kept.map((item) => item.id));
      const isNews = (item) => !known.has(item.id) && item.revision >= (decidedHere.get(item.id) ?? 0);
      cases = [...kept, ...answer.cases.filter(isNews)];
      next = answer.next;
      if (chosenId) drawList();
      else show(cases[0]?.id);
    } catch (error) {
      if (chosenId) toast("problem", error.message);
      else fill(detail, notice("The cases can't be loaded", error.message));
    }
  }

  const fetchCase = latest(async (isOutdated, id) => {
    if (!id) return;
    try {
      const item = await api(`cases/${id}`);
      if (isOutdated()) return;
      shown = item;
      fill(detail, caseDetail(item, session.strikes, { decide, act, show }));
    } catch (error) {
      if (isOutdated()) return;
      fill(detail, notice("This case can't be shown", error.message));
    }
    detail.classList.remove("loading");
  });

  function show(id = null) {
    // Until the new case is on the screen, no key may decide it.
    [chosenId, shown] = [id, null];
    detail.classList.toggle("loading", id !== null);
    if (!id) fill(detail, notice(...whenEmpty));
    fetchCase(id);
    const at = cases.findIndex((item) => item.id === id);
    if (at >= 0) place = at;
    drawList();
    list.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  }

  function step(by) {
    const at = cases.findIndex((item) => item.id === chosenId) + by;
    if (cases[at]) show(cases[at].id);
    if (next && at >= cases.length - 3) load(next);
  }

  async function send(task) {
    if (isBusy || !shown) return;
    isBusy = true;
    try {
      await task(shown);
    } catch (error) {
      toast("problem", error.status === 409 ? `Not saved: ${error.message}.` : error.message);
      if (error.status === 409 || error.status === 404) load().then(() => show(chosenId));
    } finally {
      isBusy = false;
    }
  }

  const act = (path, body) => send(async () => {
    await api(path, body);
    show(chosenId);
  });

  const decide = (status, severity) => send(async ({ id, revision, status: current }) => {
    if (status === current && !severity) return;
    const item = await api(`cases/${id}/decision`, { status, revision, severity });
    const standing = ["warned", "restricted"].includes(item.member_status) && ` The member is ${item.member_status}.`;
    toast("done", status === "confirmed" ? "Confirmed." : "Dismissed.", standing, h("span.muted", key("U"), " to look again"));
    decidedHere.set(id, item.revision);
    lastDecidedId = id;
    const at = cases.findIndex((each) => each.id === id);
    if (at >= 0) place = at;
    if (lane === "decided") {
      if (at >= 0) Object.assign(cases[at], item);
      return show(chosenId);
    }
    cases = cases.filter((each) => each.id !== id);
    show(chosenId === id ? (cases[place] ?? cases.at(-1))?.id : chosenId);
    if (next && cases.length < 10) load(next);
  });

  const keys = {
    j: () => step(1), arrowdown: () => step(1), k: () => step(-1), arrowup: () => step(-1),
    c: () => decide("confirmed"), d: () => decide("dismissed"),
    u: () => lastDecidedId && show(lastDecidedId),
    ...Object.fromEntries(SEVERITIES.map((name, index) => [index + 1, () => decide("confirmed", name)])),
  };
  // Past the first page, a refresh would lose the moderator's place.
  const poll = setInterval(() => !document.hidden && !isBusy && cases.length <= 50 && load(), POLL_MILLISECONDS);
  load();

  return {
    element: h(".split",
      h(".list-pane",
        h("header.spread", h("h1", title), h("span.muted", order)),
        list,
        h("footer.muted", key("J"), key("K"), "move", key("C"), "confirm", key("D"), "dismiss", key("U"), "back")),
      detail),
    onKey(event) {
      const name = event.key.toLowerCase();
      const isMove = ["j", "k", "arrowdown", "arrowup"].includes(name);
      // A key that is held down must not decide case after case.
      if (!Object.hasOwn(keys, name) || (event.repeat && !isMove)) return;
      event.preventDefault();
      keys[name]();
    },
    close: () => clearInterval(poll),
  };
}
